//===- UnusedHelpers.h - Removes what only the old bodies used --*- C++ -*-===//

#ifndef SYMFLAT_LIB_PIPELINE_UNUSEDHELPERS_H
#define SYMFLAT_LIB_PIPELINE_UNUSEDHELPERS_H

#include "symflat/Pipeline/Flatten.h"

namespace symflat {

/// Edits to \p Text that remove the internals which only the old bodies used.
/// \p StillNamed has the names in the new body of each entry.
std::vector<emit::Edit>
removeUnusedHelpers(llvm::StringRef Text, const FlattenResult &Result,
                    llvm::ArrayRef<llvm::StringSet<>> StillNamed);

} // namespace symflat

#endif // SYMFLAT_LIB_PIPELINE_UNUSEDHELPERS_H
