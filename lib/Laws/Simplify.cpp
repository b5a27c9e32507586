//===- Simplify.cpp - Simplifies signs and constants ----------------------===//

#include "Simplify.h"
#include "SignRules.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

ZeroSign zeroSignOfOperand(const Expr *E, unsigned I, ZeroSign Whole) {
  if (!E->operand(I)->type().isFloat() && E->operand(I)->type().isScalar())
    return ZeroSign::Unseen;
  if (E->is(Op::Verbatim)) {
    const Text &Call = E->text();
    if (Call.Meaning == Text::Function::Abs)
      return ZeroSign::Unseen;
    // Outside code sees its arguments, whatever becomes of its result.
    bool Passes = Call.Effects == Effect::None
                      ? Call.Meaning != Text::Function::Unknown
                      : Whole == ZeroSign::Leaves;
    return Passes ? Whole : ZeroSign::FeedsBack;
  }
  if (E->is(Op::Divide) && I == 1)
    return ZeroSign::FeedsBack;
  return E->type().isIntegral() || (E->is(Op::Select) && I == 0)
             ? ZeroSign::Unseen
             : Whole;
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

  /// Whether the inward rules can hide a sign put on \p E.
  bool takesSign(const Expr *E, ZeroSign Use) const {
    bool IsFloat = E->type().isFloat();
    if (E->isConstant())
      return evaluate(Ctx.operation(Op::Negate, E->type(), E)).has_value();
    bool Sums = !IsFloat || Use != ZeroSign::FeedsBack;
    if (E->is(Op::Subtract))
      return Sums;
    if (!IsFloat && Exact)
      return false;
    if (E->is(Op::Divide))
      return takesSign(E->operand(0), Use) ||
             (E->operand(1)->isConstant() && takesSign(E->operand(1), Use));
    return (E->is(Op::Multiply) || (E->is(Op::Add) && Sums)) &&
           (takesSign(E->operand(1), Use) || takesSign(E->operand(0), Use));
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
               E->operand(1 - Side)->isConstant();
      };
      if (Validity == Holds::UnlessMinimum && E->isComparison() &&
          (GivesToConstant(0) || GivesToConstant(1)))
        Validity = Holds::Always;
      if (Validity == Holds::UnlessMinimum && Exact)
        continue;
      auto TakesSign = [&](const Expr *Part) { return takesSign(Part, Use); };
      SmallVector<const Expr *, 4> Made;
      const Expr *Result =
          Candidate.apply(Ctx, E, TakesSign, [&](const Expr *Node) {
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

static const Expr *applyRules(Context &Ctx, bool Exact, const Expr *E,
                              ZeroSign Use, Trace &Log, Assumptions &Assumes) {
  for (Direction Pass : {Direction::Outward, Direction::Inward})
    E = RulePass{Ctx, Exact, Pass, Log, Assumes}.rewrite(E, Use);
  return E;
}

/// Fewer nodes are better, and then signs on constants rather than on values.
static std::pair<unsigned, unsigned> costOf(const Expr *E) {
  unsigned Nodes = 0;
  forEachNode(E, [&](const Expr *) { ++Nodes; });
  return {Nodes, countNegations(E)};
}

const Expr *SignSimplifier::preview(const Expr *E, ZeroSign Use) {
  bool MayApply = false;
  forEachNode(E, [&](const Expr *Node) {
    MayApply |= Node->is(Op::Negate) || Node->is(Op::Literal);
  });
  if (!MayApply)
    return E;
  const Expr *&Best = Previews[{E, Use}];
  if (!Best) {
    Trace Silent;
    Assumptions Ignored;
    const Expr *Result = applyRules(Ctx, Exact, E, Use, Silent, Ignored);
    Best = costOf(Result) < costOf(E) ? Result : E;
  }
  return Best;
}

const Expr *SignSimplifier::simplify(const Expr *E, ZeroSign Use, Trace &Log) {
  return preview(E, Use) == E ? E
                              : applyRules(Ctx, Exact, E, Use, Log, Assumes);
}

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
