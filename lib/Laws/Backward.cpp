//===- Backward.cpp - Carries an assignment back to where values are made -===//
//
// A result is often computed first and transformed afterwards, with nothing to
// cancel against. Law (b) then works towards the start of the block:
//
//     (x := E; y := F(x); x, y := y, -x) = (y := -E; x := F(-y))
//
// so long as every cell that moves is written before it is read there.
//
//===----------------------------------------------------------------------===//

#include "Cursor.h"
#include "HoareLaws.h"

#include "llvm/ADT/SmallPtrSet.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static constexpr LawName BackwardLaw{"(b)",
                                     "(x := E; x := F(x)) = (x := F(E))"};

namespace {
/// Finds how far back the old values of some cells are needed.
class BackwardScan {
public:
  using Cells = SmallPtrSet<const Expr *, 8>;

  BackwardScan(const Memory &Mem, const Cells &Moving)
      : Mem(Mem), Moving(Moving),
        AnyShared(any_of(
            Moving, [&](const Expr *Cell) { return Mem.isShared(Cell); })) {}

  /// Turns what is needed after \p S into what is needed before it.
  void pass(const Stmt &S, Cells &Needed, bool InLoop) {
    IsBlocked |=
        !Budget-- ||
        (AnyShared && (runsOutsideCode(S) || S.is(StmtKind::Return))) ||
        (!InLoop && (S.is(StmtKind::Break) || S.is(StmtKind::Continue)));
    if (IsBlocked)
      return;
    bool Repeats = InLoop || S.is(StmtKind::Loop);
    Cells Otherwise = Needed;
    for (auto [Part, Set] :
         {std::pair(&S.Body, &Needed), std::pair(&S.Else, &Otherwise)})
      for (const Stmt *Inner : reverse(*Part))
        pass(*Inner, *Set, Repeats);
    if (!S.is(StmtKind::Scope))
      Needed.insert(Otherwise.begin(), Otherwise.end());
    if (S.is(StmtKind::Assign) && !InLoop)
      Needed.erase(S.Target);
    forEachRead(S, [&](const Expr *Place) {
      if (Moving.contains(Place))
        Needed.insert(Place);
    });
    forEachAccess(S, [&](const Expr *Place) {
      IsBlocked |= !Mem.isCell(Place) && any_of(Moving, [&](const Expr *Cell) {
        return Mem.mayOverlap(Cell, Place);
      });
    });
  }

  bool IsBlocked = false;

private:
  const Memory &Mem;
  const Cells &Moving;
  bool AnyShared;
  unsigned Budget = 2048;
};
} // namespace

bool Cursor::carryBack(ArrayRef<Move> Cycle, ArrayRef<const Expr *> Live) {
  BackwardScan::Cells Moving, Needed;
  // What the statements already written have to read for each of the old cells.
  Assignment Renaming;
  bool NegatesInteger = false;
  for (const auto &[To, From] : Cycle) {
    Moving.insert(To);
    if (is_contained(Live, To))
      Needed.insert(withoutSign(From));
    Renaming.push_back(
        {withoutSign(From), From->is(Op::Negate) ? W->Ctx.negate(To) : To});
    NegatesInteger |= From->is(Op::Negate) && !To->type().isFloat();
  }
  BackwardScan Scan(W->Mem, Moving);
  auto First = Out->end();
  while (!Needed.empty() && !Scan.IsBlocked && First != Out->begin())
    Scan.pass(**--First, Needed, /*InLoop=*/false);
  if (!Needed.empty() || Scan.IsBlocked || First == Out->end() ||
      (NegatesInteger && W->Opts.Exact))
    return false;

  W->Signs.Assumes.IntegerMinimum |= NegatesInteger;
  Origin Resumed = W->Log.From;
  forEachStmt(Block(First, Out->end()), [&](Stmt &S) {
    if (!S.Value)
      return;
    Trace Silent;
    Move Now = S.Target ? carryPastAssignment(W->Ctx, Renaming,
                                              {S.Target, S.Value}, Silent)
                        : Move{nullptr, substitute(W->Ctx, Renaming, S.Value)};
    if (Now == Move{S.Target, S.Value})
      return;
    W->Log.visit(S);
    W->Log.report(BackwardLaw, [&](const Printer &P) {
      auto Show = [&](const Move &M) {
        return M.Target ? P.print(M) : P.print(M.Value);
      };
      return std::pair(Show({S.Target, S.Value}) + "; " + P.print(Cycle),
                       Show(Now));
    });
    S.Initializes &= Now.Target == S.Target;
    S.Target = Now.Target;
    S.Value = W->Signs.simplify(Now.Value, ZeroSign::FeedsBack, W->Log);
    W->Log.claim(W->Ctx, S);
  });
  W->Log.From = Resumed;
  Known.forget([&](const Expr *Place) {
    return any_of(Moving, [&](const Expr *Cell) {
      return W->Mem.mayOverlap(Cell, Place);
    });
  });
  return true;
}

} // namespace symflat::laws
