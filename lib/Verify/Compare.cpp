//===- Compare.cpp - The verdict on one function --------------------------===//

#include "Compare.h"
#include "Proof/SharedNodes.h"
#include "Run/Differential.h"
#include "symflat/Verify/Workbench.h"

using namespace llvm;

namespace symflat::check {

static constexpr unsigned RunsPerSuspect = 4'000;
static constexpr double SecondsPerSuspect = 0.25;
/// On a slow function, the runs before the proof end after about this long for
/// each that was asked for, and those after it after twice that.
static constexpr double SecondsPerRun = 50e-6;
/// Of the time that is left: what the first runs, the proof and the later runs
/// may take.
static constexpr double ShareForRuns = 0.25;
static constexpr double ShareForProof = 0.85;
static constexpr double ShareForLaterRuns = 0.7;
/// However short the limit, there is this much time for runs.
static constexpr double LeastSecondsForRuns = 0.2;
/// How long the proofs for shared nodes may take, and the search for inputs
/// that reach all outside calls.
static constexpr double SecondsForSharing = 1;
static constexpr double SecondsForWitnesses = 1;
/// A difference that was found is reported, even if that takes so much longer.
static constexpr double SecondsToReport = 10;

namespace {

/// The versions, lowered and ready to run.
class Comparison {
public:
  Comparison(const VerifyOptions &Options, const Deadline &Limit,
             Parent &Caller)
      : Options(Options), Limit(Limit), Caller(Caller) {}

  Error prepare(ArrayRef<Version> Versions, ShapePool &Shapes,
                Program::Virtuals Calls, World::Arrays Length);
  /// Runs \p Rounds times the inputs that were asked for, for up to \p Share of
  /// the time left. \returns whether there is a difference.
  bool sample(unsigned Rounds, double Share);
  /// Runs and proves, and \returns with Report complete.
  Error decide();
  /// Brings Report up to date.
  Error conclude();
  /// Whether code was not run that longer arrays might reach.
  bool missesLongArrays() const;
  /// Whether a virtual function that is not run differs between the files.
  bool missesVirtuals() const {
    return !Inputs.Redefined.empty() && !Programs[0].From.VTables.empty();
  }

  VerifyReport Report;

private:
  ProofResult attemptProof();
  void prove();

  const VerifyOptions &Options;
  const Deadline &Limit;
  Parent &Caller;
  /// Both by Program::Role.
  std::deque<Program> Programs;
  std::unique_ptr<Runner> Runners[3];
  World Inputs;
  std::optional<Sampler> Cases;
  std::optional<Differential> Runs;
  /// If the proof has gone through the ways to share nodes, those that it left.
  std::optional<std::set<Alias>> Untried;
};

} // namespace

static Harness harnessOf(Program &P) {
  LLVMContext &Context = P.IR->getContext();
  std::vector<Value *> Parameters(P.Entry.Parameters.size());
  for (auto [Index, Home] : enumerate(Parameters))
    Home = regionPointer(Context, ResultRegion + 1 + Index);
  return {P.Plays == Program::Original, *P.Main, Parameters,
          regionPointer(Context, ResultRegion),
          [&P](Value *Holds, Instruction &Before) {
            P.require(Holds, Before, Ending::Excluded,
                      "is outside the assumptions");
          }};
}

Error Comparison::prepare(ArrayRef<Version> Versions, ShapePool &Shapes,
                          Program::Virtuals Calls, World::Arrays Length) {
  SmallVector<Program *, 3> All;
  Error Unfit = Error::success();
  auto Adapt = [&](Program &P) {
    if (Options.Adapt && P.Plays != Program::Assumption && !Unfit)
      Unfit = Options.Adapt(harnessOf(P));
  };
  for (const auto &[From, Entry] : Versions)
    All.push_back(&Programs.emplace_back(From, Entry, Program::Role(All.size()),
                                         Calls, Adapt));
  if (Unfit)
    return Unfit;
  lowerUnwinding(All);
  trackErrno(All);
  if (Error Failure = World::create(All, Shapes, Length).moveInto(Inputs))
    return Failure;
  Cases.emplace(Inputs, Options.Seed);
  for (Program &P : Programs) {
    Cases->learnConstants(P);
    P.lower(Inputs, Options.Exact, Shapes);
    if (P.Plays == Program::Assumption && !P.Sites.empty() && !P.Entry.Setup)
      return createStringError("an assumption cannot call '" +
                               P.Sites.front().Name +
                               "', which the file does not define");
    if (Error Failure = Runner::create(Inputs, P).moveInto(Runners[P.Plays]))
      return Failure;
  }
  const Program &Original = Programs[Program::Original];
  Report = {Original.Entry.Name + Original.Entry.Signature};
  Report.Assumptions = Options.Assumptions;
  append_range(Report.Assumptions,
               listAssumptions(Inputs, Original, Programs[Program::Other],
                               Options.Exact));
  Runs.emplace(Inputs, *Cases, *Runners[0], *Runners[1], Runners[2].get(),
               Options.Exact);
  Runs->IsLenient = Options.Lenient;
  Runs->Explains = Options.Goal != VerifyOptions::Effort::Screen;
  Runs->ExcusesOverlap = Options.OtherAssumesNoOverlap;
  // Only symflat's own output assumes that, and it has the whole contract.
  Runs->ExcusesMinimum = Options.OtherAssumesNoOverlap && !Options.Exact;
  return Error::success();
}

bool Comparison::sample(unsigned Rounds, double Share) {
  Caller.announce("running");
  double Wanted =
      std::max(1.0, Options.Runs * SecondsPerRun) * std::min(Rounds, 2U);
  return Runs->sample(uint64_t(Rounds) * Options.Runs,
                      Deadline(std::clamp(Share * Limit.secondsLeft(),
                                          LeastSecondsForRuns, Wanted)));
}

ProofResult Comparison::attemptProof() {
  Deadline ForProof = Limit.part(ShareForProof);
  auto Suspect = [&](const Case &Hint) {
    return Runs->searchNear(Hint, RunsPerSuspect,
                            ForProof.within(SecondsPerSuspect));
  };
  // Random inputs may all have missed a narrow assumption, or an outside call
  // that findHarmfulCall has to try.
  const bool CallsOutside =
      any_of(Programs[0].Sites, std::mem_fn(&OutsideCall::Remembers));
  std::optional<Deadline> ForWitnesses;
  auto HasEnough = [&] {
    return Runs->compared() &&
           (!CallsOutside || Runs->hasReachedAllBranches() ||
            (ForWitnesses && ForWitnesses->passed()));
  };
  auto Witness = [&](const Case &Input) {
    if (!ForWitnesses)
      ForWitnesses.emplace(SecondsForWitnesses);
    return Runs->searchNear(Input, 0, ForProof) || HasEnough();
  };
  auto Announce = [&](const Twine &Phase) { Caller.announce(Phase); };
  ProofTask Task{Inputs,
                 Programs[Program::Original],
                 Programs[Program::Other],
                 Programs.size() > 2 ? &Programs[Program::Assumption] : nullptr,
                 Options.Exact,
                 Options.LoopBound,
                 ForProof,
                 Suspect,
                 {},
                 Announce};
  if (!HasEnough())
    Task.Witness = Witness;
  ProofResult Proof = check::prove(Task);
  if (Proof.Obstacle.empty() && CallsOutside)
    if (std::optional<std::string> Doubt = Runs->findHarmfulCall(Limit))
      return {"no proof, as " + *Doubt};
  if (Proof.Obstacle.empty() && !Proof.IsByInduction && !Options.Lenient) {
    Task.Limit = ForProof.within(SecondsForSharing);
    Untried = proveWithSharing(
        Task, Proof.Conflicts, [&](const Case &Hint, const Sharing &Ways) {
          return Runs->searchNear(Hint, Ways, Task.Limit);
        });
  }
  return Proof;
}

void Comparison::prove() {
  if (Runs->hasExcused())
    return;
  // This stands if the solver crashes or hangs.
  Report.Reason = "no proof, as the solver did not finish";
  Runs->report(Report, Limit);
  Caller.publish(Report);

  ProofResult Proof = attemptProof();
  Report.Result = Proof.Obstacle.empty() ? Verdict::Proved : Verdict::Tested;
  Report.Reason = Proof.Obstacle;
  Report.Paths = Proof.Paths;
  Report.LoopBound = Proof.LoopBound;
  append_range(Report.Assumptions, Proof.Assumes);
}

Error Comparison::conclude() {
  if (!Runs->found() && Runs->compared() && !Inputs.Seed &&
      Options.Goal == VerifyOptions::Effort::Prove) {
    Runs->tryOverlap(Limit);
    if (!Untried || !Untried->empty())
      Runs->trySharedNodes(Limit);
    if (!Runs->found())
      append_range(
          Report.Assumptions,
          ruleOut(Inputs, Runs->Harmful, Untried.value_or(std::set<Alias>())));
  }
  if (!Runs->found() && !Runs->hasExcused()) {
    Runs->report(Report, Limit);
    return Error::success();
  }
  {
    Reprieve ToTheEnd(SecondsToReport);
    Caller.announce("shrinking a counterexample");
    Runs->report(Report, Limit);
    Caller.publish(Report);
  }
  return Report.Difference ? Runs->locate(*Report.Difference)
                           : Error::success();
}

Error Comparison::decide() {
  if (!Options.Setup.empty()) {
    sample(10, ShareForLaterRuns);
    Report.Reason =
        "no proof for inputs that '" + Options.Setup + "' does not make";
  } else if (!sample(1, ShareForRuns) &&
             Options.Goal == VerifyOptions::Effort::Prove) {
    prove();
    if (Report.Result != Verdict::Proved)
      sample(10, Runs->compared() ? ShareForLaterRuns : ShareForRuns);
  }
  return conclude();
}

bool Comparison::missesLongArrays() const {
  auto IsPartial = [](const Coverage &Of) { return Of.Reached != Of.Total; };
  return (!Report.Compared || (Report.Result == Verdict::Tested &&
                               (IsPartial(Report.OriginalCoverage) ||
                                IsPartial(Report.OtherCoverage)))) &&
         any_of(Report.Skips, [](const Skipped &Skip) {
           return StringRef(Skip.Reason).ends_with(ShortArrayReason);
         });
}

Error compareVersions(ArrayRef<Version> Versions, ShapePool &Shapes,
                      const VerifyOptions &Options, Parent &Caller) {
  using enum Program::Virtuals;
  using enum World::Arrays;
  Deadline Limit(Options.TimeLimit);
  Comparison Main(Options, Limit, Caller);
  if (Error Failure = Main.prepare(Versions, Shapes, Outside, Short))
    return Failure;
  if (Error Failure = Main.decide())
    return Failure;
  Caller.publish(Main.Report);

  // Has other inputs run, and \returns whether they settle the verdict.
  auto Retry = [&](Program::Virtuals Calls, World::Arrays Length) {
    Comparison Again(Options, Limit, Caller);
    if (errorToBool(Again.prepare(Versions, Shapes, Calls, Length)))
      return false;
    bool IsFirst = !Main.Report.Compared && Calls == Outside;
    if (IsFirst ? errorToBool(Again.decide()) || !Again.Report.Compared
                : !Again.sample(1, ShareForLaterRuns) ||
                      errorToBool(Again.conclude()))
      return false;
    Caller.publish(Again.Report);
    return true;
  };
  if (Main.missesLongArrays() && Retry(Outside, Long))
    return Error::success();
  // An object may be of just its declared class, and call the file's own code.
  if (Main.Report.Result == Verdict::Tested && Main.missesVirtuals())
    Retry(Own, Short);
  return Error::success();
}

} // namespace symflat::check
