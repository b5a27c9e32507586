//===- Propagate.cpp - Carries assignments forward until they cancel ------===//

#include "Propagate/Propagate.h"
#include "HoareLaws.h"
#include "Propagate/Propagator.h"

#include "symflat/IR/Limits.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

Block Propagator::run(const Function &F) {
  Block Body;
  Path Start{Cursor(W, Body)};
  walk(F.Body, Start);
  Origin End = F.Body.empty() ? Origin{F.At} : F.Body.back()->From;
  finish(Start, [&](Cursor &At) { leaveFunction(At, End); });
  return Body;
}

void Propagator::walk(const Block &Statements, Path &P) {
  for (const Stmt *S : Statements) {
    if (P.HasEnded || W.StatementsWritten > W.Budget)
      return;
    if (std::optional<LiveIntervals::Span> Own = W.Intervals.spanOf(*S);
        Own && Own->IsUnique)
      forceJoin(P,
                "the code that follows cannot be written once for each case");
    step(*S, P);
  }
}

void Propagator::step(const Stmt &S, Path &P) {
  if (P.HasEnded)
    return;
  if (std::optional<LiveIntervals::Span> Own = W.Intervals.spanOf(S))
    W.Position = Own->Start - 1;
  W.Log.visit(S);
  if (P.Branches.empty()) {
    apply(S, P);
  } else {
    reportEnteringBranches(P.Test, S, W.Log);
    P.IsSealed |= declaresAsWritten(S);
    if (S.isCreation())
      P.Created.push_back(S.Target);
    for (Path &Branch : P.Branches)
      step(S, Branch);
  }
  passOver(S);
  if (!P.Branches.empty())
    tryJoin(P);
}

void Propagator::passOver(const Stmt &S) {
  if (std::optional<LiveIntervals::Span> Own = W.Intervals.spanOf(S))
    W.Position = Own->End;
}

void Propagator::apply(const Stmt &S, Path &P) {
  Cursor &At = P.At;
  At.noteChoices(S);
  switch (S.Kind) {
  case StmtKind::Comment:
    return At.comment(S);
  case StmtKind::Assign:
    if (!At.tryMove(S) && !trySplitChoice(S, P))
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
  if (!P.HasEnded && P.Branches.empty())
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
  forceJoin(P, "a destructor runs at the end of this block");
  if (!P.HasEnded) {
    P.At.carryOutReachable(S);
    P.At.Output.forgetShared();
  }
  P.At.Output.Out = Outer;
}

/// Walks \p F again and again, each time joining the branches that the last
/// walk specialised in vain. Only the final walk is reported to \p Log.
static Expected<std::pair<Block, Propagated>>
speculate(Context &Ctx, const Function &F, const Options &Opts, Memory &Mem,
          OverlapSurvey *Survey, Trace &Log, bool IsRehearsal = false) {
  const LiveIntervals Intervals(F);
  const Selectors Ahead(F.Body, Intervals);
  Speculation Past;
  Trace Silent;
  uint64_t Generous = 0;
  forEachStmt(F.Body, [&](Stmt &) { Generous += caps::Growth; });
  const uint64_t Limit = Opts.Bounds.Statements;
  bool IsFinal = false;
  for (unsigned Trial = 1;; ++Trial) {
    Walk W{Ctx,
           F,
           Opts,
           Mem,
           Intervals,
           Ahead,
           IsFinal ? Log : Silent,
           SignSimplifier(Ctx, Opts.Exact),
           Past.IsFrugal ? Limit : std::min(Generous, Limit),
           Survey};
    if (IsRehearsal)
      W.Contacts.emplace();
    Block Body = Propagator(W, Past).run(F);
    if (W.StatementsWritten > Limit)
      return Opts.Bounds.tooLarge({F.At});
    if (W.StatementsWritten > W.Budget) {
      Past.IsFrugal = true;
      continue;
    }
    size_t Known = Past.MustJoin.size();
    if (!IsFinal && Trial < caps::Trials)
      Past.MustJoin.insert(W.Futile.begin(), W.Futile.end());
    if (Past.MustJoin.size() == Known && (!Log || std::exchange(IsFinal, true)))
      return std::pair(
          std::move(Body),
          Propagated{std::move(W.Fates), std::move(W.Remainders),
                     W.Signs.Assumes,
                     std::move(W.Contacts).value_or(ContactLog())});
  }
}

Expected<Propagated> propagate(Context &Ctx, Function &F, const Options &Opts,
                               Trace &Log) {
  if (Memory Ideal(F, /*AllDisjoint=*/true); Ideal.hasAliases()) {
    OverlapSurvey Survey(Ideal);
    Trace Silent;
    if (Error Failure =
            speculate(Ctx, F, Opts, Ideal, &Survey, Silent).takeError())
      return Failure;
    Survey.assumeIn(F);
  }
  Memory Mem(F);
  auto Final = speculate(Ctx, F, Opts, Mem, /*Survey=*/nullptr, Log);
  if (!Final)
    return Final.takeError();
  F.Body = std::move(Final->first);
  return std::move(Final->second);
}

Expected<Propagated> rehearse(Context &Ctx, const Function &F,
                              const Options &Opts) {
  Memory Ideal(F, /*AllDisjoint=*/true);
  Trace Silent;
  auto Final = speculate(Ctx, F, Opts, Ideal, /*Survey=*/nullptr, Silent,
                         /*IsRehearsal=*/true);
  if (!Final)
    return Final.takeError();
  return std::move(Final->second);
}

} // namespace symflat::laws
