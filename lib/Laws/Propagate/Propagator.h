//===- Propagator.h - One walk over a function ------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_PROPAGATE_PROPAGATOR_H
#define SYMFLAT_LIB_LAWS_PROPAGATE_PROPAGATOR_H

#include "Analysis/Elements.h"
#include "Propagate/Cursor.h"

namespace symflat::laws {

/// The open ends of the output. A path is one cursor, or a conditional whose
/// branches have not joined yet, so that what follows goes into each of them.
struct Path {
  Cursor At;
  bool HasEnded = false;
  std::vector<Path> Branches;
  /// For a fork: the source's If, its test with the subscripts of the time
  /// filled in, and the output's test.
  const ir::Stmt *Source = nullptr;
  const ir::Expr *Resolved = nullptr;
  const ir::Expr *Test = nullptr;
  /// Whether the fork counts against the limit on cases.
  bool IsCase = false;
  /// Whether each branch has its own copy of a declaration that is kept as
  /// written, so that they cannot join before its scope ends.
  bool IsSealed = false;
  /// The variables that need an initializer, and that each branch has therefore
  /// declared for itself. The branches cannot join while one is live.
  std::vector<const ir::Expr *> Created;
};

/// Specialising speculates that a transformation will be undone. This is what a
/// walk leaves for the next one over the same function, which does better.
struct Speculation {
  /// Conditionals whose branches are to join at once, whatever it takes.
  llvm::DenseMap<const ir::Stmt *, Setback> MustJoin = decltype(MustJoin)();
  /// Those of them whose cases would have too many negations.
  llvm::DenseSet<const ir::Stmt *> Costly;
  /// Whether cases and unrolled loops made the code too long. There are then
  /// few cases, and only innermost loops are unrolled.
  bool IsFrugal = false;
  /// Whether they passed the cap on their number. There are then few, too.
  bool HasTooManyCases = false;
  /// The statements that stand in for an unrolled loop or a split choice.
  std::map<std::tuple<const ir::Stmt *, unsigned, const ir::Expr *>, ir::Block>
      Expansions;
  /// The body of each loop, with stand-ins for its elements.
  std::map<const ir::Stmt *, HeldElements> Held;
};

/// One walk over a function.
class Propagator {
public:
  Propagator(Walk &W, Speculation &Past) : W(W), Past(Past) {}
  ir::Block run(const ir::Function &F);

private:
  void walk(const ir::Block &Statements, Path &P);
  void step(const ir::Stmt &S, Path &P);
  void applyToBranches(const ir::Stmt &S, Path &Fork);
  void apply(const ir::Stmt &S, Path &P);
  void finish(Path &P, llvm::function_ref<void(Cursor &)> AtEachEnd);
  void leaveFunction(Cursor &At, const ir::Origin &Where);
  void scope(const ir::Stmt &S, Path &P);

  // In Branches.cpp.
  void branch(const ir::Stmt &S, Path &P);
  /// Whether the If or Loop \p S is to stay, though its test is decided.
  bool staysUndecided(const ir::Stmt &S, Cursor &At);
  bool trySplitChoice(const ir::Stmt &S, Path &P);
  bool selectsDifferently(const Path &Fork) const;
  bool tryJoin(Path &P);
  void forceJoin(Path &P, llvm::StringRef Reason);
  void close(Path &P, Cursor Joined);
  void openCase(Path &P);
  void noteExchange(const Path &Fork, llvm::ArrayRef<const ir::Expr *> Cells);
  void passOver(const ir::Stmt &S);

  // In Suspend.cpp.
  bool uses(const ir::Stmt &S, const Cursor &At,
            llvm::ArrayRef<const ir::Expr *> Cells) const;
  bool mayUse(const ir::Stmt &S, const Cursor &At,
              llvm::ArrayRef<const ir::Expr *> Cells) const;
  std::optional<Suspension> distinguish(const Path &Fork) const;
  void trySuspend(const ir::Stmt &Next, Path &P);
  bool resume(Path &P, llvm::function_ref<bool(const Suspension &)> Which);
  bool resumeFor(const ir::Stmt &S, Path &P);
  bool resumeForLoop(const ir::Stmt &S, Path &P);
  /// Whether \p Held began in the current round of the innermost loop.
  bool isOfRound(const Suspension &Held) const;

  // In Loops.cpp.
  void loop(const ir::Stmt &S, Path &P);
  const HeldElements *elementsOf(const ir::Stmt &S, const Cursor &At);
  void enterLoop(const ir::Stmt &S, Cursor &At);
  void endRound(Cursor &At, const ir::Origin &Where);

  // In Unroll.cpp.
  bool isWorthUnrolling(const ir::Stmt &S, const Cursor &At) const;
  std::optional<ir::Block> stepsFor(const ir::Stmt &S, const ir::Expr *Test,
                                    const ir::Stmt *Exit) const;
  std::optional<unsigned> countRounds(const ir::Stmt &S, const Cursor &At,
                                      const ir::Expr *Test,
                                      const ir::Stmt *Exit = nullptr) const;
  const ir::Block &unroll(const ir::Stmt &S, unsigned Rounds,
                          const ir::Expr *Guard);
  const ir::Block *tryUnroll(const ir::Stmt &S, const Cursor &At);
  const ir::Block *tryUnrollAlike(const ir::Stmt &S, Path &Fork);

  Walk &W;
  Speculation &Past;
  /// A loop, and what is pending at its head.
  struct Head {
    const ir::Stmt *Loop;
    SignedPermutation Homes;
    Suspensions Suspended;
  };
  /// The loops around the current statement.
  std::vector<Head> Loops;
  /// The variables and routes whose cells have told cases apart, if forks may
  /// be suspended.
  llvm::DenseSet<const ir::Expr *> Axes;
  unsigned OpenCases = 0;
  /// A loop's step has to stay a list of expressions.
  bool InStep = false;
};

/// Calls \p Visit on each open end of \p P.
void forEachEnd(Path &P, llvm::function_ref<void(Cursor &)> Visit);

/// Calls \p Visit on the loop \p S and on everything in it.
inline void forEachInLoop(const ir::Stmt &S,
                          llvm::function_ref<void(const ir::Stmt &)> Visit) {
  Visit(S);
  ir::forEachStmt(S.Body, Visit);
  ir::forEachStmt(S.Else, Visit);
}

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_PROPAGATE_PROPAGATOR_H
