//===- UnusedHelpers.h - Removes what only the old bodies used --*- C++ -*-===//

#ifndef SYMFLAT_LIB_PIPELINE_UNUSEDHELPERS_H
#define SYMFLAT_LIB_PIPELINE_UNUSEDHELPERS_H

#include "symflat/Pipeline/Flatten.h"

namespace symflat {

/// The names in the new body of an entry.
struct NewNames {
  NewNames() = default;
  explicit NewNames(llvm::StringRef Body);

  /// Whether any of the old body is left, and with it all that it used.
  bool KeepsOriginal = true;
  llvm::StringSet<> All;
  /// Those that follow no dot or arrow.
  llvm::StringSet<> Bare;
};

/// Edits to \p Text that remove the internals which only the old bodies used.
/// \p StillNamed has an element for each entry.
std::vector<emit::Edit>
removeUnusedHelpers(llvm::StringRef Text, const FlattenResult &Result,
                    llvm::ArrayRef<NewNames> StillNamed);

/// Edits that remove the operators among \p Unused. Only the compiler can tell
/// which of those the new text does without.
std::vector<emit::Edit> removeUnusedOperators(const frontend::Module &Lowered,
                                              const llvm::StringSet<> &Unused);

} // namespace symflat

#endif // SYMFLAT_LIB_PIPELINE_UNUSEDHELPERS_H
