//===- DirectedText.h - A function with a constant in it --------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_ENTRIES_DIRECTEDTEXT_H
#define SYMFLAT_LIB_FRONTEND_ENTRIES_DIRECTEDTEXT_H

#include "Entries/Header.h"
#include "Spelling/Names.h"

#include "symflat/Frontend/Directions.h"

#include <map>

namespace symflat::frontend {

/// A function, with constants for some of its parameters.
struct DirectedCopy {
  const clang::FunctionDecl *Of = nullptr;
  /// By the position of the parameter.
  std::map<unsigned, int64_t> Values;
  bool operator==(const DirectedCopy &) const = default;
};

/// The definition whose text \p F has: its own, or that of its template.
const clang::FunctionDecl &writtenFormOf(const clang::FunctionDecl &F);

/// The bytes of the main file that are just \p Tokens, if no macro writes its
/// ends.
std::optional<Range> fileRange(clang::SourceRange Tokens,
                               const clang::ASTContext &AST);
/// How often \p Word is a token of \p Text.
size_t countWord(llvm::StringRef Text, llvm::StringRef Word);
/// The \p Part of \p Text with those of \p Edits that lie in it, and in no
/// other.
std::string edited(llvm::StringRef Text, Range Part, TextEdits Edits);
/// Whether \p S names a parameter that is constant in \p Copy.
bool namesConstant(const clang::Stmt *S, const DirectedCopy &Copy);

/// The value of \p E in \p Copy, if it has nothing but operators, and constants
/// that are the same in every build.
std::optional<int64_t> valueIn(const DirectedCopy &Copy, const clang::Expr *E);

/// Why a copy of the text of \p F, under another name, would not do the same;
/// empty if it would.
llvm::StringRef whyNoCopy(const clang::FunctionDecl &F);
/// Whether the name and the parameters can be edited in the declaration \p D.
bool canEditHead(const clang::FunctionDecl &D);
/// Where \p Call has the callee's own name; invalid if it has none.
clang::SourceLocation calleeNameOf(const clang::CallExpr &Call);
/// Whether the name of the callee and the arguments can be edited in \p Call.
bool canRedirect(const clang::CallExpr &Call, const clang::ASTContext &AST);
/// Has \p Call go to \p Copy, which is called \p Name.
void redirectCall(const clang::CallExpr &Call, const DirectedCopy &Copy,
                  llvm::StringRef Name, TextEdits &Edits);

/// The name of the function of \p Copy, with a word for each constant.
std::string proposeName(const DirectedCopy &Copy);
/// The edits that turn \p D, a declaration of its function, into one of \p
/// Copy.
TextEdits editHead(const clang::FunctionDecl &D, const DirectedCopy &Copy,
                   llvm::StringRef Name, bool KeepsDefaults);

/// The body of a copy: puts its constants where the function reads them, and
/// drops the arms that they rule out.
class DirectedBody {
public:
  DirectedBody(const DirectedCopy &Copy, clang::Preprocessor &PP,
               const IncludedInput &Input);

  /// Whether the copy still has the token at \p At.
  bool keeps(clang::SourceLocation At) const;
  /// Its text, with \p Calls redirected.
  std::string text(const TextEdits &Calls) const;

private:
  void visit(const clang::Stmt *S, const clang::Stmt *Parent);
  std::string spell(int64_t Value, clang::QualType T,
                    const clang::Stmt *Parent) const;
  bool canDrop(const clang::Stmt *Part) const;
  std::optional<int64_t> outcomeOf(const clang::Expr *Test) const;
  void keepOnly(Range Whole, Range Part);
  bool dropNeutral(const clang::BinaryOperator *Both, Range Own);
  bool chooseOperand(const clang::ConditionalOperator *Choice, Range Own);
  bool chooseArm(const clang::IfStmt *If, const clang::Stmt *Parent);
  std::optional<Range> statementRange(const clang::Stmt *S) const;

  const DirectedCopy Copy;
  const clang::ASTContext &AST;
  const llvm::StringRef Text;
  const Range Body;
  const bool HasDirectives = Text.slice(Body.Begin, Body.End).contains('#');
  const IncludedInput &Input;
  Names Scope;
  TextEdits Edits;
  /// Whether a compiler that knew the constants would warn of some use.
  bool HidesConstants = false;
};

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_ENTRIES_DIRECTEDTEXT_H
