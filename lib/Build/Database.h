//===- Database.h - A file's command in a compile database ------*- C++ -*-===//

#ifndef SYMFLAT_LIB_BUILD_DATABASE_H
#define SYMFLAT_LIB_BUILD_DATABASE_H

#include "Compiler.h"

#include "symflat/Build/Flags.h"

namespace symflat::build {

/// How a file is compiled.
struct Recipe {
  /// The database that says so, if any.
  std::string Origin;
  /// Absent from compile_flags.txt, and without a database.
  std::optional<Compiler> Driver;
  std::string Directory;
  /// With a \c Driver, this names the language. It has the headers in place of
  /// their precompiled forms, where they are known.
  CommandLine Line;
};

/// Looks \p File up in the database in \p BuildDirectory or, if that is empty,
/// in the nearest one above the file. Without any, the recipe is empty.
llvm::Expected<Recipe> findRecipe(llvm::StringRef File,
                                  llvm::StringRef BuildDirectory,
                                  WarningHandler Warn);

} // namespace symflat::build

#endif // SYMFLAT_LIB_BUILD_DATABASE_H
