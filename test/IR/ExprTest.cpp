//===- ExprTest.cpp - Tests of making, evaluating and printing expressions ===//

#include "Builder.h"

#include <gtest/gtest.h>

namespace symflat::ir {
namespace {

struct Expressions : testing::Test, Builder {};

TEST_F(Expressions, EqualTreesAreOneObject) {
  EXPECT_EQ(binary(X, Op::Add, Y), binary(X, Op::Add, Y));
  EXPECT_NE(binary(X, Op::Add, Y), binary(Y, Op::Add, X));
  EXPECT_NE(named("x", Double), X);
  EXPECT_EQ(Ctx.negate(Ctx.negate(X)), X);
}

TEST_F(Expressions, OnlyIntegerOrderCanBeInverted) {
  EXPECT_EQ(text(Ctx.logicalNot(binary(I, Op::Less, J))), "i >= j");
  EXPECT_EQ(text(Ctx.logicalNot(binary(X, Op::Less, Y))), "!(x < y)");
  EXPECT_EQ(text(Ctx.logicalNot(binary(X, Op::Equal, Y))), "x != y");
}

TEST_F(Expressions, UndefinedConstantsHaveNoValue) {
  const Expr *Largest = Ctx.integer(Int, INT32_MAX), *One = Ctx.integer(Int, 1);
  EXPECT_EQ(evaluateInteger(binary(Largest, Op::Subtract, One)), INT32_MAX - 1);
  EXPECT_FALSE(evaluate(binary(Largest, Op::Add, One)));
  EXPECT_FALSE(evaluate(binary(One, Op::Divide, Ctx.integer(Int, 0))));
  EXPECT_FALSE(evaluate(binary(One, Op::ShiftLeft, Ctx.integer(Int, 32))));
  EXPECT_FALSE(evaluate(minus(Ctx.integer(Int, INT32_MIN))));
  EXPECT_EQ(evaluateInteger(minus(Ctx.integer(Unsigned, 1))), UINT32_MAX);
}

TEST_F(Expressions, NumbersReadBackAsThemselves) {
  EXPECT_EQ(text(Ctx.number(Double, llvm::APFloat(0.1))), "0.1");
  EXPECT_EQ(text(Ctx.number(Float, llvm::APFloat(-2.0F))), "-2.0f");
  EXPECT_EQ(text(Ctx.integer(Int, INT32_MIN)), "-2147483647 - 1");
}

TEST_F(Expressions, ParenthesesKeepTheOrderOfRounding) {
  EXPECT_EQ(text(binary(binary(X, Op::Add, Y), Op::Add, Z)), "x + y + z");
  EXPECT_EQ(text(binary(X, Op::Add, binary(Y, Op::Add, Z))), "x + (y + z)");
  EXPECT_EQ(text(binary(binary(X, Op::Subtract, Y), Op::Multiply, Z)),
            "(x - y) * z");
  EXPECT_EQ(text(minus(minus(X))), "-(-x)");
}

TEST_F(Expressions, ParenthesesStandWhereCompilersWarn) {
  const Expr *Test = binary(I, Op::Less, J);
  EXPECT_EQ(
      text(binary(binary(Test, Op::LogicalAnd, Test), Op::LogicalOr, Test)),
      "(i < j && i < j) || i < j");
  EXPECT_EQ(text(binary(binary(I, Op::Add, J), Op::ShiftLeft, J)),
            "(i + j) << j");
}

TEST_F(Expressions, CastsStandOnlyWhereTheLanguageWouldNotConvert) {
  auto Widened = [&](const Expr *E) {
    return Ctx.operation(Op::Convert, Double, E);
  };
  EXPECT_EQ(text(binary(X, Op::Divide, Widened(I))), "x / i");
  EXPECT_EQ(text(binary(Widened(I), Op::Divide, Widened(J))),
            "static_cast<double>(i) / j");
  EXPECT_EQ(
      Printer(Language::C).print(binary(Widened(I), Op::Divide, Widened(J))),
      "(double)i / j");
}

TEST_F(Expressions, StoresKeepTheirShortForms) {
  const Expr *Next = binary(I, Op::Add, Ctx.integer(Int, 1));
  EXPECT_EQ(Printer().printStore(I, Next, Form::Prefix), "++i");
  EXPECT_EQ(Printer().printStore(I, Next, Form::Compound), "i += 1");
  EXPECT_EQ(Printer().printStore(J, Next, Form::Compound), "j = i + 1");
}

} // namespace
} // namespace symflat::ir
