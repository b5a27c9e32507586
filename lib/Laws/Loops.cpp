//===- Loops.cpp - Carries assignments through loops, or unrolls them -----===//
//
// A loop keeps the homes that it starts with: every round begins and ends with
// the same assignment pending, so its body is rewritten like any other code.
//
//===----------------------------------------------------------------------===//

#include "HoareLaws.h"
#include "Jumps.h"
#include "Propagate.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static constexpr unsigned MostRounds = 8;

static constexpr LawName UnrollLaw{
    "unroll", "(while p do S) = (S; while p do S), where p is known to hold"};

/// Calls \p Visit on the loop \p S and on everything in it.
static void forEachInLoop(const Stmt &S,
                          function_ref<void(const Stmt &)> Visit) {
  Visit(S);
  forEachStmt(S.Body, Visit);
  forEachStmt(S.Else, Visit);
}

bool Propagator::isWorthUnrolling(const Stmt &S, const Cursor &At) const {
  if (anyStmt(S.Body, [&](const Stmt &Inner) {
        return isAsWritten(Inner) ||
               (Past.IsFrugal && Inner.is(StmtKind::Loop));
      }))
    return false;
  bool Worth = false;
  forEachInLoop(S, [&](const Stmt &Inner) {
    Worth = Worth || shuffles(Inner.Body) ||
            (Inner.is(StmtKind::If) && selectsArrangement(Inner));
    bool Moves = Inner.is(StmtKind::Assign) && isAtom(Inner.Value) &&
                 !Inner.Value->isConstant();
    forEachAccess(Inner, [&](const Expr *Place) {
      if (Worth || W.Mem.isCell(Place) || !W.Mem.objectOf(Place))
        return;
      const Variable *Owner = storageOf(Place);
      bool IsSignTable = Owner && any_of(Owner->Table, [](const auto &Entry) {
                           return equalsInteger(Entry.second, -1);
                         });
      // A helper's loop over the axes of a small object is how it says "each".
      Worth =
          (S.From.Call && Owner && Owner->isMovable() && Owner->Ty->Leaves) ||
          At.isTracking(Place) || IsSignTable ||
          (Moves && Owner && Owner->Ty->Leaves) ||
          (Place == Inner.Target && W.Ahead.scalesAfter(Place, W.Position + 1));
    });
  });
  return Worth;
}

/// Runs the test and step of \p S alone, if its body cannot affect them.
std::optional<unsigned> Propagator::countRounds(const Stmt &S,
                                                const Cursor &At) const {
  // A while loop keeps its step in its body.
  Block Steps;
  SmallSetVector<const Expr *, 4> Counters;
  forEachRead(S.Value, [&](const Expr *Place) { Counters.insert(Place); });
  auto IsStep = [&](const Stmt *Inner) {
    bool Local = Inner->is(StmtKind::Assign) &&
                 Counters.contains(Inner->Target) &&
                 Inner->Value->effects() == Effect::None;
    if (Local)
      forEachRead(Inner->Value, [&](const Expr *Place) {
        Local &= Counters.contains(Place);
      });
    return Local;
  };
  if (!hasLoopJump(S.Body, StmtKind::Continue))
    copy_if(S.Body, std::back_inserter(Steps), IsStep);
  copy_if(S.Else, std::back_inserter(Steps), IsStep);
  bool Independent = !S.TestsLast;
  forEachInLoop(S, [&](const Stmt &Inner) {
    for (const Expr *Counter : Counters)
      Independent &=
          is_contained(Steps, &Inner) ||
          !((Inner.Target && W.Mem.mayOverlap(Inner.Target, Counter)) ||
            (runsOutsideCode(Inner) && W.Mem.isShared(Counter)));
  });
  Assignment Values;
  for (const Expr *Counter : Counters) {
    const Expr *Start =
        W.Mem.isCell(Counter) ? At.constantOf(Counter) : nullptr;
    if (!Independent || !Start)
      return std::nullopt;
    Values.push_back({Counter, Start});
  }
  for (unsigned Rounds = 0; Rounds <= MostRounds && Independent; ++Rounds) {
    std::optional<bool> Again =
        evaluateCondition(substitute(W.Ctx, Values, S.Value));
    if (Again != true)
      return Again ? std::optional(Rounds) : std::nullopt;
    for (const Stmt *Step : Steps) {
      std::optional<int64_t> Next =
          evaluateInteger(substitute(W.Ctx, Values, Step->Value));
      if (!Next)
        return std::nullopt;
      setValue(Values, Step->Target,
               W.Ctx.integer(Step->Target->type(), *Next));
    }
  }
  return std::nullopt;
}

static void turnJumpsIntoLeaves(const Block &Statements, unsigned BreakLabel,
                                unsigned ContinueLabel) {
  for (Stmt *S : Statements) {
    if (S->is(StmtKind::Break) || S->is(StmtKind::Continue)) {
      S->Label = S->is(StmtKind::Break) ? BreakLabel : ContinueLabel;
      S->Kind = StmtKind::Leave;
    } else if (!S->is(StmtKind::Loop)) {
      turnJumpsIntoLeaves(S->Body, BreakLabel, ContinueLabel);
      turnJumpsIntoLeaves(S->Else, BreakLabel, ContinueLabel);
    }
  }
}

const Block &Propagator::unroll(const Stmt &S, unsigned Rounds) {
  auto [Entry, IsNew] = Past.Expansions.try_emplace({&S, Rounds});
  Block &Result = Entry->second;
  if (!IsNew)
    return Result;
  auto Region = [&] {
    return W.Ctx.make(Stmt{
        .Kind = StmtKind::Region, .From = S.From, .Label = W.Ctx.newLabel()});
  };
  bool Jumps = hasLoopJump(S.Body, StmtKind::Break) ||
               hasLoopJump(S.Body, StmtKind::Continue);
  Stmt *Whole = Region();
  for (unsigned I = 0; I != Rounds; ++I) {
    if (!Jumps) {
      append_range(Result, concat<Stmt *const>(S.Body, S.Else));
      continue;
    }
    Stmt *Round = Whole->Body.emplace_back(Region());
    Round->Body = W.Ctx.clone(S.Body);
    turnJumpsIntoLeaves(Round->Body, Whole->Label, Round->Label);
    append_range(Whole->Body, W.Ctx.clone(S.Else));
  }
  if (Jumps) {
    std::vector<const Variable *> Flags;
    removeRegions(W.Ctx, Result = {Whole}, Flags);
  }
  return Result;
}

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
    At.Known.forget([&](const Expr *Place) {
      // A place that is no cell may cover the home of any cell that moved.
      return IsWritten(At.occupantOf(Place)) ||
             (!W.Mem.isCell(Place) && !At.homes().empty());
    });
  };
  At.settle();
  ForgetWritten();
  for (size_t Away = 0; At.homes().size() != Away;) {
    Away = At.homes().size();
    // Better once before the loop than there and back in every round.
    forEachInLoop(S, [&](const Stmt &Inner) { At.makeReachableReal(Inner); });
    At.makeReal(
        [&](const Expr *Cell) {
          return isRiskyHome(W, valueIn(At.homes(), Cell)) && IsWritten(Cell);
        },
        S.From, "keeping an integer negated in this loop could overflow");
    ForgetWritten();
  }
}

void Propagator::endRound(Cursor &At, const Origin &Where) {
  auto [Loop, Homes] = Loops.back();
  // What the round has made for itself is dead now, wherever the round ends.
  SaveAndRestore Passed(
      W.Position,
      W.Ahead.spanOf(*Loop).value_or(Outlook::Span{0, W.Position}).End);
  At.rehome(Homes, Where, "it is not undone within one round of the loop");
}

/// The elements that the loop \p S holds, or null. They are written as in the
/// source, so they and whatever finds them have to be at home.
const HeldElements *Propagator::elementsOf(const Stmt &S, const Cursor &At) {
  auto [Entry, IsNew] = Past.Held.try_emplace(&S);
  if (IsNew)
    Entry->second = holdElements(W.Ctx, W.Mem, S);
  ArrayRef<Move> StandIns = Entry->second.StandIns;
  bool AtHome = all_of(StandIns, [&](const Move &M) {
    return substitute(W.Ctx, At.homes(), M.Value) == M.Value &&
           none_of(At.homes(), [&](const Move &Home) {
             return W.Mem.mayOverlap(Home.Target, M.Value);
           });
  });
  return !StandIns.empty() && AtHome ? &Entry->second : nullptr;
}

void Propagator::loop(const Stmt &S, Path &P) {
  Cursor &At = P.At;
  if (!S.TestsLast && At.decide(S.Value) == false)
    return;
  if (std::optional<unsigned> Rounds = countRounds(S, At);
      Rounds && isWorthUnrolling(S, At)) {
    W.Log.report(UnrollLaw, [&](const Printer &Print) {
      return std::pair("while (" + Print.printCondition(S.Value) + ") S",
                       "S, " + utostr(*Rounds) + " times");
    });
    return walk(unroll(S, *Rounds), P);
  }

  enterLoop(S, At);
  Stmt &Loop = At.emit(S, nullptr, At.test(S));
  Loops.emplace_back(&S, At.homes());
  const HeldElements *Held = elementsOf(S, At);
  const Block &Body = Held ? Held->Body : S.Body;
  for (bool IsStep : {false, true}) {
    Path Round{At};
    Round.At.Out = IsStep ? &Loop.Else : &Loop.Body;
    if (!IsStep && !S.TestsLast)
      Round.At.assume(Loop.Value, true);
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
