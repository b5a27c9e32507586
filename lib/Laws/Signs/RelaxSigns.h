//===- RelaxSigns.h - Removes the signs that the laws leave -----*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_SIGNS_RELAXSIGNS_H
#define SYMFLAT_LIB_LAWS_SIGNS_RELAXSIGNS_H

#include "Analysis/Memory.h"
#include "Trace.h"

namespace symflat::laws {

/// The locals that are given no value but zero.
llvm::DenseSet<const ir::Expr *> findNamedZeros(const ir::Function &F,
                                                const Memory &Mem);

/// Removes the signs that are left, where the contract allows it only because
/// of what happens to the value later, and negates a local variable throughout
/// where that removes more.
void relaxSigns(ir::Context &Ctx, ir::Function &F, bool Exact, Trace &Log,
                Assumptions &Assumes);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_SIGNS_RELAXSIGNS_H
