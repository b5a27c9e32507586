//===- Files.h - Reading and writing the user's files -----------*- C++ -*-===//

#ifndef SYMFLAT_TOOLS_FILES_H
#define SYMFLAT_TOOLS_FILES_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/Support/Error.h"

#include <string>

namespace symflat {

/// The bytes of the file at \p Path.
llvm::Expected<std::string> readFile(llvm::StringRef Path);

/// As readFile, but refuses an encoding that Clang cannot read, by name.
llvm::Expected<std::string> readSourceText(llvm::StringRef Path);

/// Replaces the file at \p Path with \p Text, completely or not at all. A link
/// is followed and permissions are kept. "-" is standard output.
llvm::Error writeFile(llvm::StringRef Path, llvm::StringRef Text);

/// Writes to \p Path a make rule: \p Target depends on \p Inputs, which are
/// relative to \p Directory.
llvm::Error writeDepfile(llvm::StringRef Path, llvm::StringRef Target,
                         llvm::StringRef Directory,
                         llvm::ArrayRef<std::string> Inputs);

} // namespace symflat

#endif // SYMFLAT_TOOLS_FILES_H
