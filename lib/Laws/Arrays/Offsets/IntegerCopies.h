//===- IntegerCopies.h - Drops the copies that calls make -------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_ARRAYS_OFFSETS_INTEGERCOPIES_H
#define SYMFLAT_LIB_LAWS_ARRAYS_OFFSETS_INTEGERCOPIES_H

#include "symflat/IR/Context.h"

#include "llvm/ADT/DenseSet.h"

namespace symflat::laws {

/// Whether each path through \p S ends in a store to \p Own. Adds the \p
/// Stores.
bool endsInStore(const ir::Stmt &S, const ir::Expr *Own,
                 llvm::DenseSet<const ir::Stmt *> &Stores);

/// A clone of \p F in which inlined helpers use their callers' integers, and
/// not copies, as far as that does the same.
ir::Function withoutIntegerCopies(ir::Context &Ctx, ir::Function F);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_ARRAYS_OFFSETS_INTEGERCOPIES_H
