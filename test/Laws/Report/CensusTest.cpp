//===- CensusTest.cpp - Tests of what the source is said to have ----------===//

#include "Report/Census.h"
#include "Sample.h"

#include <gtest/gtest.h>

namespace symflat::laws {
namespace {

const std::string Turns =
    "P turn(P p) { return {p.y, -p.x}; } P back(P p) { return {-p.y, p.x}; }";

unsigned pairedIn(const std::string &Result) {
  Sample S(Turns + "P f(P p) { P q = turn(p); q.x += q.y; return " + Result +
           "; }");
  return Census(S.ctx(), S.F).countRemoved({}, {});
}

TEST(Census, PairsACopyOnlyWithItsInverse) {
  EXPECT_EQ(pairedIn("back(q)"), 2U);
  EXPECT_EQ(pairedIn("turn(turn(turn(q)))"), 2U);
  EXPECT_EQ(pairedIn("turn(q)"), 0U);
  EXPECT_EQ(pairedIn("q"), 0U);
}

TEST(Census, TellsAFormulaFromATransformation) {
  Sample S("double f(double x, double v, double w) { double low = -v; x = -x; "
           "w = x * low; if (w < 0) w = -w; return w; }");
  const Census Source(S.ctx(), S.F);
  auto Of = [&](llvm::StringRef Text) {
    return Source.lookup(S.statement(Text).From);
  };
  EXPECT_EQ(Of("x := -x").Part, Census::Role::InPlace);
  EXPECT_EQ(Of("w := -w").Part, Census::Role::None);
  EXPECT_FALSE(Of("low := -v").Transformed);
  EXPECT_TRUE(Of("w := x * low").Transformed);
  EXPECT_EQ(Of("w := x * low").OwnNegations, 1U);
}

} // namespace
} // namespace symflat::laws
