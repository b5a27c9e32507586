//===- BranchFree.h - Removes the branches of an entry ----------*- C++ -*-===//

#ifndef SYMFLAT_LIB_PIPELINE_BRANCHFREE_H
#define SYMFLAT_LIB_PIPELINE_BRANCHFREE_H

#include "symflat/Pipeline/Flatten.h"

namespace symflat {

/// The branch-free statements for \p Flattened, which is exact. Updates that to
/// describe them, and adds to \p Clauses what only such statements assume.
llvm::Expected<emit::Code> printBranchFree(const frontend::Module &Lowered,
                                           const frontend::Entry &Entry,
                                           bool Exact, laws::Outcome &Flattened,
                                           std::vector<std::string> &Clauses);

} // namespace symflat

#endif // SYMFLAT_LIB_PIPELINE_BRANCHFREE_H
