//===- Paths.h - Going down every path, one at a time -----------*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_PROOF_PATHS_H
#define SYMFLAT_VERIFY_PROOF_PATHS_H

#include "Deadline.h"
#include "Proof/Logic.h"

#include <future>
#include <map>

namespace symflat::check {

/// Thrown when the deadline has passed.
struct OutOfTime {};

/// While it lives, makes the solver give up once the deadline has passed.
class Interrupter {
public:
  Interrupter(z3::context &Z, Deadline Limit);
  Interrupter(const Interrupter &) = delete;
  ~Interrupter() { Done.set_value(); }

private:
  std::promise<void> Done;
  std::future<void> Watcher;
};

/// A depth-first search over decisions. Each path is executed from the start,
/// with the decisions that it shares with the last one played back, so that no
/// state is ever copied. Execution must therefore be deterministic.
class Paths {
public:
  Paths(Logic &L, Deadline Limit, bool Merges);

  /// Whether \p Condition holds on this path. If it may and may not, another
  /// path will take the other answer.
  bool decide(const z3::expr &Condition);
  /// Whether to go on with both answers to a condition, where that can be done.
  bool merges() const { return Merges; }
  bool leavesOpen(const z3::expr &Condition) const {
    return Merges && !known(Condition);
  }
  /// Leaves out the inputs on which \p Condition is false.
  /// \returns false if plainly none are left.
  bool assume(const z3::expr &Condition);
  /// The answer to \p Condition, if it takes no solver to see it.
  std::optional<bool> known(const z3::expr &Condition) const;
  /// Goes back to the start, for the next path. \returns false if none is left.
  bool advance();

  /// A guess at the share of all paths that come before this one.
  double progress() const;
  /// How many steps this path has taken.
  size_t position() const { return Cursor; }
  /// How many it has in common with the last one.
  size_t stepsShared() const { return Shared; }
  /// Whether an earlier path has been here already.
  bool isReplaying() const { return Cursor != Trail.size(); }
  /// Goes back to the start, to explore anew all that follows so many steps.
  void retry(size_t Steps);
  /// Whether the path has forked on \p Unknown since \p Position.
  bool hasForkedOn(const z3::expr &Unknown, size_t Position) const;

  struct Answer {
    /// False only if there is certainly no such input.
    bool Possible;
    /// Candidates, the most realistic first.
    std::vector<z3::model> Models;
  };
  /// Whether \p Condition can hold on this path, given all that is known.
  Answer find(const z3::expr &Condition, bool Realistic = true);
  /// The same, without models, and with the same answer on each replay.
  bool isPossible(const z3::expr &Condition);

  void checkTime() const {
    if (Limit.passed())
      throw OutOfTime();
  }

  /// How many decisions on this path have depended on the input.
  unsigned Decisions = 0;

private:
  struct Step {
    z3::expr Holds;
    /// Whether its negation is still to be explored.
    bool Forks;
    /// Whether its negation has been, or is to be, explored.
    bool IsChoice;
    llvm::ArrayRef<unsigned> Unknowns;
  };

  llvm::ArrayRef<unsigned> unknownsOf(const z3::expr &Condition);
  bool isOpen(const z3::expr &Condition);
  void beginQuestion(unsigned Work);
  bool possible(const z3::expr &Condition);
  void append(const z3::expr &Holds, bool Forks);
  void learn(const z3::expr &Condition, bool Value);

  Logic &L;
  Deadline Limit;
  bool Merges;
  z3::solver Solver;
  /// The solver's limit, which is slow to set.
  unsigned WorkAllowed = 0;
  Interrupter OnTime;
  std::vector<Step> Trail;
  size_t Cursor = 0;
  size_t Shared = 0;
  /// How many steps of the trail the solver has, each in a scope of its own.
  size_t Asserted = 0;
  std::unordered_map<unsigned, llvm::SmallVector<unsigned, 2>> Unknowns;
  /// By the number of steps before the question, and that of its term.
  std::map<std::pair<size_t, unsigned>, bool> Answers;
  /// By the number of a term in the trail up to the cursor.
  llvm::DenseMap<unsigned, bool> Known;
};

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_PROOF_PATHS_H
