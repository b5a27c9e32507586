//===- LowerStmt.cpp - Lowers statements and their comments ---------------===//

#include "Lowering.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace symflat::frontend {

void Lowerer::commentsBefore(SourceLocation At) {
  At = AST.getSourceManager().getExpansionLoc(At);
  for (; NextComment != Text.Comments.size() &&
         Text.Comments[NextComment].At < At;
       ++NextComment) {
    const BodyText::Piece &Comment = Text.Comments[NextComment];
    emit({.Kind = ir::StmtKind::Comment,
          .From = {Whole.File.locate(Comment.At)},
          .Comment = Ctx.save(Comment.Text)});
  }
}

/// Attaches the comment that ends the line of \p S to its last statement.
void Lowerer::commentAfter(const Stmt &S, size_t FirstEmitted) {
  const SourceManager &SM = AST.getSourceManager();
  SourceLocation End = SM.getExpansionRange(S.getEndLoc()).getEnd();
  // Those in the middle of a statement, such as names of arguments, are lost.
  while (NextComment != Text.Comments.size() &&
         Text.Comments[NextComment].At < End && End.isFileID())
    ++NextComment;
  if (NextComment == Text.Comments.size())
    return;
  const BodyText::Piece &Comment = Text.Comments[NextComment];
  const char *From = SM.getCharacterData(End) +
                     Lexer::MeasureTokenLength(End, SM, AST.getLangOpts());
  const char *To = SM.getCharacterData(Comment.At);
  if (SM.getFileID(End) != SM.getFileID(Comment.At) || To < From ||
      !StringRef(From, To - From).trim(" \t;").empty())
    return;
  ++NextComment;
  auto Last = std::find_if(
      Out->rbegin(), Out->rend() - FirstEmitted,
      [](ir::Stmt *Made) { return !Made->is(ir::StmtKind::Leave); });
  if (Last != Out->rend() - FirstEmitted && (*Last)->Body.empty() &&
      (*Last)->Else.empty() && !(*Last)->is(ir::StmtKind::Call))
    (*Last)->Comment = Ctx.save(Comment.Text);
  else
    Out->insert(Out->begin() + FirstEmitted,
                Ctx.make(ir::Stmt{.Kind = ir::StmtKind::Comment,
                                  .From = originOf(&S),
                                  .Comment = Ctx.save(Comment.Text)}));
}

void Lowerer::statement(const Stmt *S) {
  if (!S || Failure)
    return;
  commentsBefore(S->getBeginLoc());
  Here = originOf(S);
  size_t Start = Out->size();
  if (isa<CompoundStmt, IfStmt, SwitchStmt, ForStmt, CXXForRangeStmt,
          WhileStmt>(S))
    scoped([&] { dispatch(S); });
  else
    dispatch(S);
  if (Failure && IsEntry && !Whole.TooDeep && !Whole.File.Wanted.IsForKernels) {
    Out->resize(Start);
    Here = originOf(S);
    keepAsWritten(*S);
  }
  // The last link of a chain of "else if" answers for the end of all.
  bool IsChained =
      isa<IfStmt>(S) && isa_and_nonnull<IfStmt>(cast<IfStmt>(S)->getElse());
  if (!Failure &&
      (isa<Expr, DeclStmt, ReturnStmt, BreakStmt, ContinueStmt>(S) ||
       (!IsChained && S->getEndLoc().isMacroID()) ||
       (Out->size() > Start && ir::isAsWritten(*Out->back()))))
    commentAfter(*S, Start);
}

void Lowerer::scoped(Action Lower) {
  llvm::SaveAndRestore Outer(ScopeIsPinned, false);
  size_t Start = Out->size();
  ir::Origin From = Here;
  Lower();
  if (!ScopeIsPinned)
    return;
  ir::Block Inside(Out->begin() + Start, Out->end());
  Out->resize(Start);
  emit({.Kind = ir::StmtKind::Scope, .From = From, .Body = std::move(Inside)});
}

ir::Block Lowerer::block(const Stmt *S) {
  llvm::SaveAndRestore Deeper(Depth, Depth + 1);
  if (S && Depth > Whole.File.Wanted.Bounds.Nesting) {
    Whole.TooDeep = S->getBeginLoc();
    fail(S->getBeginLoc(), "it is nested too deeply");
  }
  return collect([&] { scoped([&] { statement(S); }); });
}

void Lowerer::dispatch(const Stmt *S) {
  // An assertion may take its position only for its message.
  if (assertion(*S) || fail(findHazard(*S, Whole.File.Calls)))
    return;
  if (const auto *E = dyn_cast<Expr>(S))
    return discard(E);
  switch (S->getStmtClass()) {
  case Stmt::NullStmtClass:
    return;
  case Stmt::CompoundStmtClass:
    for (const Stmt *Child : S->children())
      statement(Child);
    return commentsBefore(S->getEndLoc());
  case Stmt::AttributedStmtClass:
    if (!llvm::all_of(
            cast<AttributedStmt>(S)->getAttrs(),
            llvm::IsaPred<FallThroughAttr, LikelyAttr, UnlikelyAttr,
                          CXXAssumeAttr, SuppressAttr, AlwaysInlineAttr,
                          NoInlineAttr, NoMergeAttr>))
      return void(fail(S, "it has a statement with an attribute"));
    return statement(cast<AttributedStmt>(S)->getSubStmt());
  case Stmt::DeclStmtClass:
    return declare(*cast<DeclStmt>(S));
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
    fail(S, isa<CXXTryStmt>(S) ? "it has a 'try' block"
            : isa<AsmStmt>(S)  ? "it has inline assembly"
            : isa<SwitchCase>(S)
                ? "it has a case label inside another statement"
                : "it has a kind of statement that symflat does not know");
  }
}

void Lowerer::ifStatement(const IfStmt &S) {
  if (S.isConsteval())
    return void(fail(&S, "it has an 'if consteval'"));
  statement(S.getInit());
  statement(S.getConditionVariableDeclStmt());
  if (std::optional<const Stmt *> Taken = S.getNondiscardedCase(AST)) {
    // The comments of the other branch go with it.
    if (*Taken != S.getThen())
      collect([&] {
        commentsBefore(S.getElseLoc().isValid() ? S.getElseLoc()
                                                : S.getEndLoc());
      });
    statement(*Taken);
    collect([&] { commentsBefore(S.getEndLoc()); });
    return;
  }
  ir::Origin From = Here = originOf(&S);
  const ir::Expr *Test = value(S.getCond());
  ir::Block Then = block(S.getThen());
  // A chain of "else if" is no deeper than its first link.
  llvm::SaveAndRestore Chained(Depth,
                               Depth - isa_and_nonnull<IfStmt>(S.getElse()));
  emit({.Kind = ir::StmtKind::If,
        .From = From,
        .Value = Test,
        .Body = std::move(Then),
        .Else = block(S.getElse())});
}

void Lowerer::returnStatement(const ReturnStmt &S) {
  const Expr *E = S.getRetValue();
  QualType T = Source.getReturnType();
  if (E && T->isVoidType()) {
    discard(E);
    E = nullptr;
  }
  if (IsEntry) {
    const ir::Expr *Value = nullptr;
    if (E)
      Value = T->isReferenceType()   ? addressOf(E)
              : typeOf(E).isScalar() ? value(E)
                                     : whole(materialize(E, "result"));
    if (T->isRValueReferenceType())
      fail(&S, "it returns an rvalue reference");
    emit({.Kind = ir::StmtKind::Return, .Value = Value});
    return;
  }
  if (E && Result.Result->Ty->isScalar()) {
    const ir::Expr *Value = T->isReferenceType() ? addressOf(E) : value(E);
    // With one way out, the result can simply stand for this value.
    bool IsOnly = Value->type().isPointer() &&
                  !std::exchange(HasReturned, true) &&
                  cast<CompoundStmt>(Source.getBody())->body_back() == &S;
    assign(Ctx.variable(*Result.Result), Value, IsOnly);
  } else if (E) {
    initialize(Ctx.variable(*Result.Result), E);
  }
  emit({.Kind = ir::StmtKind::Leave, .Detail = ir::Label{ReturnLabel}});
}

} // namespace symflat::frontend
