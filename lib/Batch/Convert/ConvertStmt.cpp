//===- ConvertStmt.cpp - Runs statements on symbols -----------------------===//

#include "Convert/Converter.h"

#include "symflat/IR/Limits.h"

using namespace llvm;
using symflat::ir::StmtKind;

namespace symflat::batch {

Ref Converter::fail(const Twine &Reason) {
  if (!Failure)
    Failure = {Here, cannot(Wanted) + Reason.str()};
  return G.undefined();
}

void Converter::assign(const ir::Expr *Target, const ir::Expr *Value) {
  std::vector<Ref> Leaves;
  values(Value, Leaves);
  Ref Pointer = locate(Target);
  noteUse(Pointer);
  write(Pointer, Leaves, G.truth(true));
  if (Target->type().isScalar() && !Failure)
    Stored.emplace_back(Leaves.front(), Target);
}

std::optional<Converter::State> Converter::join(Ref Condition,
                                                std::optional<State> Then,
                                                std::optional<State> Else) {
  if (!Then || !Else)
    return Then ? std::move(Then) : std::move(Else);
  for (auto &[Place, Value] : Then->Cells)
    Value = G.select(Condition, Value, valueIn(*Else, Place));
  for (auto [Place, Value] : Else->Cells)
    if (!Then->Cells.contains(Place))
      Then->Cells[Place] = G.select(Condition, valueOnEntry(Place), Value);
  for (const ir::Expr *Object : make_first_range(Else->Used))
    Then->Used.try_emplace(Object, G.truth(false));
  for (auto &[Object, When] : Then->Used)
    When = G.mux(Condition, When,
                 Else->Used.try_emplace(Object, G.truth(false)).first->second);
  Then->Known.intersect(Else->Known);
  return Then;
}

Converter::Flow Converter::branch(const ir::Expr *Test, const ir::Block &Then,
                                  const ir::Block &Else, State Start) {
  Now = &Start;
  Ref Condition = condition(Test);
  if (Condition.is(Kind::True))
    return execute(Condition.isTrue() ? Then : Else, std::move(Start));
  State Other = Start;
  Start.Known.assume(Condition);
  Other.Known.assume(~Condition);
  Flow A = execute(Then, std::move(Start)), B = execute(Else, std::move(Other));
  Flow Both{join(Condition, std::move(A.AtEnd), std::move(B.AtEnd))};
  for (Jump How : {Return, Break, Continue}) {
    if (!A.Exits.contains(How) && !B.Exits.contains(How))
      continue;
    auto When = [&](const Flow::Exit &Way) {
      return Way.At ? Way.When : G.truth(false);
    };
    Flow::Exit &X = A.Exits[How], &Y = B.Exits[How];
    Ref Taken = When(X);
    Taken = G.mux(Condition, Taken, When(Y));
    Both.Exits[How] = {join(Condition, std::move(X.At), std::move(Y.At)),
                       Taken};
  }
  return Both;
}

Converter::Flow Converter::jump(Jump How, State From) {
  Flow Away;
  Away.Exits[How] = {std::move(From), G.truth(true)};
  return Away;
}

Converter::Flow Converter::land(Jump How, Flow Inside) {
  if (auto Taken = Inside.Exits.extract(How))
    Inside.AtEnd = join(Taken.mapped().When, std::move(Taken.mapped().At),
                        std::move(Inside.AtEnd));
  return Inside;
}

// The first jump that is reached counts.
Converter::Flow Converter::chain(std::vector<Flow> Steps,
                                 std::optional<State> AtEnd) {
  Flow All{std::move(AtEnd)};
  for (Flow &Step : reverse(Steps)) {
    for (auto &[How, Later] : All.Exits)
      for (const auto &[Other, Way] : Step.Exits)
        if (Other != How)
          Later.When = G.both(~Way.When, Later.When);
    for (auto &[How, Way] : Step.Exits) {
      Flow::Exit &Later = All.Exits[How];
      Later.When = Later.At ? G.either(Way.When, Later.When) : Way.When;
      Later.At = join(Way.When, std::move(Way.At), std::move(Later.At));
    }
  }
  return All;
}

/// Runs rounds until no element can be left in the loop.
Converter::Flow Converter::unroll(const ir::Stmt &Loop, State Start) {
  ir::Stmt Stop{StmtKind::Break, Loop.From};
  const ir::Origin Head = Here;
  std::vector<Flow> Steps;
  std::optional<State> Current = std::move(Start);
  auto Take = [&](Flow Step) {
    Current = std::exchange(Step.AtEnd, std::nullopt);
    Steps.push_back(std::move(Step));
  };
  for (bool Tests = !Loop.testsLast(); Current && !Failure; Tests = true) {
    Here = Head;
    if (Tests)
      Take(branch(Loop.Value, {}, {&Stop}, std::move(*Current)));
    if (Current && ++Rounds > caps::KernelRounds)
      fail("it has a loop that is not sure to end within " +
           Twine(caps::KernelRounds) + " rounds in all");
    if (Current)
      Take(land(Continue, execute(Loop.Body, std::move(*Current))));
    if (Current)
      Take(execute(Loop.Else, std::move(*Current)));
  }
  if (Failure)
    return {State()};
  return land(Break, chain(std::move(Steps), std::nullopt));
}

Converter::Flow Converter::execute(const ir::Stmt &S, State Start) {
  Here = S.From.At.File ? S.From : Here;
  Now = &Start;
  switch (S.Kind) {
  case StmtKind::If:
    return branch(S.Value, S.Body, S.Else, std::move(Start));
  case StmtKind::Loop:
    return unroll(S, std::move(Start));
  case StmtKind::Scope:
    return execute(S.Body, std::move(Start));
  case StmtKind::Return:
    if (S.Value)
      assign(Result, S.Value);
    return jump(Return, std::move(Start));
  case StmtKind::Break:
    return jump(Break, std::move(Start));
  case StmtKind::Continue:
    return jump(Continue, std::move(Start));
  case StmtKind::Assign:
  case StmtKind::Declare:
    if (S.Value)
      assign(S.Target, S.Value);
    break;
  case StmtKind::Evaluate:
    if (S.Value->effects() != ir::Effect::None ||
        S.Value->type().Kind == ir::TypeKind::Void)
      value(S.Value);
    break;
  case StmtKind::Comment:
    break;
  default:
    llvm_unreachable("gone after inlining");
  }
  return {std::move(Start)};
}

Converter::Flow Converter::execute(const ir::Block &Statements, State Start) {
  std::vector<Flow> Steps;
  std::optional<State> Current = std::move(Start);
  for (const ir::Stmt *S : Statements) {
    if (!Current || Failure)
      break;
    Flow Step = execute(*S, std::move(*Current));
    Current = std::exchange(Step.AtEnd, std::nullopt);
    if (!Step.Exits.empty())
      Steps.push_back(std::move(Step));
  }
  return chain(std::move(Steps), std::move(Current));
}

} // namespace symflat::batch
