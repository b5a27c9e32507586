//===- ArithmeticTest.cpp - Verdicts on numbers ---------------------------===//

#include "Verdicts.h"

using namespace symflat;

namespace {

TEST(Verdict, ExactSignIdentities) {
  Versions V = Doubles.exact();
  EXPECT_TRUE(V.proved("return (-a) - (-b);", "return b - a;"));
  EXPECT_TRUE(V.proved("return c + -a * b;", "return c - b * a;"));
  EXPECT_TRUE(V.proved("return -a / (b - c);", "return a / -(b - c);"));
  EXPECT_TRUE(V.proved("return -a < -b ? a : c;", "return b < a ? a : c;"));
  EXPECT_TRUE(
      V.proved("return (c < 0 ? -1 : 1) * a;", "return c < 0 ? -a : a;"));
  EXPECT_TRUE(V.proved("return (float)-a;", "return -(float)a;"));
}

TEST(Verdict, SignOfZeroCountsOnlyWhenExact) {
  EXPECT_TRUE(Doubles.proved("return -(a - b);", "return b - a;"));
  EXPECT_TRUE(Doubles.proved("return -(-a + -b) * c;", "return (a + b) * c;"));
  EXPECT_TRUE(Doubles.exact().differ("return -(a - b);", "return b - a;",
                                     "result == -0.0"));
  EXPECT_TRUE(Doubles.exact().differ("return a + 0.0;", "return a;"));
}

TEST(Verdict, SignOfZeroMustNotFeedBack) {
  EXPECT_TRUE(Doubles.differ("return c / -(a - b);", "return c / (b - a);",
                             "INFINITY"));
  EXPECT_TRUE(Doubles.differ("return 1 / (-(a - b) * c);",
                             "return 1 / ((b - a) * c);"));
  EXPECT_TRUE(Doubles.proved("return a < b ? c / -(a - b) : 0;",
                             "return a < b ? c / (b - a) : 0;"));
  EXPECT_TRUE(Doubles.differ("return __builtin_copysign(c, -(a - b));",
                             "return __builtin_copysign(c, b - a);"));
  EXPECT_TRUE(Doubles.differ("return __builtin_atan2(-(a - b), c);",
                             "return __builtin_atan2(b - a, c);"));
  EXPECT_TRUE(Doubles.differ("return __builtin_signbit(-(a - b)) != 0;",
                             "return __builtin_signbit(b - a) != 0;"));
  Versions Calls{"double g(double); void f(double a, double b, double &r)"};
  EXPECT_TRUE(Calls.proved("g(-(a - b));", "g(b - a);"));
  EXPECT_TRUE(Calls.differ("r = g(-(a - b));", "r = g(b - a);"));
}

TEST(Verdict, NaNAndRounding) {
  EXPECT_TRUE(Doubles.differ("return !(a < b);", "return a >= b;", "NAN"));
  EXPECT_TRUE(Doubles.differ("return a - a;", "return 0;"));
  EXPECT_TRUE(Doubles.differ("return a * 0;", "return 0;"));
  EXPECT_TRUE(Doubles.differ("return a + b + c;", "return a + (b + c);"));
  EXPECT_TRUE(Doubles.differ("return a * b / c;", "return a * (b / c);"));
  EXPECT_TRUE(Doubles.differ("float t = a; return t;", "return a;"));
  EXPECT_TRUE(Doubles.proved("return a != a;", "return __builtin_isnan(-a);"));
  EXPECT_TRUE(Doubles.tested("return a * 2;", "return a + a;", "no proof"));
}

TEST(Verdict, MathFunctions) {
  EXPECT_TRUE(Doubles.exact().proved("return __builtin_fabs(-(a - b));",
                                     "return __builtin_fabs(b - a);"));
  EXPECT_TRUE(Doubles.proved("return __builtin_fabs(a) * b;",
                             "return (a < 0 ? -a : a) * b;"));
  EXPECT_TRUE(Doubles.proved("return -__builtin_fmin(-a, -b);",
                             "return __builtin_fmax(a, b);"));
  EXPECT_TRUE(
      Doubles.differ("return __builtin_fmin(a, b);", "return a < b ? a : b;"));
  EXPECT_TRUE(Doubles.proved("return __builtin_sqrt(-a * -a + b * b);",
                             "return __builtin_sqrt(b * b + a * a);"));
  EXPECT_TRUE(Doubles.proved("return -__builtin_copysign(a, -b);",
                             "return __builtin_copysign(a, b);",
                             "sign of a NaN"));
  EXPECT_TRUE(Doubles.differ("return -__builtin_floor(-a);",
                             "return __builtin_floor(a);"));
}

TEST(Verdict, TheModelFindsNeedles) {
  EXPECT_TRUE(Doubles.differ("return a;", "return b == 1234.5678 ? 1 : a;",
                             "b = 1234.5678"));
  EXPECT_TRUE(Doubles.differ(
      "return a;", "return a == 17.25 && b == -3e9 && c == 0.1 ? 1 : a;"));
  EXPECT_TRUE(
      Doubles.differ("return a;", "return b * 4 - 3 == 4000.5 ? 1 : a;"));
  EXPECT_TRUE(
      Ints.differ("return a;", "return b / 7 == 91234 && c - b == 5 ? 1 : a;"));
}

TEST(Verdict, SignedIntegers) {
  EXPECT_TRUE(Ints.proved("return -(-a - b);", "return a + b;", "minimum"));
  EXPECT_TRUE(Ints.proved("return -(a - b) * c / -(b - c);",
                          "return (b - a) * c / (c - b);"));
  EXPECT_TRUE(
      Ints.proved("return -(-a % b) + -(-a / 2);", "return a % b + a / 2;"));
  EXPECT_TRUE(
      Ints.proved("return __builtin_abs(-a);", "return a < 0 ? -a : a;"));
  EXPECT_TRUE(Ints.differ("return -(-a >> 1);", "return a >> 1;"));
  EXPECT_TRUE(Ints.differ("return a / 2;", "return a >> 1;"));
  EXPECT_TRUE(Ints.differ("return (short)a;", "return a;"));
}

TEST(Verdict, OverflowIsSkippedInTheOriginalAndFoundInTheOther) {
  EXPECT_TRUE(
      Ints.exact().proved("return a + b - b;", "return a;", "overflows"));
  EXPECT_TRUE(Ints.differ("return a;", "return a + b - b;", "overflows"));
  EXPECT_TRUE(Ints.differ("return a < b;", "return -b < -a;", "-2147483648"));
  EXPECT_TRUE(Ints.proved("return -a - b < c;", "return a + b > -(long)c;"));
  EXPECT_TRUE(
      Ints.exact().differ("return -a - b < c;", "return a + b > -(long)c;"));
  EXPECT_TRUE(
      Ints.differ("return b ? a / b : 0;", "int q = a / b; return b ? q : 0;"));
  EXPECT_TRUE(
      Ints.differ("return 0;", "return (int)(a * 4.0) * 0;", "converts"));
}

TEST(Verdict, UnsignedIntegers) {
  Versions V{"unsigned f(unsigned a, unsigned b, unsigned char c)"};
  EXPECT_TRUE(V.proved("return a;", "return a + b - b;"));
  EXPECT_TRUE(V.proved("return -(a - b);", "return b - a;"));
  EXPECT_TRUE(V.proved("return (a & 7) + c;", "return a % 8 + (c & 255);"));
  EXPECT_TRUE(V.differ("return -a < -b;", "return b < a;"));
  EXPECT_TRUE(V.differ("return -(-a / 2);", "return a / 2;"));
  EXPECT_TRUE(
      V.differ("return a * b / 2;", "return (unsigned long)a * b / 2;"));
}

} // namespace
