//===- Unroll.cpp - Unrolls short loops that transform --------------------===//

#include "Analysis/Transformations.h"
#include "Prepare/Jumps.h"
#include "Propagate/Propagator.h"

#include "symflat/IR/Limits.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static constexpr LawName UnrollLaw{
    "unroll", "(while p do S) = (S; while p do S), where p is known to hold"};

bool Propagator::isWorthUnrolling(const Stmt &S, const Cursor &At) const {
  if (S.Held == Hold::Kept || anyStmt(S.Body, [&](const Stmt &Inner) {
        return Inner.is(StmtKind::Loop) && Inner.Held == Hold::Kept;
      }))
    return false;
  if (anyStmt(S.Body, [&](const Stmt &Inner) {
        return (isAsWritten(Inner) &&
                (Inner.Value->effects() == Effect::Outside ||
                 declaresAsWritten(Inner))) ||
               (Past.IsFrugal && Inner.is(StmtKind::Loop));
      }))
    return false;
  bool Worth = transformsInRound(S);
  forEachInLoop(S, [&](const Stmt &Inner) {
    bool Moves = Inner.is(StmtKind::Assign) && isAtom(Inner.Value) &&
                 !Inner.Value->isConstant();
    forEachAccess(Inner, [&](const Expr *Place) {
      if (Worth || W.Mem.isCell(Place) || !W.Mem.objectOf(Place))
        return;
      const Variable *Owner = storageOf(Place);
      bool IsSignTable = Owner && any_of(Owner->Table, [](const auto &Entry) {
                           return equalsInteger(Entry.second, -1);
                         });
      // Unrolling a loop over the axes of a small object turns its parts into
      // cells.
      Worth =
          (S.From.Call && Owner && Owner->isMovable() && Owner->Ty->Leaves) ||
          At.isTracking(Place) || Axes.contains(rootOf(Place)) || IsSignTable ||
          (Moves && Owner && Owner->Ty->Leaves) ||
          (Place == Inner.Target && W.Ahead.scalesAfter(Place, W.Position + 1));
    });
  });
  return Worth;
}

/// The statements that \p Test depends on and that run in each round of the
/// loop \p S, in order; nothing, if any others may affect it.
std::optional<Block> Propagator::stepsFor(const Stmt &S, const Expr *Test,
                                          const Stmt *Exit) const {
  // A while loop keeps its step in its body.
  Block Round = hasLoopJump(S.Body, StmtKind::Continue) ? Block() : S.Body;
  append_range(Round, S.Else);
  SmallSetVector<const Expr *, 4> Counters;
  auto Add = [&](const Expr *Place) { Counters.insert(Place); };
  auto IsStep = [&](const Stmt *Inner) {
    return Inner->is(StmtKind::Assign) && Counters.contains(Inner->Target) &&
           Inner->Value->effects() == Effect::None;
  };
  forEachRead(Test, Add);
  for (const Stmt *Inner : reverse(Round))
    if (IsStep(Inner))
      forEachRead(Inner->Value, Add);
  Block Steps;
  copy_if(Round, std::back_inserter(Steps),
          [&](const Stmt *Inner) { return Inner == Exit || IsStep(Inner); });
  for (const Stmt *Step : Steps)
    forEachRead(Step->Value, Add);

  bool Independent =
      all_of(Counters, [&](const Expr *Place) { return W.Mem.isCell(Place); });
  forEachInLoop(S, [&](const Stmt &Inner) {
    for (const Expr *Counter : Counters)
      Independent &=
          is_contained(Steps, &Inner) ||
          !((Inner.Target && W.Mem.mayOverlap(Inner.Target, Counter)) ||
            (runsOutsideCode(Inner) && W.Mem.isShared(Counter)));
  });
  return Independent ? std::optional(Steps) : std::nullopt;
}

/// Runs \p Test and its steps alone, to see how many rounds the loop \p S may
/// start. The test is part of the loop's own, or else that of \p Exit.
std::optional<unsigned> Propagator::countRounds(const Stmt &S, const Cursor &At,
                                                const Expr *Test,
                                                const Stmt *Exit) const {
  std::optional<Block> Steps = stepsFor(S, Test, Exit);
  if (!Steps || S.testsLast())
    return std::nullopt;
  SmallDenseMap<const Expr *, const Expr *> Values;
  auto Current = [&](const Expr *E) {
    return W.Ctx.substitute(E, [&](const Expr *Counter) {
      const Expr *Value = Values.lookup(Counter);
      Value = Value ? Value : At.constantOf(Counter);
      return Value ? Value : Counter;
    });
  };
  for (unsigned Rounds = 0; Rounds <= caps::UnrolledRounds; ++Rounds) {
    std::optional<bool> Again = Exit ? true : evaluateCondition(Current(Test));
    if (Again != true)
      return Again ? std::optional(Rounds) : std::nullopt;
    for (const Stmt *Step : *Steps) {
      if (Step == Exit) {
        std::optional<bool> Leaves = evaluateCondition(Current(Test));
        if (Leaves != false)
          return Leaves ? std::optional(Rounds + 1) : std::nullopt;
      } else if (std::optional<int64_t> Next =
                     evaluateInteger(Current(Step->Value))) {
        Values[Step->Target] = W.Ctx.integer(Step->Target->type(), *Next);
      } else {
        return std::nullopt;
      }
    }
  }
  return std::nullopt;
}

static void turnJumpsIntoLeaves(const Block &Statements, unsigned BreakLabel,
                                unsigned ContinueLabel) {
  for (Stmt *S : Statements) {
    if (S->is(StmtKind::Break) || S->is(StmtKind::Continue)) {
      S->Detail = Label{S->is(StmtKind::Break) ? BreakLabel : ContinueLabel};
      S->Kind = StmtKind::Leave;
    } else if (!S->is(StmtKind::Loop)) {
      turnJumpsIntoLeaves(S->Body, BreakLabel, ContinueLabel);
      turnJumpsIntoLeaves(S->Else, BreakLabel, ContinueLabel);
    }
  }
}

/// The loop \p S as \p Rounds rounds, each of which needs \p Guard, if any.
const Block &Propagator::unroll(const Stmt &S, unsigned Rounds,
                                const Expr *Guard) {
  auto [Entry, IsNew] = Past.Expansions.try_emplace({&S, Rounds, Guard});
  Block &Result = Entry->second;
  if (!IsNew)
    return Result;
  auto Region = [&] {
    return W.Ctx.make(Stmt{.Kind = StmtKind::Region,
                           .From = S.From,
                           .Detail = Label{W.Ctx.newLabel()}});
  };
  bool Jumps = Guard || hasLoopJump(S.Body, StmtKind::Break) ||
               hasLoopJump(S.Body, StmtKind::Continue);
  Stmt *Loop = Region();
  for (unsigned I = 0; I != Rounds; ++I) {
    if (!Jumps) {
      append_range(Result, concat<Stmt *const>(S.Body, S.Else));
      continue;
    }
    if (Guard)
      Loop->Body.push_back(
          W.Ctx.branch(S.From, Guard, {},
                       {W.Ctx.make(Stmt{.Kind = StmtKind::Leave,
                                        .From = S.From,
                                        .Detail = Label{Loop->label()}})}));
    Stmt *Round = Loop->Body.emplace_back(Region());
    Round->Body = W.Ctx.clone(S.Body);
    turnJumpsIntoLeaves(Round->Body, Loop->label(), Round->label());
    append_range(Loop->Body, W.Ctx.clone(S.Else));
  }
  if (Jumps) {
    std::vector<const Variable *> Flags;
    removeRegions(W.Ctx, Result = {Loop}, Flags);
  }
  return Result;
}

const Block *Propagator::tryUnroll(const Stmt &S, const Cursor &At) {
  std::optional<unsigned> Rounds = countRounds(S, At, S.Value);
  // A test with effects, as in "while (n--)", has become a part of the body.
  if (auto Exit = find_if(S.Body, isExit);
      Exit != S.Body.end() && evaluateCondition(S.Value) == true)
    Rounds = countRounds(S, At, (*Exit)->Value, *Exit);
  // In "n < 3 && p", one half bounds the rounds and the other guards each.
  const Expr *Guard = nullptr;
  if (S.Value->is(Op::LogicalAnd) && S.Value->effects() == Effect::None &&
      shuffles(S.Body))
    for (unsigned Half = 0; Half != 2 && !Rounds; ++Half) {
      Rounds = countRounds(S, At, S.Value->operand(Half));
      Guard = S.Value->operand(1 - Half);
    }
  if (!Rounds || !isWorthUnrolling(S, At))
    return nullptr;
  W.Log.report(UnrollLaw, [&](const Printer &Print) {
    return std::pair("while (" + Print.printCondition(S.Value) + ") S",
                     (Guard ? "S, up to " : "S, ") + utostr(*Rounds) +
                         " times");
  });
  return &unroll(S, *Rounds, Guard);
}

/// The loop \p S unrolled, if it comes out the same at each end of \p Fork.
const Block *Propagator::tryUnrollAlike(const Stmt &S, Path &Fork) {
  SmallVector<const Block *> All;
  forEachEnd(Fork, [&](Cursor &At) { All.push_back(tryUnroll(S, At)); });
  return !All.empty() && all_equal(All) ? All.front() : nullptr;
}

} // namespace symflat::laws
