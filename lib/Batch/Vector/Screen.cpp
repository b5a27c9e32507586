//===- Screen.cpp - Finds the elements that need no arithmetic ------------===//

#include "Vector/Screen.h"
#include "Graph/Diagrams.h"

using namespace llvm;

namespace symflat::batch {

namespace {
class ScreenBuilder {
public:
  ScreenBuilder(Kernel &K, const Plan &Full);
  std::optional<Plan> build();

private:
  bool isPlain(const Node *N) { return N->Operands.empty() || IsShared(N); }
  /// When the cheap tests show that \p Output is \p Value.
  Diagrams::Id surelyIs(Ref Output, Ref Value);
  /// When they show what \p Each gets. Adds it to the screen if it is stored.
  Diagrams::Id settle(const Port &Each);

  Kernel &K;
  Graph &G;
  Sharing IsShared;
  Plan Screen;
  /// For each target, its values and when it gets them. A condition has one.
  std::vector<std::vector<std::pair<Ref, Diagrams::Id>>> Cases;
  DenseMap<const ir::Expr *, const Node *> Inputs;
  std::vector<const Node *> Cheap;
  Diagrams Logic;
};
} // namespace

ScreenBuilder::ScreenBuilder(Kernel &K, const Plan &Full)
    : K(K), G(K.Nodes), IsShared(K), Screen{.Lanes = Full.Lanes} {
  for (const Node *N : schedule(K.outputs()))
    if (N->What == Kind::Input)
      Inputs[N->Place] = N;
    else if (N->isTest() && N->What != Kind::True &&
             all_of(N->Operands,
                    [&](Ref Side) { return isPlain(Side.node()); }))
      Cheap.push_back(N);
  sort(Cheap, [](Ref A, Ref B) { return A < B; });
  Logic = Diagrams(Cheap);
}

Diagrams::Id ScreenBuilder::surelyIs(Ref Output, Ref Value) {
  std::map<Ref, Diagrams::Id> Done;
  auto Visit = [&](auto &Self, Ref Tree) -> Diagrams::Id {
    if (Tree == Value || !Tree.is(Kind::Select))
      return Tree == Value ? Diagrams::True : Diagrams::False;
    if (auto Found = Done.find(Tree); Found != Done.end())
      return Found->second;
    Diagrams::Id Then = Self(Self, Tree.arm(true));
    Diagrams::Id Else = Self(Self, Tree.arm(false));
    return Done[Tree] =
               Logic.choose(Logic.ofCondition(Tree->Operands[0]), Then, Else);
  };
  return Logic.regardless(Visit(Visit, Output), Cheap.size());
}

Diagrams::Id ScreenBuilder::settle(const Port &Each) {
  Ref Output = *Each.Output;
  const Node *Old = Inputs.lookup(Each.Place);
  if (Output->isCondition()) {
    Diagrams::Id Holds = Logic.ofCondition(Output);
    if (Old) {
      // It has to stay as it was.
      Diagrams::Id Was =
          Logic.ofCondition(~G.compare(Kind::Equal, Old, G.constant(0)));
      return Logic.regardless(Logic.choose(Was, Holds, Logic.opposite(Holds)),
                              Cheap.size());
    }
    Diagrams::Id Yes = Logic.regardless(Holds, Cheap.size());
    Screen.Targets.push_back(&Each);
    Cases.push_back({{Output, Yes}});
    return Logic.either(Yes,
                        Logic.regardless(Logic.opposite(Holds), Cheap.size()));
  }
  if (Old)
    return surelyIs(Output, Old);

  Diagrams::Id Known = Diagrams::False;
  Screen.Targets.push_back(&Each);
  Cases.emplace_back();
  for (const Node *N : schedule(Output, [&](const Node *Part) {
         return Part->What != Kind::Select;
       }))
    for (Ref Value : {Ref(N), -Ref(N)}) {
      if (N->isCondition() || !isPlain(N))
        continue;
      if (Diagrams::Id When = surelyIs(Output, Value);
          When != Diagrams::False) {
        Known = Logic.either(Known, When);
        Cases.back().emplace_back(Value, When);
      }
    }
  return Known;
}

std::optional<Plan> ScreenBuilder::build() {
  Diagrams::Id IsEasy = Diagrams::True;
  for (const Port &Each : K.Ports)
    if (Each.Output)
      IsEasy = Logic.both(IsEasy, settle(Each));
  if (Logic.isLeaf(IsEasy))
    return std::nullopt;
  // The tests that only tell hard elements apart drop out.
  for (const auto &Target : Cases) {
    Ref Chosen = G.undefined();
    for (auto [Value, When] : Target) {
      Ref Holds = Logic.toCondition(G, Logic.both(IsEasy, When));
      Chosen = Value->isCondition() ? Holds : G.select(Holds, Value, Chosen);
    }
    Screen.Outputs.push_back(Chosen);
  }
  if (Logic.hasOverflowed())
    return std::nullopt;
  Screen.IsHard = ~Logic.toCondition(G, IsEasy);
  return slice(K, Screen);
}

std::optional<Plan> makeScreen(Kernel &K, const Plan &Full) {
  if (!Full.isSliced())
    return std::nullopt;
  std::optional<Plan> Screen = ScreenBuilder(K, Full).build();
  if (Screen && (5 * Screen->vectorCost() > 2 * Full.vectorCost() ||
                 Screen->blockCost() > Full.blockCost() + Full.vectorCost()))
    return std::nullopt;
  return Screen;
}

} // namespace symflat::batch
