//===- Diagrams.cpp - Decision diagrams -----------------------------------===//

#include "Graph/Diagrams.h"

#include "symflat/IR/Limits.h"

using namespace llvm;

namespace symflat::batch {

Diagrams::Diagrams(ArrayRef<const Node *> First) : Tests(First) {
  for (auto [Level, Test] : enumerate(First))
    Levels.try_emplace(Test, Level);
  leaf(False);
  leaf(True);
}

Diagrams::Id Diagrams::intern(Vertex Wanted) {
  auto [Found, IsNew] = Known.try_emplace(
      {Wanted.Level, Wanted.Then, Wanted.Else}, Vertices.size());
  if (IsNew)
    Vertices.push_back(Wanted);
  return Found->second;
}

Diagrams::Id Diagrams::leaf(unsigned Number) {
  return intern({LeafLevel, 0, Number});
}

Diagrams::Id Diagrams::choose(Id Condition, Id Then, Id Else) {
  HasOverflowed |= Chosen.size() > caps::DiagramSteps;
  if (Condition == True || Then == Else || HasOverflowed)
    return Then;
  if (Condition == False)
    return Else;
  if (auto Found = Chosen.find({Condition, Then, Else}); Found != Chosen.end())
    return Found->second;
  unsigned Level = std::min({levelOf(Condition), levelOf(Then), levelOf(Else)});
  auto Arm = [&](bool Holds) {
    auto Rest = [&](Id A) { return levelOf(A) == Level ? after(A, Holds) : A; };
    return choose(Rest(Condition), Rest(Then), Rest(Else));
  };
  Id Yes = Arm(true), No = Arm(false);
  Id Result = Yes == No ? Yes : intern({Level, Yes, No});
  return Chosen[{Condition, Then, Else}] = Result;
}

Diagrams::Id Diagrams::ofCondition(Ref Condition) {
  auto Of = [&](Ref Done) {
    Id Plain = OfNode.at(Done.node());
    return Done.isNegated() ? opposite(Plain) : Plain;
  };
  for (const Node *N : schedule(Condition, [&](const Node *Each) {
         return Each->isTest() || OfNode.contains(Each);
       })) {
    if (OfNode.contains(N))
      continue;
    Id Result = True;
    if (N->isGate()) {
      Id First = Of(N->Operands[0]), Second = Of(N->Operands[1]);
      Result = choose(First, Second,
                      N->What == Kind::Mux ? Of(N->Operands[2]) : False);
    } else if (N->What != Kind::True) {
      if (Levels.try_emplace(N, Tests.size()).second)
        Tests.push_back(N);
      Result = intern({Levels[N], True, False});
    }
    OfNode[N] = Result;
  }
  return Of(Condition);
}

Diagrams::Id Diagrams::regardless(Id A, unsigned Level) {
  if (levelOf(A) >= Level)
    return A == True ? True : False;
  if (auto Found = Quantified.find({A, Level}); Found != Quantified.end())
    return Found->second;
  Id Yes = regardless(after(A, true), Level);
  Id No = regardless(after(A, false), Level);
  Id Result = Yes == No ? Yes : intern({levelOf(A), Yes, No});
  return Quantified[{A, Level}] = Result;
}

Ref Diagrams::toCondition(Graph &G, Id A) {
  if (isLeaf(A))
    return G.truth(A == True);
  if (auto Found = AsGates.find(A); Found != AsGates.end())
    return Found->second;
  Ref Then = toCondition(G, after(A, true));
  Ref Result = G.mux(Tests[levelOf(A)], Then, toCondition(G, after(A, false)));
  return AsGates[A] = Result;
}

} // namespace symflat::batch
