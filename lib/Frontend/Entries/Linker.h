//===- Linker.h - Brings in what other sources define -----------*- C++ -*-===//
//
// Each source is parsed by itself, so that its names and macros meet no others.
// Clang's ASTImporter then copies a definition, with all that it needs, into
// the tree of the input. Types and external names are merged, as a linker would
// have it, and internal ones are kept apart.
//
// What is copied counts as declared after the end of the input. So the entry
// cannot name it, and a helper that needs such a name stays a call.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_FRONTEND_ENTRIES_LINKER_H
#define SYMFLAT_LIB_FRONTEND_ENTRIES_LINKER_H

#include "Entries/Companion.h"

#include "llvm/ADT/SetVector.h"

namespace clang {
class ASTImporter;
class ASTImporterSharedState;
class Sema;
} // namespace clang

namespace symflat::frontend {

/// \p Entry and the functions that it leads to: by their definitions, where
/// they have any. The code of system headers is not followed.
llvm::SetVector<const clang::FunctionDecl *>
findCallTree(const clang::FunctionDecl &Entry);

class Linker {
public:
  /// \p Root is the file at which the parsing of \p AST started.
  Linker(clang::Preprocessor &PP, clang::ASTContext &AST, clang::FileID Root,
         llvm::ArrayRef<Companion *> Companions);
  ~Linker();

  /// Makes the instantiations of \p Pattern that the companions make.
  void copyInstantiations(clang::Sema &Semantics,
                          const clang::FunctionDecl &Pattern);
  /// Gives a definition to each function in the call tree of \p Entry for which
  /// a companion has one that can be used.
  void link(const clang::FunctionDecl &Entry);

  /// Why a companion's definition of \p F is not used; or nothing.
  llvm::StringRef whyUnused(const clang::FunctionDecl &F) const;
  /// The source that \p Definition was taken from, or null.
  const Source *lenderOf(const clang::FunctionDecl &Definition) const {
    return Lenders.lookup(Definition.getCanonicalDecl());
  }
  /// Whether anything has been added to the tree.
  bool hasImported() const { return !Importers.empty(); }

private:
  /// Makes each macro that \p Other does not share with the input mean
  /// something else past the input's end.
  void separateMacros(const Companion &Other);
  /// Runs \p Step, and hides the diagnostics of both trees.
  void importFrom(Companion &Other,
                  llvm::function_ref<void(clang::ASTImporter &)> Step);
  /// \returns why \p Definition cannot be made that of \p Declared.
  std::string define(const clang::FunctionDecl &Declared, Companion &Other,
                     const clang::FunctionDecl &Definition);
  /// Whether \p D is one that the input has read too.
  bool isShared(const clang::NamedDecl &D) const;

  clang::Preprocessor &PP;
  clang::ASTContext &AST;
  llvm::ArrayRef<Companion *> Companions;
  /// An empty file that is included at the very end.
  clang::FileID End;
  std::set<llvm::sys::fs::UniqueID> OwnFiles;
  std::shared_ptr<clang::ASTImporterSharedState> Shared;
  std::map<Companion *, std::unique_ptr<clang::ASTImporter>> Importers;
  /// The functions that have been looked for, each with what went wrong.
  llvm::DenseMap<const clang::FunctionDecl *, std::string> Sought;
  llvm::DenseMap<const clang::FunctionDecl *, const Source *> Lenders;
};

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_ENTRIES_LINKER_H
