//===- StateTest.cpp - Tests of what a cursor carries ---------------------===//

#include "Builder.h"
#include "Propagate/Knowledge.h"
#include "Propagate/PendingAssignment.h"

#include <gtest/gtest.h>

namespace symflat::laws {
namespace {

using ir::Op;

struct Carried : testing::Test, ir::Builder {
  std::string cyclesOf(const ir::Assignment &Moves) {
    for (const ir::Move &Next : Moves)
      Pending.merge(Source, Next);
    return text(Pending.findCycles([](const ir::Expr *Cell) { return Cell; }));
  }
  void assume(const ir::Expr *Condition, bool Truth) {
    Known.assume(Ctx, Condition, Truth, std::mem_fn(&ir::Expr::isPlace));
  }

  ir::Stmt Source;
  PendingAssignment Pending{Ctx};
  Knowledge Known;
};

TEST_F(Carried, ThreeMovesAreARotationAndACopy) {
  EXPECT_EQ(cyclesOf({{Z, X}, {X, Y}, {Y, minus(Z)}}), "x, y := y, -x");
  EXPECT_EQ(text(Pending.snapshot()), "z, x, y := x, y, -x");
  EXPECT_EQ(text(Pending.apply(binary(Y, Op::Add, Z))), "-x + x");
}

TEST_F(Carried, AnUndoCancelsTheHomes) {
  Pending.reset(SignedPermutation(ir::Move{X, minus(X)}));
  EXPECT_EQ(cyclesOf({{X, minus(X)}}), "x := x");
}

TEST_F(Carried, OnlyTheLastMoveToACellCounts) {
  EXPECT_EQ(cyclesOf({{X, Y}, {X, Z}}), "skip");
  ASSERT_EQ(Pending.unsettled().size(), 1U);
  EXPECT_TRUE(Pending.unsettled()[0].IsRepeated);
}

TEST_F(Carried, TestsDecideLaterOnes) {
  assume(binary(I, Op::Less, J), false);
  assume(binary(X, Op::Less, Y), false);
  EXPECT_EQ(Known.decide(binary(J, Op::LessEqual, I)), true);
  // Either may be a NaN.
  EXPECT_EQ(Known.decide(binary(Y, Op::LessEqual, X)), std::nullopt);
  Known.forget([&](const ir::Expr *Place) { return Place == J; });
  EXPECT_EQ(Known.decide(binary(I, Op::Less, J)), std::nullopt);
}

TEST_F(Carried, AJoinKeepsWhatBothPathsKnow) {
  Known.noteCopy(X, Z, Knowledge::Strength::Alias);
  const Knowledge Other = Known;
  Known.noteCopy(Y, Z, Knowledge::Strength::Alias);
  Known.intersect(Other);
  EXPECT_EQ(Known.valueOf(X, Knowledge::Strength::Alias), Z);
  EXPECT_EQ(Known.valueOf(Y, Knowledge::Strength::Alias), Y);
}

} // namespace
} // namespace symflat::laws
