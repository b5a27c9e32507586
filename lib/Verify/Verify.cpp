//===- Verify.cpp - Do two versions of a function agree? ------------------===//

#include "symflat/Verify/Verify.h"
#include "Child.h"
#include "Proof/Prover.h"
#include "Run/Differential.h"

#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace symflat::check;

namespace symflat {

static constexpr unsigned RunsPerSuspect = 4'000;
static constexpr double SecondsPerSuspect = 0.25;
/// On a slow function, the runs before the proof end after about this long for
/// each that was asked for, and those after it after twice that.
static constexpr double SecondsPerRun = 50e-6;
/// What the child process gets beyond the time limit of the proof.
static constexpr double SecondsToSpare = 30;
/// What the solver gets beyond it.
static constexpr double SecondsToReturn = 2;

static constexpr StringLiteral SolverStuck =
    "no proof, as the solver did not finish";

static double samplingSeconds(const VerifyOptions &Options) {
  return std::max(1.0, Options.Runs * SecondsPerRun);
}

static Error noInputError(const VerifyReport &Report) {
  return createStringError(
      "cannot compare '" + Report.Function + "' on any input" +
      (Report.Skips.empty() ? "" : ": mostly " + Report.Skips.front().Reason));
}

static ProofResult attemptProof(World &Inputs, ArrayRef<Program *> Programs,
                                const VerifyOptions &Options,
                                Differential &Runs) {
  auto Suspect = [&](const Case &Hint) {
    return Runs.searchNear(Hint, RunsPerSuspect, Deadline(SecondsPerSuspect));
  };
  auto Witness = [&](const Case &Input) {
    Runs.tryCase(Input);
    return Runs.compared() > 0;
  };
  ProofTask Task{Inputs,
                 *Programs[Program::Original],
                 *Programs[Program::Other],
                 Programs.size() > 2 ? Programs[Program::Assumption] : nullptr,
                 Options.Exact,
                 Options.LoopBound,
                 Deadline(Options.TimeLimit),
                 Suspect};
  // Random inputs may all have missed a narrow assumption.
  if (!Runs.compared())
    Task.Witness = Witness;
  Watchdog InCaseTheSolverHangs(Options.TimeLimit + SecondsToReturn);
  return prove(Task);
}

/// \p Programs are the original, the other and, if any, the assumption.
static Error comparePrograms(ArrayRef<Program *> Programs, ShapePool &Shapes,
                             const VerifyOptions &Options, Publisher Publish) {
  lowerUnwinding(Programs);
  trackErrno(Programs);
  Expected<World> Inputs = World::create(Programs, Shapes);
  if (!Inputs)
    return Inputs.takeError();
  Sampler Cases(*Inputs, Options.Seed);
  std::unique_ptr<Runner> Runners[3];
  for (Program *P : Programs) {
    Cases.learnConstants(*P);
    P->lower(*Inputs, Options.Exact, Shapes);
    if (P->Plays == Program::Assumption && !P->Sites.empty())
      return createStringError("an assumption cannot call '" +
                               P->Sites.front().Name +
                               "', which the file does not define");
    if (Error Failure = Runner::create(*Inputs, *P).moveInto(Runners[P->Plays]))
      return Failure;
  }
  const Program &Original = *Programs[Program::Original];
  VerifyReport Report{Original.Entry.Name + Original.Entry.Signature};
  Report.Assumptions = Options.Assumptions;
  append_range(Report.Assumptions,
               listAssumptions(*Inputs, Original, *Programs[Program::Other],
                               Options.Exact));

  Differential Runs(*Inputs, Cases, *Runners[0], *Runners[1], Runners[2].get(),
                    Options.Exact);
  Runs.ExcusesOverlap = Options.OtherAssumesNoOverlap;
  // Only symflat's own output assumes that, and it has the whole contract.
  Runs.ExcusesMinimum = Options.OtherAssumesNoOverlap && !Options.Exact;
  if (!Runs.sample(Options.Runs, Deadline(samplingSeconds(Options)))) {
    // This stands if the solver crashes or hangs.
    Report.Reason = SolverStuck;
    Runs.report(Report);
    if (Runs.compared())
      Publish(Report);

    ProofResult Proof = attemptProof(*Inputs, Programs, Options, Runs);
    if (Proof.Obstacle.empty() &&
        any_of(Original.Sites, std::mem_fn(&OutsideCall::Remembers)) &&
        Runs.findHarmfulIntrusion())
      Proof = {"no proof, as the two differ if an outside call uses an object "
               "of the caller's that it is not given"};
    Report.Result = Proof.Obstacle.empty() ? Verdict::Proved : Verdict::Tested;
    Report.Reason = Proof.Obstacle;
    Report.Paths = Proof.Paths;
    Report.LoopBound = Proof.LoopBound;
    if (Report.Result != Verdict::Proved)
      Runs.sample(10ULL * Options.Runs, Deadline(2 * samplingSeconds(Options)));
  }
  Runs.report(Report);
  // A proof about no input at all would say nothing.
  if (!Runs.compared())
    return noInputError(Report);
  if (!Runs.found())
    if (auto Names = Runs.findHarmfulOverlap())
      Report.Assumptions.push_back("'" + Names->first + "' and '" +
                                   Names->second +
                                   "' are not one object, for then the two "
                                   "versions differ");
  Publish(Report);
  return Error::success();
}

/// \p Units and \p Entries go by Program::Role. The assumption may be null.
static Expected<VerifyReport>
compareInChild(ArrayRef<Unit> Units, ArrayRef<const EntryPoint *> Entries,
               ShapePool &Shapes, const VerifyOptions &Options) {
  Expected<json::Value> Result = runInChild(
      Options.TimeLimit + 3 * samplingSeconds(Options) + SecondsToSpare,
      [&](Publisher Publish) {
        Program A(Units[0], *Entries[0], Program::Original);
        Program B(Units[1], *Entries[1], Program::Other);
        if (!Entries[2])
          return comparePrograms({&A, &B}, Shapes, Options, Publish);
        Program C(Units[2], *Entries[2], Program::Assumption);
        return comparePrograms({&A, &B, &C}, Shapes, Options, Publish);
      });
  if (!Result)
    return Result.takeError();
  VerifyReport Report;
  json::Path::Root Root;
  if (!fromJSON(*Result, Report, Root))
    return Root.getError();
  return Report;
}

static bool sameInterface(const EntryPoint &A, const EntryPoint &B) {
  return sameShape(*A.Result.Type, *B.Result.Type) &&
         std::equal(A.Parameters.begin(), A.Parameters.end(),
                    B.Parameters.begin(), B.Parameters.end(),
                    [](const Parameter &P, const Parameter &Q) {
                      return sameShape(*P.Type, *Q.Type);
                    });
}

/// The entry of \p Other that stands for \p Entry.
static Expected<const EntryPoint *>
findCounterpart(const EntryPoint &Entry, const Unit &Other, StringRef NewName) {
  const EntryPoint *Best = nullptr;
  auto Likeness = [&](const EntryPoint &E) {
    return std::pair(E.Signature == Entry.Signature,
                     E.Name == renamedEntry(Entry.Name, NewName));
  };
  for (const EntryPoint &Candidate : Other.Entries)
    if (sameInterface(Entry, Candidate) &&
        (!Best || Likeness(Candidate) > Likeness(*Best)))
      Best = &Candidate;
  if (Best)
    return Best;
  const EntryPoint &First = Other.Entries.front();
  return createStringError("the two versions differ in their parameter or "
                           "result types: '" +
                           Entry.Name + Entry.Signature + "' and '" +
                           First.Name + First.Signature + "'");
}

/// "a = b" compiles, and is true for other inputs than were meant. The body of
/// a lambda may assign.
static bool looksLikeAssignment(StringRef Assumption) {
  return !Assumption.contains('{') &&
         Regex("[^=<>!'\"]=[^=]").match(Assumption);
}

static Expected<std::vector<VerifyReport>>
verifyView(const Source &Original, const Source &Other,
           const VerifyOptions &Options) {
  for (const std::string &Assumption : Options.Assumptions)
    if (looksLikeAssignment(Assumption))
      return createStringError("the assumption '" + Assumption +
                               "' assigns; use '==' to compare");
  Arena Storage;
  Unit Units[3];
  if (Error Failure =
          compile(Original, Options.Entry, Storage).moveInto(Units[0]))
    return Failure;
  if (Error Failure =
          compile(Other, renamedEntry(Options.Entry, Options.OtherName),
                  Storage)
              .moveInto(Units[1]))
    return Failure;
  if (!Options.Assumptions.empty())
    if (Error Failure =
            compile(Original, Options.Entry, Storage, Options.Assumptions)
                .moveInto(Units[2]))
      return Failure;

  std::vector<VerifyReport> Reports;
  for (size_t Index = 0; Index != Units[0].Entries.size(); ++Index) {
    const EntryPoint &Entry = Units[0].Entries[Index];
    auto Counterpart = findCounterpart(Entry, Units[1], Options.OtherName);
    if (!Counterpart)
      return Counterpart.takeError();
    const EntryPoint *Entries[] = {
        &Entry, *Counterpart, Units[2].IR ? &Units[2].Entries[Index] : nullptr};
    auto Compare = [&](const VerifyOptions &With) {
      return compareInChild(Units, Entries, Storage.Shapes, With);
    };
    Expected<VerifyReport> Report = Compare(Options);
    // The runs that follow a failed proof were lost with the solver's process.
    if (Report && Report->Reason == SolverStuck) {
      VerifyOptions RunsAlone = Options;
      RunsAlone.TimeLimit = 0;
      Report = Compare(RunsAlone);
      if (Report && Report->Result == Verdict::Tested)
        Report->Reason = SolverStuck;
    }
    if (!Report)
      return Report.takeError();
    Reports.push_back(std::move(*Report));
  }
  return Reports;
}

Expected<std::vector<VerifyReport>> verify(const Source &Original,
                                           const Source &Other,
                                           const VerifyOptions &Options) {
  if (Original.Includers.size() < 2)
    return verifyView(Original, Other, Options);
  // Each includer of a header has its own macros and instantiations.
  std::vector<VerifyReport> All;
  std::string Problem;
  for (auto [First, Second] : zip_equal(Original.views(), Other.views())) {
    auto Reports = verifyView(First, Second, Options);
    if (Reports) {
      append_range(All, *Reports);
      continue;
    }
    Problem = toString(Reports.takeError());
    if (!StringRef(Problem).ends_with(NeverInstantiated))
      return createStringError(Problem);
  }
  if (All.empty())
    return createStringError(Problem);
  return All;
}

} // namespace symflat
