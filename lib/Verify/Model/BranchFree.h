//===- BranchFree.h - Code that does without branches -----------*- C++ -*-===//

#ifndef SYMFLAT_LIB_VERIFY_MODEL_BRANCHFREE_H
#define SYMFLAT_LIB_VERIFY_MODEL_BRANCHFREE_H

#include "llvm/IR/Function.h"

namespace symflat::check {

/// Rewrites \p F so that a proof can follow it, if it computes with vectors or
/// with words of comparisons. No result changes, and all that was undefined
/// stays so. This comes before any check is inserted.
void restoreBranches(llvm::Function &F);

/// Replaces operations on vectors by the same on each lane, and blends under a
/// mask by selects. Leaves \p F as it is unless it knows every such operation.
void splitVectors(llvm::Function &F);
/// Whether \p I does more with a vector than pass it on.
bool computesWithVectors(const llvm::Instruction &I);

} // namespace symflat::check

#endif // SYMFLAT_LIB_VERIFY_MODEL_BRANCHFREE_H
