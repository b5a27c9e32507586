//===- DirectedText.h - A function with a constant in it --------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_ENTRIES_DIRECTEDTEXT_H
#define SYMFLAT_LIB_FRONTEND_ENTRIES_DIRECTEDTEXT_H

#include "AST/Search.h"

#include "symflat/Frontend/Frontend.h"

namespace symflat::frontend {

using TextEdits = std::vector<std::pair<Range, std::string>>;

/// The bytes of the main file that are just \p Tokens, if no macro writes its
/// ends.
std::optional<Range> fileRange(clang::SourceRange Tokens,
                               const clang::ASTContext &AST);
/// How often \p Word is a token of \p Text.
size_t countWord(llvm::StringRef Text, llvm::StringRef Word);
/// Whether \p S names \p Parameter.
bool names(const clang::Stmt *S, const clang::ParmVarDecl &Parameter);

/// The value of \p E, if \p Parameter is \p Value, and \p E has nothing else
/// but operators and constants that are the same in every build.
std::optional<int64_t> valueGiven(const clang::Expr *E,
                                  const clang::ParmVarDecl *Parameter,
                                  int64_t Value, const clang::ASTContext &AST);

/// Whether a copy of the text of \p F, under another name, does the same.
bool canCopyText(const clang::FunctionDecl &F);
/// Whether the name of the callee, and argument \p I, can be edited in \p Call.
bool canRedirect(const clang::CallExpr &Call, unsigned I,
                 const clang::ASTContext &AST);
/// Has \p Call go to the function \p Name, without argument \p I.
void redirectCall(const clang::CallExpr &Call, unsigned I, llvm::StringRef Name,
                  const clang::ASTContext &AST, TextEdits &Edits);

/// \p Value of \p Direction, as part of a name.
std::string wordFor(const clang::ParmVarDecl &Direction, int64_t Value);
/// The declaration of the copy \p Name, which does without \p Direction. The
/// function's own starts at \p Start.
std::string headOfCopy(const clang::ParmVarDecl &Direction,
                       llvm::StringRef Name, unsigned Start);
/// Its definition for \p Value, with \p Calls redirected.
std::string textOfCopy(const clang::ParmVarDecl &Direction, int64_t Value,
                       llvm::StringRef Name, unsigned Start, TextEdits Calls);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_ENTRIES_DIRECTEDTEXT_H
