//===- Entries.h - Finds the functions to flatten ---------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_ENTRIES_ENTRIES_H
#define SYMFLAT_LIB_FRONTEND_ENTRIES_ENTRIES_H

#include "Entries/DeclText.h"
#include "Entries/Header.h"
#include "Entries/Linker.h"
#include "State/Unit.h"

namespace symflat::frontend {

/// The definitions, as written, of the entries that \p File wants.
llvm::Expected<std::vector<const clang::FunctionDecl *>>
findEntries(Unit &File, const Source &Input);
/// Fills in the functions that \p File is to keep.
llvm::Error findKept(Unit &File);
/// The name of \p F with its namespaces and classes.
std::string qualifiedName(const clang::FunctionDecl &F);
/// Its qualified name, with the types of its parameters.
std::string signatureOf(const clang::FunctionDecl &F);

/// The types for which a template is tried unasked, the likeliest first.
std::vector<clang::QualType> usualNumbers(const clang::ASTContext &AST);
/// The instantiations of one entry. A function that is no template is its own.
struct Instantiations {
  /// Those that the files make, or else the best guess.
  std::vector<const clang::FunctionDecl *> Wanted;
  /// Those that are only worth having for free.
  std::vector<const clang::FunctionDecl *> Optional;
  bool IsGuessed = false;
};
std::vector<Instantiations>
findInstantiations(Unit &File, clang::Sema &Semantics, Linker &Others,
                   llvm::ArrayRef<const clang::FunctionDecl *> Entries);
/// Fills in what tells \p Result, the instantiation \p F of \p Described, from
/// any other.
void describeArguments(Unit &File, const IncludedInput &Input,
                       const clang::FunctionDecl &F, Entry &Described,
                       Instance &Result);

/// Adds to Entry::Unseen the calls in \p Tree, the call tree of \p Described.
void findUnseenHelpers(Unit &File, const Linker &Others,
                       llvm::ArrayRef<const clang::FunctionDecl *> Tree,
                       Entry &Described);

/// Fills in Entry::Mentions and Entry::Uses for each of \p Entries.
void findMentions(Unit &File,
                  llvm::ArrayRef<const clang::FunctionDecl *> Entries);
/// Fills in Module::Internals and Module::Enclosures.
void findInternals(Unit &File, const DeclText &Text,
                   llvm::ArrayRef<const clang::FunctionDecl *> Entries);

/// Fills in Module::PrivateGlobals.
void findAudiences(Unit &File,
                   llvm::ArrayRef<const clang::FunctionDecl *> Entries);

/// Fills in Entry::Calls for each of \p Entries.
void findCallSites(Unit &File,
                   llvm::ArrayRef<const clang::FunctionDecl *> Entries);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_ENTRIES_ENTRIES_H
