//===- Search.h - Finds things in the AST -----------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_AST_SEARCH_H
#define SYMFLAT_LIB_FRONTEND_AST_SEARCH_H

#include "clang/AST/ASTContext.h"
#include "clang/AST/ExprCXX.h"
#include "llvm/ADT/StringSet.h"

namespace symflat::frontend {

/// A use of a function or variable.
struct Reference {
  const clang::NamedDecl *Target;
  clang::SourceLocation At;
};

/// What the author's own code defines and uses; system headers are left out.
struct Index {
  explicit Index(clang::ASTContext &AST);

  /// Whether nothing but the C or C++ of this translation unit can use \p D.
  bool isPrivate(const clang::NamedDecl &D) const;

  /// Definitions, with templates both as written and as instantiated.
  std::vector<const clang::FunctionDecl *> Functions;
  /// Variables of static storage duration.
  std::vector<const clang::VarDecl *> Statics;
  std::vector<Reference> References;
  /// The names of callees that only the instantiation of a template looks up.
  std::vector<const clang::UnresolvedLookupExpr *> DependentCalls;
  /// The names in assembly and in aliases, which the linker resolves.
  llvm::StringSet<> Symbols;
  /// Whether the main file is one that other files include.
  bool IsHeader = false;
};

/// The references that nobody wrote in the author's files: those in the code
/// that the compiler supplies, and in instantiations of the library's
/// templates.
std::vector<Reference> findImplicitReferences(clang::ASTContext &AST);

/// The references in \p S, with those in the types that it writes.
std::vector<Reference> referencesIn(const clang::Stmt &S);

using NodeTest = llvm::function_ref<bool(const clang::Stmt &)>;

/// Whether \p Test holds for \p S or for anything in it, evaluated or not.
bool anyNode(const clang::Stmt *S, NodeTest Test);

/// The variables that \p Body uses other than by reading numbers or pointers
/// out of them.
llvm::DenseSet<const clang::Decl *> findNotJustRead(const clang::Stmt *Body);

template <typename... Kinds> bool contains(const clang::Stmt *S) {
  return anyNode(
      S, [](const clang::Stmt &Node) { return llvm::isa<Kinds...>(Node); });
}

/// The first declaration of what the author wrote to get \p D: for an
/// instantiation, the function or variable in the template.
const clang::NamedDecl *writtenDecl(const clang::NamedDecl &D);

/// Whether \p At is in another translation unit, from which a helper was taken.
/// Such code lies past the end of this one.
bool isBorrowed(clang::SourceLocation At, const clang::SourceManager &SM);
bool isInSystemHeader(const clang::Decl &D);
/// The name of \p F in the library: "sqrt" for what that macro of <tgmath.h>
/// calls.
llvm::StringRef libraryName(const clang::FunctionDecl &F);
/// Whether \p F is what a macro of <tgmath.h> calls.
bool isTypeGeneric(const clang::FunctionDecl &F);
/// Whether \p D is declared directly in namespace std, with one of \p Names.
bool isStandard(const clang::NamedDecl *D,
                llvm::ArrayRef<llvm::StringRef> Names);

/// Whether \p D is in std, or in a namespace that is reserved to the library.
bool belongsToLibrary(const clang::Decl &D);
/// Whether the name of \p F, a function of a system header or a built-in one,
/// has the meaning that the C or C++ standard gives it.
bool isLibraryFunction(const clang::FunctionDecl &F);

/// Whether \p T is a lambda's type, or a reference to one.
bool isClosure(clang::QualType T);
/// The object of the member call \p E, or null, and its other arguments.
std::pair<const clang::Expr *, llvm::ArrayRef<const clang::Expr *>>
splitArguments(const clang::CallExpr &E);

/// Whether \p S is a real loop, and no "do ... while (0)".
bool runsAgain(const clang::DoStmt &S, const clang::ASTContext &AST);
/// \p E without the nodes that only record how it was written.
const clang::Expr *peel(const clang::Expr *E);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_AST_SEARCH_H
