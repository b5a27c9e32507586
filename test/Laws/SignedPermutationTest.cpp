//===- SignedPermutationTest.cpp - Tests of the group laws ----------------===//

#include "SignedPermutation.h"
#include "Builder.h"

#include <gtest/gtest.h>

namespace symflat::laws {
namespace {

struct Group : testing::Test, ir::Builder {
  /// The 48 symmetries of a cube.
  Group() {
    std::array Sources = {0, 1, 2};
    do {
      for (unsigned Signs = 0; Signs != 8; ++Signs) {
        std::vector<SignedPermutation::Entry> Entries;
        for (auto [Axis, Cell] : llvm::enumerate(Cells))
          Entries.push_back(
              {Cell, {Cells[Sources[Axis]], (Signs >> Axis & 1) != 0}});
        All.emplace_back(Entries);
      }
    } while (std::next_permutation(Sources.begin(), Sources.end()));
  }
  std::string show(llvm::ArrayRef<SignedPermutation::Entry> Entries) {
    return text(asAssignment(Ctx, Entries));
  }

  const std::array<const ir::Expr *, 3> Cells = {X, Y, Z};
  std::vector<SignedPermutation> All;
};

TEST_F(Group, IsClosedAndAssociative) {
  for (const SignedPermutation &A : All)
    for (const SignedPermutation &B : All) {
      ASSERT_EQ(llvm::count(All, A.then(B)), 1);
      for (size_t C = 0; C < All.size(); C += 5)
        ASSERT_TRUE(A.then(B).then(All[C]) == A.then(B.then(All[C])));
    }
}

TEST_F(Group, HasOneIdentityAndAnInverseForEach) {
  EXPECT_EQ(llvm::count_if(All, std::mem_fn(&SignedPermutation::isIdentity)),
            1);
  for (const SignedPermutation &A : All) {
    EXPECT_TRUE(A.then({}) == A && SignedPermutation().then(A) == A);
    EXPECT_TRUE(A.then(A.inverse()).isIdentity());
    EXPECT_TRUE(A.inverse().then(A).isIdentity());
    for (const ir::Expr *Cell : Cells)
      EXPECT_EQ(A[A.targetOf(Cell)].Cell, Cell);
  }
}

TEST_F(Group, ComposingIsApplyingInTurn) {
  for (const SignedPermutation &A : All)
    for (const SignedPermutation &B : All)
      for (const ir::Expr *Cell : Cells) {
        SignedCell Later = B[Cell];
        ASSERT_EQ(A.then(B).apply(Ctx, Cell),
                  Later.signing(Ctx, A.apply(Ctx, Later.Cell)));
      }
}

TEST_F(Group, EachIsTheProductOfItsCycles) {
  for (const SignedPermutation &A : All) {
    SignedPermutation Product;
    for (SignedPermutation Rest = A; !Rest.isIdentity();) {
      const ir::Expr *First = Rest.entries()[0].Target;
      Product = Product.then(SignedPermutation(Rest.cycleOf(First)));
      Rest = Rest.withoutCycles(
          [&](const ir::Expr *Cell) { return Cell == First; });
    }
    EXPECT_TRUE(Product == A);
  }
}

TEST_F(Group, ReadsAsAnAssignment) {
  const SignedPermutation Turn(ir::Assignment{{Z, Z}, {Y, minus(X)}, {X, Y}});
  EXPECT_EQ(show(Turn.entries()), "x, y := y, -x");
  EXPECT_EQ(show(Turn.then(Turn).entries()), "x, y := -x, -y");
  EXPECT_EQ(show(Turn.cycleOf(Y)), "y, x := -x, y");
  EXPECT_EQ(text(Turn.apply(Ctx, binary(X, ir::Op::Less, Y))), "y < -x");
  EXPECT_EQ(
      Turn.differences(Turn.withoutSigns([](const auto &) { return true; })),
      std::vector{Y});
  EXPECT_FALSE(SignedPermutation::isPermutation({{X, {Y}}}));
  EXPECT_FALSE(SignedPermutation::isPermutation({{X, {Y}}, {Y, {Y}}}));
}

} // namespace
} // namespace symflat::laws
