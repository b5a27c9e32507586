//===- Check.cpp - The invariants of each stage ---------------------------===//

#include "symflat/IR/Inspect.h"
#include "symflat/IR/Print.h"

#include "llvm/ADT/Twine.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace symflat::ir {

namespace {
enum class Has { Never, Maybe, Always };

/// The parts that one kind of statement has.
struct Anatomy {
  Has Target = Has::Never;
  Has Value = Has::Never;
  unsigned Blocks = 0;
};
} // namespace

static Anatomy anatomyOf(StmtKind Kind) {
  using enum Has;
  switch (Kind) {
  case StmtKind::Assign:
    return {Always, Always};
  case StmtKind::Declare:
    return {Always, Maybe};
  case StmtKind::Evaluate:
    return {Never, Always};
  case StmtKind::If:
  case StmtKind::Loop:
    return {Never, Always, 2};
  case StmtKind::Return:
    return {Never, Maybe};
  case StmtKind::Call:
    return {Maybe};
  case StmtKind::Scope:
  case StmtKind::Region:
    return {Never, Never, 1};
  case StmtKind::Break:
  case StmtKind::Continue:
  case StmtKind::Comment:
  case StmtKind::Leave:
    return {};
  }
  llvm_unreachable("unknown kind of statement");
}

static bool fits(Has Rule, const Expr *Part) {
  return Rule == Has::Maybe || (Rule == Has::Always) == (Part != nullptr);
}

static bool hasRightDetail(const Stmt &S) {
  if (S.is(StmtKind::Call))
    return std::holds_alternative<Invocation>(S.Detail);
  if (S.is(StmtKind::Region) || S.is(StmtKind::Leave))
    return std::holds_alternative<Label>(S.Detail);
  return std::holds_alternative<std::monostate>(S.Detail) ||
         (S.is(StmtKind::Assign) && S.isFirstStore()) ||
         (S.is(StmtKind::Loop) && S.testsLast()) ||
         ((S.is(StmtKind::Comment) || S.is(StmtKind::Declare)) &&
          S.declaredHere());
}

/// Whether values of \p A can stand where those of \p B are wanted, without a
/// conversion. Pointers differ in what the frontend could name.
static bool agree(const Type &A, const Type &B) {
  return &A == &B || !(A.isIntegral() || A.isFloat()) ||
         !(B.isIntegral() || B.isFloat());
}

static bool isWellTyped(const Expr *E) {
  auto Agrees = [&](unsigned I) {
    return agree(E->operand(I)->type(), E->type());
  };
  if (E->is(Op::Negate) || E->is(Op::Complement))
    return Agrees(0);
  if (E->op() >= Op::Add && E->op() <= Op::Remainder && !E->type().isPointer())
    return Agrees(0) && Agrees(1);
  if (E->is(Op::Select))
    return Agrees(1) && Agrees(2);
  if (E->is(Op::Index))
    return E->operand(0)->type().Element && E->operand(1)->type().isIntegral();
  return true;
}

namespace {
class Checker {
public:
  explicit Checker(Stage At) : At(At) {}

  void block(const Block &Statements) {
    std::vector<const Variable *> Own;
    for (const Stmt *S : Statements) {
      if (Fault)
        return;
      statement(*S);
      if (S->is(StmtKind::Declare) && !Fault)
        Own.push_back(&S->Target->variable());
    }
    for (const Variable *V : Own)
      InScope.erase(V);
  }

  std::optional<std::string> Fault;

private:
  bool require(bool Holds, const Stmt &S, const Twine &Otherwise) {
    if (!Holds && !Fault)
      Fault =
          ("the statement from line " + Twine(S.From.At.Line) + " " + Otherwise)
              .str();
    return Holds;
  }

  bool checkParts(const Stmt &S) {
    Anatomy Parts = anatomyOf(S.Kind);
    bool IsEarly =
        S.is(StmtKind::Call) || S.is(StmtKind::Region) || S.is(StmtKind::Leave);
    return require(fits(Parts.Target, S.Target) && fits(Parts.Value, S.Value) &&
                       (Parts.Blocks >= 1 || S.Body.empty()) &&
                       (Parts.Blocks == 2 || S.Else.empty()) &&
                       hasRightDetail(S),
                   S, "has the wrong parts for its kind") &&
           require(Seen.insert(&S).second, S, "is in two places") &&
           require(!IsEarly || At == Stage::Lowered, S, "outlived inlining") &&
           require(At == Stage::Declared ? !S.isFirstStore()
                                         : !S.is(StmtKind::Declare),
                   S, "declares in the way of another stage") &&
           require(!S.Target ||
                       (S.is(StmtKind::Declare) ? S.Target->is(Op::Variable)
                                                : S.Target->isPlace()),
                   S, "has a target that is no place");
  }

  void checkJump(const Stmt &S) {
    if (S.is(StmtKind::Break) || S.is(StmtKind::Continue))
      require(InLoop, S, "jumps outside any loop");
    if (S.is(StmtKind::Leave))
      require(is_contained(Regions, S.label()), S,
              "leaves a region that it is not in");
    if (S.is(StmtKind::Loop) && At != Stage::Lowered)
      for (const Stmt *Step : S.Else)
        require(Step->is(StmtKind::Assign) || Step->is(StmtKind::Evaluate) ||
                    Step->is(StmtKind::Comment),
                *Step, "is a loop's step, but no expression");
  }

  void checkExpressions(const Stmt &S) {
    if (S.isStore())
      require(agree(S.Target->type(), S.Value->type()), S,
              "stores a value of another type");
    forEachNode(S, [&](const Expr *Node) {
      if (!isWellTyped(Node))
        require(false, S,
                "has ill-typed operands in '" + Printer().print(Node) + "'");
      if (At < Stage::Merged && Node->is(Op::Verbatim) &&
          Node->text().Effects != Effect::None)
        require(Node == withoutSign(S.Value) && !S.is(StmtKind::If) &&
                    !S.is(StmtKind::Loop),
                S, "has an effect inside an expression");
      if (At == Stage::Declared && Node->is(Op::Variable) &&
          Node->variable().isMovable())
        require(InScope.contains(&Node->variable()), S,
                "uses '" + Node->variable().Name + "' outside its scope");
    });
  }

  void statement(const Stmt &S) {
    if (!checkParts(S))
      return;
    if (S.is(StmtKind::Declare)) {
      require(Declared.insert(&S.Target->variable()).second, S,
              "declares a variable again");
      InScope.insert(&S.Target->variable());
    }
    checkJump(S);
    checkExpressions(S);
    SaveAndRestore Outer(InLoop, InLoop || S.is(StmtKind::Loop));
    if (S.is(StmtKind::Region))
      Regions.push_back(S.label());
    block(S.Body);
    block(S.Else);
    if (S.is(StmtKind::Region))
      Regions.pop_back();
  }

  Stage At;
  bool InLoop = false;
  std::vector<unsigned> Regions;
  DenseSet<const Stmt *> Seen;
  DenseSet<const Variable *> Declared, InScope;
};
} // namespace

std::optional<std::string> findMalformation(const Function &F, Stage At) {
  Checker Worker(At);
  Worker.block(F.Body);
  return Worker.Fault;
}

} // namespace symflat::ir
