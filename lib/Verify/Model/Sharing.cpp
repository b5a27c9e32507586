//===- Sharing.cpp - Two routes that lead to one node ---------------------===//

#include "Model/Sharing.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace symflat::check {

/// Beyond so many lines, one more names all the other nodes.
static constexpr size_t MostHarmfulListed = 4;

bool leadsToNodes(const Shape &Pointer) {
  const Shape &Pointee = *Pointer.Element;
  return isLinked(Pointee) ||
         (Pointee.Is == Shape::Pointer && isLinked(*Pointee.Element));
}

/// Whether \p Region is a node or a link, or is reached by way of one.
static bool isInStructure(const World &Inputs, unsigned Region) {
  const Object &O = Inputs.Objects[Region];
  if (O.Is != Object::Target)
    return false;
  const Slot &Pointer = Inputs.Slots[O.Pointer];
  return leadsToNodes(*Pointer.Type) ||
         isInStructure(Inputs, regionOf(Pointer.At));
}

/// Adds the ways in which \p A and \p B, in different regions, can be one.
static void addWays(const World &Inputs, Address A, Address B,
                    std::set<Alias> &Ways) {
  const Object &First = Inputs.Objects[regionOf(A)];
  const Object &Second = Inputs.Objects[regionOf(B)];
  std::optional<Alias> Way = Inputs.aliasFor(A, B);
  if (!Way)
    return;
  bool AreAlike = offsetOf(A) == offsetOf(B) &&
                  isInStructure(Inputs, regionOf(A)) &&
                  isInStructure(Inputs, regionOf(B));
  if (AreAlike || leadsToNodes(*Inputs.Slots[Way->Pointer].Type))
    Ways.insert(*Way);
  if (!AreAlike)
    return;
  // What two nodes point to is one if they are.
  Address ToA = Inputs.Slots[First.Pointer].At;
  Address ToB = Inputs.Slots[Second.Pointer].At;
  if (regionOf(ToA) != regionOf(ToB) && offsetOf(ToA) == offsetOf(ToB) &&
      isInStructure(Inputs, regionOf(ToA)) &&
      isInStructure(Inputs, regionOf(ToB)))
    addWays(Inputs, ToA, ToB, Ways);
}

void Footprint::add(const Slot &Scalar, bool Writes,
                    std::set<Alias> &Conflicts) {
  const unsigned Region = regionOf(Scalar.At);
  const Object &O = Inputs.Objects[Region];
  if ((O.Is != Object::Target && O.Is != Object::Variable) ||
      Inputs.isReturned(Region))
    return;
  bool IsInNodes = isInStructure(Inputs, Region);
  auto [Own, IsFirst] =
      (IsInNodes ? InNodes : Elsewhere).emplace(Scalar.At, false);
  if (!IsFirst && Writes <= Own->second)
    return;
  Own->second = Writes;
  auto Meet = [&](const Uses &Earlier) {
    for (auto [At, IsWritten] : Earlier)
      if ((Writes || IsWritten) && regionOf(At) != Region)
        addWays(Inputs, At, Scalar.At, Conflicts);
  };
  Meet(InNodes);
  if (IsInNodes)
    Meet(Elsewhere);
}

/// The pointer outside all nodes that leads to \p Region, if that is a node or
/// a link, and the way there is through nodes of one type.
static const Slot *rootOf(const World &Inputs, unsigned Region) {
  const Object &O = Inputs.Objects[Region];
  if (O.Is != Object::Target || !leadsToNodes(*Inputs.Slots[O.Pointer].Type))
    return nullptr;
  const Slot *Root = &Inputs.Slots[O.Pointer];
  while (true) {
    const Object &Holder = Inputs.Objects[regionOf(Root->At)];
    if (Holder.Is != Object::Target ||
        !isLinked(*Inputs.Slots[Holder.Pointer].Type->Element))
      return Root;
    if (Inputs.Slots[Holder.Pointer].Type->Element != Root->Type->Element)
      return nullptr;
    Root = &Inputs.Slots[Holder.Pointer];
  }
}

bool isUsual(const World &Inputs, const Alias &Way, Structure Seems,
             function_ref<bool(const Object &)> IsNew) {
  struct End {
    const Slot *Root;
    /// The region of the root, or else its own. All variables count as one.
    unsigned Holder;
    bool IsAtRoot;
    bool IsFromParameter;
  };
  auto Describe = [&](unsigned Region) -> End {
    const Slot *Root = rootOf(Inputs, Region);
    unsigned Holder = Root ? regionOf(Root->At) : Region;
    const Object &Around = Inputs.Objects[Holder];
    return {Root, Around.Is == Object::Variable ? 0 : Holder,
            Root && Root->Target == Region,
            Root && Around.Is == Object::Parameter &&
                Around.Type->Is == Shape::Pointer};
  };
  const End Ends[] = {Describe(Inputs.Slots[Way.Pointer].Target),
                      Describe(regionOf(Way.To))};
  const auto &[A, B] = Ends;
  if (!A.Root || A.Root == B.Root)
    return false;
  // The node may be a part of what another member points to.
  const Object &Kept = Inputs.Objects[regionOf(Way.To)];
  if (A.Holder == B.Holder ||
      (!B.Root && Kept.Is == Object::Target &&
       regionOf(Inputs.Slots[Kept.Pointer].At) == A.Holder))
    return Seems != Structure::Tree;
  if (Seems != Structure::List)
    return false;
  auto IsOld = [&](const End &E) {
    return E.Root && isLinked(*E.Root->Type->Element) &&
           !(E.IsFromParameter && IsNew(Inputs.Objects[E.Root->Target]));
  };
  // One node for two parameters is overlap like any other.
  auto IsParameter = [](const End &E) {
    return E.IsAtRoot && E.IsFromParameter;
  };
  return all_of(Ends, IsOld) && !all_of(Ends, IsParameter) &&
         (A.IsFromParameter || B.IsFromParameter) && (A.IsAtRoot || B.IsAtRoot);
}

/// The two pointers that \p Way makes equal, each in quotes.
static std::array<std::string, 2> namesOf(const World &Inputs,
                                          const Alias &Way) {
  const Slot &Pointer = Inputs.Slots[Way.Pointer];
  const Object &Kept = Inputs.Objects[regionOf(Way.To)];
  const Shape *Whole = Kept.Is == Object::Target
                           ? Inputs.Slots[Kept.Pointer].Type->Element
                           : Kept.Type;
  bool IsInside = offsetOf(Way.To) || (Whole->Is != Shape::Array &&
                                       Whole->Is != Pointer.Type->Element->Is);
  return {"'" + (IsInside ? "&" + Inputs.nameAt(Way.To) : Kept.Name) + "'",
          "'" + Inputs.nameAt(Pointer.At) + "'"};
}

std::vector<std::string> ruleOut(const World &Inputs, ArrayRef<Sharing> Harmful,
                                 std::set<Alias> Untried) {
  auto Pair = [&](const Alias &Way) {
    return join(namesOf(Inputs, Way), " and ");
  };
  std::vector<std::string> Lines;
  for (ArrayRef<Alias> Ways : Harmful) {
    if (Lines.size() == MostHarmfulListed) {
      Untried.insert(Ways.back());
      continue;
    }
    std::string &Line =
        Lines.emplace_back(Pair(Ways.back()) + " are not one object");
    if (Ways.size() > 1)
      Line += " while " +
              join(map_range(Ways.drop_back(), Pair), " are, and ") + " are";
    Line += ", for then the two versions differ";
  }
  SetVector<std::string, std::vector<std::string>, std::set<std::string>> Names;
  for (const Alias &Way : Untried)
    for (const std::string &Name : namesOf(Inputs, Way))
      Names.insert(Name);
  if (!Names.empty())
    Lines.push_back(join(Names.getArrayRef().drop_back(), ", ") + " and " +
                    Names.back() +
                    " are distinct objects, unless the code compares them");
  return Lines;
}

} // namespace symflat::check
