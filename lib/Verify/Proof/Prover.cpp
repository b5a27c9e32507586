//===- Prover.cpp - Showing that two programs agree on all inputs ---------===//
//
// For each path through the original, and each path through the other version
// that the same inputs can take, the solver must rule out that the two show
// different things or that the other is undefined.
//
//===----------------------------------------------------------------------===//

#include "Proof/Prover.h"
#include "Proof/Executor.h"

using namespace llvm;

namespace symflat::check {

/// After so many paths without a proof, the search for a difference ends too.
static constexpr unsigned MostFailures = 12;
/// The other version may loop this many times as often as the original.
static constexpr unsigned OtherBoundFactor = 8;

namespace {

/// One attempt at all the paths within a loop bound.
class Attempt {
public:
  Attempt(const ProofTask &Task, Symbols &S, unsigned Bound)
      : Task(Task), S(S), Search(S.L, Task.Limit), Bound(Bound) {}

  void explore();

  std::string Obstacle;
  uint64_t Proved = 0;
  /// Whether some inputs need more iterations than the bound allows.
  bool Cut = false;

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

void Attempt::explore() {
  do
    followPath();
  while (Failures < MostFailures && Search.advance());
}

static void deepen(const ProofTask &Task, ProofResult &Result) {
  Symbols S(Task.Inputs);
  for (unsigned Bound = std::min(1U, Task.LoopBound);;) {
    unsigned Revision = Task.Inputs.Revision;
    Attempt Current(Task, S, Bound);
    Current.explore();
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
    if (!Current.Cut) {
      if (!Current.Proved)
        Result.Obstacle = "no path of the original is defined";
      return;
    }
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

ProofResult prove(const ProofTask &Task) {
  ProofResult Result;
  try {
    deepen(Task, Result);
  } catch (const OutOfTime &) {
    Result.Obstacle = "the time limit ran out";
  } catch (const PathEnd &End) {
    Result.Obstacle = "the code " + End.Why;
  } catch (const z3::exception &Failure) {
    Result.Obstacle = std::string("the solver failed: ") + Failure.msg();
  }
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
