//===- Propagate.cpp - Carries assignments forward until they cancel ------===//

#include "Propagate.h"
#include "HoareLaws.h"

#include "symflat/IR/Limits.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

Block Propagator::run(const Function &F) {
  Block Body;
  Path Whole{Cursor(W, Body)};
  walk(F.Body, Whole);
  Origin End = F.Body.empty() ? Origin{F.At} : F.Body.back()->From;
  finish(Whole, [&](Cursor &At) { leaveFunction(At, End); });
  return Body;
}

void Propagator::walk(const Block &Statements, Path &P) {
  for (const Stmt *S : Statements) {
    if (P.HasEnded || W.StatementsWritten > W.Budget)
      return;
    if (std::optional<Outlook::Span> Own = W.Ahead.spanOf(*S);
        Own && Own->IsUnique)
      forceJoin(P, "the code that follows is kept as written, and cannot be "
                   "specialised");
    step(*S, P);
  }
}

void Propagator::step(const Stmt &S, Path &P) {
  if (P.HasEnded)
    return;
  std::optional<Outlook::Span> Own = W.Ahead.spanOf(S);
  if (Own)
    W.Position = Own->Start - 1;
  W.Log.visit(S);
  if (P.Branches.empty()) {
    apply(S, P);
  } else {
    reportEnteringBranches(P.Test, S, W.Log);
    P.IsSealed |= declaresAsWritten(S);
    for (Path &Branch : P.Branches)
      step(S, Branch);
  }
  if (Own)
    W.Position = Own->End;
  if (!P.Branches.empty())
    tryJoin(P);
}

void Propagator::apply(const Stmt &S, Path &P) {
  Cursor &At = P.At;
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
  At.makeReal([&](const Expr *Cell) { return W.Mem.isShared(Cell); }, Where,
              "it is not undone before the function returns");
}

void Propagator::scope(const Stmt &S, Path &P) {
  P.At.settle();
  Block *Outer = P.At.Out;
  P.At.Out = &P.At.emit(S, nullptr, nullptr).Body;
  walk(S.Body, P);
  forceJoin(P, "a destructor runs at the end of this block");
  if (!P.HasEnded) {
    P.At.makeReachableReal(S);
    P.At.Known.forget([&](const Expr *Place) { return W.Mem.isShared(Place); });
  }
  P.At.Out = Outer;
}

/// Walks \p F until its bets are settled. \returns the new body.
static Expected<Block> walkFunction(Context &Ctx, const Function &F,
                                    const Options &Opts, Memory &Mem,
                                    OverlapSurvey *Survey, Trace &Log,
                                    Outcome &Result) {
  const Outlook Ahead(F.Body);
  Experience Past;
  Trace Silent;
  // Specialising is a bet that a transformation will be undone. Each walk calls
  // off the bets that the last one lost, and only the final one is reported.
  uint64_t Generous = 0;
  forEachStmt(F.Body, [&](Stmt &) { Generous += caps::Growth; });
  const uint64_t Limit = Opts.Bounds.Statements;
  bool IsFinal = false;
  for (unsigned Trial = 1;; ++Trial) {
    Walk W{Ctx,
           Opts,
           Mem,
           Ahead,
           IsFinal ? Log : Silent,
           SignSimplifier(Ctx, Opts.Exact),
           Past.IsFrugal ? Limit : std::min(Generous, Limit),
           Survey};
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
    if (Past.MustJoin.size() != Known)
      continue;
    if (Log && !std::exchange(IsFinal, true))
      continue;

    Result.TransformationsRemoved =
        W.TransformationsMet -
        std::min<size_t>(W.TransformationsMet, W.TransformationsKept);
    Result.Remainders = std::move(W.Remainders);
    Result.Assumes |= W.Signs.Assumes;
    return Body;
  }
}

Error propagate(Context &Ctx, Function &F, const Options &Opts, Trace &Log,
                Outcome &Result) {
  if (Memory Ideal(F, /*AllDisjoint=*/true); Ideal.hasAliases()) {
    OverlapSurvey Survey(Ideal);
    Trace Silent;
    Outcome Ignored;
    if (Error Failure =
            walkFunction(Ctx, F, Opts, Ideal, &Survey, Silent, Ignored)
                .takeError())
      return Failure;
    Survey.assumeIn(F);
  }
  for (auto [A, B] : F.Disjoint)
    (all_of(std::array{A, B},
            [](const Variable *V) {
              return V->Kind == Storage::Parameter ||
                     V->Kind == Storage::Global;
            })
         ? Result.Assumes.DistinctRoutes
         : Result.Assumes.DistinctResults) = true;
  Memory Mem(F);
  Expected<Block> Body = walkFunction(Ctx, F, Opts, Mem, nullptr, Log, Result);
  if (!Body)
    return Body.takeError();
  F.Body = std::move(*Body);
  return Error::success();
}

} // namespace symflat::laws
