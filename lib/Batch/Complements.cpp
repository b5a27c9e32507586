//===- Complements.cpp - Comparisons that follow from others --------------===//

#include "Complements.h"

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

static Ref rebuild(Graph &G, const Node &N, ArrayRef<Ref> Operands) {
  switch (N.What) {
  case Kind::And:
    return G.both(Operands[0], Operands[1]);
  case Kind::Mux:
    return G.mux(Operands[0], Operands[1], Operands[2]);
  case Kind::Select:
    return G.select(Operands[0], Operands[1], Operands[2]);
  default:
    return G.withOperands(N, Operands);
  }
}

std::vector<Ref> deriveComplements(Graph &G, ArrayRef<Ref> Outputs,
                                   function_ref<bool(const Node *)> IsShared) {
  // The operands of a test are computed before any logic runs, so they stay.
  std::vector<const Node *> Nodes =
      schedule(Outputs, [](const Node *N) { return N->isTest(); });
  Replacements Changed = findComplements(G, Nodes, IsShared);
  auto Updated = [&](Ref Old) {
    auto Found = Changed.find(Old.node());
    return Found == Changed.end() ? Old
                                  : Found->second.negatedIf(Old.isNegated());
  };
  for (const Node *N : Nodes) {
    auto Operands = to_vector<3>(map_range(N->Operands, Updated));
    if (!N->isTest() && Operands != N->Operands)
      Changed[N] = rebuild(G, *N, Operands);
  }
  std::vector<Ref> Result;
  append_range(Result, map_range(Outputs, Updated));
  return Result;
}

} // namespace symflat::batch
