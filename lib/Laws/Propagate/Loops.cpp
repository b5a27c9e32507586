//===- Loops.cpp - Carries assignments through loops ----------------------===//
//
// A loop keeps the homes that it starts with: every round begins and ends with
// the same assignment pending, so its body is rewritten like any other code.
//
//===----------------------------------------------------------------------===//

#include "Propagate/Propagator.h"

#include "symflat/IR/Limits.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

/// Adds the targets in \p Statements, part of a loop's body, whose new values a
/// later round or the code after the loop may see.
static void addLastingTargets(const Block &Statements,
                              SetVector<const Expr *> &Targets) {
  if (!Statements.empty() && Statements.back()->is(StmtKind::Return) &&
      !hasLoopJump(Statements, StmtKind::Break) &&
      !hasLoopJump(Statements, StmtKind::Continue))
    return;
  for (const Stmt *S : Statements) {
    if (S->Target)
      Targets.insert(S->Target);
    addLastingTargets(S->Body, Targets);
    addLastingTargets(S->Else, Targets);
  }
}

/// Whether \p S uses only cells, and small locals at the subscript \p Counter.
static bool onlyUsesAxes(const Stmt &S, const Expr *Counter,
                         const Memory &Mem) {
  bool Only = true;
  forEachAccess(S, [&](const Expr *Place) {
    Only &= Mem.isCell(Place) ||
            (Place->is(Op::Index) && Place->operand(1) == Counter &&
             Place->operand(0)->is(Op::Variable) &&
             Place->operand(0)->type().Leaves);
  });
  return Only;
}

/// Leaves \p At with homes and knowledge that hold at the start of every round.
void Propagator::enterLoop(const Stmt &S, Cursor &At) {
  SetVector<const Expr *> Written;
  addLastingTargets(S.Body, Written);
  addLastingTargets(S.Else, Written);
  bool RunsOutside = false;
  forEachInLoop(
      S, [&](const Stmt &Inner) { RunsOutside |= runsOutsideCode(Inner); });
  auto IsWritten = [&](const Expr *Place) {
    return (RunsOutside && W.Mem.isShared(Place)) ||
           any_of(Written, [&](const Expr *Target) {
             return W.Mem.mayOverlap(Target, Place);
           });
  };
  auto ForgetWritten = [&] {
    At.Output.Known.forget([&](const Expr *Place) {
      // A place that is no cell may cover the home of any cell that moved.
      return IsWritten(At.homes().targetOf(Place)) ||
             (!W.Mem.isCell(Place) && !At.homes().isIdentity());
    });
  };
  // A loop over the axes is unrolled if it meets one that is displaced.
  DenseSet<const Stmt *> Unrollable;
  forEachStmt(S.Body, [&](Stmt &Inner) {
    if (Inner.is(StmtKind::Loop) && Inner.Value->is(Op::Less) &&
        evaluateInteger(Inner.Value->operand(1)).value_or(INT_MAX) <=
            caps::ScalarElements)
      forEachStmt(Inner.Body, [&](Stmt &Part) {
        if (!runsOutsideCode(Part) && !Part.is(StmtKind::Loop) &&
            onlyUsesAxes(Part, Inner.Value->operand(0), W.Mem))
          Unrollable.insert(&Part);
      });
  });
  At.settle();
  ForgetWritten();
  for (size_t Away = 0; At.homes().size() != Away;) {
    Away = At.homes().size();
    // Better once before the loop than there and back in every round.
    forEachInLoop(S, [&](const Stmt &Inner) {
      if (!Unrollable.contains(&Inner))
        At.carryOutReachable(Inner);
      At.meetBarrier(Inner);
    });
    At.carryOut(
        [&](const Expr *Cell) {
          return W.isRisky(At.homes()[Cell]) && IsWritten(Cell);
        },
        S.From, "keeping an integer negated in this loop could overflow");
    ForgetWritten();
  }
}

void Propagator::endRound(Cursor &At, const Origin &Where) {
  const auto &[Loop, Homes, Suspended] = Loops.back();
  // The round's own variables are dead now, wherever the round ends.
  SaveAndRestore Passed(W.Position,
                        W.Intervals.spanOf(*Loop)
                            .value_or(LiveIntervals::Span{0, W.Position})
                            .End);
  At.rehome(Homes, Where, "it is not undone within one round of the loop");
}

/// The elements that the loop \p S holds, or null. They are written as in the
/// source, so they and whatever finds them have to be at home.
const HeldElements *Propagator::elementsOf(const Stmt &S, const Cursor &At) {
  auto [Entry, IsNew] = Past.Held.try_emplace(&S);
  if (IsNew && S.Held != Hold::Kept)
    Entry->second = holdElements(W.Ctx, W.Mem, S);
  ArrayRef<Move> StandIns = Entry->second.StandIns;
  bool AtHome = all_of(StandIns, [&](const Move &M) {
    return At.homes().apply(W.Ctx, M.Value) == M.Value &&
           none_of(At.homes().entries(), [&](const auto &Home) {
             return W.Mem.mayOverlap(Home.Target, M.Value);
           });
  });
  return !StandIns.empty() && AtHome ? &Entry->second : nullptr;
}

void Propagator::loop(const Stmt &S, Path &P) {
  Cursor &At = P.At;
  if (!S.testsLast() && At.decide(S.Value) == false && !staysUndecided(S, At))
    return;
  if (const Block *Unrolled = tryUnroll(S, At)) {
    SaveAndRestore Inside(W.Unrolling, W.Unrolling + 1);
    return walk(*Unrolled, P);
  }

  if (!At.Suspended.empty() && resumeForLoop(S, P))
    return applyToBranches(S, P);
  enterLoop(S, At);
  Stmt &Loop = At.Output.emit(S, nullptr, At.test(S));
  Loop.Derived.IsIntact = At.leavesAlone(S);
  Loops.push_back({&S, At.homes(), At.Suspended});
  const HeldElements *Held = elementsOf(S, At);
  const Block &Body = Held ? Held->Body : S.Body;
  for (bool IsStep : {false, true}) {
    Path Round{At};
    Round.At.Output.Out = IsStep ? &Loop.Else : &Loop.Body;
    if (!IsStep && !S.testsLast())
      Round.At.Output.assume(Loop.Value, true);
    InStep = IsStep;
    walk(IsStep ? S.Else : Body, Round);
    finish(Round, [&](Cursor &End) { endRound(End, S.From); });
  }
  if (Held)
    releaseElements(W.Ctx, *Held, Loop.Body);
  InStep = false;
  Loops.pop_back();
  P.HasEnded = !mayFallThrough({&Loop});
}

} // namespace symflat::laws
