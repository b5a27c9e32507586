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
//===----------------------------------------------------------------------===//

#include "Proof/Prover.h"
#include "Proof/Executor.h"

#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace symflat::check {

/// After so many paths without a proof, the search for a difference ends too.
static constexpr unsigned MostFailures = 12;
/// The other version may loop this many times as often as the original.
static constexpr unsigned OtherBoundFactor = 8;
/// When to try merging paths, and for what share of the time that is left.
static constexpr uint64_t PathsBeforeMerging = 200;
static constexpr double ShareForMerging = 1.0 / 3;
/// For how many choices of the compared pointers that are equal there are
/// proofs.
static constexpr size_t MostAliasings = 32;

namespace {

/// One attempt at all the paths within a loop bound.
class Attempt {
public:
  Attempt(const ProofTask &Task, Symbols &S, unsigned Bound, bool Merges)
      : Task(Task), S(S), Search(S.L, Task.Limit, Merges), Bound(Bound) {}

  /// Follows one path. \returns whether to go on with another.
  bool step() {
    followPath();
    return Failures < MostFailures && Search.advance();
  }

  std::string Obstacle;
  uint64_t Proved = 0;
  /// Whether some inputs need more iterations than the bound allows.
  bool Cut = false;
  /// Whether an input has shown a difference.
  bool Refuted = false;

private:
  bool reachesEnd(Executor &Version, Ending &How);
  void followPath();
  z3::expr agree(const Sight &A, const Sight &B);
  bool offer(const z3::expr &Condition);
  void fail(const z3::expr &Condition, const Twine &Why);

  const ProofTask &Task;
  Symbols &S;
  Paths Search;
  FloatMemo Memo;
  unsigned Bound;
  unsigned Failures = 0;
  bool Witnessed = false;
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

z3::expr Attempt::agree(const Sight &A, const Sight &B) {
  if (A.Mark != B.Mark || (A.Value && !B.Value))
    return S.L.truth(false);
  if (!A.Value)
    return S.L.truth(true);
  const auto *X = std::get_if<Real>(&*A.Value);
  const auto *Y = std::get_if<Real>(&*B.Value);
  if (!X && !Y)
    return S.Ints.equal(std::get<Sum>(*A.Value), std::get<Sum>(*B.Value));
  if (!X || !Y || X->Type != Y->Type)
    return S.L.truth(false);
  return S.Reals.same(*X, *Y, Task.Exact || A.FeedsBack);
}

/// Runs the original or the assumption. \returns whether the path goes on.
bool Attempt::reachesEnd(Executor &Version, Ending &How) {
  PathEnd End = Version.run();
  How = End.How;
  if (How == Ending::Unmodelled || How == Ending::Threw)
    fail(S.L.truth(true), "the original " + End.Why);
  else if (How == Ending::Endless && !Cut)
    Cut = Search.find(S.L.truth(true)).Possible;
  return Outcome{How}.finished();
}

void Attempt::followPath() {
  Ending How = Ending::Returned;
  if (Task.Assumption) {
    Executor Assumption(Task.Inputs, *Task.Assumption, S, Search, Memo, Bound);
    if (!reachesEnd(Assumption, How))
      return;
  }
  Executor Original(Task.Inputs, Task.Original, S, Search, Memo, Bound);
  if (!reachesEnd(Original, How))
    return;
  Executor Other(Task.Inputs, Task.Other, S, Search, Memo,
                 SaturatingMultiply(std::max(Bound, 2U), OtherBoundFactor));
  if (PathEnd End = Other.run(); End.How != How)
    return fail(S.L.truth(true),
                "the other version " + (End.Why.empty() ? "returns" : End.Why));

  z3::expr Agree =
      S.L.both(Other.Obligation,
               S.L.truth(Original.Sights.size() == Other.Sights.size()));
  for (auto [A, B] : zip(Original.Sights, Other.Sights))
    Agree = S.L.both(Agree, agree(A, B));
  unsigned Before = Failures;
  fail(S.L.negation(Agree),
       "on some path the two compute in ways that are not known to agree");
  Proved += Failures == Before;
  if (Task.Witness && !Witnessed)
    Witnessed = any_of(
        Search.find(S.L.truth(true)).Models,
        [&](const z3::model &Model) { return Task.Witness(S.inputOf(Model)); });
}

/// \returns a proof for all inputs, a refutation, or else nothing.
static std::optional<ProofResult> proveMerged(ProofTask Task) {
  Task.Limit = Task.Limit.part(ShareForMerging);
  unsigned Revision = Task.Inputs.Revision;
  Symbols S(Task.Inputs);
  Attempt Merged(Task, S, Task.LoopBound, /*Merges=*/true);
  try {
    bool GoesOn = true;
    while (GoesOn && Merged.Obstacle.empty() && !Merged.Cut)
      GoesOn = Merged.step();
  } catch (const OutOfTime &) {
    return std::nullopt;
  } catch (const PathEnd &) {
    return std::nullopt;
  } catch (const z3::exception &) {
    return std::nullopt;
  }
  if (Merged.Refuted || (Merged.Obstacle.empty() && !Merged.Cut &&
                         Merged.Proved && Revision == Task.Inputs.Revision))
    return ProofResult{Merged.Obstacle, Merged.Proved};
  return std::nullopt;
}

static void deepen(const ProofTask &Task, ProofResult &Result) {
  Symbols S(Task.Inputs);
  uint64_t Followed = 0;
  for (unsigned Bound = std::min(1U, Task.LoopBound);;) {
    unsigned Revision = Task.Inputs.Revision;
    Attempt Current(Task, S, Bound, /*Merges=*/false);
    do {
      if (Followed++ != PathsBeforeMerging)
        continue;
      if (std::optional<ProofResult> Settled = proveMerged(Task)) {
        Result = *Settled;
        return;
      }
    } while (Current.step());
    // A static local has turned out to matter, so it must be compared too.
    if (Revision != Task.Inputs.Revision) {
      Result = {};
      continue;
    }
    Result.Obstacle = Current.Obstacle;
    if (!Result.Obstacle.empty())
      return;
    Result.Paths = Current.Proved;
    Result.LoopBound.reset();
    if (!Current.Cut)
      return;
    if (Current.Proved)
      Result.LoopBound = Bound;
    if (Bound == Task.LoopBound) {
      Result.Obstacle = Result.LoopBound
                            ? "a loop or a recursion can run for longer"
                            : "every path needs more than " +
                                  std::to_string(Bound) + " loop iterations";
      return;
    }
    Bound = std::min(SaturatingMultiply(Bound, 2U), Task.LoopBound);
  }
}

/// Proves the versions equal with all objects apart, and then for each way in
/// which the pointers that they compare can be equal.
static void coverAliases(const ProofTask &Task, ProofResult &Result) {
  World &Inputs = Task.Inputs;
  std::vector<std::vector<Alias>> Choices(1);
  uint64_t Paths = 0;
  unsigned Revision = Inputs.Revision;
  for (size_t Next = 0; Next != Choices.size(); ++Next) {
    Inputs.Aliased = Choices[Next];
    Inputs.RecentAliases.clear();
    Result = {};
    deepen(Task, Result);
    for (const Alias &Met : Inputs.RecentAliases) {
      std::vector<Alias> More = Inputs.Aliased;
      if (any_of(More,
                 [&](const Alias &A) { return A.Pointer == Met.Pointer; }))
        continue;
      More.insert(lower_bound(More, Met), Met);
      if (!is_contained(Choices, More))
        Choices.push_back(std::move(More));
    }
    if (Result.Obstacle.empty() && Choices.size() > MostAliasings)
      Result.Obstacle = "the code compares too many pointers that may be equal";
    if (!Result.Obstacle.empty())
      return;
    // The earlier proofs left out a static local that has turned out to matter.
    if (std::exchange(Revision, Inputs.Revision) != Inputs.Revision && Next)
      return coverAliases(Task, Result);
    Paths += Result.Paths;
  }
  Result.Paths = Paths;
  if (!Paths)
    Result.Obstacle = "no path of the original is defined";
}

ProofResult prove(const ProofTask &Task) {
  ProofResult Result;
  try {
    coverAliases(Task, Result);
  } catch (const OutOfTime &) {
    Result.Obstacle = "the time limit ran out";
  } catch (const PathEnd &End) {
    Result.Obstacle = "the code " + End.Why;
  } catch (const z3::exception &Failure) {
    Result.Obstacle = std::string("the solver failed: ") + Failure.msg();
  }
  // A bound for some choices of equal pointers is none for the function.
  if (!Task.Inputs.Aliases.empty())
    Result.LoopBound.reset();
  if (!Task.Inputs.Doubt.empty())
    Result = {Task.Inputs.Doubt};
  if (Result.LoopBound)
    Result.Obstacle = formatv(
        "proved only up to {0} loop iteration{1}, as {2}", *Result.LoopBound,
        *Result.LoopBound == 1 ? "" : "s", Result.Obstacle);
  else if (!Result.Obstacle.empty())
    Result.Obstacle.insert(0, "no proof, as ");
  return Result;
}

} // namespace symflat::check
