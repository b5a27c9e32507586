//===- Induction.cpp - Proving loops for any number of rounds -------------===//
//
// The two versions run in lock step. When both are about to enter a loop, that
// is a *cut*: they are put into any pair of states that the cut's invariant
// allows, and go on from there. A path that leaves both loops goes on to the
// end. One that comes back to both heads ends there, and must meet the
// invariant. If it does not, the invariant is weakened and all that follows the
// cut is done again.
//
// Recursion is cut alike, with one invariant for the calls and one for the
// returns. An inner call must meet the first, and is then replaced by the
// second. Godlin and Strichman call this regression verification.
//
// Since the rounds pair up, one version ends only if the other does.
//
//===----------------------------------------------------------------------===//

#include "Proof/Induction.h"
#include "Proof/Invariant.h"
#include "Proof/Maps.h"

#include "llvm/IR/DebugInfoMetadata.h"

#include <list>

using namespace llvm;

namespace symflat::check {

/// A loop without a partner is executed, as far as this allows.
static constexpr RoundLimits Unpaired = {.Open = 2, .Fixed = 64};
/// Beyond this, merging paths is the better use of the time.
static constexpr uint64_t MostUnrolledPaths = 400;

namespace {

/// How loops are chosen for cuts.
struct Strategy {
  /// Whether a loop that is a map is applied at once.
  bool AppliesMaps = false;
  /// Whether one that counts up to a constant is always executed.
  bool UnrollsFixed = false;
};

/// What all paths through a cut have in common.
struct Cut {
  /// The steps of the path before it.
  size_t Position;
  /// At the heads of the loops, or at the calls.
  Invariant Entering;
  std::optional<Invariant> Returning;
};

/// Thrown when the strategy has failed.
struct Failure {
  std::string Why;
};

/// Thrown when an invariant has changed.
struct Weakened {
  size_t Cut;
};

/// All the paths, by one strategy.
class LockStep {
public:
  LockStep(const ProofTask &Task, World &Inputs, Symbols &S, Strategy How)
      : Task(Task), S(S), Search(S.L, Task.Limit, /*Merges=*/false),
        On{Inputs, S, Search}, How(How) {}

  /// \returns the number of paths, or throws a Failure.
  uint64_t prove();

  /// What another strategy would have done otherwise.
  Strategy Untried;

private:
  class Path;

  const ProofTask &Task;
  Symbols &S;
  Paths Search;
  Stage On;
  Strategy How;
  ShapePool Shapes;
  /// In the order in which the current path meets them.
  std::deque<Cut> Cuts;
  SmallPtrSet<const LoopFacts *, 8> NoMaps;
};

class LockStep::Path {
public:
  explicit Path(LockStep &All)
      : All(All), S(All.S), Search(All.Search),
        Original(All.On, All.Task.Original, Unpaired),
        Other(All.On, All.Task.Other, Unpaired) {}

  /// \returns whether the original was defined.
  bool follow();

private:
  /// A cut that this path is within.
  struct Open {
    size_t Number;
    Both<const Value *> Where;
    Both<size_t> Depths;
    /// The latest states on this path that each invariant was assumed of.
    Both<State> Entered;
    std::optional<Both<State>> Returned = {};
  };
  /// Where a version has stopped: at its end, at the end of the round or call
  /// that a cut began, or else where a new cut could be.
  struct Stop {
    std::optional<PathEnd> End = {};
    Pause At = {};
    Open *Closes = nullptr;
    bool IsFixed = false;

    bool isOptional() const { return !End && !Closes; }
  };

  Stop advance(unsigned Side);
  std::optional<Stop> consider(unsigned Side, const Pause &At);
  Both<State> capture(const Both<Pause> &At);
  void cut(const Both<Pause> &At);
  void callAgain(Open &Outer, const Both<Pause> &At);
  void meet(Open &Within, bool Returning, const Both<Pause> &At);
  void demand(const z3::expr &Claim, const Twine &Otherwise);
  void demandAgreement();
  std::string describe(unsigned Side, const Stop &At) const;
  std::string newName() { return "any" + std::to_string(Names++); }

  LockStep &All;
  Symbols &S;
  Paths &Search;
  Executor Original;
  Executor Other;
  Versions Pair = {&Original, &Other};
  std::list<Open> Within;
  size_t CutsMet = 0;
  unsigned Names = 0;
};

} // namespace

void LockStep::Path::demand(const z3::expr &Claim, const Twine &Otherwise) {
  if (!Search.isReplaying() &&
      Search.find(S.L.negation(Claim), /*Realistic=*/false).Possible)
    throw Failure{Otherwise.str()};
}

void LockStep::Path::demandAgreement() {
  demand(agreement(S, Original, Other, All.Task.Exact),
         "no invariant was found that makes the two agree");
}

/// \returns nothing if the version is to go on.
std::optional<LockStep::Path::Stop> LockStep::Path::consider(unsigned Side,
                                                             const Pause &At) {
  Executor &Version = *Pair[Side];
  auto IsHere = [&](const Open &O) {
    return O.Where[Side] == At.Where && O.Depths[Side] == Version.depth();
  };
  if (At.Is == Pause::EntersRecursion)
    return Stop{.At = At};
  if (At.Is != Pause::EntersLoop) {
    if (auto Found = find_if(Within, IsHere); Found != Within.end())
      return Stop{.At = At, .Closes = &*Found};
    return std::nullopt;
  }
  // The loop was left, and is now begun anew.
  for (Open &Earlier : Within)
    if (IsHere(Earlier))
      Earlier.Where[Side] = nullptr;

  const LoopFacts &Loop =
      *Version.program().Repeats.loopAt(cast<BasicBlock>(At.Where));
  if (mayBeMap(Loop) && !All.NoMaps.contains(&Loop)) {
    All.Untried.AppliesMaps = true;
    try {
      if (All.How.AppliesMaps &&
          applyMap(All.On, Version, Loop, newName(), All.Shapes))
        return std::nullopt;
    } catch (const NotAMap &) {
      All.NoMaps.insert(&Loop);
      throw;
    }
  }
  std::optional<std::pair<Sum, Sum>> Test = Version.peek(Loop);
  bool IsFixed = Test && (Test->second - Test->first).isConstant();
  All.Untried.UnrollsFixed |= IsFixed;
  if (IsFixed && All.How.UnrollsFixed)
    return std::nullopt;
  return Stop{.At = At, .IsFixed = IsFixed};
}

LockStep::Path::Stop LockStep::Path::advance(unsigned Side) {
  try {
    while (true) {
      std::variant<Pause, PathEnd> Next = Pair[Side]->resume();
      if (auto *End = std::get_if<PathEnd>(&Next))
        return {*End};
      if (std::optional<Stop> Here = consider(Side, std::get<Pause>(Next)))
        return *Here;
    }
  } catch (const PathEnd &End) {
    return {End};
  }
}

Both<State> LockStep::Path::capture(const Both<Pause> &At) {
  return {State(Original, Original.carried(At[0]), All.Shapes),
          State(Other, Other.carried(At[1]), All.Shapes)};
}

void LockStep::Path::cut(const Both<Pause> &At) {
  demand(S.L.truth(Original.Sights.size() == Other.Sights.size()),
         "the two do not make their outside calls in step");
  bool IsLoop = At[0].Is == Pause::EntersLoop;
  Both<State> Start = capture(At);
  Both<const LoopFacts *> Loops = {};
  Both<std::optional<std::pair<Sum, Sum>>> Tests;
  for (unsigned Side = 0; IsLoop && Side != 2; ++Side) {
    Loops[Side] =
        Pair[Side]->program().Repeats.loopAt(cast<BasicBlock>(At[Side].Where));
    Tests[Side] = Pair[Side]->peek(*Loops[Side]);
  }
  if (CutsMet == All.Cuts.size()) {
    Cut &New = All.Cuts.emplace_back(
        Cut{Search.position(), Invariant(All.On, Pair, Start)});
    for (unsigned Side : {0, 1})
      if (Tests[Side])
        New.Entering.addLimit(Side, *Loops[Side], Tests[Side]->second);
    auto Blank = [&](unsigned Side) {
      std::vector<Carried> Result;
      if (Type *T = cast<Function>(At[Side].Where)->getReturnType();
          !T->isVoidTy())
        Result.push_back({T});
      return State(*Pair[Side], Result, All.Shapes);
    };
    if (!IsLoop)
      New.Returning.emplace(All.On, Pair, Both<State>{Blank(0), Blank(1)});
  }

  Invariant &Entering = All.Cuts[CutsMet].Entering;
  if (!Search.isReplaying())
    Entering.establish(Pair);
  Both<std::vector<Carried>> Any = Entering.assume(Pair, newName());
  for (unsigned Side : {0, 1})
    Pair[Side]->setCarried(At[Side], Any[Side]);
  Within.push_front({CutsMet++,
                     {At[0].Where, At[1].Where},
                     {Original.depth(), Other.depth()},
                     {State(Original, Any[0], All.Shapes),
                      State(Other, Any[1], All.Shapes)}});
}

void LockStep::Path::meet(Open &Outer, bool Returning, const Both<Pause> &At) {
  Both<State> Now = capture(At);
  if (Search.isReplaying() || !Search.isPossible(S.L.truth(true)))
    return;
  Cut &Made = All.Cuts[Outer.Number];
  if (Returning ? Made.Returning->weaken(
                      Pair, Now, Outer.Returned ? &*Outer.Returned : nullptr)
                : Made.Entering.weaken(Pair, Now, &Outer.Entered))
    throw Weakened{Outer.Number};
  demandAgreement();
}

void LockStep::Path::callAgain(Open &Outer, const Both<Pause> &At) {
  meet(Outer, /*Returning=*/false, At);
  Both<std::vector<Carried>> Any =
      All.Cuts[Outer.Number].Returning->assume(Pair, newName());
  Outer.Returned = {State(Original, Any[0], All.Shapes),
                    State(Other, Any[1], All.Shapes)};
  for (unsigned Side : {0, 1})
    Pair[Side]->skipCall(Any[Side]);
}

std::string LockStep::Path::describe(unsigned Side, const Stop &At) const {
  std::string Who = Side ? "the other version " : "the original ";
  if (At.End)
    return Who + (At.End->How == Ending::Returned ? "returns"
                  : At.End->How == Ending::Endless
                      ? "has a loop or a recursion without a partner"
                      : At.End->Why);
  if (At.At.Is == Pause::LeavesRecursion)
    return Who + "returns";
  return Who + "repeats the loop at " +
         Pair[Side]
             ->program()
             .Repeats.loopAt(cast<BasicBlock>(At.At.Where))
             ->Place;
}

bool LockStep::Path::follow() {
  Both<Stop> At;
  Both<bool> Moves = {true, true};
  while (true) {
    for (unsigned Side : {0, 1}) {
      if (Moves[Side])
        At[Side] = advance(Side);
      const std::optional<PathEnd> &End = At[0].End;
      if (End && !Outcome{End->How}.finished()) {
        if (!isExempt(End->How))
          demand(S.L.truth(false), describe(0, At[0]));
        return false;
      }
    }
    Both<Pause> Pauses = {At[0].At, At[1].At};
    Moves = {At[0].isOptional(), At[1].isOptional()};
    if (Moves[0] && Moves[1]) {
      auto Outer = find_if(Within, [&](const Open &O) {
        return O.Where == Both<const Value *>{Pauses[0].Where, Pauses[1].Where};
      });
      if (Pauses[0].Is != Pauses[1].Is)
        Moves = {Pauses[0].Is == Pause::EntersRecursion,
                 Pauses[1].Is == Pause::EntersRecursion};
      else if (At[0].IsFixed != At[1].IsFixed)
        Moves = {At[0].IsFixed, At[1].IsFixed};
      else if (Pauses[0].Is == Pause::EntersRecursion && Outer != Within.end())
        callAgain(*Outer, Pauses);
      else
        cut(Pauses);
    }
    if (Moves[0] || Moves[1])
      continue;

    if (At[0].Closes != At[1].Closes ||
        (At[0].End && At[0].End->How != At[1].End->How)) {
      bool IsStuck = At[1].End && !Outcome{At[1].End->How}.finished();
      demand(S.L.truth(false),
             IsStuck ? describe(1, At[1])
                     : describe(0, At[0]) + " when " + describe(1, At[1]));
      return false;
    }
    if (At[0].End) {
      for (unsigned Side : {0, 1})
        if (std::optional<PathEnd> Early =
                Pair[Side]->showResults(*Pair[!Side])) {
          demand(S.L.truth(false), describe(Side, {Early}));
          return false;
        }
      demandAgreement();
      return true;
    }
    bool Returning = Pauses[0].Is == Pause::LeavesRecursion;
    meet(*At[0].Closes, Returning, Pauses);
    if (!Returning)
      return true;
    At[0].Closes->Where = {};
    Moves = {true, true};
  }
}

uint64_t LockStep::prove() {
  uint64_t Proved = 0;
  // For each cut, how many paths had been proved before it was last begun.
  std::vector<uint64_t> Earlier;
  for (uint64_t Followed = 0;; ++Followed) {
    if (How.UnrollsFixed && Followed == MostUnrolledPaths)
      throw Failure{"there are too many paths"};
    uint64_t Before = Proved;
    try {
      bool Counts = true;
      if (Task.Assumption) {
        PathEnd End = Executor(On, *Task.Assumption, Unpaired).run();
        Counts = Outcome{End.How}.finished();
        if (!Counts && !isExempt(End.How))
          throw Failure{"an assumption has a loop, or cannot be followed"};
      }
      Proved += Counts && Path(*this).follow();
    } catch (const Weakened &At) {
      Earlier.resize(Cuts.size(), Before);
      Proved = Earlier[At.Cut];
      while (Cuts.size() > At.Cut + 1)
        Cuts.pop_back();
      Earlier.resize(Cuts.size());
      Search.retry(Cuts.back().Position);
      continue;
    } catch (const PathEnd &End) {
      // Until a call is seen to return, it is taken not to.
      if (End.How != Ending::Excluded)
        throw;
    } catch (const NotAMap &) {
      Proved = 0;
      Cuts.clear();
      Earlier.clear();
      Search.retry(0);
      continue;
    }
    if (!Search.advance())
      return Proved;
    while (!Cuts.empty() && Cuts.back().Position > Search.stepsShared())
      Cuts.pop_back();
    Earlier.resize(Cuts.size(), Before);
  }
}

/// The World as this proof changes it, which no run must see.
static World privateCopy(const World &Inputs) {
  World Copy = Inputs;
  Copy.Aliased.clear();
  Copy.RecentAliases.clear();
  Copy.Assumes.clear();
  // Nothing tells whether the old value of an element is ever read.
  ArrayLayout Layout(Copy);
  for (auto [Region, O] : enumerate(Copy.Objects))
    if (O.Scratch && !Layout.partsOf(Region, *O.Type).empty()) {
      O.Scratch = false;
      O.Compared = true;
    }
  return Copy;
}

ProofResult proveByInduction(const ProofTask &Task) {
  World Inputs = privateCopy(Task.Inputs);
  Symbols S(Inputs);
  S.Layout.emplace(Inputs);
  ProofResult Result;
  Strategy Useful;
  for (Strategy How : {Strategy{false, false}, Strategy{true, false},
                       Strategy{false, true}, Strategy{true, true}}) {
    if (How.AppliesMaps > Useful.AppliesMaps ||
        How.UnrollsFixed > Useful.UnrollsFixed)
      continue;
    LockStep Attempt(Task, Inputs, S, How);
    std::string Why;
    unsigned Revision = Inputs.Revision;
    try {
      Result.Paths = Attempt.prove();
      // A static local has turned out to matter, so it must be compared too.
      while (std::exchange(Revision, Inputs.Revision) != Inputs.Revision)
        Result.Paths = LockStep(Task, Inputs, S, How).prove();
      if (!Inputs.RecentAliases.empty())
        return {"the code compares pointers to objects that may be one"};
      Task.Inputs.Relinkers.merge(Inputs.Relinkers);
      if (Result.Paths)
        return {.Paths = Result.Paths,
                .Assumes = {Inputs.Assumes.begin(), Inputs.Assumes.end()},
                .IsByInduction = true};
      Why = "no path of the original is defined";
    } catch (const Failure &Failed) {
      Why = Failed.Why;
    } catch (const PathEnd &End) {
      Why = "the code " + End.Why;
    } catch (const z3::exception &Failed) {
      if (Task.Limit.passed())
        return {"the time limit ran out"};
      Why = std::string("the solver failed: ") + Failed.msg();
    } catch (const OutOfTime &) {
      return {"the time limit ran out"};
    }
    if (Result.Obstacle.empty())
      Result.Obstacle = Why;
    Useful.AppliesMaps |= Attempt.Untried.AppliesMaps;
    Useful.UnrollsFixed |= Attempt.Untried.UnrollsFixed;
  }
  return {Result.Obstacle};
}

} // namespace symflat::check
