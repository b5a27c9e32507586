//===- Laws.h - Flattening one function -------------------------*- C++ -*-===//

#ifndef SYMFLAT_LAWS_LAWS_H
#define SYMFLAT_LAWS_LAWS_H

#include "symflat/IR/CallPlan.h"
#include "symflat/IR/Context.h"
#include "symflat/IR/Diagnostic.h"

namespace symflat::laws {

/// One application of one law.
struct Step {
  /// Counts from Options::FirstStep; Stmt::Steps refers to it.
  unsigned Number = 0;
  /// "(a)" to "(e)", "inline", or the name of a sign rule or a clean-up.
  llvm::StringRef Law;
  llvm::StringRef Equation;
  ir::Origin From;
  /// The transformation that is pending when the law is applied.
  llvm::ArrayRef<ir::Move> Pending;
  /// The two sides of the equation here. "<P>" stands for Pending.
  std::string Before;
  std::string After;
  /// The call that this step inlines, if it does.
  const ir::Frame *Inlined = nullptr;
  /// Rises with each statement that is met. A step that is reported later, as
  /// those for a move are, has the moment at which its statement was first met.
  unsigned Moment = 0;
  /// The statements that it merges or drops.
  std::vector<ir::Origin> Consumed;
};

class Observer {
public:
  virtual ~Observer() = default;
  /// Called in order, and only for steps that led to the result.
  virtual void observe(const Step &Taken) = 0;
  /// Called when the numbered \p Steps have merged some moves, and left \p
  /// Pending. Later steps and statements refer to that very array.
  virtual void observePending(llvm::ArrayRef<ir::Move> /*Pending*/,
                              llvm::ArrayRef<unsigned> /*Steps*/) {}
};

/// Ways for a contributor to see into the passes.
struct Debugging {
  /// The passes to run, in place of the usual ones.
  std::vector<std::string> Passes;
  /// The passes after which the function is dumped to Out. "lower" stands for
  /// the frontend, and "all" for every pass.
  std::vector<std::string> PrintAfter;
  llvm::raw_ostream *Out = nullptr;
  /// Whether to check the IR after each pass. A build with assertions does.
#ifdef NDEBUG
  bool VerifyEach = false;
#else
  bool VerifyEach = true;
#endif
};

struct Options {
  /// Keep the sign of every zero, and assume nothing about integers.
  bool Exact = false;
  ir::Limits Bounds;
  /// The number of the first step.
  unsigned FirstStep = 0;
  /// Whether Outcome::Remainders is wanted. It may cost a second flattening.
  bool FindsRemainders = true;
  Debugging Debug;
  /// What a Planner has found, if one chose the calls to inline. Inlining is
  /// then no gain by itself.
  std::optional<ir::Prospect> Gain;
  /// If set, a transformation stays where removing it would do harm: make the
  /// code more than this many times as long, add negations or moves to a path,
  /// or write out the orders of a sort. Otherwise it goes at any cost.
  std::optional<unsigned> MaxGrowth;
  /// The variables for each of whose values there is to be a case.
  llvm::ArrayRef<std::string> Specialize;
};

/// What a flattened function relies on to equal its original.
struct Assumptions {
  /// The caller does not mind the sign of a zero that it is given.
  bool ZeroSign = false;
  /// No signed intermediate value is its type's minimum.
  bool IntegerMinimum = false;
  /// Objects that come by different routes do not overlap.
  bool DistinctRoutes = false;
  /// Neither do the objects behind references from outside calls.
  bool DistinctResults = false;
  /// No vector fails to grow while the caller's memory is transformed.
  bool Allocation = false;
  /// An int can count the elements of any array.
  bool SmallArrays = false;

  Assumptions &operator|=(const Assumptions &Other);
};

/// What a function has, with each inlined call counted in full.
struct Size {
  /// Of helpers, and of outside functions that have an effect.
  unsigned Calls = 0;
  /// Not counting those of constants.
  unsigned Negations = 0;
  /// Assignments that copy a value, with or without its sign.
  unsigned Moves = 0;
  /// Of the body, and once of each helper's. Only the printer knows the
  /// result's.
  unsigned Lines = 0;

  Size &operator+=(const Size &Other);
};

struct Outcome {
  /// Has no Call, Region or Leave, and declares each of its variables once.
  const ir::Function *Flat = nullptr;
  /// False if no law gained anything, so that the source is best left alone.
  bool Improved = false;
  unsigned CallsInlined = 0;
  /// Those that met their undo, and the undos.
  unsigned TransformationsRemoved = 0;
  /// Those that Options::Specialize asked for.
  unsigned CasesSpecialized = 0;
  /// The inlined call in which each of their moves stood; null for the entry.
  std::vector<const ir::Frame *> RemovedFrom;
  Size Before, After;
  /// How many steps the observer was told of.
  unsigned StepsTaken = 0;
  /// What is left of the transformations, and why.
  std::vector<ir::Diagnostic> Remainders;
  Assumptions Assumes;
};

/// Inlines the calls of \p Entry and removes its transformations.
/// \returns a Refusal if a limit is passed.
llvm::Expected<Outcome> flatten(ir::Context &Ctx, const ir::Function &Entry,
                                const Options &Opts,
                                Observer *Watcher = nullptr);

/// Says what \p Pending does, as in "rotated 180 degrees"; empty for nothing.
std::string describe(llvm::ArrayRef<ir::Move> Pending);

/// A linear map of the plane: the new x is XX * x + XY * y.
struct PlanarMap {
  int XX = 1, XY = 0, YX = 0, YY = 1;
  bool operator==(const PlanarMap &) const = default;
};

/// \p Pending as a map of the plane, if the names or subscripts of its targets
/// tell which axis each lies on and it treats all points alike.
std::optional<PlanarMap> asPlanarMap(llvm::ArrayRef<ir::Move> Pending);

} // namespace symflat::laws

#endif // SYMFLAT_LAWS_LAWS_H
