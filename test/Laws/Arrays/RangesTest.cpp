//===- RangesTest.cpp - Bounds on subscripts ------------------------------===//

#include "Arrays/Ranges/Flow.h"
#include "Sample.h"

#include <gtest/gtest.h>
#include <random>

namespace symflat::laws {
namespace {

/// Whether the subscript in "p[...] = 1" is shown to lie between 0 and n.
bool staysInRange(const std::string &Count, const std::string &Body) {
  const Sample Code("void f(int *p, " + Count + " n, int k) { " + Body + " }");
  Buffers World(Code.ctx(), Code.F);
  const RangeSurvey Known(World, [](const ir::Stmt &) { return true; });
  return ir::anyStmt(Code.F.Body, [&](const ir::Stmt &S) {
    if (!S.Target || !S.Target->is(ir::Op::Index))
      return false;
    Ranges Here = *Known.before(S);
    const Linear Offset = Here.locate(S.Target).Offset;
    return Here.provesAtMost(0, Offset) &&
           Here.provesAtMost(Offset + 1, Here.valueOf(Code["n"]));
  });
}

TEST(Ranges, ShowsTheUsualSubscriptsToBeInRange) {
  for (const std::string Count : {"int", "unsigned", "unsigned long"})
    for (const char *Body :
         {"for (T i = 0; i < n; i++) p[i == 0 ? n - 1 : i - 1] = 1;",
          "for (T i = 0; i < n; i++) p[(i + 1) % n] = 1;",
          "for (T i = 0; i < n / 2; i++) p[n - 1 - i] = 1;",
          "for (T i = 0, j = n - 1; i < n; j = i++) p[j] = 1;",
          "for (T i = 0, m = 0; i < n; i++) if (k) p[m++] = 1;",
          "for (T i = n; i > 0; i--) p[i - 1] = 1;",
          "for (int *q = p; q < p + n; ++q) *q = 1;",
          "if (n > 0) p[n - 1] = 1;"})
      EXPECT_TRUE(staysInRange(Count, "using T = " + Count + "; " + Body))
          << Count << Body;
}

TEST(Ranges, ClaimsNothingFalse) {
  for (const char *Body :
       {"for (int i = 0; i < n; i++) p[i + 1] = 1;",
        "for (int i = 0; i <= n; i++) p[i] = 1;",
        "for (int i = 0; i < n; i++) p[(i - 1) % n] = 1;",
        "for (int i = 0; i < n; i++) { n -= k; p[i] = 1; }",
        "int i = 0; do p[i] = 1; while (++i < n);", "if (k < n) p[k] = 1;"})
    EXPECT_FALSE(staysInRange("int", Body)) << Body;
  EXPECT_FALSE(staysInRange("unsigned",
                            "for (unsigned i = 0; i < n - 1; i++) p[i] = 1;"));
}

// Two runs go on side by side, and their zones are joined now and then.
TEST(Zone, HoldsOfEveryRun) {
  ir::Context Ctx;
  std::array<const ir::Expr *, 4> Terms;
  for (const ir::Expr *&Term : Terms)
    Term = Ctx.temporary("x", Ctx.intType());
  std::mt19937 Source(1); // NOLINT(cert-msc*): runs are to be alike.
  auto Draw = [&](int Least, int Most) {
    return std::uniform_int_distribution(Least, Most)(Source);
  };
  for (int Trial = 0; Trial != 300; ++Trial) {
    std::array<Zone, 2> Zones;
    std::array<std::array<int, 4>, 2> Values = {{{1, -2, 3, 0}, {0, 5, -1, 2}}};
    for (int Step = 0; Step != 20; ++Step) {
      const int Run = Draw(0, 1), Target = Draw(0, 3);
      int Value = Draw(-3, 3);
      Linear Sum = Value;
      for (int Count = Draw(0, 3); Count--;) {
        const int Term = Draw(0, 3), Factor = Draw(0, 1) ? 1 : -1;
        Sum = Sum + Linear::of(Terms[Term]) * Factor;
        Value += Factor * Values[Run][Term];
      }
      ASSERT_TRUE(!Zones[Run].isEmpty() && Zones[Run].lower(Sum) <= Value &&
                  Value <= Zones[Run].upper(Sum));
      if (const int Kind = Draw(0, 4); Kind == 0) {
        Zones[!Run].join(Zones[Run]);
        Zones[Run] = Zones[!Run];
      } else if (Kind == 1) {
        Zones[Run].assign(Terms[Target], Sum);
        Values[Run][Target] = Value;
      } else {
        Zones[Run].limit(Sum - (Value + Draw(0, 1)));
      }
    }
  }
}

} // namespace
} // namespace symflat::laws
