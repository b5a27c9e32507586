//===- Replace.h - Replacing several files as one step ----------*- C++ -*-===//

#ifndef SYMFLAT_TOOLS_REPLACE_H
#define SYMFLAT_TOOLS_REPLACE_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/Support/Error.h"

#include <optional>
#include <string>

namespace symflat {

struct NewText {
  /// What the user calls the file.
  std::string Name;
  /// Where it is. The last component is not a symbolic link.
  std::string Path;
  std::string Text;
  /// If set, it is an error for the file to hold anything else by now.
  std::optional<std::string> Former;
};

/// Gives each of the distinct regular \p Files its text, creating those that do
/// not exist, or else leaves them all as they were. A file keeps its hard
/// links, owner, mode and extended attributes.
llvm::Error replaceFiles(llvm::ArrayRef<NewText> Files);

llvm::Error cannotWrite(llvm::StringRef Name, std::error_code Code);

} // namespace symflat

#endif // SYMFLAT_TOOLS_REPLACE_H
