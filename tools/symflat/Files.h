//===- Files.h - Reading and naming the user's files ------------*- C++ -*-===//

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

/// As readSourceText, but converts the UTF-16 that spreadsheets write.
llvm::Expected<std::string> readTableText(llvm::StringRef Path);

/// \p Path, taken from \p Directory and that from the current folder.
std::string absolutePath(llvm::StringRef Directory, llvm::StringRef Path);

/// A make rule: \p Target depends on \p Inputs, which are relative to
/// \p Directory.
std::string makeRule(llvm::StringRef Target, llvm::StringRef Directory,
                     llvm::ArrayRef<std::string> Inputs);

} // namespace symflat

#endif // SYMFLAT_TOOLS_FILES_H
