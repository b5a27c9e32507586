//===- Tidy.h - The passes after the laws -----------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_TIDY_TIDY_H
#define SYMFLAT_LIB_LAWS_TIDY_TIDY_H

#include "Trace.h"

namespace symflat::laws {

/// Drops stores that nothing reads, and the branches that this leaves empty.
void removeDeadCode(ir::Context &Ctx, ir::Function &F, Trace &Log);

// Copies. Propagation has removed those whose source keeps its value. Each of
// these three takes a kind that it cannot, by giving up one of the two names.

/// Forward substitution: "t = E; S(t)" becomes "S(E)", where t is used once.
/// Calls stay statements of their own unless \p MergeEffects is set. With
/// \p WithinCalls, no code moves into or out of an inlined call.
void mergeTemporaries(ir::Context &Ctx, ir::Function &F, bool MergeEffects,
                      bool WithinCalls = false);
/// Coalescing with the source: "t = x; S(t)" becomes "S(x)", where S writes t.
void workInPlace(ir::Context &Ctx, ir::Function &F, Trace &Log);
/// Coalescing with the destination: "S(t); x = t" becomes "S(x)".
void coalesceCopies(ir::Context &Ctx, ir::Function &F);

/// Credits \p S with the steps of \p Other, which it absorbs, and lets it be
/// written with the phrases of that.
void noteMerged(ir::Context &Ctx, ir::Stmt &S, const ir::Stmt &Other);

/// Returns a struct from each of the branches that have filled it in.
void returnFromBranches(ir::Context &Ctx, ir::Function &F);
/// Writes "if (b) return; S" again where inlining had made S the else branch.
void restoreGuards(ir::Function &F);

/// Splits each aggregate that is only used part by part into scalars, unless it
/// is held, and each variable whose uses share no value into several.
void separateVariables(ir::Context &Ctx, ir::Function &F);
/// Declares each variable where the entry did, or else as late, and in as small
/// a block, as it can be.
void declareVariables(ir::Context &Ctx, ir::Function &F);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_TIDY_TIDY_H
