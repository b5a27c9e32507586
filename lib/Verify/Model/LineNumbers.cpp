//===- LineNumbers.cpp - Code that reports where it stands ----------------===//

#include "Model/Describe.h"

#include "clang/AST/Expr.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Lex/Lexer.h"

namespace symflat::check::ast {

using namespace clang;

static bool isLineNumber(const IntegerLiteral &Number, const ASTContext &AST) {
  const SourceManager &Sources = AST.getSourceManager();
  SourceLocation Where = Number.getLocation();
  while (Sources.isMacroArgExpansion(Where))
    Where = Sources.getImmediateSpellingLoc(Where);
  return Where.isMacroID() &&
         Lexer::getImmediateMacroName(Where, Sources, AST.getLangOpts()) ==
             "__LINE__";
}

/// \returns false if one is a case label, as in a coroutine made of macros.
static bool findLineNumbers(Stmt *Code, const ASTContext &AST,
                            SmallVectorImpl<IntegerLiteral *> &Found) {
  if (!Code)
    return true;
  if (auto *Number = dyn_cast<IntegerLiteral>(Code))
    if (isLineNumber(*Number, AST))
      Found.push_back(Number);
  if (auto *Label = dyn_cast<CaseStmt>(Code)) {
    SmallVector<IntegerLiteral *> InLabel;
    findLineNumbers(Label->getLHS(), AST, InLabel);
    if (!InLabel.empty())
      return false;
  }
  return llvm::all_of(Code->children(), [&](Stmt *Part) {
    return findLineNumbers(Part, AST, Found);
  });
}

bool levelLineNumbers(const FunctionDecl &Function) {
  const ASTContext &AST = Function.getASTContext();
  SmallVector<IntegerLiteral *> Found;
  if (!findLineNumbers(Function.getBody(), AST, Found))
    return false;
  for (IntegerLiteral *Number : Found)
    Number->setValue(AST, llvm::APInt(Number->getValue().getBitWidth(), 1));
  return !Found.empty();
}

} // namespace symflat::check::ast
