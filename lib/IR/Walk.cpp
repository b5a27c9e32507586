//===- Walk.cpp - Walks over expressions and statements -------------------===//

#include "symflat/IR/Stmt.h"

using namespace llvm;

namespace symflat::ir {

bool Expr::usesAsPlace(unsigned I) const {
  switch (op()) {
  case Op::Field:
  case Op::Address:
    return true;
  case Op::Index:
    return I == 0 && !operand(0)->type().isPointer();
  case Op::Verbatim:
    return text().Holes[I].How == Text::Use::Place ||
           text().Holes[I].How == Text::Use::Mention;
  default:
    return false;
  }
}

void forEachNode(const Expr *E, ExprVisitor Visit) {
  Visit(E);
  for (const Expr *Operand : E->operands())
    forEachNode(Operand, Visit);
}

void forEachReadInPlace(const Expr *Place, ExprVisitor Visit) {
  for (auto [I, Operand] : enumerate(Place->operands()))
    if (Place->usesAsPlace(I))
      forEachReadInPlace(Operand, Visit);
    else
      forEachRead(Operand, Visit);
}

void forEachRead(const Expr *E, ExprVisitor Visit) {
  if (E->isPlace())
    Visit(E);
  forEachReadInPlace(E, Visit);
}

const Variable *storageOf(const Expr *Place) {
  while (Place->isPlace() && !Place->is(Op::Variable) && Place->usesAsPlace(0))
    Place = Place->operand(0);
  return Place->is(Op::Variable) ? &Place->variable() : nullptr;
}

unsigned countNegations(const Expr *E) {
  unsigned Count = 0;
  forEachNode(E, [&](const Expr *Node) {
    Count += Node->is(Op::Negate) && !Node->isInvariant();
  });
  return Count;
}

void forEachStmt(const Block &Statements, function_ref<void(Stmt &)> Visit) {
  for (Stmt *S : Statements) {
    Visit(*S);
    forEachStmt(S->Body, Visit);
    forEachStmt(S->Else, Visit);
  }
}

void forEachBlock(Block &Statements, function_ref<void(Block &)> Visit) {
  if (Statements.empty())
    return;
  for (Stmt *S : Statements) {
    forEachBlock(S->Body, Visit);
    forEachBlock(S->Else, Visit);
  }
  Visit(Statements);
}

void forEachExpr(const Stmt &S, ExprVisitor Visit) {
  if (S.Target)
    Visit(S.Target);
  if (S.Value)
    Visit(S.Value);
  if (S.is(StmtKind::Call))
    for_each(S.call().Arguments, Visit);
}

void forEachNode(const Stmt &S, ExprVisitor Visit) {
  forEachExpr(S, [&](const Expr *E) { forEachNode(E, Visit); });
}

void mapExprs(Stmt &S, function_ref<const Expr *(const Expr *)> Map) {
  for (const Expr **E : {&S.Target, &S.Value})
    if (*E)
      *E = Map(*E);
}

void forEachEscape(const Stmt &S, function_ref<void(const Variable &)> Visit) {
  forEachNode(S, [&](const Expr *Node) {
    for (auto [I, Operand] : enumerate(Node->operands()))
      if (!Node->isPlace() && Node->usesAsPlace(I))
        if (const Variable *Owner = storageOf(Operand))
          Visit(*Owner);
  });
}

void forEachRead(const Stmt &S, ExprVisitor Visit) {
  if (S.Target)
    forEachReadInPlace(S.Target, Visit);
  if (S.Value)
    forEachRead(S.Value, Visit);
}

bool anyStmt(const Block &Statements, function_ref<bool(const Stmt &)> Test) {
  return any_of(Statements, [&](const Stmt *S) {
    return Test(*S) || anyStmt(S->Body, Test) || anyStmt(S->Else, Test);
  });
}

static bool mayComplete(const Stmt *S) {
  switch (S->Kind) {
  case StmtKind::Break:
  case StmtKind::Continue:
  case StmtKind::Return:
  case StmtKind::Leave:
    return false;
  case StmtKind::If:
    return mayFallThrough(S->Else) || mayFallThrough(S->Body);
  case StmtKind::Scope:
    return mayFallThrough(S->Body);
  case StmtKind::Loop:
    return evaluateCondition(S->Value) != true ||
           hasLoopJump(S->Body, StmtKind::Break);
  case StmtKind::Evaluate:
    return !S->Value->is(Op::Verbatim) || !S->Value->text().NeverReturns;
  default:
    return true;
  }
}

bool mayFallThrough(const Block &Statements) {
  return all_of(Statements, mayComplete);
}

bool hasLoopJump(const Block &Statements, StmtKind Jump) {
  return any_of(Statements, [&](const Stmt *S) {
    return S->is(Jump) ||
           (!S->is(StmtKind::Loop) &&
            (hasLoopJump(S->Body, Jump) || hasLoopJump(S->Else, Jump)));
  });
}

bool isAsWritten(const Stmt &S) {
  return S.is(StmtKind::Evaluate) && S.Value->is(Op::Verbatim) &&
         S.Value->text().IsStatement;
}

bool isDirective(const Stmt &S) {
  if (!S.is(StmtKind::If))
    return false;
  const Expr *Test = S.Value->is(Op::Not) ? S.Value->operand(0) : S.Value;
  return Test->is(Op::Verbatim) && Test->text().IsCondition;
}

bool declaresAsWritten(const Stmt &S) {
  if (isDirective(S))
    return any_of(concat<Stmt *const>(S.Body, S.Else),
                  [](const Stmt *Inner) { return declaresAsWritten(*Inner); });
  return isAsWritten(S) && S.Value->text().Declares;
}

unsigned nestingDepth(const Block &Statements) {
  unsigned Deepest = 0;
  for (const Stmt *S : Statements) {
    bool Chained = S->Else.size() == 1 && S->Else[0]->is(StmtKind::If);
    Deepest = std::max(
        {Deepest, 1 + nestingDepth(S->Body), !Chained + nestingDepth(S->Else)});
  }
  return Deepest;
}

} // namespace symflat::ir
