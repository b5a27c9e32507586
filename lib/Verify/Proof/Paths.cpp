//===- Paths.cpp - Going down every path, one at a time -------------------===//

#include "Proof/Paths.h"

#include "llvm/ADT/DenseSet.h"

using namespace llvm;

namespace symflat::check {

/// Z3's measure of work for one question. Unlike time, it does not depend on
/// the load of the machine.
static constexpr unsigned WorkPerQuestion = 5'000'000;
/// The same for whether a branch can be taken, where to give up only adds a
/// path.
static constexpr unsigned WorkPerBranch = 100'000;
static constexpr unsigned MillisecondsPerHint = 200;

static z3::solver makeSolver(z3::context &Z) {
  z3::solver Solver(Z, z3::solver::simple());
  Solver.set("rlimit", WorkPerQuestion);
  // Z3's newer arithmetic can ignore all limits on a remainder by 2^32.
  constexpr unsigned Simplex = 2;
  Solver.set("arith.solver", Simplex);
  return Solver;
}

Interrupter::Interrupter(z3::context &Z, Deadline Limit)
    : Watcher(std::async(
          std::launch::async, [&Z, Limit, Ended = Done.get_future()] {
            constexpr std::chrono::milliseconds Tick(25);
            while (Ended.wait_for(Tick) != std::future_status::ready)
              if (Limit.passed())
                Z.interrupt();
          })) {}

Paths::Paths(Logic &L, Deadline Limit, bool Merges)
    : L(L), Limit(Limit), Merges(Merges), Solver(makeSolver(L.Z)),
      OnTime(L.Z, Limit) {}

std::optional<bool> Paths::known(const z3::expr &Condition) const {
  if (std::optional<bool> Value = L.constant(Condition))
    return Value;
  if (auto Found = Known.find(Condition.id()); Found != Known.end())
    return Found->second;
  if (Condition.is_not())
    if (std::optional<bool> Value = known(Condition.arg(0)))
      return !*Value;
  return std::nullopt;
}

void Paths::learn(const z3::expr &Condition, bool Value) {
  if (!Known.try_emplace(Condition.id(), Value).second)
    return;
  if (Condition.is_not())
    learn(Condition.arg(0), !Value);
  else if (Value && Condition.is_and())
    for (unsigned I = 0; I != Condition.num_args(); ++I)
      learn(Condition.arg(I), true);
}

static void collectUnknowns(const z3::expr &Term, DenseSet<unsigned> &Visited,
                            SmallVectorImpl<unsigned> &Found) {
  if (!Term.is_app() || !Visited.insert(Term.id()).second)
    return;
  if (Term.decl().decl_kind() != Z3_OP_UNINTERPRETED)
    for (unsigned I = 0; I != Term.num_args(); ++I)
      collectUnknowns(Term.arg(I), Visited, Found);
  else if (Term.is_real())
    Found.push_back(Term.id());
}

/// The real inputs and results of operations that \p Condition compares.
ArrayRef<unsigned> Paths::unknownsOf(const z3::expr &Condition) {
  auto [Found, IsNew] = Unknowns.try_emplace(Condition.id());
  if (IsNew) {
    L.keep(Condition);
    DenseSet<unsigned> Visited;
    collectUnknowns(Condition, Visited, Found->second);
  }
  return Found->second;
}

/// Whether \p Condition is about a number that the path has not met, so that it
/// is not worth asking if it can go both ways. To err only adds a path.
bool Paths::isOpen(const z3::expr &Condition) {
  return any_of(unknownsOf(Condition), [&](unsigned Unknown) {
    return none_of(Trail, [&](const Step &S) {
      return is_contained(S.Unknowns, Unknown);
    });
  });
}

/// Opens a scope on top of the whole trail. Many paths need no solver, so it
/// learns of their steps only now.
void Paths::beginQuestion(unsigned Work) {
  checkTime();
  if (std::exchange(WorkAllowed, Work) != Work)
    Solver.set("rlimit", Work);
  for (; Asserted != Trail.size(); ++Asserted) {
    Solver.push();
    Solver.add(Trail[Asserted].Holds);
  }
  Solver.push();
}

bool Paths::possible(const z3::expr &Condition) {
  beginQuestion(WorkPerBranch);
  Solver.add(Condition);
  z3::check_result Result = Solver.check();
  checkTime();
  Solver.pop();
  return Result != z3::unsat;
}

void Paths::append(const z3::expr &Holds, bool Forks) {
  Trail.push_back({Holds, Forks, Forks, unknownsOf(Holds)});
}

bool Paths::decide(const z3::expr &Condition) {
  Decisions += !L.constant(Condition);
  if (std::optional<bool> Value = known(Condition))
    return *Value;
  z3::expr Opposite = L.negation(Condition);
  if (Cursor == Trail.size()) {
    if (isOpen(Condition))
      append(Condition, true);
    else if (possible(Condition))
      append(Condition, possible(Opposite));
    else
      append(Opposite, false);
  }
  const z3::expr &Holds = Trail[Cursor++].Holds;
  if (!z3::eq(Holds, Condition) && !z3::eq(Holds, Opposite))
    throw z3::exception("a path did not repeat");
  learn(Holds, true);
  return z3::eq(Holds, Condition);
}

bool Paths::assume(const z3::expr &Condition) {
  if (std::optional<bool> Value = known(Condition))
    return *Value;
  if (Cursor == Trail.size())
    append(Condition, false);
  if (!z3::eq(Trail[Cursor++].Holds, Condition))
    throw z3::exception("a path did not repeat");
  learn(Condition, true);
  return true;
}

void Paths::retry(size_t Steps) {
  Cursor = 0;
  Shared = Steps;
  Decisions = 0;
  L.FreshNames = 0;
  Known.clear();
  Answers.erase(Answers.lower_bound({Steps + 1, 0}), Answers.end());
  Trail.erase(std::next(Trail.begin(), ptrdiff_t(Steps)), Trail.end());
  if (Asserted > Steps)
    Solver.pop(Asserted - Steps);
  Asserted = std::min(Asserted, Steps);
}

bool Paths::advance() {
  auto Last = find_if(reverse(Trail), std::mem_fn(&Step::Forks));
  if (Last == Trail.rend())
    return false;
  z3::expr Opposite = L.negation(Last->Holds);
  retry(Trail.rend() - Last - 1);
  append(Opposite, false);
  Trail.back().IsChoice = true;
  return true;
}

double Paths::progress() const {
  double Done = 0;
  double Weight = 1;
  for (const Step &S : Trail) {
    Weight /= S.IsChoice ? 2 : 1;
    Done += S.IsChoice && !S.Forks ? Weight : 0;
  }
  return Done;
}

bool Paths::hasForkedOn(const z3::expr &Unknown, size_t Position) const {
  return any_of(
      ArrayRef(Trail).slice(Position, Cursor - Position),
      [&](const Step &S) { return S.IsChoice && mentions(S.Holds, Unknown); });
}

bool Paths::isPossible(const z3::expr &Condition) {
  if (known(Condition) == false)
    return false;
  L.keep(Condition);
  auto [Found, IsNew] = Answers.try_emplace({Cursor, Condition.id()}, true);
  if (IsNew && isReplaying())
    throw z3::exception("a path did not repeat");
  if (IsNew)
    Found->second = find(Condition, /*Realistic=*/false).Possible;
  return Found->second;
}

Paths::Answer Paths::find(const z3::expr &Condition, bool Realistic) {
  if (known(Condition) == false)
    return {false};
  std::vector<z3::expr> Roots = {Condition};
  for (const Step &S : Trail)
    Roots.push_back(S.Holds);
  z3::expr_vector Facts(L.Z);
  z3::expr_vector Hints(L.Z);
  L.recall(Roots, Facts, Hints);

  beginQuestion(WorkPerQuestion);
  Solver.add(Condition && z3::mk_and(Facts));
  z3::check_result Result = Solver.check();
  checkTime();
  Answer Found{Result != z3::unsat};
  if (Result == z3::sat)
    Found.Models.push_back(Solver.get_model());
  if (Result == z3::sat && Realistic && !Hints.empty()) {
    z3::solver Guided = makeSolver(L.Z);
    Guided.set("timeout", MillisecondsPerHint);
    Guided.add(z3::mk_and(Solver.assertions()) && z3::mk_and(Hints));
    if (Guided.check() == z3::sat)
      Found.Models.insert(Found.Models.begin(), Guided.get_model());
  }
  Solver.pop();
  return Found;
}

} // namespace symflat::check
