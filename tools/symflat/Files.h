//===- Files.h - Reading and writing the user's files -----------*- C++ -*-===//

#ifndef SYMFLAT_TOOLS_FILES_H
#define SYMFLAT_TOOLS_FILES_H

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

} // namespace symflat

#endif // SYMFLAT_TOOLS_FILES_H
