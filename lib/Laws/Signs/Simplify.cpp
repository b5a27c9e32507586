//===- Simplify.cpp - Applies the sign rules ------------------------------===//

#include "Signs/Simplify.h"
#include "Signs/SignRules.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static FloatOperation operationOf(const Expr *E) {
  if (E->is(Op::Verbatim))
    return E->text().Meaning == Text::Function::Abs ? FloatOperation::Signless
           : E->text().Meaning == Text::Function::Unknown &&
                   !E->text().IsContinuousAtZero
               ? FloatOperation::Unknown
               : FloatOperation::Ordinary;
  if (E->is(Op::Divide))
    return FloatOperation::Quotient;
  return E->type().isIntegral() ? FloatOperation::Signless
                                : FloatOperation::Ordinary;
}

ZeroSign zeroSignOfOperand(const Expr *E, unsigned I, ZeroSign Result) {
  const Type &Ty = E->operand(I)->type();
  if ((Ty.isScalar() && !Ty.isFloat()) || (E->is(Op::Select) && I == 0))
    return ZeroSign::Unseen;
  // To hand a value to an outside call is to let it leave, if the call's own
  // result does no more than that.
  if (E->is(Op::Verbatim) && E->text().Effects != Effect::None)
    return Result == ZeroSign::Leaves ? Result : ZeroSign::FeedsBack;
  return ir::zeroSignOfOperand(operationOf(E), I, Result);
}

static ArrayRef<CompiledRule> compiledRules() {
  static const std::vector<CompiledRule> Rules(signRules().begin(),
                                               signRules().end());
  return Rules;
}

namespace {
/// One pass of the rules over an expression, operands first.
struct RulePass {
  Context &Ctx;
  bool Exact;
  Direction Pass;
  Trace &Log;
  Assumptions &Assumes;
  const DenseSet<const Expr *> &Zeros;

  bool isNamedZero(const Expr *E) const {
    return Zeros.contains(withoutCast(E));
  }

  /// Whether the inward rules can hide a sign put on \p E.
  bool takesSign(const Expr *E, ZeroSign Use) const {
    bool IsFloat = E->type().isFloat();
    if (E->isConstant())
      return evaluate(Ctx.operation(Op::Negate, E->type(), E)).has_value();
    if (E->isInvariant())
      return true;
    bool Sums = !IsFloat || Use != ZeroSign::FeedsBack;
    if (E->is(Op::Subtract) || isNamedZero(E))
      return Sums;
    if (E->is(Op::Select))
      return armTakesSign(E->operand(1), Use) &&
             armTakesSign(E->operand(2), Use);
    if (!IsFloat && Exact)
      return false;
    if (E->is(Op::Divide))
      return takesSign(E->operand(0), Use) ||
             (E->operand(1)->isInvariant() && takesSign(E->operand(1), Use));
    return (E->is(Op::Multiply) || (E->is(Op::Add) && Sums)) &&
           (takesSign(E->operand(1), Use) || takesSign(E->operand(0), Use));
  }

  /// The arms of a choice may still have signs that the outward rules left.
  bool armTakesSign(const Expr *E, ZeroSign Use) const {
    return E->is(Op::Negate) || takesSign(E, Use);
  }

  const Expr *rewriteRoot(const Expr *E, ZeroSign Use) {
    if (E->operands().empty() || E->isPlace())
      return E;
    // A sign would cross between two constants for ever.
    if (E->isComparison() && E->isConstant())
      return E;
    if (E->isComparison())
      Use = ZeroSign::Unseen;
    for (const CompiledRule &Candidate : compiledRules()) {
      if (Candidate.Rule.Pass != Pass && Candidate.Rule.Pass != Direction::Both)
        continue;
      Holds Validity = Candidate.holdsFor(E);
      if (Validity == Holds::Never ||
          (Validity == Holds::UpToZeroSign && Use == ZeroSign::FeedsBack))
        continue;
      // A constant that takes a sign is known not to be the minimum.
      auto GivesToConstant = [&](unsigned Side) {
        return E->operand(Side)->is(Op::Negate) &&
               (E->operand(1 - Side)->isConstant() ||
                isNamedZero(E->operand(1 - Side)));
      };
      if (Validity == Holds::UnlessMinimum && E->isComparison() &&
          (GivesToConstant(0) || GivesToConstant(1)))
        Validity = Holds::Always;
      if (Validity == Holds::UnlessMinimum && Exact)
        continue;
      auto Fits = [&](char Letter, const Expr *Part) {
        return Letter == 'z'   ? isNamedZero(Part)
               : Letter == 'e' ? armTakesSign(Part, Use)
                               : takesSign(Part, Use);
      };
      SmallVector<const Expr *, 4> Made;
      const Expr *Result = Candidate.apply(Ctx, E, Fits, [&](const Expr *Node) {
        return Made.emplace_back(Node);
      });
      if (!Result)
        continue;
      Log.report({Candidate.Rule.Name, Candidate.Rule.Equation}, E, Result);
      Assumes.ZeroSign |=
          Validity == Holds::UpToZeroSign && Use == ZeroSign::Leaves && !Exact;
      Assumes.IntegerMinimum |= Validity == Holds::UnlessMinimum;
      return rewriteNew(Result, Use, Made);
    }
    return E;
  }

  /// Rewrites the nodes of \p E that a rule has just \p Made.
  const Expr *rewriteNew(const Expr *E, ZeroSign Use,
                         ArrayRef<const Expr *> Made) {
    if (!is_contained(Made, E))
      return E;
    unsigned I = 0;
    auto Inner = [&](const Expr *Operand) {
      return rewriteNew(Operand, zeroSignOfOperand(E, I++, Use), Made);
    };
    return rewriteRoot(Ctx.mapOperands(E, Inner), Use);
  }

  const Expr *rewrite(const Expr *E, ZeroSign Use) {
    unsigned I = 0;
    return rewriteRoot(Ctx.mapOperands(E,
                                       [&](const Expr *Operand) {
                                         return rewrite(
                                             Operand,
                                             zeroSignOfOperand(E, I++, Use));
                                       }),
                       Use);
  }
};
} // namespace

const Expr *SignSimplifier::applyRules(const Expr *E, ZeroSign Use, Trace &Log,
                                       Assumptions &Needed) const {
  for (Direction Pass : {Direction::Outward, Direction::Inward})
    E = RulePass{Ctx, Exact, Pass, Log, Needed, Zeros}.rewrite(E, Use);
  return E;
}

/// Fewer nodes are better, and then signs on constants rather than on values.
static std::pair<unsigned, unsigned> costOf(const Expr *E) {
  return {E->size(), countNegations(E)};
}

const Expr *SignSimplifier::preview(const Expr *E, ZeroSign Use) {
  bool MayApply = false;
  forEachNode(E, [&](const Expr *Node) {
    MayApply |=
        Node->is(Op::Negate) || Node->is(Op::Literal) || Zeros.contains(Node);
  });
  if (!MayApply)
    return E;
  const Expr *&Best = Previews[{E, Use}];
  if (!Best) {
    Trace Silent;
    Assumptions Ignored;
    const Expr *Result = applyRules(E, Use, Silent, Ignored);
    Best = costOf(Result) < costOf(E) ? Result : E;
  }
  return Best;
}

const Expr *SignSimplifier::simplify(const Expr *E, ZeroSign Use, Trace &Log) {
  return preview(E, Use) == E ? E : applyRules(E, Use, Log, Assumes);
}

} // namespace symflat::laws
