//===- Compiler.h - The compiler that a build uses --------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_BUILD_COMPILER_H
#define SYMFLAT_LIB_BUILD_COMPILER_H

#include "CommandLine.h"

#include <map>
#include <optional>

namespace symflat::build {

/// What the name of a compiler, such as "arm-none-eabi-g++-12", tells.
struct Compiler {
  enum class Family { Unknown, GCC, Clang, CL };

  explicit Compiler(llvm::StringRef Program);

  /// The standard that it uses for C or C++ if it is given none.
  llvm::StringRef defaultStandard(bool IsCxx) const;

  std::string Program;
  Family Kind = Family::Unknown;
  /// The triple that its name has, if any, which LLVM may not know.
  std::string Target;
  /// Its major version, or 0.
  unsigned Version = 0;
  /// Whether it compiles a ".c" file as C++.
  bool IsForCxx = false;
  /// The variables that the command sets for it.
  std::map<std::string, std::string> Environment;
};

/// Takes the compiler, and launchers such as ccache, off the front of \p Line.
Compiler takeCompiler(llvm::ArrayRef<std::string> &Line);

/// What a compiler says of itself.
struct SelfDescription {
  std::string Target;
  /// Its predefined macros that take no arguments.
  std::map<std::string, std::string, std::less<>> Macros;
  /// The folders that it searches before its built-in headers, and after them.
  Words EarlyFolders, LateFolders;
  /// The flags that its configuration, or a script around it, adds.
  Words AddedFlags;

  /// The value of the macro \p Name; empty if it has none.
  llvm::StringRef macro(llvm::StringRef Name) const;
  /// The standard that its macros show, as for -std.
  std::string standard() const;
};

/// Has \p Which preprocess an empty file with \p Flags, in \p Directory. Unless
/// \p IsTrusted, only a well-known compiler that is on the PATH is run.
/// \returns an error that says why there is no answer.
llvm::Expected<SelfDescription> askCompiler(const Compiler &Which,
                                            llvm::ArrayRef<std::string> Flags,
                                            llvm::StringRef Directory,
                                            bool IsTrusted);

} // namespace symflat::build

#endif // SYMFLAT_LIB_BUILD_COMPILER_H
