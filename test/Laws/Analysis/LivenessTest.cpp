//===- LivenessTest.cpp - Tests of what later code uses -------------------===//

#include "Analysis/Liveness.h"
#include "Analysis/Selectors.h"
#include "Sample.h"

#include <gtest/gtest.h>

namespace symflat::laws {
namespace {

std::string deadStores(const std::string &Code) {
  Sample S(Code);
  const Memory Mem(S.F);
  Liveness Solver(S.F, Mem);
  llvm::DenseSet<const ir::Stmt *> Dead = findDeadStores(Solver, Mem);
  std::string Found;
  ir::forEachStmt(S.F.Body, [&](ir::Stmt &Each) {
    Found += Dead.contains(&Each) ? Sample::textOf(Each) + ";" : "";
  });
  return Found;
}

TEST(Liveness, FindsDeadStores) {
  EXPECT_EQ(deadStores("int f(int a) { a = 1; a = 2; return a; }"), "a := 1;");
  EXPECT_EQ(
      deadStores("int f(int a, int c) { a = 1; if (c) a = 2; return a; }"), "");
  EXPECT_EQ(deadStores("void f(int a, int b) { a = 1; b = a; }"),
            "a := 1;b := a;");
  EXPECT_EQ(deadStores("void f(int a, int n) { while (n) { out(a); a = 1; } }"),
            "");
}

TEST(Liveness, KnowsWhoElseMayRead) {
  EXPECT_EQ(deadStores("void f(int &a) { a = 1; a = 2; }"), "a := 1;");
  EXPECT_EQ(deadStores("void f(int &a) { a = 1; out(0); a = 2; }"), "");
  EXPECT_EQ(deadStores("void f(int &a, int &b) { a = 1; a = b; }"), "");
}

TEST(LiveIntervals, LastToTheEndOfALoopThatTheyEnter) {
  Sample S("int f(int a, int n) { while (n) { int t = a; n = t; n += 1; } "
           "return n; }");
  const LiveIntervals Intervals(S.F);
  unsigned InLoop = Intervals.spanOf(S.statement("n := t"))->End;
  EXPECT_TRUE(Intervals.isLiveAfter(S["t"], InLoop - 1));
  EXPECT_FALSE(Intervals.isLiveAfter(S["t"], InLoop));
  EXPECT_TRUE(Intervals.isLiveAfter(S["a"], InLoop + 1));
  EXPECT_FALSE(Intervals.isLiveAfter(S["a"], InLoop + 2));
  EXPECT_FALSE(Intervals.spanOf(ir::Stmt()));
}

TEST(Selectors, AreFlagsOfTransformationsAndStoredSigns) {
  Sample S("double f(int back, int big, double s, double x) { int copy = back; "
           "if (big) x += 1; if (copy) x = -x; return s * x; }");
  const LiveIntervals Intervals(S.F);
  const Selectors Ahead(S.F.Body, Intervals);
  EXPECT_TRUE(Ahead.selectsAfter(S["back"], 0));
  EXPECT_FALSE(Ahead.selectsAfter(S["big"], 0));
  EXPECT_TRUE(Ahead.scalesAfter(S["s"], 0));
  EXPECT_FALSE(Ahead.selectsAfter(
      S["copy"], Intervals.spanOf(S.statement("x := -x"))->End));
}

} // namespace
} // namespace symflat::laws
