//===- MemoryTest.cpp - Tests of alias and escape analysis ----------------===//

#include "Analysis/Memory.h"
#include "Analysis/Elements.h"
#include "Analysis/Overlap.h"
#include "Sample.h"

#include <gtest/gtest.h>

namespace symflat::laws {
namespace {

TEST(Memory, ACellHasAFixedPosition) {
  Sample S("void f(P *p, P *q, int i) { p[1].x = p[i].y; q++; q->x = 0; }");
  const Memory Mem(S.F);
  EXPECT_TRUE(Mem.isCell(S["p[1].x"]));
  EXPECT_TRUE(Mem.isCell(S["i"]));
  EXPECT_FALSE(Mem.isCell(S["p[1]"]));
  EXPECT_FALSE(Mem.isCell(S["p[i].y"]));
  EXPECT_FALSE(Mem.isCell(S["q->x"]));
}

TEST(Memory, OnlyEscapedLocalsAreShared) {
  Sample S("double g; void f(double a, double b, double &r) { lend(&a); r = b "
           "+ g; }");
  const Memory Mem(S.F);
  EXPECT_TRUE(Mem.isShared(S["a"]) && Mem.isShared(S["g"]) &&
              Mem.isShared(S["r"]));
  EXPECT_FALSE(Mem.isShared(S["b"]));
  EXPECT_FALSE(Mem.mayOverlap(S["a"], S["r"]));
}

TEST(Memory, RoutesOverlapUnlessAssumedDisjoint) {
  Sample S(
      "double g, h; void f(P &a, const P &b) { a.x = b.x + b.y + g + h; }");
  const Memory Mem(S.F);
  EXPECT_TRUE(Mem.mayOverlap(S["a.x"], S["b.x"]));
  EXPECT_TRUE(Mem.mayOverlap(S["g"], S["a.x"]));
  EXPECT_FALSE(Mem.mayOverlap(S["a.x"], S["b.y"]));
  EXPECT_FALSE(Mem.mayOverlap(S["g"], S["h"]));
  assumeDisjoint(S.F, Mem.pairOf(S["a.x"], S["b.x"]));
  EXPECT_FALSE(Mem.mayOverlap(S["b.x"], S["a.x"]));
  EXPECT_TRUE(Mem.mayOverlap(S["g"], S["a.x"]));
}

TEST(ResultRoutes, NeedAReasonToBeApart) {
  const std::string Start =
      "P &at(int); void f(int i) { double &u = at(0).x, &v = ";
  Sample Apart(Start + "at(0).y; u = v; }"),
      Unknown(Start + "at(i).x; u = v; }");
  EXPECT_TRUE(Memory(Apart.F).isCell(Apart.F.Body.back()->Target));
  EXPECT_FALSE(Memory(Unknown.F).isCell(Unknown.F.Body.back()->Target));
}

TEST(Elements, AreHeldIfNothingElseReachesThem) {
  auto Held = [](const std::string &Other) {
    Sample S("void f(P *p, int n) { for (int i = 0; i < n; ++i) { p[i].x = "
             "-p[i].x; p[i].y += " +
             Other + "; } }");
    Memory Mem(S.F);
    return holdElements(S.ctx(), Mem, S.statement("i < n")).StandIns.size();
  };
  EXPECT_EQ(Held("p[i].x"), 1U);
  EXPECT_EQ(Held("p[0].x"), 0U);
}

TEST(OverlapSurvey, AssumesOnlyForWhatIsUndone) {
  Sample S(
      "void f(double &a, double &b, double &c, double &d) { a = b + c + d; }");
  const Memory Mem(S.F, /*AllDisjoint=*/true);
  OverlapSurvey Survey(Mem);
  Survey.notePassing(S["a"], S["b"], /*IsDisplaced=*/false);
  Survey.noteCopied(S["a"]);
  Survey.noteTransformed(S["a"], /*IsUndone=*/false);
  Survey.notePassing(S["a"], S["c"], /*IsDisplaced=*/true);
  Survey.noteTransformed(S["a"], /*IsUndone=*/true);
  Survey.noteTransformed(S["a"], /*IsUndone=*/false);
  Survey.notePassing(S["a"], S["d"], /*IsDisplaced=*/true);
  Survey.assumeIn(S.F);
  EXPECT_TRUE(Memory(S.F).mayOverlap(S["a"], S["b"]));
  EXPECT_FALSE(Memory(S.F).mayOverlap(S["a"], S["c"]));
  EXPECT_TRUE(Memory(S.F).mayOverlap(S["a"], S["d"]));
}

} // namespace
} // namespace symflat::laws
