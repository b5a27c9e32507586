//===- Statements.cpp - Lowers statements and scopes ----------------------===//

#include "Lower/Statements.h"

#include "Lower/Creations.h"
#include "Verbatim/Verbatim.h"

#include "clang/AST/Attr.h"
#include "clang/AST/StmtOpenMP.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace symflat::frontend {

void StmtLowerer::body() {
  const Stmt *Body = Build.Source.getBody();
  PassageScope Braces(Build, firstGroup(Text, Body));
  Build.Result.Text = Braces.operator->();
  // In a helper, "return" leaves a region around the whole body.
  const auto &Block = *cast<CompoundStmt>(Body);
  attempt({{Block.body_begin(), Block.body_end()},
           Text.tokens().all().size() > 2 ? Text.inside() : ir::Span()},
          [&] {
            if (Build.IsEntry)
              compound(Block);
            else
              helperBody(Block);
          });
}

void StmtLowerer::helperBody(const CompoundStmt &Body) {
  // A vector is created in one place, which each way out has to pass.
  const ir::Variable *Result = Build.Result.Result;
  if (Result && Result->Ty->isVector()) {
    Handed = soleReturnedVector(Build.Source);
    ResultExists = !Handed && anyNode(&Body, [&](const Stmt &Node) {
      return isa<ReturnStmt>(Node) && &Node != Body.body_back();
    });
  }
  if (ResultExists)
    Lib.createVector(Ctx.variable(*Result), ir::Text::Access::Create);
  region(ReturnLabel = Ctx.newLabel(), [&] { compound(Body); });
  if (Handed && !Build.failed())
    Lib.createVector(Ctx.variable(*Result), ir::Text::Access::Move,
                     Tree.Places.lookup(Handed));
}

void StmtLowerer::statement(const Stmt *S) {
  if (!S || Build.failed())
    return;
  Build.Here = Build.originOf(S);
  Group Alone = firstGroup(Text, S);
  // The rest of a macro, or of the head of an if, is not its to keep.
  if (!Text.spanOf(S->getSourceRange()))
    Alone.Text = {};
  attempt(Alone, [&] { inScope(S); });
}

void StmtLowerer::inScope(const Stmt *S) {
  const size_t Start = Build.block().size();
  if (isa<CompoundStmt, IfStmt, SwitchStmt, ForStmt, CXXForRangeStmt,
          WhileStmt>(withoutHints(S)))
    scoped([&] { dispatch(S); });
  else
    dispatch(S);
  if (Build.IsEntry && isa<Expr, DeclStmt, ReturnStmt>(S))
    if (const ir::Variable *V =
            findUncreatable(ArrayRef(Build.block()).drop_front(Start)))
      Build.fail(S, whyUncreatable(*V));
}

void StmtLowerer::attempt(const Group &Lowered, Action Lower) {
  const size_t Start = Build.block().size();
  const ir::Origin From = Build.Here;
  Lower();
  checkDirectives(Lowered.Text);
  if (!Build.failed() || !Build.IsEntry || Tree.TooDeep ||
      Tree.File.Wanted.IsForKernels)
    return;
  Build.block().resize(Start);
  Build.Here = From;
  ScopeIsPinned |=
      keepAsWritten(Build, Env, Lowered) &&
      ir::declaresAsWritten(*Build.block().back()) &&
      Build.block().back()->Value->effects() == ir::Effect::Outside;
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
  return Build.collect([&] { scoped([&] { arm(S); }); });
}

void StmtLowerer::dispatch(const Stmt *S) {
  if (Build.fail(findHazard(*S, Tree.File.Calls)))
    return;
  if (const auto *E = dyn_cast<Expr>(S))
    return Exprs.discard(E);
  switch (S->getStmtClass()) {
  case Stmt::NullStmtClass:
    return;
  case Stmt::CompoundStmtClass:
    return compound(*cast<CompoundStmt>(S));
  case Stmt::AttributedStmtClass:
    if (withoutHints(S) == S)
      return void(Build.fail(S, "it has a statement with an attribute"));
    return dispatch(withoutHints(S));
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
  case Stmt::GotoStmtClass:
    return gotoStatement(*cast<GotoStmt>(S));
  case Stmt::LabelStmtClass:
  case Stmt::IndirectGotoStmtClass:
    return void(Build.fail(S, "it has a 'goto' that does not only skip ahead"));
  case Stmt::ReturnStmtClass:
    return returnStatement(*cast<ReturnStmt>(S));
  default:
    Build.fail(S,
               isa<OMPExecutableDirective>(S) ? "it contains a pragma"
               : isa<CXXTryStmt>(S)           ? "it has a 'try' block"
               : isa<AsmStmt>(S)              ? "it has inline assembly"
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
  if (std::optional<const Stmt *> Taken = S.getNondiscardedCase(AST))
    return arm(*Taken);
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
      Value = T->isReferenceType()         ? Exprs.addressOf(E)
              : Build.typeOf(E).isScalar() ? Exprs.value(E)
              : Build.typeOf(E).isVector() && Build.canHold(T)
                  ? Exprs.returnedVector(E)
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
  } else if (E && ResultExists) {
    Exprs.fillVector(Ctx.variable(*Build.Result.Result), E);
  } else if (E && !Handed) {
    Exprs.initialize(Ctx.variable(*Build.Result.Result), E);
  }
  Build.emit({.Kind = ir::StmtKind::Leave, .Detail = ir::Label{ReturnLabel}});
}

} // namespace symflat::frontend
