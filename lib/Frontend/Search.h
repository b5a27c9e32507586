//===- Search.h - Finds things in the AST -----------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_SEARCH_H
#define SYMFLAT_LIB_FRONTEND_SEARCH_H

#include "clang/AST/ASTContext.h"
#include "clang/AST/ExprCXX.h"

namespace symflat::frontend {

/// A use of a function or variable.
struct Reference {
  const clang::NamedDecl *Target;
  clang::SourceLocation At;
};

/// What the author's own code defines and uses; system headers are left out.
struct Index {
  explicit Index(clang::ASTContext &AST);

  /// Definitions, with templates both as written and as instantiated.
  std::vector<const clang::FunctionDecl *> Functions;
  /// Variables outside functions.
  std::vector<const clang::VarDecl *> Globals;
  std::vector<Reference> References;
};

/// The references in \p S, with those in the types that it writes.
std::vector<Reference> referencesIn(const clang::Stmt &S);

/// Whether \p Test holds for \p S or for anything in it.
bool anyNode(const clang::Stmt *S,
             llvm::function_ref<bool(const clang::Stmt &)> Test);

template <typename... Kinds> bool contains(const clang::Stmt *S) {
  return anyNode(
      S, [](const clang::Stmt &Node) { return llvm::isa<Kinds...>(Node); });
}

/// The first declaration of what the author wrote to get \p D: for an
/// instantiation, the function or variable in the template.
const clang::NamedDecl *writtenDecl(const clang::NamedDecl &D);

bool isInSystemHeader(const clang::Decl &D);
/// The name of \p F in the library: "sqrt" for what that macro of <tgmath.h>
/// calls.
llvm::StringRef libraryName(const clang::FunctionDecl &F);
/// Whether \p F is what a macro of <tgmath.h> calls.
bool isTypeGeneric(const clang::FunctionDecl &F);
/// Whether \p D is declared directly in namespace std, with one of \p Names.
bool isStandard(const clang::NamedDecl *D,
                llvm::ArrayRef<llvm::StringRef> Names);

/// Whether the standard function \p F comes to run a swap, a constructor or an
/// operator that belongs to the type that it works on.
bool runsAuthorsCode(const clang::FunctionDecl &F);

/// \p E without the nodes that only record how it was written.
const clang::Expr *peel(const clang::Expr *E);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_SEARCH_H
