//===- Flags.h - Reading a file as its build does ---------------*- C++ -*-===//

#ifndef SYMFLAT_BUILD_FLAGS_H
#define SYMFLAT_BUILD_FLAGS_H

#include "symflat/Support/Source.h"

#include <optional>

namespace symflat::build {

/// Hears of each way in which a file may be read differently from its build.
using WarningHandler = llvm::function_ref<void(const llvm::Twine &)>;

/// Gives \p Input the flags under which Clang reads it as its build does: those
/// of the compile database in \p BuildDirectory, and then \p Given. With
/// neither, a database is looked for above the file, and there need not be one.
/// \returns an error for a flag or a target whose meaning Clang cannot follow.
llvm::Error findFlags(Source &Input, llvm::StringRef BuildDirectory,
                      const std::optional<std::vector<std::string>> &Given,
                      WarningHandler Warn);

/// The C and C++ sources that the database in \p BuildDirectory compiles.
llvm::Expected<std::vector<std::string>>
listSources(llvm::StringRef BuildDirectory, WarningHandler Warn);

} // namespace symflat::build

#endif // SYMFLAT_BUILD_FLAGS_H
