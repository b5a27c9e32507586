//===- Recipe.cpp - How to compute one element ----------------------------===//

#include "Scalar/Recipe.h"

using namespace llvm;

namespace symflat::batch {

std::vector<Ref> Recipe::needs() const {
  std::vector<Ref> Roots = Decisions ? Decisions->needs() : std::vector<Ref>();
  for (auto [I, Output] : enumerate(Outputs))
    if (!Decisions || !Decisions->fieldOf(I))
      Roots.push_back(Output);
  return Roots;
}

/// Floor, Ceil or Trunc, which SSE2 lacks and a library has with branches.
static Ref roundToWhole(Graph &G, Kind What, Ref Value) {
  if (What == Kind::Ceil)
    return -roundToWhole(G, Kind::Floor, -Value);
  Precision Own = Value->IsSingle ? Precision::Single : Precision::Double;
  auto Sum = [&](Ref A, Ref B) { return G.arithmetic(Kind::Add, Own, {A, B}); };
  // From this number on there are no fractions, so adding it rounds.
  Ref Large = G.constant(Value->IsSingle ? 0x1p23 : 0x1p52);
  Ref One = G.constant(1), Zero = G.constant(0);
  Ref Magnitude = G.apply(Kind::Abs, Value);
  Ref Nearest = Sum(Sum(Magnitude, Large), -Large);
  Ref Exact = Magnitude;
  if (What == Kind::Floor) {
    Nearest = G.apply(Kind::CopySign, {Nearest, Value});
    Exact = Value;
  }
  Ref Excess = G.select(G.compare(Kind::Less, Exact, Nearest), One, Zero);
  Ref Whole = Sum(Nearest, -Excess);
  if (What == Kind::Trunc)
    Whole = G.apply(Kind::CopySign, {Whole, Value});
  return G.select(G.compare(Kind::Less, Magnitude, Large), Whole, Value);
}

static Ref expandNode(Graph &G, Ref N) {
  if (N->Operands.empty())
    return N;
  Ref A = N->Operands.front(), B = N->Operands.back();
  switch (N->What) {
  case Kind::Min:
    return G.select(G.compare(Kind::Less, B, A), B, A);
  case Kind::Max:
    return G.select(G.compare(Kind::Less, A, B), B, A);
  case Kind::SignBit: {
    Ref Unit = G.apply(Kind::CopySign, {G.constant(1), A});
    return G.compare(Kind::Less, Unit, G.constant(0));
  }
  case Kind::Floor:
  case Kind::Ceil:
  case Kind::Trunc:
    return roundToWhole(G, N->What, A);
  case Kind::BitAnd:
  case Kind::BitOr:
  case Kind::BitXor: {
    // A value that is not going to be selected may be too large for an integer.
    auto Bounded = [&](Ref Value) {
      Ref Magnitude = G.apply(Kind::Abs, Value);
      Ref Fits = G.compare(Kind::Less, Magnitude, G.constant(0x1p32));
      return G.select(Fits, Value, G.constant(0));
    };
    return G.apply(N->What, {Bounded(A), Bounded(B)});
  }
  default:
    return N;
  }
}

std::vector<Ref> expand(Graph &G, ArrayRef<Ref> Roots) {
  return rewrite(G, Roots, [&](Ref N) { return expandNode(G, N); });
}

Recipe makeRecipe(Graph &G, ArrayRef<Ref> Outputs) {
  std::vector<Ref> Roots = expand(G, Outputs);
  Recipe Made{Roots, Pairs(Roots, /*Searches=*/true)};
  const unsigned Blended = Made.Paired.costOf(Roots);
  Made.Cost = Blended;
  Made.Decisions = makeTable(Roots, Made.Paired);
  if (!Made.Decisions)
    return Made;
  // A lookup is a few instructions, but also a wait for memory.
  constexpr unsigned GroupCost = 8, FieldCost = 4;
  unsigned Looked = Made.Paired.costOf(Made.needs()) +
                    Made.Decisions->Candidates.size() +
                    FieldCost * Made.Decisions->Fields.size();
  for (const Table::Group &Each : Made.Decisions->Groups)
    Looked += GroupCost + Each.Leads.size();
  if (Looked < Blended)
    Made.Cost = Looked;
  else
    Made.Decisions.reset();
  return Made;
}

} // namespace symflat::batch
