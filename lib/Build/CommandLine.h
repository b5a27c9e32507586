//===- CommandLine.h - What a compiler's arguments say ----------*- C++ -*-===//

#ifndef SYMFLAT_LIB_BUILD_COMMANDLINE_H
#define SYMFLAT_LIB_BUILD_COMMANDLINE_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/Support/Error.h"

#include <string>
#include <vector>

namespace symflat::build {

using Words = std::vector<std::string>;

/// The arguments of one run of a compiler, sorted by what they are for. Those
/// that only name outputs, or are harmless, are gone.
struct CommandLine {
  /// Flags in the style of GCC, for Clang as they are.
  Words Flags;
  /// Flags in the style of cl, likewise.
  Words CLFlags;
  /// Those of \c Flags that decide a compiler's target and headers.
  Words MachineFlags;
  /// Flags that do the same by naming other programs, which only GCC follows.
  Words ProgramFlags;
  /// Flags that Clang does not know, and that are not known to be harmless.
  Words Unknown;
  /// What -include, -include-pch, -I and -fsanitize name.
  Words Includes, Precompiled, Folders, Sanitizers;
  /// Each response file that was read, directly or through another.
  Words ResponseFiles;
  /// What -x, -std, -mfpmath and -o name, if anything.
  std::string Language, Standard, FloatUnit, Output;
  bool NamesTarget = false;
  bool NamesHeaders = false;
  bool HasSingleConstants = false;

  /// Adds \p Arguments, which compile \p File in the folder \p Directory.
  /// \returns an error for a flag that can be neither followed nor left out.
  llvm::Error add(llvm::ArrayRef<std::string> Arguments, bool IsCL,
                  llvm::StringRef Directory, llvm::StringRef File);

  /// All that has a bearing on how the file is read.
  Words significantWords() const;
};

/// \p Path, made absolute from \p Directory, without dots.
std::string resolvePath(llvm::StringRef Directory, llvm::StringRef Path);

} // namespace symflat::build

#endif // SYMFLAT_LIB_BUILD_COMMANDLINE_H
