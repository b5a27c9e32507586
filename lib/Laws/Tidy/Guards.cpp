//===- Guards.cpp - Puts returns where an author would --------------------===//

#include "Tidy/Tidy.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

/// Collects the ends of \p Statements that run on, if each has just stored a
/// part of \p Result.
static bool findEnds(Block &Statements, const Expr *Result,
                     std::vector<Block *> &Ends) {
  if (!mayFallThrough(Statements))
    return true;
  if (Statements.empty())
    return false;
  Stmt &Last = *Statements.back();
  if (Last.is(StmtKind::If))
    return findEnds(Last.Body, Result, Ends) &&
           findEnds(Last.Else, Result, Ends);
  Ends.push_back(&Statements);
  const Variable *Owner = Last.Target ? storageOf(Last.Target) : nullptr;
  return Owner && Owner->isIntroduced() &&
         is_contained(Result->operands(), Last.Target);
}

void returnFromBranches(Context &Ctx, Function &F) {
  forEachBlock(F.Body, [&](Block &Statements) {
    if (Statements.size() < 2)
      return;
    Stmt &If = *Statements.end()[-2], &Return = *Statements.back();
    if (!If.is(StmtKind::If) || !Return.is(StmtKind::Return) || !Return.Value ||
        !Return.Value->is(Op::Construct))
      return;
    std::vector<Block *> Ends;
    if (!findEnds(If.Body, Return.Value, Ends) ||
        !findEnds(If.Else, Return.Value, Ends))
      return;
    for (Block *End : Ends)
      End->push_back(Ctx.make(Return));
    Statements.pop_back();
  });
}

/// Whether both branches of \p S end with copies of one return statement.
static bool sharesReturn(const Stmt &S) {
  if (!S.is(StmtKind::If) || S.Body.size() < 2 || S.Else.empty())
    return false;
  const Stmt &A = *S.Body.back(), &B = *S.Else.back();
  return A.is(StmtKind::Return) && B.is(StmtKind::Return) &&
         A.Value == B.Value && A.From.At.Line == B.From.At.Line &&
         A.From.At.Column == B.From.At.Column &&
         none_of(concat<Stmt *const>(S.Body, S.Else),
                 [](const Stmt *Part) { return declaresAsWritten(*Part); });
}

void restoreGuards(Function &F) {
  forEachBlock(F.Body, [](Block &Statements) {
    Block Result;
    for (Stmt *S : Statements) {
      Result.push_back(S);
      if (sharesReturn(*S)) {
        Result.push_back(S->Else.back());
        S->Body.pop_back();
        S->Else.pop_back();
      }
      if (S->Written == Form::Guard && !mayFallThrough(S->Body))
        append_range(Result, std::exchange(S->Else, {}));
    }
    Statements = std::move(Result);
  });
}

} // namespace symflat::laws
