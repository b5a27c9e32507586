//===- BranchFree.h - A body without branches -------------------*- C++ -*-===//

#ifndef SYMFLAT_BATCH_BRANCHFREE_H
#define SYMFLAT_BATCH_BRANCHFREE_H

#include "symflat/Frontend/Frontend.h"

namespace symflat::batch {

struct BranchFreeBody {
  /// The statements, one to a line, without the braces around them.
  std::string Text;
  /// The outside calls in the declarations at its start.
  unsigned Calls = 0;
  /// Those that no subtraction has taken up.
  unsigned Negations = 0;
  /// Whether a zero that it returns or stores may have the other sign.
  bool RelaxesZeros = false;
  /// Whether it stores to the caller's memory.
  bool HasStores = false;
  /// The pointers and globals whose objects it assumes not to overlap, beyond
  /// those that flattening has assumed.
  std::vector<std::pair<const ir::Variable *, const ir::Variable *>> Disjoint;
};

/// A body for \p Entry with the results of \p Flat, an instance of it that has
/// been flattened exactly, and no branch. \returns a Refusal for a loop, an
/// outside call or anything else that cannot do without one.
llvm::Expected<BranchFreeBody> removeBranches(const frontend::Module &File,
                                              const frontend::Entry &Entry,
                                              const ir::Function &Flat,
                                              bool Exact);

} // namespace symflat::batch

#endif // SYMFLAT_BATCH_BRANCHFREE_H
