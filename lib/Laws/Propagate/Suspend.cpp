//===- Suspend.cpp - Keeps the cases of independent axes apart ------------===//
//
// Conditionals that are specialised one inside another multiply their cases.
// Law (e) also lets the branches of one join while their homes still differ,
//
//     (if p then (A; S) else (B; S)) = (S; if p then A else B)
//
// so long as S uses nothing that A, B or p do. The fork is then *suspended*: p
// is tested again before the next statement that does use them, and the cases
// of different axes follow each other.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Transformations.h"
#include "Propagate/Propagator.h"

#include "llvm/ADT/SetVector.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static constexpr LawName SuspendLaw{
    "suspend", "(if p then (A; S) else (B; S)) = (S; if p then A else B), "
               "where S uses nothing that A, B or p do"};

/// Whether \p S itself, run at \p At, may use any of \p Cells.
bool Propagator::uses(const Stmt &S, const Cursor &At,
                      ArrayRef<const Expr *> Cells) const {
  bool Found = (runsOutsideCode(S) || S.is(StmtKind::Return)) &&
               any_of(Cells, [&](const Expr *C) { return W.Mem.isShared(C); });
  forEachAccess(S, [&](const Expr *Written) {
    const Expr *Place = At.resolvePlace(Written);
    for (const Expr *Cell : Cells) {
      if (W.Survey)
        W.Survey->notePassing(Cell, Place, /*IsDisplaced=*/true);
      Found |= W.Mem.mayOverlap(Cell, Place);
    }
  });
  return Found;
}

/// The same for all that is in \p S, as far as can be told before it runs.
bool Propagator::mayUse(const Stmt &S, const Cursor &At,
                        ArrayRef<const Expr *> Cells) const {
  bool Found = false;
  forEachInLoop(S, [&](const Stmt &Inner) {
    Found = Found || (!Inner.is(StmtKind::Return) && uses(Inner, At, Cells));
  });
  return Found;
}

/// What tells the two settled branches of \p Fork apart, if a test still can.
std::optional<Suspension> Propagator::distinguish(const Path &Fork) const {
  const Cursor &Then = Fork.Branches[0].At, &Else = Fork.Branches[1].At;
  SmallSetVector<const Expr *, 8> Cells;
  for (const Expr *Cell : Then.homes().differences(Else.homes()))
    Cells.insert(Cell);
  for (size_t I = 0; I != Cells.size(); ++I)
    for (const Cursor *End : {&Then, &Else})
      Cells.insert(End->homes()[Cells[I]].Cell);
  auto IsOther = [&](const Expr *Cell) { return !Cells.contains(Cell); };
  Suspension Held{.Conditional = Fork.Source};
  for (auto [End, Branch] : zip(Held.Ends, Fork.Branches))
    End = {Branch.At.homes().withoutCycles(IsOther), Branch.At.Open};

  SmallVector<const Expr *, 2> Tests = {Fork.Test};
  for (const Knowledge::Copy &Known : Then.Output.Known.copies()) {
    const Expr *Cell = Known.Cell;
    const Expr *Other =
        Else.Output.Known.valueOf(Cell, Knowledge::Strength::Stored);
    if (Known.How == Knowledge::Strength::Tested ||
        !Known.Value->isConstant() || !Other->isConstant() ||
        Other == Known.Value || !W.isLive(Cell) || Then.homes().changes(Cell) ||
        !Cells.insert(Cell))
      continue;
    Held.Ends[0].Constants.push_back(Known);
    Held.Ends[1].Constants.push_back({Cell, Other, Known.How});
    Tests.push_back(Cell->type().Kind == TypeKind::Bool
                        ? equalsInteger(Other, 0) ? Cell
                                                  : W.Ctx.logicalNot(Cell)
                        : W.Ctx.operation(Op::Equal, W.Ctx.truthType(),
                                          {Cell, Known.Value}));
  }
  for (const Expr *Test : Tests) {
    auto Decide = [&](const Cursor &End) {
      return End.Output.Known.decide(
          End.Output.copies(Knowledge::Strength::Tested).inValue(Test));
    };
    bool IsStable = Test->effects() == Effect::None && Decide(Then) == true &&
                    Decide(Else) == false;
    forEachRead(Test, [&](const Expr *Place) {
      IsStable &= W.Mem.isCell(Place) &&
                  (Cells.contains(Place) || !Then.homes().changes(Place));
    });
    if (!IsStable)
      continue;
    forEachRead(Test, [&](const Expr *Cell) { Cells.insert(Cell); });
    Held.Test = Test;
    Held.Cells.assign(Cells.begin(), Cells.end());
    return Held;
  }
  return std::nullopt;
}

/// Suspends the fork \p P, if \p Next is the business of another axis.
void Propagator::trySuspend(const Stmt &Next, Path &P) {
  if (!P.IsCase || P.IsSealed || !P.Created.empty() ||
      any_of(P.Branches, [](const Path &Branch) {
        return Branch.HasEnded || !Branch.Branches.empty();
      }))
    return;
  Cursor &Then = P.Branches[0].At, &Else = P.Branches[1].At;
  if (Then.Suspended != Else.Suspended ||
      !((Next.is(StmtKind::If) && selectsArrangement(Next)) ||
        any_of(Then.Suspended, [&](const auto &Other) {
          return mayUse(Next, Then, Other->Cells);
        })))
    return;
  Then.settle();
  Else.settle();
  std::optional<Suspension> Held = distinguish(P);
  if (!Held || mayUse(Next, Then, Held->Cells) ||
      mayUse(Next, Else, Held->Cells))
    return;
  W.Log.report(SuspendLaw, [&](const Printer &Print) {
    std::string If = "if (" + Print.printCondition(Held->Test) + ") ";
    return std::pair(If + "{ A; S } else { B; S }", "S; " + If + "A else B");
  });
  auto IsHeld = [&](const Expr *Cell) {
    return is_contained(Held->Cells, Cell);
  };
  Then.Output.Known.intersect(Else.Output.Known);
  Then.Output.Known.forget(IsHeld);
  Then.setHomes(Then.homes().withoutCycles(IsHeld));
  Then.Open.include(Else.Open, Then.homes());
  Then.Suspended.push_back(std::make_shared<Suspension>(std::move(*Held)));
  close(P, Then);
}

/// Makes the open end \p P a fork again, for the first of its suspensions that
/// passes \p Which. \returns whether there is one.
bool Propagator::resume(Path &P, function_ref<bool(const Suspension &)> Which) {
  Cursor &At = P.At;
  auto Found =
      find_if(At.Suspended, [&](const auto &Held) { return Which(*Held); });
  if (Found == At.Suspended.end())
    return false;
  const std::shared_ptr<const Suspension> Held = std::move(*Found);
  At.Suspended.erase(Found);
  At.settle();
  P.Source = Held->Conditional;
  P.Resolved = P.Test = Held->Test;
  Stmt &If =
      At.Output.emit(Stmt{StmtKind::If, P.Source->From}, nullptr, P.Test);
  P.Branches.assign(2, Path{At});
  for (bool Truth : {true, false}) {
    Cursor &End = P.Branches[!Truth].At;
    const Suspension::End &Saved = Held->Ends[!Truth];
    End.Output.Out = Truth ? &If.Body : &If.Else;
    End.setHomes(End.homes().then(Saved.Homes));
    End.Open.include(Saved.Open, End.homes());
    for (const auto &[Cell, Value, How] : Saved.Constants)
      End.Output.Known.noteCopy(Cell, Value, How);
    End.Output.assume(P.Test, Truth);
    End.Cases.push_back({P.Source, Held->Cells});
  }
  P.IsCase = true;
  W.MostCases = std::max(W.MostCases, ++OpenCases + 1);
  return true;
}

/// Resumes a suspension of the open end \p P that \p S cannot pass.
bool Propagator::resumeFor(const Stmt &S, Path &P) {
  const Cursor &At = P.At;
  bool EndsRound = S.is(StmtKind::Break) || S.is(StmtKind::Continue);
  // Code that has to do with several axes may take them one after another.
  bool HasOne = count_if(At.Suspended, [&](const auto &Held) {
                  return mayUse(S, At, Held->Cells);
                }) == 1;
  return resume(P, [&](const Suspension &Held) {
    return uses(S, At, Held.Cells) || (EndsRound && isOfRound(Held)) ||
           (HasOne && !S.is(StmtKind::Loop) && mayUse(S, At, Held.Cells));
  });
}

/// Resumes a suspension of \p P that any round of the loop \p S may use.
bool Propagator::resumeForLoop(const Stmt &S, Path &P) {
  Block Nowhere;
  const Cursor Ignorant(W, Nowhere);
  return resume(P, [&](const Suspension &Held) {
    bool Found = false;
    forEachInLoop(S, [&](const Stmt &Inner) {
      Found = Found || uses(Inner, Ignorant, Held.Cells);
    });
    return Found;
  });
}

bool Propagator::isOfRound(const Suspension &Held) const {
  return none_of(Loops.back().Suspended,
                 [&](const auto &Outer) { return Outer.get() == &Held; });
}

} // namespace symflat::laws
