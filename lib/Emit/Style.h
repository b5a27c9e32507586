//===- Style.h - Finding the layout that a project asks for -----*- C++ -*-===//

#ifndef SYMFLAT_LIB_EMIT_STYLE_H
#define SYMFLAT_LIB_EMIT_STYLE_H

#include "symflat/Emit/Emit.h"

#include "clang/Format/Format.h"

namespace symflat::emit {

struct FoundStyle {
  clang::format::FormatStyle Style;
  /// Whether there is a .clang-format.
  bool IsGiven = false;
  /// What had to be left out of each .clang-format.
  std::vector<std::string> Warnings;
};

/// As much as can be used of the .clang-format that applies to the file of
/// \p Options, and otherwise LLVM's style.
FoundStyle findStyle(const EditOptions &Options);

} // namespace symflat::emit

#endif // SYMFLAT_LIB_EMIT_STYLE_H
