//===- Fold.cpp - Folds the constants that substitution made --------------===//

#include "Signs/Fold.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

/// "a && true" and its kin, as a value of the same type.
static const Expr *foldLogical(Context &Ctx, const Expr *E,
                               unsigned ConstantSide) {
  std::optional<bool> Truth = evaluateCondition(E->operand(ConstantSide));
  if (!Truth)
    return E;
  if (*Truth == E->is(Op::LogicalOr))
    return Ctx.integer(E->type(), *Truth);
  const Expr *Other = E->operand(1 - ConstantSide);
  if (!Other->isTruthValue())
    return E;
  return &Other->type() == &E->type()
             ? Other
             : Ctx.operation(Op::Convert, E->type(), Other);
}

static const Expr *foldZero(const Expr *E, unsigned ZeroSide) {
  if (E->is(Op::Multiply) || E->is(Op::BitAnd))
    return E->operand(ZeroSide);
  bool Neutral =
      E->is(Op::Add) || E->is(Op::BitOr) || E->is(Op::BitXor) ||
      (ZeroSide == 1 &&
       (E->is(Op::Subtract) || E->is(Op::ShiftLeft) || E->is(Op::ShiftRight)));
  return Neutral ? E->operand(1 - ZeroSide) : E;
}

/// Whether \p E converts a named integer, as C does to store an enumerator.
static bool convertsName(const Expr *E) {
  if (!E->is(Op::Convert) || !E->operand(0)->is(Op::Literal))
    return false;
  const Expr *Constant = E->operand(0);
  return Constant->type().Rank && E->type().Rank && E->type().isIntegral() &&
         isAlpha(Constant->literal().Spelling.front());
}

const Expr *foldConstants(Context &Ctx, const Expr *Before, const Expr *After) {
  if (Before == After || Before->isConstant() || After->op() != Before->op() ||
      After->operands().size() != Before->operands().size())
    return After;
  if (After->isConstant()) {
    // A sign keeps a constant's name, and folding floats would lose digits.
    bool Readable =
        (After->type().isIntegral() && After->type().Bits <= 64) ||
        (After->isConversion() && evaluateInteger(After->operand(0)));
    std::optional<Number> Value =
        Readable && !After->is(Op::Negate) && !convertsName(After)
            ? evaluate(After)
            : std::nullopt;
    // As an unsigned number, -1 is past recognising.
    if (After->is(Op::Convert) && !After->type().IsSigned &&
        After->type().Rank && After->type().isIntegral() &&
        evaluateInteger(After->operand(0)).value_or(0) < 0)
      return After;
    return Value ? Ctx.number(After->type(), *Value) : After;
  }
  if (After->operands().size() != 2 || After->effects() != Effect::None ||
      !After->type().isIntegral() || After->isPlace() ||
      After->is(Op::Verbatim))
    return After;
  for (unsigned Side : {0, 1}) {
    if (!After->operand(Side)->isConstant() ||
        Before->operand(Side)->isConstant())
      continue;
    if (After->is(Op::LogicalAnd) || After->is(Op::LogicalOr))
      return foldLogical(Ctx, After, Side);
    if (equalsInteger(After->operand(Side), 0))
      return foldZero(After, Side);
  }
  return After;
}

} // namespace symflat::laws
