//===- Complements.cpp - Comparisons that follow from others --------------===//

#include "Vector/Complements.h"

using namespace llvm;

namespace symflat::batch {

using Replacements = DenseMap<const Node *, Ref>;

/// The logic that stands for each <= among \p Nodes that is worth deriving.
static Replacements findComplements(Graph &G, ArrayRef<const Node *> Nodes,
                                    function_ref<bool(const Node *)> IsShared) {
  std::map<std::pair<Ref, Ref>, const Node *> Strict;
  for (const Node *N : Nodes)
    if (N->What == Kind::Less)
      Strict[{N->Operands[0], N->Operands[1]}] = N;

  std::map<Ref, std::vector<const Node *>> ByVaryingSide;
  for (const Node *N : Nodes) {
    if (N->What != Kind::LessEqual)
      continue;
    const Node *Low = N->Operands[0].node(), *High = N->Operands[1].node();
    if (IsShared(Low) != IsShared(High) &&
        Strict.contains({N->Operands[1], N->Operands[0]}))
      ByVaryingSide[IsShared(Low) ? High : Low].push_back(N);
  }

  auto IsNumber = [&](Ref Value) {
    return G.compare(Kind::Equal, Value.node(), Value.node());
  };
  Replacements Found;
  for (const auto &Group : make_second_range(ByVaryingSide)) {
    if (Group.size() < 2)
      continue;
    for (const Node *N : Group) {
      Ref Low = N->Operands[0], High = N->Operands[1];
      Ref Rest = G.both(~Ref(Strict.at({High, Low})), IsNumber(Low));
      Found[N] = G.both(Rest, IsNumber(High));
    }
  }
  return Found;
}

std::vector<Ref> deriveComplements(Graph &G, ArrayRef<Ref> Outputs,
                                   function_ref<bool(const Node *)> IsShared) {
  // The operands of a test are computed before any logic runs, so they stay.
  auto IsTest = [](const Node *N) { return N->isTest(); };
  Replacements Derived =
      findComplements(G, schedule(Outputs, IsTest), IsShared);
  return rewrite(
      G, Outputs,
      [&](Ref Old) {
        return Derived.contains(Old.node()) ? Derived.at(Old.node()) : Old;
      },
      IsTest);
}

} // namespace symflat::batch
