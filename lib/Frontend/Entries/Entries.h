//===- Entries.h - Finds the functions to flatten ---------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_ENTRIES_ENTRIES_H
#define SYMFLAT_LIB_FRONTEND_ENTRIES_ENTRIES_H

#include "Entries/DeclText.h"
#include "State/Unit.h"

namespace clang {
class Sema;
} // namespace clang

namespace symflat::frontend {

/// The definitions, as written, of the entries that \p File wants.
llvm::Expected<std::vector<const clang::FunctionDecl *>>
findEntries(Unit &File);
/// Fills in the functions that \p File is to keep.
llvm::Error findKept(Unit &File);
/// The name of \p F with its namespaces and classes.
std::string qualifiedName(const clang::FunctionDecl &F);

/// Instantiates the template \p Pattern for the usual number types, if it has
/// just one parameter. \returns the instantiations that are new and valid.
std::vector<const clang::FunctionDecl *>
instantiateForNumbers(clang::Sema &Semantics,
                      const clang::FunctionDecl &Pattern, bool OnlyReals);
/// Gives \p Result the test that tells the instantiation \p F from any other.
llvm::Error describeInstance(Unit &File, const clang::FunctionDecl &F,
                             Instance &Result);

/// Fills in Module::Internals, Module::Enclosures and each Entry::Mentions.
void findInternals(Unit &File, const DeclText &Text,
                   llvm::ArrayRef<const clang::FunctionDecl *> Entries);

/// Fills in Entry::Calls for each of \p Entries.
void findCallSites(Unit &File,
                   llvm::ArrayRef<const clang::FunctionDecl *> Entries);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_ENTRIES_ENTRIES_H
