//===- MergingTest.cpp - Proofs about code with too many paths ------------===//

#include "Verdicts.h"

#include "llvm/Support/FormatVariadic.h"

using namespace symflat;

namespace {

/// Each body follows a prefix whose first 2^23 paths return early, so only
/// merging can prove or refute it.
struct ManyPaths {
  std::string Declarations;

  Versions versions() const {
    return {Declarations + " double f(double a, double b, int n, double *out, "
                           "const double (&v)[24])"};
  }
  static std::string after(const std::string &Body) {
    // A loop would be proved by induction instead.
    std::string Prefix;
    for (char Index = '0'; Index != '8'; ++Index)
      for (const char *Start : {"", "8 + ", "16 + "})
        Prefix += llvm::formatv("if (v[{0}{1}] < 0) *out += v[{0}{1}];", Start,
                                Index);
    return Prefix + "if (v[0] < 0) return 0;" + Body;
  }
  testing::AssertionResult proved(const std::string &A,
                                  const std::string &B) const {
    return versions().proved(after(A), after(B));
  }
  testing::AssertionResult differ(const std::string &A,
                                  const std::string &B) const {
    return versions().differ(after(A), after(B));
  }
};

const ManyPaths Plain;

TEST(Merging, BranchesAndChoices) {
  const std::string Steps = "if (a < b) a = -a; else if (n) b = a; return a*b;";
  EXPECT_TRUE(
      Plain.proved(Steps, "return a < b ? -(a * b) : a * (n ? a : b);"));
  EXPECT_TRUE(
      Plain.differ(Steps, "return a < b ? -(a * b) : a * (n ? b : a);"));
  const std::string Cases = "switch (n) { case 1: a = b; case 2: return -a; "
                            "default: return 0; }";
  EXPECT_TRUE(Plain.proved(Cases, "return n == 2 ? -a : n == 1 ? -b : 0;"));
  EXPECT_TRUE(Plain.differ(Cases, "return n == 2 || n == 1 ? -a : 0;"));
}

TEST(Merging, ZerosAndNaNs) {
  EXPECT_TRUE(Plain.differ("return a < b ? a : b;", "return a >= b ? b : a;"));
  EXPECT_TRUE(Plain.differ("return 1 / (n ? 0.0 : -0.0);", "return 1 / 0.0;"));
  EXPECT_TRUE(
      Plain.proved("return -__builtin_fmin(a, __builtin_copysign(2, b));",
                   "b = __builtin_copysign(2, b);"
                   "return a != a || b < a ? -b : -a;"));
}

TEST(Merging, ChoicesOfAddress) {
  const ManyPaths Least{
      "static double &least(double &p, double &q) { return q < p ? q : p; }"};
  EXPECT_TRUE(Least.proved("return least(a, b);", "return b < a ? b : a;"));
  EXPECT_TRUE(
      Least.proved("least(a, b) = 0; return a - b;", "return b < a ? a : -b;"));
  EXPECT_TRUE(Least.differ("least(a, b) = 0; return a - b;", "return a;"));
}

TEST(Merging, UndefinedInOneArm) {
  EXPECT_TRUE(Plain.proved("return a < b ? 1 / n : n ? 1 : 2;",
                           "return n == 0 ? 2 : a < b ? 1 / n : 1;"));
  // The check in the first arm says nothing about the inputs of the second.
  EXPECT_TRUE(Plain.differ("return a < b ? 1 / n : n ? 1 : 2;",
                           "return a < b ? 1 / n : 1;"));
  EXPECT_TRUE(Plain.differ("return 0;", "if (a < b) n = 1 / n; return 0;"));
  EXPECT_TRUE(Plain.differ("return 0;",
                           "if (n == 77) __builtin_unreachable(); return 0;"));
}

TEST(Merging, WrittenInOneArm) {
  const std::string Guarded = "double t; if (n) t = a; return n ? t : b;";
  EXPECT_TRUE(Plain.proved(Guarded, "return n ? a : b;"));
  EXPECT_TRUE(Plain.differ(Guarded, "return b;"));
  EXPECT_TRUE(Plain.differ("return a;", "double t; if (n) t = a; return t;"));
}

TEST(Merging, AliveInOneArm) {
  EXPECT_TRUE(Plain.differ(
      "return a;",
      "double *p = &a; if (n) { double t = a; p = &t; } return *p;"));
}

TEST(Merging, OutsideCallsStillFork) {
  const ManyPaths Draws{"void draw(double);"};
  const std::string Either = "if (a < b) draw(a); else draw(b); return 0;";
  EXPECT_TRUE(Draws.proved(Either, "draw(a < b ? a : b); return 0;"));
  EXPECT_TRUE(Draws.differ(Either, "if (a < b) draw(a); return 0;"));
}

TEST(Merging, FindsANeedleBehindTheManyPaths) {
  EXPECT_TRUE(Plain.differ("return a;",
                           "return a + 1000 == 1234.5 && n == 9 ? b : a;"));
}

} // namespace
