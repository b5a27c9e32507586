//===- Statements.cpp - Lowers statements and scopes ----------------------===//

#include "Lower/Statements.h"

#include "Lower/Creations.h"
#include "Verbatim/Verbatim.h"

#include "clang/AST/Attr.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace symflat::frontend {

void StmtLowerer::body() {
  // In a helper, "return" leaves a region around the whole body.
  if (Build.IsEntry)
    dispatch(Build.Source.getBody());
  else
    region(ReturnLabel = Ctx.newLabel(),
           [&] { dispatch(Build.Source.getBody()); });
}

void StmtLowerer::statement(const Stmt *S) {
  if (!S || Build.failed())
    return;
  Comments.emitBefore(S->getBeginLoc());
  Build.Here = Build.originOf(S);
  size_t Start = Build.block().size();
  if (isa<CompoundStmt, IfStmt, SwitchStmt, ForStmt, CXXForRangeStmt,
          WhileStmt>(S))
    scoped([&] { dispatch(S); });
  else
    dispatch(S);
  if (Build.IsEntry && isa<Expr, DeclStmt, ReturnStmt>(S))
    if (const ir::Variable *V =
            findUncreatable(ArrayRef(Build.block()).drop_front(Start)))
      Build.fail(S, whyUncreatable(*V));
  if (Build.failed() && Build.IsEntry && !Tree.TooDeep &&
      !Tree.File.Wanted.IsForKernels) {
    Build.block().resize(Start);
    Build.Here = Build.originOf(S);
    ScopeIsPinned |= keepAsWritten(Build, Env, *S) && isa<DeclStmt>(S);
  }
  // The last link of a chain of "else if" answers for the end of all.
  bool IsChained =
      isa<IfStmt>(S) && isa_and_nonnull<IfStmt>(cast<IfStmt>(S)->getElse());
  if (!Build.failed() &&
      (isa<Expr, DeclStmt, ReturnStmt, BreakStmt, ContinueStmt>(S) ||
       (!IsChained && S->getEndLoc().isMacroID()) ||
       (Build.block().size() > Start &&
        ir::isAsWritten(*Build.block().back()))))
    Comments.emitAfter(*S, Start);
}

void StmtLowerer::scoped(Action Lower) {
  llvm::SaveAndRestore Outer(ScopeIsPinned, false);
  size_t Start = Build.block().size();
  ir::Origin From = Build.Here;
  Lower();
  if (!ScopeIsPinned)
    return;
  ir::Block Inside(Build.block().begin() + Start, Build.block().end());
  Build.block().resize(Start);
  Build.emit(
      {.Kind = ir::StmtKind::Scope, .From = From, .Body = std::move(Inside)});
}

ir::Block StmtLowerer::block(const Stmt *S) {
  llvm::SaveAndRestore Deeper(Depth, Depth + 1);
  if (S && Depth > Tree.File.Wanted.Bounds.Nesting) {
    Tree.TooDeep = S->getBeginLoc();
    Build.fail(S->getBeginLoc(), "it is nested too deeply");
  }
  return Build.collect([&] { scoped([&] { statement(S); }); });
}

void StmtLowerer::dispatch(const Stmt *S) {
  // An assertion may take its position only for its message.
  if (lowerAssertion(Build, Exprs, *S) ||
      Build.fail(findHazard(*S, Tree.File.Calls)))
    return;
  if (const auto *E = dyn_cast<Expr>(S))
    return Exprs.discard(E);
  switch (S->getStmtClass()) {
  case Stmt::NullStmtClass:
    return;
  case Stmt::CompoundStmtClass:
    for (const Stmt *Child : S->children())
      statement(Child);
    return Comments.emitBefore(S->getEndLoc());
  case Stmt::AttributedStmtClass:
    if (!llvm::all_of(
            cast<AttributedStmt>(S)->getAttrs(),
            llvm::IsaPred<FallThroughAttr, LikelyAttr, UnlikelyAttr,
                          CXXAssumeAttr, SuppressAttr, AlwaysInlineAttr,
                          NoInlineAttr, NoMergeAttr>))
      return void(Build.fail(S, "it has a statement with an attribute"));
    return statement(cast<AttributedStmt>(S)->getSubStmt());
  case Stmt::DeclStmtClass:
    return Decls.declare(*cast<DeclStmt>(S));
  case Stmt::IfStmtClass:
    return ifStatement(*cast<IfStmt>(S));
  case Stmt::SwitchStmtClass:
    return switchStatement(*cast<SwitchStmt>(S));
  case Stmt::ForStmtClass:
  case Stmt::WhileStmtClass:
  case Stmt::DoStmtClass:
    return loopStatement(*S);
  case Stmt::CXXForRangeStmtClass:
    return rangeLoop(*cast<CXXForRangeStmt>(S));
  case Stmt::BreakStmtClass:
  case Stmt::ContinueStmtClass:
    return jump(*S);
  case Stmt::ReturnStmtClass:
    return returnStatement(*cast<ReturnStmt>(S));
  default:
    Build.fail(S,
               isa<CXXTryStmt>(S) ? "it has a 'try' block"
               : isa<AsmStmt>(S)  ? "it has inline assembly"
               : isa<SwitchCase>(S)
                   ? "it has a case label inside another statement"
                   : "it has a kind of statement that symflat does not know");
  }
}

void StmtLowerer::ifStatement(const IfStmt &S) {
  if (S.isConsteval())
    return void(Build.fail(&S, "it has an 'if consteval'"));
  statement(S.getInit());
  statement(S.getConditionVariableDeclStmt());
  if (std::optional<const Stmt *> Taken = S.getNondiscardedCase(AST)) {
    // The comments of the other branch go with it.
    if (*Taken != S.getThen())
      Comments.skipBefore(S.getElseLoc().isValid() ? S.getElseLoc()
                                                   : S.getEndLoc());
    statement(*Taken);
    Comments.skipBefore(S.getEndLoc());
    return;
  }
  ir::Origin From = Build.Here = Build.originOf(&S);
  const ir::Expr *Test = Exprs.value(S.getCond());
  ir::Block Then = block(S.getThen());
  // A chain of "else if" is no deeper than its first link.
  llvm::SaveAndRestore Chained(Depth,
                               Depth - isa_and_nonnull<IfStmt>(S.getElse()));
  Build.emit({.Kind = ir::StmtKind::If,
              .From = From,
              .Value = Test,
              .Body = std::move(Then),
              .Else = block(S.getElse())});
}

void StmtLowerer::returnStatement(const ReturnStmt &S) {
  const Expr *E = S.getRetValue();
  QualType T = Build.Source.getReturnType();
  if (E && T->isVoidType()) {
    Exprs.discard(E);
    E = nullptr;
  }
  if (Exprs.returnOptional(E))
    return;
  if (Build.IsEntry) {
    const ir::Expr *Value = nullptr;
    if (E)
      Value = T->isReferenceType() ? Exprs.addressOf(E)
              : Build.typeOf(E).isScalar()
                  ? Exprs.value(E)
                  : Build.aggregateValue(Exprs.materialize(E, "result"));
    if (T->isRValueReferenceType())
      Build.fail(&S, "it returns an rvalue reference");
    Build.emit({.Kind = ir::StmtKind::Return, .Value = Value});
    return;
  }
  if (E && Build.Result.Result->Ty->isScalar()) {
    const ir::Expr *Value =
        T->isReferenceType() ? Exprs.addressOf(E) : Exprs.value(E);
    // With one way out, the result can simply stand for this value.
    bool IsOnly =
        (Value->type().isPointer() || Value->type().NeedsInitializer) &&
        !std::exchange(HasReturned, true) &&
        cast<CompoundStmt>(Build.Source.getBody())->body_back() == &S;
    Build.assign(Ctx.variable(*Build.Result.Result), Value, IsOnly);
  } else if (E) {
    Exprs.initialize(Ctx.variable(*Build.Result.Result), E);
  }
  Build.emit({.Kind = ir::StmtKind::Leave, .Detail = ir::Label{ReturnLabel}});
}

} // namespace symflat::frontend
