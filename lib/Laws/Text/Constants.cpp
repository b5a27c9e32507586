//===- Constants.cpp - Writes signed constants as people do ---------------===//

#include "Text/Text.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

/// The value of the signed integer that \p E converts, if that is a small
/// constant; or 0.
static int64_t convertedInteger(const Expr *E) {
  if (!E->is(Op::Convert) || !E->operand(0)->type().isIntegral() ||
      !E->operand(0)->type().hasSignAlgebra())
    return 0;
  const int64_t Value = evaluateInteger(E->operand(0)).value_or(0);
  return isInt<24>(Value) ? Value : 0;
}

static const Expr *withPlainSigns(Context &Ctx, const Expr *E) {
  E = Ctx.mapOperands(
      E, [&](const Expr *Operand) { return withPlainSigns(Ctx, Operand); });
  auto Negated = [&](const Expr *Converted) {
    return Ctx.operation(Op::Convert, E->type(),
                         Ctx.negate(Converted->operand(0)));
  };
  // "-(double)K" is "-K", whose conversion need not be written.
  if (E->is(Op::Negate) && E->type().isFloat() &&
      convertedInteger(E->operand(0)))
    return Negated(E->operand(0));
  // "n + (size_t)-1" is "n - 1".
  if (E->is(Op::Add) && E->type().isIntegral() && !E->type().IsSigned &&
      convertedInteger(E->operand(1)) < 0)
    return Ctx.operation(Op::Subtract, E->type(),
                         {E->operand(0), Negated(E->operand(1))});
  return E;
}

void tidyConstants(Context &Ctx, Function &F) {
  forEachStmt(F.Body, [&](Stmt &S) {
    if (!S.Derived.IsIntact)
      mapExprs(S, [&](const Expr *E) { return withPlainSigns(Ctx, E); });
  });
}

} // namespace symflat::laws
