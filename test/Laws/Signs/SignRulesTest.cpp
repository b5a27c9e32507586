//===- SignRulesTest.cpp - Checks each sign rule by evaluation ------------===//
//
// The check builds a rule's left side, lets the compiled rule rewrite it, and
// computes both sides for every combination of awkward values.
//
//===----------------------------------------------------------------------===//

#include "Signs/SignRules.h"
#include "Builder.h"
#include "Signs/Simplify.h"

#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <random>

namespace symflat::laws {
namespace {

using namespace ir;
using Shape = Pattern::Shape;

/// Wide enough for every double and every long.
using Wide = long double;

class RuleChecker : public Builder {
public:
  RuleChecker() {
    Least.Opposite = &Greatest;
    Greatest.Opposite = &Least;
  }

  /// A case in which \p Rule is wrong for results of type \p Ty; or nothing.
  std::string refute(const SignRule &Rule, const Type &Ty) {
    const CompiledRule Compiled(Rule);
    for (Wide Constant : {0.0L, 1.0L, -3.0L}) {
      K = Constant;
      const Expr *Left = build(Compiled.Left, Ty);
      Holds Claim = Left ? Compiled.holdsFor(Left) : Holds::Never;
      if (Claim == Holds::Never)
        continue;
      const Expr *Right = Compiled.apply(
          Ctx, Left, [](char, const Expr *) { return true; },
          [](const Expr *E) { return E; });
      if (!Right)
        continue;
      std::vector<const Expr *> Unknowns;
      forEachRead(Left, [&](const Expr *V) { Unknowns.push_back(V); });
      if (!agreeForAll(Unknowns, Left, Right, Claim))
        return text(Left) + " is not " + text(Right) + " for" + Witness;
    }
    return "";
  }

  unsigned Compared = 0;

private:
  const Expr *build(const Pattern &P, const Type &Ty) {
    if (P.Kind == Shape::Constant || P.Letter == 'k' || P.Letter == 'n')
      return Ctx.integer(Ty, P.Kind == Shape::Constant ? P.Letter - '0'
                                                       : static_cast<int>(K));
    if (P.Kind == Shape::Unknown)
      return named({&P.Letter, 1}, P.Letter == 'c' ? Ctx.boolType() : Ty);
    const Type *From = &Ty;
    if (P.Kind == Shape::Resize)
      From = &Ty == &Double ? &Float : &Ty == &Float ? &Double : &Int;
    if (P.Kind == Shape::ToFloat || P.Kind == Shape::ToInteger)
      From = P.Kind == Shape::ToFloat ? &Int : &Double;
    std::vector<const Expr *> Operands;
    for (const Pattern &Operand : P.Operands)
      Operands.push_back(build(Operand, *From));
    if (P.Kind >= Shape::Abs)
      return Ctx.verbatim(P.Kind == Shape::Abs   ? Magnitude
                          : P.Kind == Shape::Min ? Least
                                                 : Greatest,
                          Ty, Operands);
    if (P.Kind != Shape::Operator)
      return Ctx.operation(Op::Cast, Ty, Operands);
    return Operands.size() == 2 ? binary(Operands[0], P.Operator, Operands[1])
                                : Ctx.operation(P.Operator, Ty, Operands);
  }

  static Wide minimumOf(const Type &Ty) {
    return -std::ldexp(1.0L, Ty.Bits - 1);
  }

  std::vector<Wide> samplesOf(const Type &Ty) {
    if (Ty.Kind == TypeKind::Bool)
      return {0, 1};
    std::vector<Wide> Sizes = {0, 1, 2, 3, 7, 46341, 1 << 30};
    if (Ty.isFloat())
      Sizes.insert(Sizes.end(), {0.1L, 0.5L, 1e-45L, 5e-324L, 3e38L, 1.7e308L,
                                 0x1p31L, HUGE_VALL, NAN});
    else
      Sizes.insert(Sizes.end(),
                   {-minimumOf(Ty) - 1, -minimumOf(Ty) / 2, -minimumOf(Ty)});
    for (int N = 0; N != 6; ++N)
      Sizes.push_back(std::uniform_real_distribution(0.0, 1e5)(Random));
    std::vector<Wide> Samples;
    for (Wide Size : Sizes)
      for (Wide Value : {Size, -Size})
        if (std::optional<Wide> Fitted = fit(Value, Ty))
          Samples.push_back(*Fitted);
    return Samples;
  }

  /// \p Value as a \p Ty; nothing if that is undefined.
  std::optional<Wide> fit(Wide Value, const Type &Ty) const {
    if (Ty.isFloat())
      return &Ty == &Float ? static_cast<float>(Value)
                           : static_cast<double>(Value);
    Value = std::trunc(Value) + 0;
    bool Fits = Ty.Kind == TypeKind::Bool ||
                (Value >= minimumOf(Ty) && Value < -minimumOf(Ty));
    return Fits ? std::optional(Value) : std::nullopt;
  }

  template <typename T> static Wide arithmetic(Op O, T A, T B) {
    return O == Op::Add        ? A + B
           : O == Op::Subtract ? A - B
           : O == Op::Multiply ? A * B
                               : A / B;
  }

  std::optional<Wide> apply(const Expr *E, Wide A, Wide B) const {
    if (E->isComparison())
      return std::array{
          A<B, A <= B, A> B, A >= B, A == B,
          A != B}[static_cast<int>(E->op()) - static_cast<int>(Op::Less)];
    if (E->is(Op::Verbatim))
      return &E->text() == &Magnitude ? std::fabs(A)
             : &E->text() == &Least   ? std::min(A, B)
                                      : std::max(A, B);
    if (E->is(Op::Negate) || E->isConversion())
      return E->is(Op::Negate) ? -A : A;
    if (E->type().isFloat())
      return &E->type() == &Float ? arithmetic<float>(E->op(), A, B)
                                  : arithmetic<double>(E->op(), A, B);
    if (E->op() >= Op::Divide && (B == 0 || !fit(A / B, E->type())))
      return std::nullopt;
    return E->is(Op::Remainder) ? std::fmod(A, B)
                                : arithmetic<__int128>(E->op(), A, B);
  }

  std::optional<Wide> compute(const Expr *E) {
    std::optional<Wide> Value;
    if (E->is(Op::Variable)) {
      Value = Values[E];
    } else if (E->is(Op::Literal)) {
      Value = std::stold(E->literal().Spelling);
    } else if (E->is(Op::Select)) {
      Value = compute(E->operand(Values[E->operand(0)] != 0 ? 1 : 2));
    } else {
      std::optional<Wide> A = compute(E->operands().front()),
                          B = compute(E->operands().back());
      Value = A && B ? apply(E, *A, *B) : std::nullopt;
    }
    SawMinimum |=
        E->type().Kind == TypeKind::Integer && Value == minimumOf(E->type());
    return Value ? fit(*Value, E->type()) : std::nullopt;
  }

  bool agreeForAll(llvm::ArrayRef<const Expr *> Unknowns, const Expr *Left,
                   const Expr *Right, Holds Claim) {
    if (!Unknowns.empty())
      return llvm::all_of(samplesOf(Unknowns[0]->type()), [&](Wide Value) {
        if (Unknowns[0]->variable().Name == "z" && Value != 0)
          return true;
        Values[Unknowns[0]] = Value;
        if (agreeForAll(Unknowns.drop_front(), Left, Right, Claim))
          return true;
        Witness += " " + text(Unknowns[0]) + " = " + std::to_string(Value);
        return false;
      });
    SawMinimum = false;
    std::optional<Wide> Before = compute(Left);
    if (!Before || (Claim == Holds::UnlessMinimum && SawMinimum))
      return true;
    ++Compared;
    std::optional<Wide> After = compute(Right);
    if (!After || std::isnan(*Before))
      return After && std::isnan(*After);
    return *Before == *After && (Claim == Holds::UpToZeroSign ||
                                 std::signbit(*Before) == std::signbit(*After));
  }

  Text Magnitude{
      .Pieces = {"abs(", ")"}, .Holes = {{}}, .Meaning = Text::Function::Abs};
  Text Least{.Pieces = {"min(", ", ", ")"},
             .Holes = {{}, {}},
             .Meaning = Text::Function::Min};
  Text Greatest{.Pieces = {"max(", ", ", ")"},
                .Holes = {{}, {}},
                .Meaning = Text::Function::Max};
  std::map<const Expr *, Wide> Values;
  std::mt19937 Random;
  std::string Witness;
  Wide K = 0;
  bool SawMinimum = false;
};

std::string refuteForAnyType(const SignRule &Rule, unsigned &Compared) {
  RuleChecker Checker;
  std::string Found;
  for (const Type *Ty :
       {&Checker.Float, &Checker.Double, &Checker.Int, &Checker.Long})
    if (Found.empty())
      Found = Checker.refute(Rule, *Ty);
  Compared = Checker.Compared;
  return Found;
}

TEST(SignRules, EachHoldsAsFarAsItClaims) {
  for (const SignRule &Rule : signRules()) {
    unsigned Compared = 0;
    EXPECT_EQ(refuteForAnyType(Rule, Compared), "") << Rule.Name.str();
    EXPECT_GT(Compared, 0U) << Rule.Name.str();
  }
}

TEST(SignRules, TheSameCheckRejectsFalseRules) {
  using enum Holds;
  const std::tuple<const char *, Holds, Holds> False[] = {
      {"-(a - b) = b - a", Always, Never},        // Loses the sign of a zero.
      {"-a + -b = -(a + b)", Always, Never},      // The same.
      {"0 - a = -a", Always, Never},              // The same.
      {"a * 0 = 0", UpToZeroSign, Never},         // Infinity and NaN.
      {"-a - b = -(a + b)", Never, Always},       // Overflows at the minimum.
      {"-a * b = -(a * b)", Never, Always},       // The same.
      {"-a < -b = a < b", Always, Never},         // Order is reversed.
      {"-a < -b = a >= b", Never, UnlessMinimum}, // Ties.
      {"-a % b = a % b", Never, UnlessMinimum},   // The sign is the dividend's.
      {"min(-a, -b) = -min(a, b)", Never, UnlessMinimum}, // It is the maximum.
      {"(a + b) - b = a", UpToZeroSign, Never},           // Rounding.
      {"float(-a) = -float(a)", Always, Never}}; // There is no integer -0.
  for (auto [Equation, ForFloats, ForIntegers] : False) {
    unsigned Compared = 0;
    EXPECT_NE(refuteForAnyType(
                  {"false", Direction::Both, Equation, ForFloats, ForIntegers},
                  Compared),
              "")
        << Equation;
  }
}

struct Simplifier : testing::Test, Builder {
  std::string simplified(const Expr *E, ZeroSign Use, bool Exact = false) {
    return text(SignSimplifier(Ctx, Exact).preview(E, Use));
  }
};

TEST_F(Simplifier, KeepsAZeroSignThatFeedsBack) {
  const Expr *Reversed = minus(binary(X, Op::Subtract, Y));
  EXPECT_EQ(simplified(Reversed, ZeroSign::Leaves), "y - x");
  EXPECT_EQ(simplified(Reversed, ZeroSign::FeedsBack), "-(x - y)");
  EXPECT_EQ(simplified(binary(Z, Op::Divide, Reversed), ZeroSign::Leaves),
            "z / -(x - y)");
  EXPECT_EQ(simplified(binary(Reversed, Op::Less, Z), ZeroSign::FeedsBack),
            "y - x < z");
}

TEST_F(Simplifier, AssumesNothingOfIntegersWhenExact) {
  const Expr *Sum = minus(binary(minus(I), Op::Subtract, J));
  EXPECT_EQ(simplified(Sum, ZeroSign::Unseen), "i + j");
  EXPECT_EQ(simplified(binary(J, Op::Add, binary(minus(I), Op::Multiply, J)),
                       ZeroSign::Unseen, /*Exact=*/true),
            "j + -i * j");
}

TEST_F(Simplifier, LeavesUnsignedOrderAlone) {
  const Expr *Test = binary(minus(named("u", Unsigned)), Op::Less,
                            minus(named("v", Unsigned)));
  EXPECT_EQ(simplified(Test, ZeroSign::Unseen), "-u < -v");
}

TEST_F(Simplifier, PushesASignIntoTheArmsOfAChoice) {
  auto Negated = [&](const Expr *Then, const Expr *Else) {
    return simplified(
        minus(Ctx.operation(Op::Select, Double,
                            {binary(X, Op::Less, Y), Then, Else})),
        ZeroSign::Leaves);
  };
  EXPECT_EQ(Negated(binary(Z, Op::Subtract, X), minus(Y)), "x < y ? x - z : y");
  EXPECT_EQ(Negated(minus(X), binary(Z, Op::Subtract, Y)), "x < y ? x : y - z");
  EXPECT_EQ(Negated(X, Y), "-(x < y ? x : y)");
}

TEST_F(Simplifier, SeesThroughANamedZero) {
  SignSimplifier Signs(Ctx, /*Exact=*/false);
  Signs.Zeros.insert(Z);
  EXPECT_EQ(text(Signs.preview(binary(minus(X), Op::Greater, Z),
                               ZeroSign::FeedsBack)),
            "x < z");
  EXPECT_EQ(
      text(Signs.preview(minus(binary(Z, Op::Subtract, X)), ZeroSign::Leaves)),
      "x");
  EXPECT_EQ(text(Signs.preview(minus(Z), ZeroSign::FeedsBack)), "-z");
}

TEST_F(Simplifier, EndsOnAChoiceOfConstants) {
  const Expr *Sign = Ctx.operation(
      Op::Select, Int,
      {binary(I, Op::Less, J), Ctx.integer(Int, -1), Ctx.integer(Int, 1)});
  EXPECT_EQ(simplified(Sign, ZeroSign::Unseen), "i < j ? -1 : 1");
}

} // namespace
} // namespace symflat::laws
