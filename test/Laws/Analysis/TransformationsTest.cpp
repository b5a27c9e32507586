//===- TransformationsTest.cpp - Tests of what is one ---------------------===//

#include "Analysis/Transformations.h"
#include "Sample.h"

#include <gtest/gtest.h>

namespace symflat::laws {
namespace {

Sample withBody(const std::string &Statements) {
  return Sample(
      "void f(double x, double y, double t, P &p, P q, int c, int n) {" +
      Statements + "}");
}

/// A star for each statement of the first run that transforms in place.
std::string inPlace(const std::string &Statements) {
  Sample S = withBody(Statements);
  const MoveRun Run(S.F.Body);
  std::string Marks;
  for (const ir::Stmt *Move : Run.statements())
    Marks += Run.transformsInPlace(*Move) ? '*' : '.';
  return Marks;
}

TEST(MoveRun, TellsCyclesFromCopies) {
  EXPECT_EQ(inPlace("t = x; x = y; y = t;"), ".**");
  EXPECT_EQ(inPlace("t = -x; x = y; y = t;"), "***");
  EXPECT_EQ(inPlace("x = -x; y *= -1; t = 0 - t;"), "***");
  EXPECT_EQ(inPlace("t = x; x = y; y = x;"), "...");
  EXPECT_EQ(inPlace("t = x; x = t; y = -x; x += 1; x = -x;"), "...");
}

TEST(Transformations, RearrangeTheirParts) {
  Sample S = withBody("p.x = q.y; p.y = -q.y; p.x = q.x; p.x = t;");
  std::vector<bool> Found;
  for (const ir::Stmt *Store : S.F.Body)
    Found.push_back(storesRearranged(*Store));
  EXPECT_EQ(Found, (std::vector{true, true, false, false}));
}

TEST(Transformations, AreSelectedByConditionals) {
  auto Selects = [](const std::string &If) {
    return selectsArrangement(*withBody(If).F.Body[0]);
  };
  EXPECT_TRUE(Selects("if (c) x = -x;"));
  EXPECT_TRUE(Selects("if (c) out(x - y); else out(y - x);"));
  EXPECT_FALSE(Selects("if (c) out(x); else out(y);"));
  Sample S = withBody("if (x < 0) x = -x; t = y;");
  EXPECT_TRUE(takesMagnitude(*S.F.Body[0], S["x"]));
  EXPECT_FALSE(takesMagnitude(*S.F.Body[0], S["y"]));
}

TEST(Transformations, AreRepeatedByLoops) {
  Sample Turning = withBody("while (n) { x = -x; n--; }"),
         Working = withBody("while (n) { x = -x; y += x; }"),
         Plain = withBody("while (n) y += x;");
  EXPECT_TRUE(onlyRepeatsTransformation(*Turning.F.Body[0]));
  EXPECT_FALSE(onlyRepeatsTransformation(*Working.F.Body[0]));
  EXPECT_TRUE(transformsInRound(*Working.F.Body[0]));
  EXPECT_FALSE(transformsInRound(*Plain.F.Body[0]));
}

TEST(Transformations, IncludeReflectionsAndShears) {
  auto Kind = [](const std::string &Store) {
    std::optional<AffineStep> Step = asAffineStep(*withBody(Store).F.Body[0]);
    return Step ? std::optional(Step->Kind) : std::nullopt;
  };
  EXPECT_EQ(Kind("c = n - 1 - c;"), AffineStep::Reflection);
  EXPECT_EQ(Kind("c = n - c - 1;"), AffineStep::Reflection);
  EXPECT_EQ(Kind("x = t * y + x;"), AffineStep::ShearUp);
  EXPECT_EQ(Kind("x -= t * y;"), AffineStep::ShearDown);
  EXPECT_EQ(Kind("c += 1;"), std::nullopt);
  EXPECT_EQ(Kind("c -= n;"), std::nullopt);
}

} // namespace
} // namespace symflat::laws
