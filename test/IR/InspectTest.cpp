//===- InspectTest.cpp - Tests of the dump and the checker ----------------===//

#include "symflat/IR/Inspect.h"
#include "Builder.h"

#include <gtest/gtest.h>

namespace symflat::ir {
namespace {

struct Inspect : testing::Test, Builder {
  Stmt *make(Stmt S) { return Ctx.make(std::move(S)); }
  std::string faultOf(Block Body, Stage At) {
    return findMalformation({.Body = std::move(Body)}, At).value_or("");
  }
  bool says(Block Body, Stage At, llvm::StringRef Words) {
    return llvm::StringRef(faultOf(std::move(Body), At)).contains(Words);
  }

  const Expr *T = Ctx.temporary("t", Double), *Test = binary(X, Op::Less, Y);
  Stmt *Store = Ctx.assign({}, T, X);
};

TEST_F(Inspect, DumpsTellVariablesApart) {
  Store->setFirstStore(true);
  const Function F{
      .Name = "f",
      .Parameters = {&X->variable()},
      .Body = {Store,
               Ctx.branch({}, Test,
                          {Ctx.assign({}, Ctx.temporary("t", Double), T)},
                          {make({StmtKind::Return})})}};
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  dump(OS, F);
  EXPECT_EQ(Text, "f(x) {\n  new t := x\n  if (x < y) {\n    t.2 := t\n  } "
                  "else {\n    return\n  }\n}\n");
}

TEST_F(Inspect, ChecksThePartsOfEachKind) {
  EXPECT_EQ(faultOf({Store}, Stage::Inlined), "");
  EXPECT_TRUE(says({Store, Store}, Stage::Inlined, "in two places"));
  EXPECT_TRUE(
      says({Ctx.assign({}, X, nullptr)}, Stage::Inlined, "wrong parts"));
  EXPECT_TRUE(says({Ctx.assign({}, Test, Test)}, Stage::Inlined, "no place"));
  EXPECT_TRUE(says({Ctx.assign({}, X, I)}, Stage::Inlined, "another type"));
  EXPECT_TRUE(says({Ctx.assign({}, X, binary(X, Op::Add, I))}, Stage::Inlined,
                   "ill-typed"));
}

TEST_F(Inspect, ChecksJumps) {
  Stmt *Leave = make({.Kind = StmtKind::Leave, .Detail = Label{1}});
  Stmt *Region =
      make({.Kind = StmtKind::Region, .Body = {Leave}, .Detail = Label{1}});
  EXPECT_EQ(faultOf({Region}, Stage::Lowered), "");
  EXPECT_TRUE(says({Region}, Stage::Inlined, "outlived inlining"));
  EXPECT_TRUE(says({Leave}, Stage::Lowered, "not in"));
  EXPECT_TRUE(
      says({make({StmtKind::Break})}, Stage::Inlined, "outside any loop"));
}

TEST_F(Inspect, AllowsNestedEffectsOnlyOnceMerged) {
  const Text Call{.Pieces = {"g()"}, .Effects = Effect::Outside};
  Stmt *Nested =
      Ctx.assign({}, X, binary(X, Op::Add, Ctx.verbatim(Call, Double, {})));
  EXPECT_TRUE(says({Nested}, Stage::Inlined, "effect inside"));
  EXPECT_EQ(faultOf({Nested}, Stage::Merged), "");
}

TEST_F(Inspect, ChecksScopesOnceDeclared) {
  Stmt *Declare = make({StmtKind::Declare, {}, T});
  EXPECT_EQ(faultOf({Declare, Store}, Stage::Declared), "");
  EXPECT_TRUE(says({Declare}, Stage::Merged, "another stage"));
  EXPECT_TRUE(says({Ctx.branch({}, Test, {Declare}), Store}, Stage::Declared,
                   "outside its scope"));
  EXPECT_TRUE(says({Declare, make(*Declare)}, Stage::Declared, "again"));
}

} // namespace
} // namespace symflat::ir
