//===- Measure.cpp - Counts what a function has ---------------------------===//

#include "Analysis/Transformations.h"
#include "Report/Report.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

Size measure(const Function &F) {
  Size Total;
  forEachStmt(F.Body, [&](Stmt &S) {
    forEachExpr(S,
                [&](const Expr *E) { Total.Negations += countNegations(E); });
    forEachNode(S, [&](const Expr *Node) {
      Total.Calls += Node->is(Op::Verbatim) && !Node->text().IsStatement &&
                     Node->text().Effects != Effect::None;
    });
    if (!S.isStore() || !isAtom(S.Value) || S.Value->isConstant())
      return;
    // Inlining passes arguments and results by moves that nobody wrote.
    const Variable *Owner = storageOf(S.Target);
    Total.Moves += !(S.isFirstStore() && Owner && Owner->isIntroduced()) ||
                   storesRearranged(S);
  });
  return Total;
}

unsigned estimateLines(const Function &F, bool Once) {
  DenseSet<Site> Seen;
  unsigned Lines = 2;
  forEachStmt(F.Body, [&](Stmt &S) {
    if (!Once || Seen.insert(siteOf({S.From.At})).second)
      Lines += 1 + (S.Body.size() + S.Else.size() > 1) +
               (S.is(StmtKind::If) && S.Else.size() > 1);
  });
  return Lines;
}

bool Work::isAnyLessThan(const Work &Other) const {
  return Negations < Other.Negations || Tests < Other.Tests ||
         Stores < Other.Stores || Choices < Other.Choices;
}

Work measureWork(Function &F) {
  Work Total{.Negations = measure(F).Negations};
  auto IsMove = [](const Stmt *S) {
    return S->is(StmtKind::Assign) && isAtom(S->Value);
  };
  forEachBlock(F.Body, [&](Block &Statements) {
    for (ArrayRef<Stmt *> Rest = Statements;
         !(Rest = Rest.drop_until(IsMove)).empty();
         Rest = Rest.drop_while(IsMove))
      Total.Shuffles += shuffles(Rest.take_while(IsMove));
  });
  forEachStmt(F.Body, [&](Stmt &S) {
    Total.Tests += S.is(StmtKind::If) && S.Written != Form::Expression;
    Total.Choices += S.is(StmtKind::If) && all_of(S.Body, IsMove) &&
                     all_of(S.Else, IsMove) && selectsArrangement(S);
    const Variable *Owner =
        S.is(StmtKind::Assign) ? storageOf(S.Target) : nullptr;
    // A copy or a named constant that the author likes to have costs nothing.
    Total.Stores += S.is(StmtKind::Assign) &&
                    !(Owner && Owner->isIntroduced()) && !isAtom(S.Value);
  });
  return Total;
}

} // namespace symflat::laws
