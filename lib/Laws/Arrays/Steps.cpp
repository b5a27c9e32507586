//===- Steps.cpp - Puts "m++" back into its subscript ---------------------===//
//
// Lowering takes "p[m++] = v" apart, and its text comes back whole only if it
// has the same shape. An index map gives it another.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Memory.h"
#include "Arrays/Arrays.h"
#include "Tidy/Occurrences.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

/// Whether \p Part is evaluated whenever \p E is, by operators alone.
static bool alwaysHas(const Expr *E, const Expr *Part) {
  return E == Part || ((E->op() < Op::LogicalAnd || E->isConversion()) &&
                       any_of(E->operands(), [&](const Expr *Operand) {
                         return alwaysHas(Operand, Part);
                       }));
}

void restoreSteps(Context &Ctx, Function &F) {
  auto IsRemapped = [](const Stmt &S) {
    return S.is(StmtKind::Assign) && !S.Derived.Pending.empty() &&
           S.Derived.Pending[0].Target->is(Op::Index) &&
           !S.Derived.Pending[0].Target->operand(1)->isConstant();
  };
  if (!anyStmt(F.Body, IsRemapped))
    return;
  const Memory Mem(F);
  const OccurrenceMap Counts = countOccurrences(F.Body);
  forEachBlock(F.Body, [&](Block &Statements) {
    for (size_t I = 2; I < Statements.size(); ++I) {
      const Stmt &Save = *Statements[I - 2], &Step = *Statements[I - 1];
      Stmt &User = *Statements[I];
      const Expr *Old = Save.Target, *Counter = Step.Target;
      if (!IsRemapped(User) || !Save.isStore() ||
          Step.Written != Form::Postfix || Save.Value != Counter ||
          !Old->is(Op::Variable) || !Old->variable().isIntroduced() ||
          Counts.lookup(Old).Reads != 1 || !Counter->is(Op::Variable) ||
          Mem.isShared(Counter) || !alwaysHas(User.Target, Old) ||
          mentions(User.Target, Counter) || mentions(User.Value, Counter) ||
          User.Value->effects() != Effect::None)
        continue;
      const Expr *Sum = withoutCast(Step.Value);
      if ((!Sum->is(Op::Add) && !Sum->is(Op::Subtract)) ||
          withoutCast(Sum->operand(0)) != Counter ||
          !equalsInteger(Sum->operand(1), 1))
        continue;
      // It is no call, and nothing moves after this.
      const Text &Postfix =
          *Ctx.make(Text{.Pieces = {"", Sum->is(Op::Add) ? "++" : "--"},
                         .Holes = {{Text::Use::Place, Precedence::Postfix}},
                         .Effects = Effect::None});
      User.Target = Ctx.replace(
          User.Target, Old, Ctx.verbatim(Postfix, Counter->type(), Counter));
      Statements.erase(Statements.begin() + I - 2, Statements.begin() + I);
    }
  });
}

} // namespace symflat::laws
