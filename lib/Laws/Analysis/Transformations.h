//===- Transformations.h - Knows a transformation by its form ---*- C++ -*-===//
//
// The laws need no such test to be right: they carry any move. These decide
// what is worth specialising or unrolling, and what the summary calls a
// transformation.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_LAWS_ANALYSIS_TRANSFORMATIONS_H
#define SYMFLAT_LIB_LAWS_ANALYSIS_TRANSFORMATIONS_H

#include "SignedPermutation.h"

#include "llvm/ADT/MapVector.h"

namespace symflat::laws {

// Values.

/// Whether \p E is a place or a constant, with or without a sign.
bool isAtom(const ir::Expr *E);
/// Whether \p E is 1, -1 or 0, as a stored sign is.
bool isUnitOrZero(const ir::Expr *E);
/// Whether \p Node is "-x", or "0 - x" or "x * -1", where x is no constant.
bool negates(const ir::Expr *Node);
/// Whether \p Product would be a plain negation, if its \p Factor were -1.
bool mayBeSignIn(const ir::Expr *Product, const ir::Expr *Factor);
/// The one integer that \p Condition depends on; null if there is no such.
const ir::Expr *flagOf(const ir::Expr *Condition);

/// What all the arms of a "?:" have in common.
struct ChoiceKind {
  /// They are constants or fixed pointers, which could name a case.
  bool OfCodes = true;
  bool OfSigns = true;
  /// They are places, with or without a sign.
  bool OfPlaces = true;
};
ChoiceKind classifyChoice(const ir::Expr *Choice,
                          llvm::function_ref<bool(const ir::Expr *)> IsRoute);

/// Whether \p E is a "?:" between two signs, or between two places.
bool choosesSignOrPlace(const ir::Expr *E);

// Moves.

/// The place whose value \p S stores, if it only moves one. Conversions are
/// seen through, and "x * -1" and "0 - x" count as "-x".
std::optional<SignedCell> movedValue(const ir::Stmt &S);
/// The position of \p Place among the parts of a small aggregate, if it is one.
std::optional<int64_t> positionInWhole(const ir::Expr *Place);
/// Whether putting \p Value at \p Position of a \p Whole negates it or moves it
/// from another position.
bool rearranges(const ir::Type &Whole, int64_t Position, const ir::Expr *Value);
/// Whether \p S does that.
bool storesRearranged(const ir::Stmt &S);

/// Consecutive statements that only move values, as one assignment.
class MoveRun {
public:
  /// Takes as many of \p Statements as belong to one run, which may be none.
  explicit MoveRun(llvm::ArrayRef<ir::Stmt *> Statements);

  llvm::ArrayRef<ir::Stmt *> statements() const { return Statements; }
  /// For each target, the value from before the run that it ends with.
  const llvm::MapVector<const ir::Expr *, SignedCell> &effect() const {
    return Effect;
  }
  /// Whether \p Place is one of those that it swaps or negates where they are.
  bool isOnCycle(const ir::Expr *Place) const {
    return OnCycle.contains(Place);
  }
  /// Whether \p S helps to swap or negate values where they are.
  bool transformsInPlace(const ir::Stmt &S) const;

private:
  llvm::ArrayRef<ir::Stmt *> Statements;
  llvm::MapVector<const ir::Expr *, SignedCell> Effect;
  llvm::DenseSet<const ir::Expr *> OnCycle;
};

/// Whether \p Statements, not counting those nested in them, seem to negate or
/// swap. Unlike a MoveRun it looks past computations, so it may be wrong; it
/// only steers the choice of what to specialise and unroll.
bool shuffles(const ir::Block &Statements);

// Conditionals and loops.

/// Whether the If \p S chooses between arrangements of the same values.
bool selectsArrangement(const ir::Stmt &S);
/// Whether negating just \p Place under the If \p S takes a magnitude, as in
/// "if (d < 0) d = -d". There is then nothing to undo.
bool takesMagnitude(const ir::Stmt &S, const ir::Expr *Place);
/// Whether \p S is "if (p) break".
bool isExit(const ir::Stmt *S);
/// Whether the body of \p Loop performs or selects a transformation.
bool transformsInRound(const ir::Stmt &Loop);
/// Whether \p S is a loop that only repeats a transformation, and counts. Its
/// bound is then a case code.
bool onlyRepeatsTransformation(const ir::Stmt &S);

// Transformations that the laws cannot carry.

/// A store of a place's value, reflected as in "n - x" or sheared as in
/// "x + k * y".
struct AffineStep {
  enum Form { Reflection, ShearUp, ShearDown } Kind;
  const ir::Expr *Operand;
  /// The rest of the value. A step is undone by one with the same.
  std::pair<const ir::Expr *, const ir::Expr *> Terms;

  Form inverseKind() const {
    return Kind == Reflection ? Reflection
           : Kind == ShearUp  ? ShearDown
                              : ShearUp;
  }
};
std::optional<AffineStep> asAffineStep(const ir::Stmt &S);

/// Whether \p Inner is the call \p Outer, or is made in the course of it.
inline bool isWithin(const ir::Frame *Inner, const ir::Frame *Outer) {
  while (Inner && Inner != Outer)
    Inner = Inner->Caller;
  return Inner == Outer;
}

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_ANALYSIS_TRANSFORMATIONS_H
