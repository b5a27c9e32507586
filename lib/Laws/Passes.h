//===- Passes.h - The passes around the laws --------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_PASSES_H
#define SYMFLAT_LIB_LAWS_PASSES_H

#include "Trace.h"

namespace symflat::laws {

/// Gives a temporary to each swap that is done by arithmetic.
void findSwaps(ir::Context &Ctx, ir::Function &F, Trace &Log);

/// Returns at once from each branch that has decided to.
void threadReturns(ir::Context &Ctx, ir::Function &F, Trace &Log);

/// Returns a struct from each of the branches that have filled it in.
void returnFromBranches(ir::Context &Ctx, ir::Function &F);

/// Writes "if (b) return; S" again where inlining had made S the else branch.
void restoreGuards(ir::Function &F);

/// Stores each result of a helper directly where it is copied to.
void coalesceCopies(ir::Function &F);

/// Uses a variable or member itself, where a helper worked on a copy of it.
void workInPlace(ir::Context &Ctx, ir::Function &F, Trace &Log);

/// Finds the transformations that are done and undone on copies, around outside
/// code.
std::vector<ir::Diagnostic> findCopyRemainders(const ir::Function &F);

/// Drops stores that nothing reads, and the branches that this leaves empty.
void removeDeadCode(ir::Context &Ctx, ir::Function &F, Trace &Log);

/// Puts each temporary that is used once, at once, back into its expression.
/// Calls stay statements of their own unless \p MergeEffects is set.
void mergeTemporaries(ir::Context &Ctx, ir::Function &F, bool MergeEffects);

/// Removes the signs that are left, where the contract allows it only because
/// of what happens to the value later, and negates a local variable throughout
/// where that removes more.
void relaxSigns(ir::Context &Ctx, ir::Function &F, bool Exact, Trace &Log,
                Assumptions &Assumes);

/// Splits each aggregate that is only used part by part into scalars, and each
/// variable whose uses share no value into several.
void separateVariables(ir::Context &Ctx, ir::Function &F);

/// Declares each variable as late, and in as small a block, as it can be.
void declareVariables(ir::Context &Ctx, ir::Function &F);

/// Drops the comments whose code is gone, and heads each case with one.
void commentCases(ir::Context &Ctx, ir::Function &F);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_PASSES_H
