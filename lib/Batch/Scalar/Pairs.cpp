//===- Pairs.cpp - Two operations in one vector ---------------------------===//

#include "Scalar/Pairs.h"

#include "symflat/IR/Limits.h"

#include <set>

using namespace llvm;

namespace symflat::batch {

static bool commutes(Kind What) {
  return is_contained({Kind::Add, Kind::Multiply, Kind::And, Kind::Equal},
                      What);
}

namespace {
/// Finds the exchange of inputs under which most nodes have an image. Nodes are
/// known here by their positions.
class Mirror {
public:
  static constexpr unsigned None = ~0U >> 2;

  Mirror(ArrayRef<const Node *> Nodes, const Pairs &Precisions);
  /// The image of each node under the best exchange, or None.
  std::vector<unsigned> search();

private:
  /// An operation, and twice the position of each operand plus its sign.
  using Key = std::tuple<unsigned, unsigned, unsigned, unsigned>;
  Key keyOf(unsigned Position, bool OfImage) const;
  /// Fills in Images from those of the inputs. \returns the work that is saved.
  unsigned reflect(ArrayRef<unsigned> Positions);
  void tryFrom(size_t Input);

  ArrayRef<const Node *> Nodes;
  const Pairs &Precisions;
  std::vector<SmallVector<unsigned, 3>> Operands;
  DenseMap<Key, unsigned> Known;
  /// Gates are many, and seldom decide which exchange is best.
  std::vector<unsigned> Inputs, Operations, WithoutGates;
  std::vector<unsigned> Images, Best;
  unsigned MostSaved = 0;
  size_t Steps = 0;
};
} // namespace

Mirror::Mirror(ArrayRef<const Node *> Nodes, const Pairs &Precisions)
    : Nodes(Nodes), Precisions(Precisions), Operands(Nodes.size()),
      Images(Nodes.size(), None) {
  DenseMap<const Node *, unsigned> Positions;
  for (auto [I, N] : enumerate(Nodes)) {
    Positions[N] = I;
    for (Ref Operand : N->Operands)
      Operands[I].push_back(2 * Positions.at(Operand.node()) +
                            Operand.isNegated());
    if (N->What == Kind::Input) {
      Inputs.push_back(I);
    } else if (N->Operands.empty()) {
      Images[I] = I;
    } else {
      Known[keyOf(I, /*OfImage=*/false)] = I;
      Operations.push_back(I);
      if (!N->isGate())
        WithoutGates.push_back(I);
    }
  }
  // Partners tend to be declared side by side.
  sort(Inputs, [&](unsigned A, unsigned B) {
    return Nodes[A]->Place->id() < Nodes[B]->Place->id();
  });
  Best = Images;
}

Mirror::Key Mirror::keyOf(unsigned Position, bool OfImage) const {
  const Node &N = *Nodes[Position];
  unsigned Edges[3] = {};
  for (auto [I, Edge] : enumerate(Operands[Position]))
    Edges[I] = OfImage ? 2 * Images[Edge / 2] + Edge % 2 : Edge;
  if (commutes(N.What) && Edges[1] < Edges[0])
    std::swap(Edges[0], Edges[1]);
  return {4 * static_cast<unsigned>(N.What) + 2 * N.IsSingle +
              Precisions.isFloat(&N),
          Edges[0], Edges[1], Edges[2]};
}

unsigned Mirror::reflect(ArrayRef<unsigned> Positions) {
  unsigned Saved = 0;
  for (unsigned I : Positions) {
    auto Found = Known.find(keyOf(I, /*OfImage=*/true));
    Images[I] = Found == Known.end() ? None : Found->second;
    if (Images[I] != None && Images[I] != I)
      Saved += costOf(Nodes[I]);
  }
  return Saved;
}

void Mirror::tryFrom(size_t Input) {
  while (Input != Inputs.size() && Images[Inputs[Input]] != None)
    ++Input;
  if (Input == Inputs.size()) {
    Steps += WithoutGates.size() + Inputs.size();
    if (unsigned Saved = reflect(WithoutGates); Saved > MostSaved) {
      MostSaved = Saved;
      Best = Images;
    }
    return;
  }
  const unsigned A = Inputs[Input];
  // Its last choice is to stay as it is.
  for (size_t Next = Input + 1;
       Next <= Inputs.size() && Steps < caps::PairingSteps; ++Next) {
    unsigned B = Next == Inputs.size() ? A : Inputs[Next];
    if (Images[B] != None ||
        Precisions.isFloat(Nodes[A]) != Precisions.isFloat(Nodes[B]))
      continue;
    Images[A] = B;
    Images[B] = A;
    tryFrom(Input + 1);
    Images[A] = Images[B] = None;
  }
}

std::vector<unsigned> Mirror::search() {
  tryFrom(0);
  Images = Best;
  reflect(Operations);
  return Images;
}

Pairs::Pairs(ArrayRef<Ref> Roots, bool Searches) {
  std::vector<const Node *> Nodes = schedule(Roots);
  sort(Nodes, [](Ref A, Ref B) { return A < B; });
  choosePrecisions(Nodes);
  if (!Searches)
    return;
  std::vector<unsigned> Images = Mirror(Nodes, *this).search();
  for (auto [I, Image] : enumerate(Images))
    if (Image != Mirror::None && Image != I)
      Facts[Nodes[I]].Partner = Nodes[Image];
  chooseLanes(Nodes);
}

/// Where there are both, a value is a float only if the source has it as one,
/// so that flags and integers need not be converted back and forth.
void Pairs::choosePrecisions(ArrayRef<const Node *> Nodes) {
  AreAllFloat = all_of(Nodes, [](const Node *N) { return N->IsSingle; });
  for (const Node *N : Nodes) {
    SmallVector<const Node *, 3> Varying;
    for (Ref Operand : drop_begin(N->Operands, N->What == Kind::Select))
      if (!Operand.is(Kind::Constant) || !Operand->IsSingle)
        Varying.push_back(Operand.node());
    bool Rounds = (N->What >= Kind::Add && N->What <= Kind::Sqrt) ||
                  N->What == Kind::Narrow;
    bool IsFloat =
        N->What == Kind::Input ? N->Place->type().isFloat()
        : Rounds               ? true
        : N->isGate()
            ? isFloat(Varying.front())
            : !Varying.empty() &&
                  all_of(Varying, [&](const Node *V) { return isFloat(V); });
    Facts[N].IsFloat = AreAllFloat || (N->IsSingle && IsFloat);
  }
}

/// Puts each pair in the order that needs the fewest new shuffles. Of two
/// shuffles, that of a much used value is the likelier to serve again.
void Pairs::chooseLanes(ArrayRef<const Node *> Nodes) {
  DenseMap<const Node *, unsigned> Users;
  for (const Node *N : Nodes)
    for (Ref Operand : N->Operands)
      ++Users[Operand.node()];
  std::set<std::pair<const Node *, const Node *>> Made;
  auto Price = [&](const Node *Lead) {
    double Total = 0;
    for (auto [First, Second] : operandsOf(Lead))
      if (!Made.contains({First.node(), Second.node()}))
        Total += 1 + 1.0 / (1 + Users[First.node()] + Users[Second.node()]);
    return Total;
  };
  for (const Node *N : Nodes) {
    const Node *Other = partnerOf(N);
    if (!Other || Other->Id < N->Id || N->Operands.empty())
      continue;
    if (Price(Other) < Price(N))
      std::swap(N, Other);
    Facts[Other].Lane = 1;
    Made.insert({N, Other});
    for (auto [First, Second] : operandsOf(N)) {
      if (First.is(Kind::Input) && First != Second &&
          !Made.contains({Second.node(), First.node()}))
        Facts[Second.node()].Lane = 1;
      Made.insert({First.node(), Second.node()});
    }
  }
}

SmallVector<Lanes, 3> Pairs::operandsOf(const Node *Lead) const {
  SmallVector<Lanes, 3> Result;
  for (Ref Operand : Lead->Operands) {
    const Node *Image = partnerOf(Operand.node());
    Result.push_back({Operand, !partnerOf(Lead) ? Ref()
                               : Image ? Ref(Image, Operand.isNegated())
                                       : Operand});
  }
  return Result;
}

bool Pairs::isComputed(Lanes Wanted) const {
  const Node *Lead = Wanted.First.node();
  return !Lead->Operands.empty() && laneOf(Lead) == 0 &&
         (!Wanted.Second.node() ||
          Wanted.Second == Ref(partnerOf(Lead), Wanted.First.isNegated()));
}

unsigned Pairs::costOf(ArrayRef<Ref> Roots) const {
  DenseSet<const Node *> Leads;
  std::set<std::pair<const Node *, const Node *>> Shuffles;
  unsigned Total = 0;
  for (const Node *N : schedule(Roots)) {
    if (!Leads.insert(leadOf(N)).second)
      continue;
    // SSE2 has no blend, and overwrites an operand.
    Total += N->What == Kind::Select ? 4 : batch::costOf(N);
    for (Lanes Operand : operandsOf(leadOf(N)))
      if (!isComputed(Operand))
        Shuffles.insert({Operand.First.node(), Operand.Second.node()});
  }
  return Total + Shuffles.size();
}

} // namespace symflat::batch
