//===- ReflectedSums.h - Sums of reflected integers -------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_ARRAYS_OFFSETS_REFLECTEDSUMS_H
#define SYMFLAT_LIB_LAWS_ARRAYS_OFFSETS_REFLECTEDSUMS_H

#include "symflat/IR/Context.h"

#include "llvm/ADT/DenseSet.h"

namespace symflat::laws {

/// Whether \p E, which may be null, has a node that passes \p Test.
bool hasNode(const ir::Expr *E,
             llvm::function_ref<bool(const ir::Expr *)> Test);

/// The target and the value of \p S, simplified, if each integer x of \p
/// Reflected is read as the "c - x" beside it, and stored likewise. Each c in
/// \p Unsafe could overflow by itself, and is only left where it does not
/// cancel.
ir::Move unreflect(ir::Context &Ctx, const ir::Stmt &S,
                   llvm::ArrayRef<ir::Move> Reflected,
                   const llvm::DenseSet<const ir::Expr *> &Unsafe);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_ARRAYS_OFFSETS_REFLECTEDSUMS_H
