//===- Laws.cpp - The passes, and their order -----------------------------===//

#include "Arrays/Arrays.h"
#include "Names/Names.h"
#include "Prepare/Prepare.h"
#include "Propagate/Propagate.h"
#include "Report/Report.h"
#include "Signs/RelaxSigns.h"
#include "Text/Text.h"
#include "Tidy/Tidy.h"

#include "symflat/IR/Inspect.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

Assumptions &Assumptions::operator|=(const Assumptions &Other) {
  ZeroSign |= Other.ZeroSign;
  IntegerMinimum |= Other.IntegerMinimum;
  DistinctRoutes |= Other.DistinctRoutes;
  DistinctResults |= Other.DistinctResults;
  Allocation |= Other.Allocation;
  SmallArrays |= Other.SmallArrays;
  return *this;
}

Size &Size::operator+=(const Size &Other) {
  Calls += Other.Calls;
  Negations += Other.Negations;
  Moves += Other.Moves;
  Lines += Other.Lines;
  return *this;
}

namespace {
/// A function on its way through the passes.
struct Job {
  Context &Ctx;
  Function &F;
  const Options Opts;
  Trace Log;
  Restraint Holds;
  Outcome Result;
  // What earlier passes leave for the reports.
  Block Uninlined;
  Census Source;
  Work WorkBefore;
  Lifted Whole;
  Tally Fates;
  /// The remainders that are negations, which --exact may have to keep.
  std::vector<Diagnostic> Negations;
  // What shows whether the result does harm.
  unsigned SourceLines = 0;
  unsigned MostCases = 1;
  bool ShufflesLess = false;
  /// The negations and choices that are gone from the text.
  int64_t Saved = 0;
  std::optional<Ledger> Costs;
  std::vector<std::pair<Origin, Restraint::Barrier>> Excesses;
};

struct Pass {
  StringLiteral Name;
  /// The last stage that it accepts, and the one that it leaves, at least.
  Stage Accepts, Leaves;
  Error (*Run)(Job &);
};
} // namespace

static Error runInline(Job &J) {
  Expected<Inlined> Done = inlineCalls(J.Ctx, J.F, J.Opts.Bounds, J.Log);
  if (!Done)
    return Done.takeError();
  J.Uninlined = std::exchange(J.F.Body, std::move(Done->Body));
  createWholeObjects(J.Ctx, J.F);
  J.F.Premises = std::move(Done->Premises);
  J.Result.CallsInlined = Done->Calls.size();
  J.Result.Before = measure(J.F);
  J.Result.Before.Calls += Done->Calls.size();
  J.Result.Before.Lines = Done->SourceLines;
  J.SourceLines =
      std::max(Done->SourceLines, estimateLines(J.F, /*Once=*/true));
  return Error::success();
}

static Error runPropagate(Job &J) {
  Expected<Propagated> Done = propagate(J.Ctx, J.F, J.Opts, J.Holds, J.Log);
  if (!Done)
    return Done.takeError();
  J.Fates = std::move(Done->Fates);
  J.MostCases = Done->MostCases;
  J.Costs = std::move(Done->Costs);
  append_range(J.Result.Remainders, Done->Remainders);
  J.Result.Assumes |= Done->Assumes;
  return Error::success();
}

static void takeCensus(Job &J) {
  J.Source = Census(J.Ctx, J.F);
  J.WorkBefore = measureWork(J.F);
}

/// Adds what one of the passes in Arrays has \p Done to the account of \p J.
static void credit(Job &J, const Lifted &Done) {
  J.Source.forget(Done.Gone);
  J.Source.forget(Done.Left);
  append_range(J.Result.Remainders, Done.Remainders);
  J.Result.Assumes |= Done.Assumes;
  J.Whole += Done;
}

static void assess(Job &J) {
  append_range(J.Result.Remainders, findCopyRemainders(J.F));
  for (Ledger::Kind Of : {Ledger::Negations, Ledger::Moves})
    if (J.Costs && J.Excesses.empty())
      for (const Stmt *S : J.Costs->findExcess(J.F, Of))
        J.Excesses.emplace_back(S->From, Of == Ledger::Moves
                                             ? Restraint::Barrier::Anything
                                             : Restraint::Barrier::ItsSigns);
  // Shuffles that are only gathered in fewer places are no gain.
  const Work After = measureWork(J.F);
  const Work &Before = J.WorkBefore;
  J.ShufflesLess = After.Shuffles < Before.Shuffles;
  const bool ShufflesLess = J.ShufflesLess && J.Result.Remainders.empty();
  J.Saved = static_cast<int64_t>(Before.Negations + Before.Choices) -
            (After.Negations + After.Choices);
  if (!J.Opts.Gain) {
    J.Result.Improved =
        J.Result.CallsInlined || After.isAnyLessThan(Before) || ShufflesLess;
    return;
  }
  // Unless something is undone, one negation does not pay for a case.
  J.Result.Improved =
      (J.Opts.Gain == Prospect::Sure && !J.Holds.holdsAnything() &&
       J.Fates.CarriedOut.size() <= J.Fates.Sorts.size()) ||
      (J.MostCases > 1 ? After.Negations + 1 < Before.Negations
                       : After.Negations < Before.Negations ||
                             After.Choices < Before.Choices || ShufflesLess);
}

static void report(Job &J) {
  // These have their remarks already.
  for (const Origin &From : J.Whole.Left)
    J.Fates.CarriedOutAt.insert(siteOf(From));
  Leftovers Left = findLeftovers(J.Ctx, J.F, J.Source, J.Fates);
  J.Negations = std::move(Left.Negations);
  append_range(J.Result.Remainders, Left.Others);
  J.Result.TransformationsRemoved = J.Source.countRemoved(J.Fates, Left.Runs);
  J.Result.TransformationsRemoved += J.Whole.Removed;
  for (const Origin &From : J.Whole.Gone)
    J.Result.RemovedFrom.push_back(From.Call);
  for (const Site &Move : make_first_range(J.Fates.Undone))
    if (!J.Fates.CarriedOut.contains(Move))
      J.Result.RemovedFrom.push_back(std::get<const Frame *>(Move));
  // A transformation that has only been moved to other paths is not gone.
  J.Result.Improved |=
      J.Result.TransformationsRemoved != 0 &&
      (!J.Opts.Gain || J.Result.Remainders.empty() || J.ShufflesLess);
  J.Result.CasesSpecialized = J.Whole.Cases;
  J.Result.Improved |= J.Whole.Removed || J.Whole.Cases;
  // Cases around loops that stay all the same are no gain.
  J.Result.Improved &= !J.Opts.Gain || J.Whole.Left.empty() ||
                       J.MostCases == 1 || J.Result.TransformationsRemoved ||
                       J.Whole.Cases;
  J.Result.Improved &= J.Opts.Gain != Prospect::None;
}

/// Adapts a pass that cannot fail.
template <auto Run> static Error infallible(Job &J) {
  Run(J);
  return Error::success();
}

// clang-format off
static constexpr Pass Passes[] = {
  {"inline",               Stage::Lowered,  Stage::Inlined, runInline},
  {"elide-moves",          Stage::Inlined,  Stage::Inlined, infallible<[](Job &J) { elideMoves(J.Ctx, J.F); }>},
  {"specialize",           Stage::Inlined,  Stage::Inlined, infallible<[](Job &J) { credit(J, specialize(J.Ctx, J.F, J.Opts, J.Log)); }>},
  {"merge-temporaries",    Stage::Merged,   Stage::Inlined, infallible<[](Job &J) { mergeTemporaries(J.Ctx, J.F, /*MergeEffects=*/false); }>},
  {"find-swaps",           Stage::Inlined,  Stage::Inlined, infallible<[](Job &J) { findSwaps(J.Ctx, J.F, J.Log); }>},
  {"census",               Stage::Inlined,  Stage::Inlined, infallible<takeCensus>},
  {"remove-maps",          Stage::Inlined,  Stage::Inlined, infallible<[](Job &J) { credit(J, removeMaps(J.Ctx, J.F, J.Opts, J.Log)); }>},
  {"remove-reflections",   Stage::Inlined,  Stage::Inlined, infallible<[](Job &J) { credit(J, removeReflections(J.Ctx, J.F, J.Opts, J.Log)); }>},
  {"thread-returns",       Stage::Inlined,  Stage::Inlined, infallible<[](Job &J) { if (J.Result.CallsInlined) threadReturns(J.Ctx, J.F, J.Log); }>},
  {"hold-locals",          Stage::Inlined,  Stage::Inlined, infallible<[](Job &J) { holdLocals(J.F); }>},
  {"propagate",            Stage::Inlined,  Stage::Inlined, runPropagate},
  {"propose-names",        Stage::Inlined,  Stage::Inlined, infallible<[](Job &J) { proposeNames(J.Ctx, J.F, J.Uninlined); }>},
  {"dead-code",            Stage::Merged,   Stage::Inlined, infallible<[](Job &J) { removeDeadCode(J.Ctx, J.F, J.Log); }>},
  {"return-from-branches", Stage::Merged,   Stage::Inlined, infallible<[](Job &J) { returnFromBranches(J.Ctx, J.F); }>},
  {"separate-variables",   Stage::Merged,   Stage::Inlined, infallible<[](Job &J) { separateVariables(J.Ctx, J.F); }>},
  {"relax-signs",          Stage::Inlined,  Stage::Inlined, infallible<[](Job &J) { relaxSigns(J.Ctx, J.F, J.Opts.Exact, J.Log, J.Result.Assumes); }>},
  {"assess",               Stage::Inlined,  Stage::Inlined, infallible<assess>},
  {"rename",               Stage::Merged,   Stage::Inlined, infallible<[](Job &J) { renameLocals(J.Ctx, J.F); }>},
  {"merge-effects",        Stage::Merged,   Stage::Merged,  infallible<[](Job &J) { mergeTemporaries(J.Ctx, J.F, /*MergeEffects=*/true); }>},
  {"in-place",             Stage::Merged,   Stage::Merged,  infallible<[](Job &J) { workInPlace(J.Ctx, J.F, J.Log); }>},
  {"coalesce",             Stage::Merged,   Stage::Merged,  infallible<[](Job &J) { coalesceCopies(J.Ctx, J.F); }>},
  {"restore-guards",       Stage::Merged,   Stage::Inlined, infallible<[](Job &J) { restoreGuards(J.F); }>},
  {"comment-cases",        Stage::Merged,   Stage::Inlined, infallible<[](Job &J) { reviewComments(J.Ctx, J.F, J.Uninlined); headCases(J.Ctx, J.F); }>},
  {"guard-macros",         Stage::Merged,   Stage::Inlined, infallible<[](Job &J) { guardMacros(J.Ctx, J.F, J.Uninlined); }>},
  {"restore-blocks",       Stage::Merged,   Stage::Merged,  infallible<[](Job &J) { restoreBlocks(J.Ctx, J.F); }>},
  {"declare",              Stage::Merged,   Stage::Declared, infallible<[](Job &J) { declareVariables(J.Ctx, J.F); }>},
  {"restore-steps",        Stage::Declared, Stage::Inlined, infallible<[](Job &J) { restoreSteps(J.Ctx, J.F); }>},
  {"report",               Stage::Declared, Stage::Inlined, infallible<report>},
};
// clang-format on

static constexpr StringLiteral Pipeline[] = {
    // Every later pass works on one function.
    "inline",
    // Inlining has given each vector a new name at each call and return.
    "elide-moves",
    // The parameters of helpers still have their names.
    "specialize",
    // Lowering took expressions apart. Swaps and moves are only seen as such
    // once they are whole again.
    "merge-temporaries",
    // The laws carry moves, so a swap by arithmetic has to become three.
    "find-swaps",
    // The last point at which each statement is the source's, and stands once.
    "census",
    // These leave only signs on scalars, which the laws carry further.
    "remove-maps", "remove-reflections",
    // A path that returns at once need not agree with the others on what is
    // pending.
    "thread-returns",
    // The laws would take the author's own copies and constants for moves.
    "hold-locals",
    // Laws (a) to (e).
    "propagate",
    // The copies of arguments still show what each helper was given.
    "propose-names",
    // Propagation leaves behind the copies that it has made needless, and they
    // would make a struct or a temporary look as if it had other uses.
    "dead-code",
    // Each branch then has the result's parts to itself, for the next two.
    "return-from-branches",
    // Cases share their variables' names. Each gets its own, so that one can be
    // merged or negated without the others.
    "separate-variables",
    // Brings together signs that were in different statements.
    "merge-temporaries",
    // Needs to know every later use of a value, so the code must be complete.
    "relax-signs",
    // Dropping a sign can leave a store of a variable to itself.
    "dead-code",
    // What follows only changes the look of the code, which alone is no reason
    // to rewrite it. Outside calls are still easy to follow.
    "assess",
    // Each case has its own variables, with their final signs, and none has yet
    // been merged with another.
    "rename",
    // Late, as the passes above expect each effect to be a statement.
    "merge-effects",
    // Only the copies that merging could not remove are worth a variable.
    "in-place", "coalesce",
    // Coalescing can empty a branch.
    "dead-code",
    // The passes above work on if-else; the reader wants the early return.
    "restore-guards",
    // No statement moves or goes after this.
    "comment-cases",
    // Every expression has its final form.
    "guard-macros",
    // A block would be in the way of the others, and limits a declaration.
    "restore-blocks",
    // Scopes depend on where every statement has ended up.
    "declare",
    // It hides a store from the others.
    "restore-steps",
    // Speaks of the code as it is printed.
    "report"};

static Expected<const Pass *> findPass(StringRef Name) {
  const Pass *Found =
      find_if(Passes, [&](const Pass &P) { return P.Name == Name; });
  if (Found != std::end(Passes))
    return Found;
  return createStringError(
      "there is no pass '" + Name + "'; the passes are " +
      join(map_range(Passes, std::mem_fn(&Pass::Name)), ", "));
}

/// The passes that \p Opts asks for, and those without which nothing could be
/// printed.
static Expected<std::vector<const Pass *>> schedule(const Debugging &Opts) {
  std::vector<StringRef> Names(Opts.Passes.begin(), Opts.Passes.end());
  if (Names.empty())
    append_range(Names, Pipeline);
  if (Names.front() != "inline")
    Names.insert(Names.begin(), "inline");
  if (!is_contained(Names, "declare"))
    Names.insert(find(Names, "report"), "declare");
  for (const std::string &Name : Opts.PrintAfter)
    if (Name != "all" && Name != "lower")
      if (Error Failure = findPass(Name).takeError())
        return Failure;

  std::vector<const Pass *> Order;
  Stage At = Stage::Lowered;
  for (StringRef Name : Names) {
    Expected<const Pass *> Next = findPass(Name);
    if (!Next)
      return Next.takeError();
    if (At > (*Next)->Accepts)
      return createStringError("the pass '" + Name +
                               "' comes too late, after '" +
                               Order.back()->Name + "'");
    At = std::max(At, Order.emplace_back(*Next)->Leaves);
  }
  return Order;
}

/// Prints and checks the function, if that is asked for.
static Error inspect(const Job &J, StringRef After, Stage At) {
  const Debugging &Opts = J.Opts.Debug;
  if (is_contained(Opts.PrintAfter, After) ||
      is_contained(Opts.PrintAfter, "all")) {
    *Opts.Out << "; after " << After << '\n';
    dump(*Opts.Out, J.F, J.Ctx.language());
  }
  std::optional<std::string> Fault =
      Opts.VerifyEach ? findMalformation(J.F, At) : std::nullopt;
  return Fault ? refuse({J.F.At}, "internal error after the pass '" + After +
                                      "': " + *Fault)
               : Error::success();
}

static Error runPasses(Job &J) {
  Expected<std::vector<const Pass *>> Order = schedule(J.Opts.Debug);
  if (!Order)
    return Order.takeError();
  Stage At = Stage::Lowered;
  if (Error Failure = inspect(J, "lower", At))
    return Failure;
  for (const Pass *Next : *Order) {
    At = std::max(At, Next->Leaves);
    if (Error Failure = Next->Run(J))
      return Failure;
    if (Error Failure = inspect(J, Next->Name, At))
      return Failure;
  }
  return nestingDepth(J.F.Body) > J.Opts.Bounds.Nesting
             ? J.Opts.Bounds.tooDeep({J.F.At})
             : Error::success();
}

/// Drops from \p Negations those that only --exact leaves: it demands them.
static void excuseExact(Context &Ctx, const Function &Entry,
                        const Options &Opts,
                        std::vector<Diagnostic> &Negations) {
  const Options Default{.Bounds = Opts.Bounds, .Specialize = Opts.Specialize};
  Job Relaxed{Ctx, *Ctx.make(Entry), Default, Trace()};
  if (errorToBool(runPasses(Relaxed)))
    return;
  DenseSet<Site> Left;
  for (const Diagnostic &D : Relaxed.Negations)
    Left.insert(siteOf({D.Where.At}));
  erase_if(Negations, [&](const Diagnostic &D) {
    return !Left.contains(siteOf({D.Where.At}));
  });
}

/// Tightens \p Holds where \p Done came out worse than its source, with
/// \p Retreats counting the times. \returns whether that is worth another run.
static bool holdBack(const Job &Done, Restraint &Holds, unsigned &Retreats) {
  bool IsTighter = false;
  // A barrier to signs goes up in two steps, and by one for each run.
  DenseSet<Site> Raised;
  if (!Done.Excesses.empty() && Retreats++ < 2 * caps::Retreats)
    for (const auto &[At, Kind] : Done.Excesses)
      if (Raised.insert(siteOf(At)).second)
        IsTighter |= Holds.raise(At, Kind);
  uint64_t Allowed = uint64_t{Done.SourceLines} * *Done.Opts.MaxGrowth;
  unsigned Lines = estimateLines(Done.F);
  if (IsTighter || Done.MostCases == 1 || Holds.Cases == 1 || Lines <= Allowed)
    return IsTighter;
  // Each conditional doubles the cases, so this drops at least one from every
  // path. The length falls no faster than their number.
  Holds.Cases = std::min<uint64_t>(
      bit_floor(std::min(Done.MostCases, Holds.Cases) - 1),
      bit_ceil(std::max<uint64_t>(Done.MostCases * Allowed / Lines, 1)));
  return true;
}

using JobResult = Expected<std::unique_ptr<Job>>;

static JobResult runJob(Context &Ctx, const Function &Source,
                        const Options &Opts, const Restraint &Holds,
                        Observer *Watcher = nullptr) {
  auto J = std::make_unique<Job>(
      Job{Ctx, *Ctx.make(Source), Opts, Trace(Watcher, Opts.FirstStep), Holds});
  if (Error Failure = runPasses(*J))
    return Failure;
  return J;
}

/// Runs the passes until the result does no harm.
static JobResult runWithCare(Context &Ctx, const Function &Source,
                             const Options &Opts, Restraint Holds) {
  for (unsigned Retreats = 0;;) {
    JobResult J = runJob(Ctx, Source, Opts, Holds);
    if (!J || !holdBack(**J, Holds, Retreats))
      return J;
  }
}

/// Whether to prefer \p Added, in which the cases of different axes follow each
/// other, to \p Multiplied. It repeats tests, so it has to save much.
static bool isBetter(const Job &Added, const Job &Multiplied) {
  size_t Left = Added.Result.Remainders.size() + Added.Excesses.size();
  size_t Other =
      Multiplied.Result.Remainders.size() + Multiplied.Excesses.size();
  return Left < Other || (Left == Other && 4 * estimateLines(Added.F) <=
                                               3 * estimateLines(Multiplied.F));
}

/// The best result that does no harm. Only the run that makes it is shown.
static JobResult findBest(Context &Ctx, const Function &Source,
                          const Options &Opts, Observer *Watcher) {
  if (!Opts.MaxGrowth || !Opts.Debug.Passes.empty())
    return runJob(Ctx, Source, Opts, Restraint(), Watcher);
  Options Unseen = Opts;
  Unseen.Debug.PrintAfter.clear();
  JobResult Best = runWithCare(Ctx, Source, Unseen, Restraint());
  if (Best && ((*Best)->MostCases > 3 || (*Best)->Holds.Cases < caps::Cases)) {
    Restraint Suspending;
    Suspending.Suspends = true;
    JobResult Other = runWithCare(Ctx, Source, Unseen, Suspending);
    if (!Other)
      return Other;
    if (isBetter(**Other, **Best))
      *Best = std::move(*Other);
  }
  if (!Best || (!Watcher && Opts.Debug.PrintAfter.empty()))
    return Best;
  return runJob(Ctx, Source, Opts, (*Best)->Holds, Watcher);
}

/// What a run of the passes on \p Entry falls short by; nothing if it fails.
static std::optional<Shortfall> tryPasses(Context &Ctx, const Function &Entry,
                                          const Options &Opts) {
  const Options Silent{.Exact = Opts.Exact,
                       .Bounds = Opts.Bounds,
                       .Specialize = Opts.Specialize};
  std::optional<std::unique_ptr<Job>> Trial =
      expectedToOptional(runJob(Ctx, Entry, Silent, Restraint()));
  if (!Trial)
    return std::nullopt;
  const Job &J = **Trial;
  return Shortfall{std::ssize(J.Result.Remainders) + std::ssize(J.Negations),
                   -int64_t{J.Result.TransformationsRemoved},
                   measure(J.F).Negations,
                   static_cast<int64_t>(J.F.Disjoint.size())};
}

/// Takes back the improvement of \p Entry if \p J has paid too much for it.
static void weighCosts(Job &J, const Function &Entry) {
  const Options &Opts = J.Opts;
  Outcome &Result = J.Result;
  if (Opts.Gain && Result.Improved && !J.Excesses.empty()) {
    Result.Improved = false;
    Result.Remainders.push_back(
        {J.Excesses.front().first,
         "transformation remains: without it there would be more negations or "
         "moves, from here on"});
  }
  // If a mirror stays for its cost, all that is left to write out by cases may
  // be its undoing.
  if (Opts.Gain && J.Holds.holdsAnything() && J.Holds.Cases == caps::Cases &&
      !J.Fates.CarriedOut.empty() &&
      measure(J.F).Negations > Result.Before.Negations)
    Result.Improved = false;
  // Cases that only spread the negations are worth a quarter of the room.
  if (Opts.Gain && Opts.MaxGrowth && Result.Improved && J.MostCases > 1 &&
      !J.Negations.empty() &&
      measure(J.F).Negations > Result.Before.Negations &&
      4 * uint64_t{estimateLines(J.F)} >
          uint64_t{J.SourceLines} * *Opts.MaxGrowth) {
    Result.Improved = false;
    Result.Remainders = {{{Entry.At},
                          "transformation remains: its cases would be long, "
                          "and would still have "
                          "negations; allow them with a larger --max-growth"}};
  }
  // With no undo to remove, a few signs do not pay for copying long helpers.
  if (Opts.Gain == Prospect::Possible && Opts.MaxGrowth && Result.Improved &&
      !Result.TransformationsRemoved &&
      estimateLines(J.F) > Entry.Lines + estimateLines(Entry) +
                               J.Saved * caps::LinesPerSign * *Opts.MaxGrowth) {
    Result.Improved = false;
    Result.Remainders = {{{Entry.At},
                          "transformation remains: it is never undone, and its "
                          "helpers are long for the signs that "
                          "would go; inline them with --inline=all"}};
  }
}

Expected<Outcome> flatten(Context &Ctx, const Function &Whole,
                          const Options &Opts, Observer *Watcher) {
  const Function Entry = withFewestLiberties(
      Whole, [&](const Function &F) { return tryPasses(Ctx, F, Opts); });
  JobResult Last = findBest(Ctx, Entry, Opts, Watcher);
  if (!Last)
    return Last.takeError();
  Job &J = **Last;
  if (Opts.Exact && Opts.FindsRemainders && !J.Negations.empty())
    excuseExact(Ctx, Entry, Opts, J.Negations);

  Outcome &Result = J.Result;
  append_range(Result.Remainders, J.Negations);
  auto IsGiven = [](const Variable *V) {
    return V->Kind == Storage::Parameter || V->Kind == Storage::Global;
  };
  for (auto [A, B] : J.F.Disjoint)
    (IsGiven(A) && IsGiven(B) ? Result.Assumes.DistinctRoutes
                              : Result.Assumes.DistinctResults) = true;
  // A loop that is gone outweighs some signs, and cases were asked for.
  if (!J.Whole.Removed && !J.Whole.Cases)
    weighCosts(J, Entry);
  Result.Improved |= !Opts.Debug.Passes.empty();
  tidyConstants(Ctx, J.F);
  findPatterns(Ctx, J.F, /*FoldsCalls=*/Opts.Gain.has_value());
  findStatements(J.F, J.Fates, Result.Remainders);
  // The author can do nothing about a line of the library.
  for (Diagnostic &Remark : Result.Remainders)
    while (Remark.Where.Call && !Remark.Where.Call->Callee->Lines)
      Remark.Where = {Remark.Where.Call->CallSite, Remark.Where.Call->Caller};
  Result.Flat = &J.F;
  Result.After = measure(J.F);
  Result.StepsTaken = J.Log.nextNumber() - Opts.FirstStep;
  return std::move(Result);
}

} // namespace symflat::laws
