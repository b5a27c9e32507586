//===- HoareLawsTest.cpp - Tests of laws (a) to (e), and of inlining ------===//

#include "HoareLaws.h"
#include "Builder.h"

#include <gtest/gtest.h>

namespace symflat::laws {
namespace {

using namespace ir;
using Lines = std::vector<std::string>;

struct Laws : testing::Test, Builder, Observer {
  void observe(const Step &Taken) override {
    Seen.push_back(Taken.Law.str() + " " + Taken.Before + "  =>  " +
                   Taken.After);
  }
  static std::string show(llvm::ArrayRef<Move> Moves) { return text(Moves); }

  Lines Seen;
  Trace Log{this};
  std::string show(const SignedPermutation &P) {
    return text(asAssignment(Ctx, P.entries()));
  }

  const Assignment Turn = {{X, Y}, {Y, minus(X)}};
  const SignedPermutation Rotation{Turn};
};

TEST_F(Laws, ADropsWhatKeepsItsValue) {
  EXPECT_EQ(show(dropUnchanged({{X, minus(X)}, {Y, Y}}, Log)), "x := -x");
  EXPECT_EQ(show(dropUnchanged(Turn, Log)), "x, y := y, -x");
  EXPECT_EQ(Seen, Lines{"(a) x, y := -x, y  =>  x := -x"});
}

TEST_F(Laws, BSubstitutesTheEarlierValues) {
  auto First = [&](const Expr *Place) { return Rotation[Place].expr(Ctx); };
  EXPECT_EQ(text(mergedValue(Ctx, First, Y)), "-x");
  EXPECT_EQ(mergedValue(Ctx, First, minus(Y)), X);
  reportMerge({}, {{Z, X}, {X, Y}}, {{Z, X}, {X, Y}}, Log);
  EXPECT_EQ(Seen, Lines{"(b) z := x; x := y  =>  z, x := x, y"});
}

TEST_F(Laws, BWritesToWhicheverVariableHoldsTheTarget) {
  EXPECT_EQ(
      show(carryPastAssignment(Ctx, Rotation, {X, binary(Y, Op::Add, Z)}, Log)),
      "y := -x + z");
  EXPECT_EQ(
      show(carryPastAssignment(Ctx, Rotation, {Y, binary(X, Op::Add, Z)}, Log)),
      "x := -(y + z)");
  EXPECT_EQ(show(carryPastAssignment(Ctx, Rotation, {Z, X}, Log)), "z := y");
}

TEST_F(Laws, CSubstitutesAllTargetsAtOnce) {
  EXPECT_EQ(
      text(carryThroughCondition(Ctx, Rotation, binary(X, Op::Less, Y), Log)),
      "y < -x");
  EXPECT_EQ(Seen, Lines{"(c) <P>; if (x < y) S1 else S2  =>  "
                        "if (y < -x) { <P>; S1 } else { <P>; S2 }"});
}

TEST_F(Laws, DHoldsOnlyForTheIdentity) {
  EXPECT_FALSE(dropUnchanged(Turn, Log).isIdentity());
  EXPECT_FALSE(isSkip(Move{X, minus(X)}, Log));
  EXPECT_TRUE(dropUnchanged({{X, X}, {Y, Y}}, Log).isIdentity());
  EXPECT_EQ(Seen, Lines{"(d) x, y := x, y  =>  skip"});
}

TEST_F(Laws, ENeedsBothBranchesToEndAlike) {
  auto All = [](const Expr *) { return true; };
  const Expr *Test = binary(X, Op::Less, Y);
  const SignedPermutation More =
      Rotation.then(SignedPermutation(Move{Z, minus(Z)}));
  EXPECT_FALSE(leavesBranches(Test, Rotation, {}, All, Log));
  EXPECT_FALSE(leavesBranches(Test, Rotation, More, All, Log));
  EXPECT_EQ(Seen, Lines());
  EXPECT_TRUE(leavesBranches(Test, Rotation, Rotation, All, Log));
  EXPECT_TRUE(leavesBranches(
      Test, Rotation, More, [&](const Expr *Cell) { return Cell != Z; }, Log));
  EXPECT_EQ(Seen.size(), 2U);
}

TEST_F(Laws, InliningBindsEachArgumentOnce) {
  // square(z) is z * z, and the entry returns square(x + y).
  const Expr *Result = Ctx.temporary("result", Double),
             *Got = Ctx.temporary("got", Double);
  const Function Square{
      .Name = "square",
      .Parameters = {&Z->variable()},
      .Locals = {&Result->variable()},
      .ReturnType = &Double,
      .Result = &Result->variable(),
      .Body = {Ctx.assign({}, Result, binary(Z, Op::Multiply, Z))}};
  const Expr *Sum = binary(X, Op::Add, Y);
  const Function Entry{
      .Name = "entry",
      .Parameters = {&X->variable(), &Y->variable()},
      .Locals = {&Got->variable()},
      .ReturnType = &Double,
      .Body = {Ctx.make(Stmt{.Kind = StmtKind::Call,
                             .Target = Got,
                             .Detail = Invocation{&Square, Sum}}),
               Ctx.make(Stmt{.Kind = StmtKind::Return, .Value = Got})}};
  Outcome Done = cantFail(flatten(Ctx, Entry, {}, this));
  ASSERT_EQ(Done.Flat->Body.size(), 2U);
  EXPECT_EQ(text(Done.Flat->Body[0]->Value), "x + y");
  EXPECT_EQ(text(Done.Flat->Body[1]->Value), "z * z");
  EXPECT_EQ(Done.CallsInlined, 1U);
  EXPECT_EQ(Seen.front(),
            "inline square(x + y)  =>  z := x + y; the body of square");
}

TEST_F(Laws, TransformationsHaveNames) {
  EXPECT_EQ(describe(Turn), "rotated 90 degrees");
  EXPECT_EQ(describe({{X, minus(X)}, {Z, minus(Z)}}), "x and z mirrored");
  EXPECT_EQ(describe({{I, J}, {J, minus(I)}}), "i and j exchanged, j mirrored");
  EXPECT_EQ(describe({}), "");
}

} // namespace
} // namespace symflat::laws
