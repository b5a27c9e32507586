//===- Laws.cpp - Flattening one function ---------------------------------===//

#include "Inline.h"
#include "Passes.h"
#include "Propagate.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

Assumptions &Assumptions::operator|=(const Assumptions &Other) {
  ZeroSign |= Other.ZeroSign;
  IntegerMinimum |= Other.IntegerMinimum;
  DistinctRoutes |= Other.DistinctRoutes;
  DistinctResults |= Other.DistinctResults;
  return *this;
}

namespace {
/// The work that the author would notice the loss of.
struct Work {
  unsigned Negations = 0;
  unsigned Tests = 0;
  unsigned Stores = 0;
  /// Runs of moves that negate or swap.
  unsigned Shuffles = 0;
  /// Conditionals that only choose between arrangements of the same values.
  unsigned Choices = 0;
};
} // namespace

static Work measure(Function &F) {
  Work Total;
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
    forEachExpr(S,
                [&](const Expr *E) { Total.Negations += countNegations(E); });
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

Expected<Outcome> flatten(Context &Ctx, const Function &Entry,
                          const Options &Opts, Observer *Watcher) {
  Trace Log(Watcher, Opts.FirstStep);
  Outcome Result;
  Expected<Block> Inlined =
      inlineCalls(Ctx, Entry, Opts.Bounds, Log, Result.CallsInlined);
  if (!Inlined)
    return Inlined.takeError();
  Function &F = *Ctx.make(Entry);
  F.Body = std::move(*Inlined);
  mergeTemporaries(Ctx, F, /*MergeEffects=*/false);
  findSwaps(Ctx, F, Log);
  const Work Before = measure(F);
  if (Result.CallsInlined)
    threadReturns(Ctx, F, Log);

  if (Error Failure = propagate(Ctx, F, Opts, Log, Result))
    return Failure;
  removeDeadCode(Ctx, F, Log);
  returnFromBranches(Ctx, F);
  separateVariables(Ctx, F);
  mergeTemporaries(Ctx, F, /*MergeEffects=*/false);
  relaxSigns(Ctx, F, Opts.Exact, Log, Result.Assumes);
  removeDeadCode(Ctx, F, Log);
  const Work After = measure(F);
  Result.Improved =
      Result.CallsInlined || Result.TransformationsRemoved ||
      After.Negations < Before.Negations || After.Tests < Before.Tests ||
      After.Stores < Before.Stores || After.Choices < Before.Choices;

  // A transformation that makes copies is gone without ever being pending.
  auto Fewer = [](unsigned Were, unsigned Are) {
    return Were - std::min(Were, Are);
  };
  const std::vector<Diagnostic> InCopies = findCopyRemainders(F);
  append_range(Result.Remainders, InCopies);
  if (Result.Improved)
    Result.TransformationsRemoved =
        std::max({Result.TransformationsRemoved,
                  Fewer(Before.Shuffles, After.Shuffles + 2 * InCopies.size()),
                  Fewer(Before.Choices, After.Choices)});

  mergeTemporaries(Ctx, F, /*MergeEffects=*/true);
  workInPlace(Ctx, F, Log);
  coalesceCopies(F);
  removeDeadCode(Ctx, F, Log);
  restoreGuards(F);
  commentCases(Ctx, F);
  declareVariables(Ctx, F);
  if (nestingDepth(F.Body) > Opts.Bounds.Nesting)
    return Opts.Bounds.tooDeep({Entry.At});
  Result.Flat = &F;
  Result.StepsTaken = Log.nextNumber() - Opts.FirstStep;
  return Result;
}

} // namespace symflat::laws
