//===- Invariant.h - What holds of both versions in each round --*- C++ -*-===//
//
// An invariant begins as the boldest of guesses, that nothing ever changes, and
// is weakened by each state that breaks it: memory that differs becomes a
// variable, each variable brings guesses, and a guess that can be false is
// dropped. What is left when no path breaks it any more is inductive. This is
// the Houdini algorithm of Flanagan and Leino.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_VERIFY_PROOF_INVARIANT_H
#define SYMFLAT_VERIFY_PROOF_INVARIANT_H

#include "Proof/States.h"

#include <array>

namespace symflat::check {

/// One for the original, and one for the other version.
template <typename T> using Both = std::array<T, 2>;
using Versions = Both<Executor *>;

class Invariant {
public:
  /// \p Start is what "unchanged" and "since" refer to.
  Invariant(Stage &On, Versions Of, Both<State> Start);

  /// Also guesses that the counter of \p Loop does not pass \p Limit.
  void addLimit(unsigned Side, const LoopFacts &Loop, const Sum &Limit);

  /// Makes it hold of the start, where this path is.
  void establish(Versions Of);
  /// Makes it hold of \p Now, on this path. \p Before, unless null, are states
  /// on this path that it holds of. \returns whether that has changed it.
  bool weaken(Versions Of, const Both<State> &Now, const Both<State> *Before);
  /// Gives both versions any memory that it allows, with unknowns whose names
  /// begin with \p Name. \returns their carried registers, likewise. Ends the
  /// path as Excluded if it allows none.
  Both<std::vector<Carried>> assume(Versions Of, const llvm::Twine &Name);

private:
  /// The addresses Anchor + k * Stride.
  struct Grid {
    Address Anchor;
    uint64_t Stride;
  };
  // NOLINTNEXTLINE(bugprone-exception-escape): Z3's moves cannot fail.
  struct Variable {
    unsigned Side;
    Place Where;
    /// Whether it is only the 0 or 1 that says if the place has a value.
    bool IsFlag = false;
    /// Of a lane.
    std::optional<ArrayPart> Array = {};
    /// Of a scalar.
    std::optional<Number> First = {};
    /// A pointer differs from its first value by multiples of this, as long as
    /// it has no Grids. After that, it lies on one of them.
    uint64_t Stride = 0;
    std::vector<Grid> Grids = {};
    /// For the counter of a loop.
    std::optional<Sum> Limit = {};
    bool IsUnsigned = false;

    bool is(Shape::Kind Kind) const {
      return !Where.IsLane &&
             (IsFlag ? Shape::Integer : Where.Type->Is) == Kind;
    }
    /// The unit in which it moves, or zero.
    uint64_t unit() const { return is(Shape::Integer) ? 1 : Stride; }
  };
  /// A claim about the variable Of. Those on lanes hold for each subscript that
  /// the variable Counter has passed since the start, or else for all.
  struct Guess {
    enum Kind {
      /// A lane is so at all *other* subscripts.
      Unchanged,
      /// It equals the variable With.
      Equal,
      /// It has moved by as many units as With.
      InStep,
      Rises,
      Falls,
      /// It is within its limit, or if Loose at most one beyond.
      UpToLimit,
      DownToLimit,
      /// The elements of the lane have values.
      Filled,
      /// It is unchanged, or has a value that the counter With has passed, as
      /// j does in "j = i++".
      Trails
    };
    Kind Is;
    unsigned Of;
    std::optional<unsigned> Counter = {};
    /// For Equal: but for the sign of a zero.
    bool Loose = false;
    unsigned With = 0;
    bool Opposite = false;

    auto operator<=>(const Guess &) const = default;
  };
  /// For each variable its value, which for a lane is that at any subscript.
  using Values = std::vector<Element>;

  // In Guesses.cpp.
  std::vector<Guess> guesses() const;
  void guessAtScalar(unsigned Index, std::vector<Guess> &All) const;
  void guessAtLane(unsigned Index, std::vector<Guess> &All) const;
  z3::expr holds(const Guess &G, const Values &Now, const Values &Start);
  z3::expr holdsOfScalar(const Guess &G, const Values &Now);
  Span passedBy(const Guess &G, const Values &Now) const;

  Element valueOf(const Variable &V, Versions Of, const Both<State> &In);
  Values valuesIn(Versions Of, const Both<State> &In);
  bool addVariable(Versions Of, unsigned Side, const Place &Where, bool IsFlag);
  bool addLoans(const Both<State> &Now);
  bool addChanges(Versions Of, const Both<State> &Now);
  bool widen(Versions Of, Variable &Pointer, const Sum &Now);
  bool addGrids(Versions Of, Variable &Pointer, const Sum &Value);
  bool dropBroken(Versions Of, const Both<State> &Now,
                  const Both<State> *Before);

  // In Havoc.cpp.
  class Havoc;

  Stage &On;
  Symbols &S;
  Both<State> Start;
  std::vector<Variable> Variables;
  std::set<Guess> Dropped;
  /// The locals that may or may not be alive.
  Both<std::set<unsigned>> Unsteady;
  /// What outside calls may have been given since the start.
  std::vector<Both<Machine::Loan>> Lent;
};

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_PROOF_INVARIANT_H
