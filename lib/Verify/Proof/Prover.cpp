//===- Prover.cpp - Showing that two programs agree on all inputs ---------===//
//
// For each path through the original, and each path through the other version
// that the same inputs can take, the solver must rule out that the two show
// different things or that the other is undefined.
//
// On one path most terms are the same in both versions, so the questions are
// easy and the models are realistic. If the paths turn out to be many, a second
// attempt merges them, which leaves few questions but harder ones.
//
// If a path outgrows the bound on loops or the memory provided, induction is
// tried. Where that fails, the bound is raised for as long as time allows.
//
//===----------------------------------------------------------------------===//

#include "Proof/Prover.h"
#include "Proof/Executor.h"
#include "Proof/Induction.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace symflat::check {

/// After so many paths without a proof, the search for a difference ends too.
static constexpr unsigned MostFailures = 12;
/// The other version may loop this many times as often as the original.
static constexpr unsigned OtherBoundFactor = 8;
/// Merging is tried after so many paths, once there seem to be more than the
/// second number in all, for a share of the time that is left.
static constexpr uint64_t PathsBeforeMerging = 200;
static constexpr double ManyPaths = 3000;
static constexpr double ShareForMerging = 1.0 / 3;
static constexpr double ShareForInduction = 0.6;
/// How many rounds of a fixed count are followed before induction is tried.
static constexpr unsigned ShortFixedCount = 16;
/// With arrays of length n, a loop may go round this many times n + 1.
static constexpr unsigned RoundsPerElement = 8;
/// For how many choices of the compared pointers that are equal there are
/// proofs.
static constexpr size_t MostAliasings = 32;

namespace {

/// Which inputs an attempt is about.
struct Extent {
  RoundLimits Most;
  /// Integer inputs, by slot, that are at most Length.
  std::set<unsigned> Lengths = {};
  unsigned Length = 0;
};

/// One attempt at all the paths within an extent.
class Attempt {
public:
  Attempt(const ProofTask &Task, Symbols &S, Extent Within, bool Merges)
      : Task(Task), S(S), Search(S.L, Task.Limit, Merges),
        On{Task.Inputs, S, Search}, Within(std::move(Within)) {}

  /// Follows one path. \returns whether to go on with another.
  bool step() {
    followPath();
    return Failures < MostFailures && Search.advance();
  }

  /// Follows further paths only for the sake of ProofTask::Witness.
  void findWitnesses();

  std::string Obstacle;
  uint64_t Proved = 0;
  /// Whether some inputs need more iterations than the bound allows.
  bool Cut = false;
  /// Whether some do what cannot be followed, such as leave the memory
  /// provided.
  bool Lost = false;
  /// Whether an input has shown a difference.
  bool Refuted = false;
  double progress() const { return Search.progress(); }
  const std::set<unsigned> &limits() const { return On.Limits; }

private:
  bool isFinished(const PathEnd &End);
  void limitLengths();
  void followPath();
  bool offer(const z3::expr &Condition);
  void fail(const z3::expr &Condition, const Twine &Why);

  const ProofTask &Task;
  Symbols &S;
  Paths Search;
  Stage On;
  Extent Within;
  unsigned Failures = 0;
  bool Witnessed = false;
};

class Prover {
public:
  explicit Prover(const ProofTask &Task) : Task(Task) {}

  /// Proves the versions equal with all objects apart, and then for each way in
  /// which the pointers that they compare can be equal.
  void coverAliases();

  ProofResult Result;

private:
  enum class Progress { Finished, Settled, Restart };

  void deepen();
  Progress exhaust(Attempt &Current);
  bool proveMerged();
  bool induce();
  Extent extentFor(unsigned Bound) const;

  const ProofTask &Task;
  uint64_t Followed = 0;
  bool TriedMerging = false;
  /// Once induction has been tried, why it failed.
  std::optional<std::string> NoInduction;
  /// The inputs that seem to be the lengths of arrays.
  std::set<unsigned> Lengths;
  bool BoundsLengths = true;
};

} // namespace

/// Has the inputs tried on which \p Condition may hold. \returns whether there
/// may be any.
bool Attempt::offer(const z3::expr &Condition) {
  Paths::Answer Found = Search.find(Condition);
  for (const z3::model &Model : Found.Models)
    if (Failures < MostFailures && Task.Suspect(S.inputOf(Model))) {
      Obstacle = "they differ";
      Refuted = true;
      Failures = MostFailures;
    }
  return Found.Possible;
}

/// Gives up the proof, unless \p Condition is impossible on this path.
void Attempt::fail(const z3::expr &Condition, const Twine &Why) {
  if (!offer(Condition))
    return;
  ++Failures;
  if (Obstacle.empty())
    Obstacle = Why.str();
}

/// Takes the end of the original or the assumption. \returns whether the path
/// goes on.
bool Attempt::isFinished(const PathEnd &End) {
  Ending How = End.How;
  unsigned Before = Failures;
  if (How == Ending::Unmodelled || How == Ending::Threw)
    fail(S.L.truth(true), "the original " + End.Why);
  else if (How == Ending::Endless && !Cut)
    Cut = Search.find(S.L.truth(true), /*Realistic=*/false).Possible;
  Lost |= How == Ending::Unmodelled && Failures != Before;
  return Outcome{How}.finished();
}

void Attempt::limitLengths() {
  for (unsigned Index : Within.Lengths) {
    const Slot &In = Task.Inputs.Slots[Index];
    Sum Value =
        std::get<Sum>(S.initial(regionOf(In.At)).at(offsetOf(In.At)).Value);
    Search.assume(
        S.Ints.less(S.Ints.wrap(Value, 8 * In.Type->Size, In.Type->Signed),
                    Within.Length + 1));
  }
}

void Attempt::followPath() {
  limitLengths();
  if (Task.Assumption &&
      !isFinished(Executor(On, *Task.Assumption, Within.Most).run()))
    return;
  Executor Original(On, Task.Original, Within.Most);
  PathEnd Expected = Original.run();
  if (!isFinished(Expected))
    return;
  Executor Other(
      On, Task.Other,
      {SaturatingMultiply(std::max(Within.Most.Open, 2U), OtherBoundFactor),
       UINT_MAX});
  PathEnd End = Other.run();
  if (End.How == Expected.How) {
    if (std::optional<PathEnd> Early = Original.showResults(Other)) {
      isFinished(*Early);
      return;
    }
    End = Other.showResults(Original).value_or(End);
  }
  if (End.How != Expected.How) {
    Lost |= End.How == Ending::Unmodelled;
    return fail(S.L.truth(true),
                "the other version " + (End.Why.empty() ? "returns" : End.Why));
  }

  z3::expr Agree = agreement(S, Original, Other, Task.Exact);
  unsigned Before = Failures;
  fail(S.L.negation(Agree),
       "on some path the two compute in ways that are not known to agree");
  Proved += Failures == Before;
  if (Task.Witness && !Witnessed)
    Witnessed = any_of(
        Search.find(S.L.truth(true)).Models,
        [&](const z3::model &Model) { return Task.Witness(S.inputOf(Model)); });
}

void Attempt::findWitnesses() try {
  for (bool GoesOn = true; GoesOn && Task.Witness && !Witnessed;)
    GoesOn = step();
} catch (const OutOfTime &) { // NOLINT(bugprone-empty-catch): the proof stands.
}

/// \returns whether Result is a proof for all inputs, or a refutation.
bool Prover::proveMerged() {
  Task.Announce("proving with merged paths");
  ProofTask Part = Task;
  Part.Limit = Task.Limit.part(ShareForMerging);
  unsigned Revision = Task.Inputs.Revision;
  Symbols S(Task.Inputs);
  Attempt Merged(Part, S, {{Task.LoopBound, UINT_MAX}}, /*Merges=*/true);
  try {
    bool GoesOn = true;
    while (GoesOn && Merged.Obstacle.empty() && !Merged.Cut)
      GoesOn = Merged.step();
  } catch (const OutOfTime &) {
    return false;
  } catch (const PathEnd &) {
    return false;
  } catch (const z3::exception &) {
    return false;
  }
  if (!Merged.Refuted && (!Merged.Obstacle.empty() || Merged.Cut ||
                          !Merged.Proved || Revision != Task.Inputs.Revision))
    return false;
  Result = {Merged.Obstacle, Merged.Proved};
  return true;
}

/// \returns whether Result is a proof for all inputs.
bool Prover::induce() {
  Task.Announce("proving by induction");
  ProofTask Part = Task;
  Part.Limit = Task.Limit.part(ShareForInduction);
  ProofResult Found = proveByInduction(Part);
  NoInduction = Found.Obstacle;
  if (Found.Obstacle.empty())
    Result = std::move(Found);
  return NoInduction->empty();
}

/// Follows all the paths of \p Current, unless another method gets there first.
Prover::Progress Prover::exhaust(Attempt &Current) {
  for (bool GoesOn = true; GoesOn;) {
    Followed += !TriedMerging;
    bool AreMany = !TriedMerging && Followed > PathsBeforeMerging &&
                   double(Followed) > ManyPaths * Current.progress();
    TriedMerging |= AreMany;
    if (AreMany && Lengths.empty() && proveMerged())
      return Progress::Settled;
    GoesOn = Current.step();
    bool NeedsInduction = Current.Cut || Current.Lost ||
                          (AreMany && !Task.Original.Repeats.empty() &&
                           !Task.Other.Repeats.empty());
    if (NoInduction || Current.Refuted || !NeedsInduction)
      continue;
    if (induce()) {
      if (GoesOn)
        Current.findWitnesses();
      return Progress::Settled;
    }
    // Longer fixed counts are followed from now on.
    if (Current.Cut)
      return Progress::Restart;
  }
  return Progress::Finished;
}

Extent Prover::extentFor(unsigned Bound) const {
  unsigned Fixed = NoInduction ? UINT_MAX : ShortFixedCount;
  if (Lengths.empty())
    return {{Bound, Fixed}};
  return {
      {SaturatingMultiplyAdd(Bound, RoundsPerElement, RoundsPerElement), Fixed},
      Lengths,
      Bound};
}

void Prover::deepen() {
  World &Inputs = Task.Inputs;
  Symbols S(Inputs);
  Followed = 0;
  TriedMerging = false;
  BoundsLengths &= any_of(Inputs.Slots, [&](const Slot &In) {
    return In.Target && Inputs.isIndexed(*In.Type);
  });
  for (unsigned Bound = std::min(1U, Task.LoopBound);;) {
    Task.Announce(NoInduction ? "proving up to " + Twine(Bound) : "proving");
    unsigned Revision = Inputs.Revision;
    Attempt Current(Task, S, extentFor(Bound), /*Merges=*/false);
    Progress Made = exhaust(Current);
    if (Made == Progress::Settled)
      return;
    // Bounding the lengths is tried for as long as it bounds the loops.
    if (Current.Cut && BoundsLengths && !Result.LoopBound) {
      size_t Before = Lengths.size();
      Lengths.insert(Current.limits().begin(), Current.limits().end());
      if (Lengths.size() != Before)
        continue;
      BoundsLengths = false;
      Lengths.clear();
      if (Before)
        continue;
    }
    // A static local has turned out to matter, so it must be compared too.
    if (Made == Progress::Restart || Revision != Inputs.Revision) {
      Result = {};
      continue;
    }
    Result.Obstacle = Current.Obstacle;
    if (Current.Cut && !Lengths.empty())
      Result.Obstacle = *NoInduction;
    if (!Result.Obstacle.empty())
      return;
    Result = {.Paths = Current.Proved};
    if (!Current.Cut && Lengths.empty())
      return;
    if (Current.Proved)
      Result.LoopBound = Bound;
    for (unsigned Index : Lengths)
      Result.Lengths.push_back(Inputs.nameAt(Inputs.Slots[Index].At));
    if (Bound == Task.LoopBound) {
      Result.Obstacle = *NoInduction;
      return;
    }
    Bound =
        std::min(Bound < 4 && !Lengths.empty() ? Bound + 1
                                               : SaturatingMultiply(Bound, 2U),
                 Task.LoopBound);
  }
}

void Prover::coverAliases() {
  World &Inputs = Task.Inputs;
  std::vector<std::vector<Alias>> Choices = {Task.Given};
  sort(Choices.front());
  Inputs.Conflicts.clear();
  uint64_t Paths = 0;
  unsigned Revision = Inputs.Revision;
  for (size_t Next = 0; Next != Choices.size(); ++Next) {
    Inputs.Aliased = Choices[Next];
    Inputs.RecentAliases.clear();
    Result = {};
    deepen();
    // Induction has covered all the choices.
    if (NoInduction == "")
      return;
    for (const Alias &Met : Inputs.RecentAliases) {
      std::vector<Alias> More = Inputs.Aliased;
      if (any_of(More,
                 [&](const Alias &A) { return A.Pointer == Met.Pointer; }))
        continue;
      More.insert(lower_bound(More, Met), Met);
      if (!is_contained(Choices, More))
        Choices.push_back(std::move(More));
    }
    if (Result.Obstacle.empty() && Choices.size() > MostAliasings) {
      if (!NoInduction && induce())
        return;
      Result.Obstacle = "the code compares too many pointers that may be equal";
    }
    if (!Result.Obstacle.empty())
      return;
    // The earlier proofs left out a static local that has turned out to matter.
    if (std::exchange(Revision, Inputs.Revision) != Inputs.Revision && Next)
      return coverAliases();
    Paths += Result.Paths;
  }
  Result.Paths = Paths;
  Result.Conflicts = std::move(Inputs.Conflicts);
  if (!Paths && Task.Given.empty())
    Result.Obstacle = "no path of the original is defined";
}

static std::string describeBound(const ProofResult &Result) {
  if (!Result.Lengths.empty())
    return formatv("for '{0}' up to {1}", join(Result.Lengths, "' and '"),
                   *Result.LoopBound);
  return formatv("up to {0} loop iteration{1}", *Result.LoopBound,
                 *Result.LoopBound == 1 ? "" : "s");
}

ProofResult prove(const ProofTask &Task) {
  Prover Work(Task);
  ProofResult &Result = Work.Result;
  try {
    Work.coverAliases();
  } catch (const OutOfTime &) {
    Result.Obstacle = "the time limit ran out";
  } catch (const PathEnd &End) {
    Result.Obstacle = "the code " + End.Why;
  } catch (const z3::exception &Failure) {
    Result.Obstacle = Task.Limit.passed()
                          ? "the time limit ran out"
                          : std::string("the solver failed: ") + Failure.msg();
  }
  // A bound for some choices of equal pointers is none for the function.
  if (!Task.Inputs.Aliases.empty())
    Result.LoopBound.reset();
  if (!Task.Inputs.Doubt.empty())
    Result = {Task.Inputs.Doubt};
  if (Result.LoopBound)
    Result.Obstacle =
        "proved only " + describeBound(Result) + ", as " + Result.Obstacle;
  else if (!Result.Obstacle.empty())
    Result.Obstacle.insert(0, "no proof, as ");
  return Result;
}

} // namespace symflat::check
