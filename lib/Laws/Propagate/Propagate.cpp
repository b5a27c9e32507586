//===- Propagate.cpp - Carries assignments forward until they cancel ------===//

#include "Propagate/Propagate.h"
#include "HoareLaws.h"
#include "Propagate/Propagator.h"
#include "Signs/RelaxSigns.h"

#include "symflat/IR/Limits.h"

#include "llvm/ADT/SetOperations.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

Block Propagator::run(const Function &F) {
  Block Body;
  Path Start{Cursor(W, Body)};
  walk(F.Body, Start);
  Origin End = F.Body.empty() ? Origin{F.At} : F.Body.back()->From;
  finish(Start, [&](Cursor &At) { leaveFunction(At, End); });
  if (W.Costs)
    W.Costs->close(Body);
  return Body;
}

void Propagator::walk(const Block &Statements, Path &P) {
  for (auto [I, S] : enumerate(Statements)) {
    // The entry's last comments stay, though they follow its return.
    if (ArrayRef<Stmt *> Rest = ArrayRef(Statements).drop_front(I);
        P.HasEnded && I && all_of(Rest, [](const Stmt *Next) {
          return Next->is(StmtKind::Comment) && !Next->From.Call;
        }))
      for (const Stmt *Comment : Rest)
        P.At.Output.emit(*Comment, nullptr, nullptr);
    if (P.HasEnded || W.StatementsWritten > W.Budget)
      return;
    if (std::optional<LiveIntervals::Span> Own = W.Intervals.spanOf(*S);
        Own && Own->IsUnique)
      do
        forceJoin(P,
                  "the code that follows cannot be written once for each case");
      while (!P.HasEnded && resume(P, [](const Suspension &) { return true; }));
    step(*S, P);
  }
}

void Propagator::step(const Stmt &S, Path &P) {
  if (P.HasEnded)
    return;
  if (std::optional<LiveIntervals::Span> Own = W.Intervals.spanOf(S))
    W.Position = Own->Start - 1;
  W.Log.visit(S);
  if (W.Holds.Suspends)
    trySuspend(S, P);
  if (P.Branches.empty() && (P.At.Suspended.empty() || !resumeFor(S, P)))
    apply(S, P);
  else
    applyToBranches(S, P);
  passOver(S);
  if (!P.Branches.empty())
    tryJoin(P);
}

void Propagator::applyToBranches(const Stmt &S, Path &Fork) {
  // The fork can then be suspended between two rounds.
  if (const Block *Unrolled = W.Holds.Suspends && S.is(StmtKind::Loop)
                                  ? tryUnrollAlike(S, Fork)
                                  : nullptr)
    return walk(*Unrolled, Fork);
  reportEnteringBranches(Fork.Test, S, W.Log);
  Fork.IsSealed |= declaresAsWritten(S);
  if (S.isCreation())
    Fork.Created.push_back(S.Target);
  for (Path &Branch : Fork.Branches)
    step(S, Branch);
}

void Propagator::passOver(const Stmt &S) {
  if (std::optional<LiveIntervals::Span> Own = W.Intervals.spanOf(S))
    W.Position = Own->End;
}

void Propagator::apply(const Stmt &S, Path &P) {
  Cursor &At = P.At;
  At.noteChoices(S);
  if (W.Costs)
    W.Costs->credit(*At.Output.Out, S, S.Value ? At.resolve(S.Value) : nullptr);
  // A loop's own test is seen with its other statements.
  if (!S.is(StmtKind::Loop))
    At.meetBarrier(S);
  switch (S.Kind) {
  case StmtKind::Comment:
    return At.comment(S);
  case StmtKind::Assign:
    if (W.Plain.contains(S) || (!At.tryMove(S) && !trySplitChoice(S, P)))
      At.write(S);
    return;
  case StmtKind::Evaluate:
    At.write(S);
    P.HasEnded = S.Value->is(Op::Verbatim) && S.Value->text().NeverReturns;
    return;
  case StmtKind::If:
    return branch(S, P);
  case StmtKind::Loop:
    return loop(S, P);
  case StmtKind::Scope:
    return scope(S, P);
  case StmtKind::Return:
    leaveFunction(At, S.From);
    break;
  case StmtKind::Break:
  case StmtKind::Continue:
    endRound(At, S.From);
    break;
  default:
    llvm_unreachable("inlining leaves no other statement");
  }
  At.write(S);
  P.HasEnded = true;
}

/// Runs \p AtEachEnd on each open end of \p P, which then has none.
void Propagator::finish(Path &P, function_ref<void(Cursor &)> AtEachEnd) {
  auto MustResume = [&](const Suspension &Held) {
    return Loops.empty()
               ? any_of(Held.Cells,
                        [&](const Expr *Cell) { return W.Mem.isShared(Cell); })
               : isOfRound(Held);
  };
  if (!P.HasEnded && P.Branches.empty() && !resume(P, MustResume))
    AtEachEnd(P.At);
  for (Path &Branch : P.Branches)
    finish(Branch, AtEachEnd);
  close(P, P.At);
  P.HasEnded = true;
}

void Propagator::leaveFunction(Cursor &At, const Origin &Where) {
  // A destructor may still read a local whose address it was given.
  At.carryOut([&](const Expr *Cell) { return W.Mem.isShared(Cell); }, Where,
              "it is not undone before the function returns");
}

void Propagator::scope(const Stmt &S, Path &P) {
  P.At.settle();
  Block *Outer = P.At.Output.Out;
  P.At.Output.Out = &P.At.Output.emit(S, nullptr, nullptr).Body;
  walk(S.Body, P);
  do
    forceJoin(P, "a destructor runs at the end of this block");
  while (!P.HasEnded && resume(P, [&](const Suspension &Held) {
    return uses(S, P.At, Held.Cells);
  }));
  if (!P.HasEnded) {
    P.At.carryOutReachable(S);
    P.At.Output.forgetShared();
  }
  P.At.Output.Out = Outer;
}

namespace {
/// Walks a function again and again, each time without what the last walk did
/// in vain.
class Speculator {
public:
  Speculator(Context &Ctx, const Function &F, const Options &Opts,
             const Restraint &Holds)
      : Ctx(Ctx), F(F), Opts(Opts), Holds(Holds), Intervals(F),
        Ahead(F.Body, Intervals) {
    forEachStmt(F.Body, [&](Stmt &) { Generous += caps::Growth; });
  }

  /// \p Prepare is given each walk before it starts. Only the final one is
  /// reported to \p Log, and written to Body.
  Expected<Propagated> run(Memory &Mem, Trace &Log,
                           function_ref<void(Walk &)> Prepare) {
    Speculation Past{.IsFrugal = WasFrugal};
    Trace Silent;
    const uint64_t Limit = Opts.Bounds.Statements;
    const DenseSet<const Expr *> Zeros = findNamedZeros(F, Mem);
    bool IsFinal = false;
    for (unsigned Trial = 1;; ++Trial) {
      Walk W{Ctx,
             F,
             Opts,
             Mem,
             Intervals,
             Ahead,
             Holds,
             Plain,
             IsFinal ? Log : Silent,
             SignSimplifier(Ctx, Opts.Exact),
             Past.IsFrugal ? Limit : std::min(Generous, Limit)};
      W.Signs.Zeros = Zeros;
      Prepare(W);
      Body = Propagator(W, Past).run(F);
      if (W.StatementsWritten > Limit)
        return Opts.Bounds.tooLarge({F.At});
      if (W.Budget == 0) {
        Past.HasTooManyCases = true;
        continue;
      }
      if (W.StatementsWritten > W.Budget) {
        WasFrugal = Past.IsFrugal = true;
        continue;
      }
      if (!IsFinal && Trial < caps::Trials && learn(W, Past))
        continue;
      if (Log && !std::exchange(IsFinal, true))
        continue;
      Plain.report(W.Fates, W.Remainders);
      return Propagated{
          std::move(W.Fates), std::move(W.Remainders),
          W.Signs.Assumes,    W.MostCases,
          std::move(W.Costs), std::move(W.Contacts).value_or(ContactLog())};
    }
  }

  Block Body;

private:
  /// \returns whether another walk would do better than \p W.
  bool learn(const Walk &W, Speculation &Past) {
    if (Opts.MaxGrowth && Plain.addSorts(W.Exchanges, W.Fates)) {
      Past.HasTooManyCases = false;
      return true;
    }
    size_t Known = Past.MustJoin.size();
    Past.MustJoin.insert(W.Futile.begin(), W.Futile.end());
    Past.Costly.insert(W.Costly.begin(), W.Costly.end());
    return Past.MustJoin.size() != Known ||
           (Opts.MaxGrowth && (Opts.Gain || W.Contacts) &&
            Plain.addPostponed(W.Fates, W.Remainders));
  }

  Context &Ctx;
  const Function &F;
  const Options &Opts;
  const Restraint &Holds;
  const LiveIntervals Intervals;
  const Selectors Ahead;
  /// Never 0, even for an empty body: a walk with no budget is done again.
  uint64_t Generous = 1;
  // These hold whatever is assumed of the memory.
  PlainMoves Plain;
  bool WasFrugal = false;
};
} // namespace

/// A swap of two objects that may overlap looks like plain copies. Adds to \p
/// Final what \p Ideal, which took them to be disjoint, says of those that
/// stay.
static void addHiddenSwaps(const Propagated &Ideal, Propagated &Final) {
  Tally &Fates = Final.Fates;
  if (all_of(Ideal.Fates.CarriedOut, [&](const Site &Move) {
        return Fates.CarriedOut.contains(Move) || Fates.Undone.contains(Move) ||
               Fates.Lightened.contains(Move);
      }))
    return;
  set_union(Fates.CarriedOut, Ideal.Fates.CarriedOut);
  addNewRemarks(Ideal.Remainders, Final.Remainders);
}

Expected<Propagated> propagate(Context &Ctx, Function &F, const Options &Opts,
                               const Restraint &Holds, Trace &Log) {
  Speculator Walks(Ctx, F, Opts, Holds);
  Propagated AtBest;
  if (Memory Ideal(F, /*AllDisjoint=*/true); Ideal.hasAliases()) {
    std::optional<OverlapSurvey> Survey;
    Trace Silent;
    if (Error Failure =
            Walks
                .run(Ideal, Silent,
                     [&](Walk &W) { W.Survey = &Survey.emplace(Ideal); })
                .moveInto(AtBest))
      return Failure;
    Survey->assumeIn(F);
  }
  Memory Mem(F);
  Expected<Propagated> Final = Walks.run(Mem, Log, [&](Walk &W) {
    if (Opts.MaxGrowth)
      W.Costs.emplace();
  });
  if (Final)
    addHiddenSwaps(AtBest, *Final);
  F.Body = std::move(Walks.Body);
  return Final;
}

Expected<Propagated> rehearse(Context &Ctx, const Function &F,
                              const Options &Opts) {
  Memory Ideal(F, /*AllDisjoint=*/true);
  const Restraint None;
  Trace Silent;
  return Speculator(Ctx, F, Opts, None).run(Ideal, Silent, [](Walk &W) {
    W.Contacts.emplace();
  });
}

} // namespace symflat::laws
