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

#include "HoareLaws.h"
#include "Propagate/Writer.h"

#include "llvm/ADT/SmallPtrSet.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static constexpr LawName BackwardLaw{"(b)",
                                     "(x := E; x := F(x)) = (x := F(E))"};

namespace {
/// Finds where the live ranges of some cells begin. The code is still being
/// written, so there is no whole function for Liveness to solve.
class BackwardScan {
public:
  using Cells = SmallPtrSet<const Expr *, 8>;

  BackwardScan(const Memory &Mem, const Cells &Moving)
      : Mem(Mem), Moving(Moving),
        AnyShared(any_of(
            Moving, [&](const Expr *Cell) { return Mem.isShared(Cell); })) {}

  /// Goes back through \p Statements until nothing is live, and adds those
  /// that it passes to \p Passed. \returns whether it got that far.
  bool findStart(const Block &Statements, Cells Live, Block &Passed) {
    for (Stmt *S : reverse(Statements)) {
      // A branch that jumps away does not lead here.
      if (S->is(StmtKind::If) &&
          mayFallThrough(S->Body) != mayFallThrough(S->Else)) {
        size_t Before = Passed.size();
        if (findStart(mayFallThrough(S->Body) ? S->Body : S->Else, Live,
                      Passed))
          return true;
        Passed.resize(Before);
      }
      pass(*Passed.emplace_back(S), Live, /*InLoop=*/false);
      if (IsBlocked || Live.empty())
        return !IsBlocked;
    }
    return false;
  }

private:
  /// Turns what is live after \p S into what is live before it.
  void pass(const Stmt &S, Cells &Live, bool InLoop) {
    IsBlocked |=
        !Budget-- ||
        // The author's copy of an object is not taken apart.
        (S.Held != Hold::None && S.isFirstStore() &&
         Moving.contains(S.Target)) ||
        (AnyShared && (runsOutsideCode(S) || S.is(StmtKind::Return))) ||
        (!InLoop && (S.is(StmtKind::Break) || S.is(StmtKind::Continue)));
    if (IsBlocked)
      return;
    bool Repeats = InLoop || S.is(StmtKind::Loop);
    Cells Otherwise = Live;
    for (auto [Part, Set] :
         {std::pair(&S.Body, &Live), std::pair(&S.Else, &Otherwise)})
      for (const Stmt *Inner : reverse(*Part))
        pass(*Inner, *Set, Repeats);
    if (!S.is(StmtKind::Scope))
      Live.insert(Otherwise.begin(), Otherwise.end());
    if (S.is(StmtKind::Assign) && !InLoop)
      Live.erase(S.Target);
    forEachRead(S, [&](const Expr *Place) {
      if (Moving.contains(Place))
        Live.insert(Place);
    });
    forEachAccess(S, [&](const Expr *Place) {
      IsBlocked |= any_of(Moving, [&](const Expr *Cell) {
        return Cell != Place && Mem.mayOverlap(Cell, Place);
      });
    });
  }

  bool IsBlocked = false;
  const Memory &Mem;
  const Cells &Moving;
  bool AnyShared;
  unsigned Budget = caps::BackwardStatements;
};
} // namespace

bool Writer::carryBack(ArrayRef<SignedPermutation::Entry> Cycle,
                       const DenseSet<const Expr *> &Live) {
  BackwardScan::Cells Moving, Needed;
  bool NegatesInteger = false;
  for (const auto &[To, From] : Cycle) {
    Moving.insert(To);
    if (Live.contains(To))
      Needed.insert(From.Cell);
    NegatesInteger |= From.mayOverflow();
  }
  Block Passed;
  if (Needed.empty() || (NegatesInteger && W->Opts.Exact) ||
      !BackwardScan(W->Mem, Moving).findStart(*Out, Needed, Passed))
    return false;

  W->Signs.Assumes.IntegerMinimum |= NegatesInteger;
  // What the statements already written have to read for each of the old cells.
  const SignedPermutation Renaming = SignedPermutation(Cycle.vec()).inverse();
  Origin Resumed = W->Log.From;
  const unsigned Now = W->Log.Moment;
  forEachStmt(Block(Passed.rbegin(), Passed.rend()), [&](Stmt &S) {
    if (!S.Value)
      return;
    Trace Silent;
    Move Now = S.Target ? carryPastAssignment(W->Ctx, Renaming,
                                              {S.Target, S.Value}, Silent)
                        : Move{nullptr, Renaming.apply(W->Ctx, S.Value)};
    if (Now == Move{S.Target, S.Value})
      return;
    W->Log.visit(S);
    W->Log.report(BackwardLaw, [&](const Printer &P) {
      auto Show = [&](const Move &M) {
        return M.Target ? P.print(M) : P.print(M.Value);
      };
      return std::pair(Show({S.Target, S.Value}) + "; " +
                           P.print(asAssignment(W->Ctx, Cycle)),
                       Show(Now));
    });
    S.setFirstStore(S.isFirstStore() && Now.Target == S.Target);
    S.Target = Now.Target;
    S.Value = W->Signs.simplify(Now.Value, ZeroSign::FeedsBack, W->Log);
    W->Log.claim(W->Ctx, S);
  });
  W->Log.From = Resumed;
  W->Log.Moment = Now;
  Known.forget([&](const Expr *Place) {
    return any_of(Moving, [&](const Expr *Cell) {
      return W->Mem.mayOverlap(Cell, Place);
    });
  });
  return true;
}

} // namespace symflat::laws
