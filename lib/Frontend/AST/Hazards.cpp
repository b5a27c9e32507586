//===- Hazards.cpp - Finds code that must stay where it is written --------===//

#include "AST/Hazards.h"

#include "clang/AST/Attr.h"
#include "clang/AST/StmtCXX.h"

using namespace clang;

namespace symflat::frontend {

/// Why \p Node itself cannot be moved, copied or dropped; or nothing.
static std::string hazardIn(const Stmt &Node, Effects &Calls) {
  if (isa<SourceLocExpr>(Node))
    return "it takes the position at which it is written";
  // A declaration has a message of its own, and a size is no value.
  if (isa<Expr>(Node) && hasVariableSize(Node))
    return "it has an array of variable length";
  // The value of a number is taken instead.
  if (const auto *Constant = dyn_cast<ConstantExpr>(&Node);
      Constant && !Constant->getType()->isArithmeticType() &&
      !Constant->getType()->isEnumeralType() &&
      Calls.dependsOnConstantEvaluation(*Constant))
    return "it depends on whether it is evaluated while compiling";
  const VarDecl *V =
      isa<DeclRefExpr, MemberExpr>(Node) ? effectOf(Node).Variable : nullptr;
  if (!V || !V->hasGlobalStorage())
    return "";
  if (isInitializedOnUse(*V))
    return "it may run the initializer of the thread_local '" +
           V->getNameAsString() + "'";
  if (llvm::any_of(V->getMostRecentDecl()->attrs(),
                   llvm::IsaPred<AliasAttr, AsmLabelAttr, WeakRefAttr>))
    return "'" + V->getNameAsString() +
           "' may be another name for some other variable";
  return "";
}

/// What \p S evaluates, apart from the statements in it.
static SmallVector<const Stmt *, 2> ownParts(const Stmt &S) {
  switch (S.getStmtClass()) {
  case Stmt::IfStmtClass:
    return {cast<IfStmt>(S).getCond()};
  case Stmt::SwitchStmtClass:
    return {cast<SwitchStmt>(S).getCond()};
  case Stmt::WhileStmtClass:
    return {cast<WhileStmt>(S).getCond()};
  case Stmt::DoStmtClass:
    return {cast<DoStmt>(S).getCond()};
  case Stmt::ForStmtClass:
    return {cast<ForStmt>(S).getCond(), cast<ForStmt>(S).getInc()};
  case Stmt::CXXForRangeStmtClass:
    return {cast<CXXForRangeStmt>(S).getRangeInit(),
            cast<CXXForRangeStmt>(S).getLoopVarStmt()};
  default:
    return {isa<Expr, DeclStmt, ReturnStmt>(S) ? &S : nullptr};
  }
}

std::optional<Obstacle> findHazard(const Stmt &S, Effects &Calls) {
  std::optional<Obstacle> Found;
  for (const Stmt *Part : ownParts(S))
    anyEvaluated(Found ? nullptr : Part, [&](const Stmt &Node) {
      if (std::string Reason = hazardIn(Node, Calls); !Reason.empty())
        Found = Obstacle{Node.getBeginLoc(), std::move(Reason)};
      return Found.has_value();
    });
  return Found;
}

std::optional<Obstacle> findHazard(const FunctionDecl &F) {
  const Stmt &Body = *F.getBody();
  if (!isa<CompoundStmt>(Body))
    return Obstacle{F.getLocation(),
                    "it is a coroutine or a function-try-block"};
  std::optional<Obstacle> Found;
  anyNode(&Body, [&](const Stmt &Node) {
    const FunctionDecl *Callee =
        isa<CallExpr>(Node) ? cast<CallExpr>(Node).getDirectCallee() : nullptr;
    const auto *Block = dyn_cast<CompoundStmt>(&Node);
    if (Callee && Callee->hasAttr<ReturnsTwiceAttr>())
      Found = Obstacle{Node.getBeginLoc(),
                       "it calls a function that returns twice"};
    else if (Block && Block->hasStoredFPFeatures() &&
             (Block->getStoredFPFeatures().hasAllowFEnvAccessOverride() ||
              Block->getStoredFPFeatures().hasConstRoundingModeOverride()))
      Found = Obstacle{Node.getBeginLoc(),
                       "it depends on the floating-point environment"};
    return Found.has_value();
  });
  return Found;
}

} // namespace symflat::frontend
