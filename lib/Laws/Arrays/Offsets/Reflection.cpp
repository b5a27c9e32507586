//===- Reflection.cpp - How "n - 1 - x" is written ------------------------===//

#include "Arrays/Offsets/Reflection.h"
#include "Arrays/Ranges/Linear.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

Reflection asReflection(Context &Ctx, const Expr *E, const Expr *Own) {
  if (!E || !E->is(Op::Subtract) || !isCountable(E->type()) ||
      !E->operand(0)->type().isIntegral())
    return {};
  const Expr *Left = E->operand(0), *Right = E->operand(1);
  auto Regrouped = [&](const Expr *Size, const Expr *Place, const Expr *Width) {
    if (Place != Own && (!Place->isPlace() || !equalsInteger(Width, 1)))
      return Reflection();
    const Expr *Axis = Ctx.withOperands(E, {Size, Width});
    return Reflection{Axis, Place,
                      E->type().hasSignAlgebra() && !constantIn(Axis)};
  };
  Reflection Made;
  if (Left->is(Op::Subtract))
    Made = Regrouped(Left->operand(0), Left->operand(1), Right);
  if (!Made && Right->is(Op::Add))
    Made = Regrouped(Left, Right->operand(0), Right->operand(1));
  if (!Made && Right->isPlace() && asSum(Left) != Linear(0))
    Made = {Left, Right};
  return Made && !asSum(Made.Axis).factorOf(Made.Operand) ? Made : Reflection();
}

bool isDeliberate(const Stmt &S, const Reflection &Made) {
  return S.Target->is(Op::Variable) &&
         (S.From.Call || S.Target->variable().isIntroduced() ||
          Made.mirrorsIndex());
}

Reflection reflectionBy(Context &Ctx, const Stmt &S) {
  const Reflection Made = S.is(StmtKind::Assign)
                              ? asReflection(Ctx, S.Value, S.Target)
                              : Reflection();
  return Made && (Made.Operand == S.Target ||
                  (S.isFirstStore() && isDeliberate(S, Made)))
             ? Made
             : Reflection();
}

bool reflectsInPlace(Context &Ctx, const Stmt &S) {
  return !S.isFirstStore() && reflectionBy(Ctx, S);
}

} // namespace symflat::laws
