//===- Pattern.cpp - Reads, matches and builds the sides of a rule --------===//

#include "Signs/SignRules.h"

#include "symflat/IR/Print.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

using PatternShape = Pattern::Shape;

static Pattern parseSide(StringRef &Text);

static Pattern parseOperand(StringRef &Text) {
  if (Text.consume_front("-"))
    return {PatternShape::Operator, Op::Negate, 0, {parseOperand(Text)}};
  StringRef Word = Text.take_while(isAlnum);
  Text = Text.drop_front(Word.size());
  if (Word.size() == 1)
    return {isDigit(Word[0]) ? PatternShape::Constant : PatternShape::Unknown,
            Op::Literal, Word[0]};
  Pattern Call{StringSwitch<PatternShape>(Word)
                   .Case("resize", PatternShape::Resize)
                   .Case("float", PatternShape::ToFloat)
                   .Case("int", PatternShape::ToInteger)
                   .Case("abs", PatternShape::Abs)
                   .Case("min", PatternShape::Min)
                   .Case("max", PatternShape::Max)
                   .Default(PatternShape::Operator),
               Op::Select};
  while (Text.consume_front("(") || Text.consume_front(", "))
    Call.Operands.push_back(parseSide(Text));
  Text.consume_front(")");
  return Word.empty() ? Call.Operands[0] : Call;
}

/// A side has one binary operator at most, outside its parentheses.
static Pattern parseSide(StringRef &Text) {
  Pattern Left = parseOperand(Text);
  for (int I = static_cast<int>(Op::Add); I <= static_cast<int>(Op::NotEqual);
       ++I)
    if (auto O = static_cast<Op>(I);
        Text.consume_front((" " + spelling(O) + " ").str()))
      return {PatternShape::Operator, O, 0, {Left, parseOperand(Text)}};
  return Left;
}

CompiledRule::CompiledRule(const SignRule &Source) : Rule(Source) {
  auto [LeftText, RightText] = Rule.Equation.split(" = ");
  Left = parseSide(LeftText);
  Right = parseSide(RightText);
  assert(LeftText.empty() && RightText.empty() && "malformed equation");
}

Holds CompiledRule::holdsFor(const Expr *E) const {
  const Type &Ty = E->isComparison() ? E->operand(0)->type() : E->type();
  if (!Ty.hasSignAlgebra())
    return Holds::Never;
  if (!Ty.isFloat())
    return Rule.ForIntegers;
  bool AnyZero = E->is(Op::Verbatim) && E->text().PicksAnyZero;
  return AnyZero && Rule.ForFloats == Holds::Always ? Holds::UpToZeroSign
                                                    : Rule.ForFloats;
}

static bool hasShape(const Pattern &P, const Expr *E) {
  auto Means = [&](Text::Function F) {
    return E->is(Op::Verbatim) && E->text().Meaning == F;
  };
  if (P.Kind == PatternShape::Operator)
    return E->is(P.Operator);
  if (P.Kind >= PatternShape::Abs)
    return Means(P.Kind == PatternShape::Abs   ? Text::Function::Abs
                 : P.Kind == PatternShape::Min ? Text::Function::Min
                                               : Text::Function::Max);
  if (!E->isConversion() || !E->operand(0)->type().hasSignAlgebra())
    return false;
  const Type &From = E->operand(0)->type();
  const Type &To = E->type();
  if (From.isFloat() != To.isFloat())
    return P.Kind ==
           (To.isFloat() ? PatternShape::ToFloat : PatternShape::ToInteger);
  return P.Kind == PatternShape::Resize &&
         (To.isFloat() || From.Bits <= To.Bits);
}

namespace {
struct Match {
  function_ref<bool(char, const Expr *)> Fits;
  const Expr *Root;
  std::array<const Expr *, 26> Unknowns{};

  bool fits(char Letter, const Expr *E) const {
    if (Letter == 'd' || Letter == 'e' || Letter == 'z')
      return Fits(Letter, E);
    if (Letter != 'k' && Letter != 'n')
      return true;
    std::optional<Number> Value = evaluate(E);
    const auto *Whole = Value ? std::get_if<APSInt>(&*Value) : nullptr;
    return Value && !(Whole && Whole->isMinSignedValue()) &&
           (Letter == 'k' || !equalsInteger(E, 0));
  }

  bool match(const Pattern &P, const Expr *E) {
    if (P.Kind == PatternShape::Constant)
      return !E->is(Op::Negate) && equalsInteger(E, P.Letter - '0');
    if (P.Kind == PatternShape::Unknown) {
      Unknowns[P.Letter - 'a'] = E;
      return fits(P.Letter, E);
    }
    return hasShape(P, E) &&
           all_of(zip(P.Operands, E->operands()), [&](const auto &Pair) {
             return match(std::get<0>(Pair), std::get<1>(Pair));
           });
  }

  const Expr *build(Context &Ctx, const Pattern &P,
                    function_ref<const Expr *(const Expr *)> Finish) const {
    if (P.Kind == PatternShape::Unknown)
      return Unknowns[P.Letter - 'a'];
    if (P.Kind == PatternShape::Constant) {
      // A plain 0 suits every type.
      const Expr *Digit = Ctx.integer(Ctx.intType(), P.Letter - '0');
      return &Root->type() == &Digit->type()
                 ? Digit
                 : Ctx.operation(Op::Convert, Root->type(), Digit);
    }
    SmallVector<const Expr *, 3> Operands;
    for (const Pattern &Operand : P.Operands)
      Operands.push_back(build(Ctx, Operand, Finish));
    if (P.Kind == PatternShape::Operator)
      return Finish(Ctx.operation(P.Operator,
                                  P.Operator == Op::Negate ? Operands[0]->type()
                                                           : Root->type(),
                                  Operands));
    // Calls and conversions occur in a right side only as in the left's root.
    if (P.Kind > PatternShape::Abs && !hasShape(P, Root))
      return Finish(
          Ctx.verbatim(*Root->text().Opposite, Root->type(), Operands));
    return Finish(Ctx.withOperands(Root, Operands));
  }
};
} // namespace

const Expr *
CompiledRule::apply(Context &Ctx, const Expr *E,
                    function_ref<bool(char, const Expr *)> Fits,
                    function_ref<const Expr *(const Expr *)> Finish) const {
  if (!hasShape(Left, E))
    return nullptr;
  bool IsChoice = E->is(Op::Select) || Left.Kind > PatternShape::Abs;
  // A sign would go back and forth between two constants.
  if (IsChoice && all_of(E->operands().take_back(2),
                         [](const Expr *Arm) { return Arm->isConstant(); }))
    return nullptr;
  if (Left.Kind > PatternShape::Abs && !E->text().Opposite)
    return nullptr;
  Match Found{Fits, E};
  return Found.match(Left, E) ? Found.build(Ctx, Right, Finish) : nullptr;
}

} // namespace symflat::laws
