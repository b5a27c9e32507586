//===- World.cpp - The memory that both versions start from ---------------===//

#include "Model/World.h"

#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace symflat::check {

/// About how many scalars lie behind a pointer that may be indexed.
static constexpr uint64_t ScalarsPerPointer = 32;
/// How many bytes lie behind one that a function such as malloc returns.
static constexpr uint64_t BytesPerAllocation = 256;
/// How many pointers one outside function can return in a run.
static constexpr uint64_t ReturnedPointers = 8;
/// Chains of pointers end at this depth, or once there are this many objects.
static constexpr unsigned MostPointerDepth = 4;
static constexpr unsigned MostObjects = 256;
static constexpr uint64_t MostInputScalars = 1 << 22;

std::string World::nameAt(Address At) const {
  const Object &O = Objects[regionOf(At)];
  std::string Path = pathTo(*O.Type, offsetOf(At));
  if (O.Name == "this" && !Path.empty())
    return "this->" + Path.substr(1);
  return O.Name + Path;
}

void World::linkRange(unsigned A, unsigned B, bool Exclusive) {
  unsigned Begin = std::min(Objects[A].Pointer, Objects[B].Pointer);
  unsigned End = std::max(Objects[A].Pointer, Objects[B].Pointer);
  if (Slots[End].Follows)
    return;
  for (unsigned Between = Begin + 1; Between != End; ++Between)
    if (Slots[Between].Follows == Begin)
      Begin = Between;
  Slots[End].Follows = Begin;
  Slots[End].Exclusive = Exclusive;
}

bool World::isReturned(unsigned Region) const {
  while (Objects[Region].Is == Object::Target)
    Region = regionOf(Slots[Objects[Region].Pointer].At);
  return Objects[Region].Is == Object::Returned;
}

std::optional<Alias> World::aliasFor(Address A, Address B) const {
  // Of two Targets, the later one is the farther from the parameters.
  for (auto [Kept, Moved] : {std::pair(std::min(A, B), std::max(A, B)),
                             std::pair(std::max(A, B), std::min(A, B))}) {
    const Object &Dropped = Objects[regionOf(Moved)];
    Address To = Kept - offsetOf(Moved);
    if (Dropped.Is == Object::Target && regionOf(To) == regionOf(Kept) &&
        holdsAt(*Objects[regionOf(To)].Type, offsetOf(To),
                *Slots[Dropped.Pointer].Type->Element))
      return Alias{Dropped.Pointer, To};
  }
  return std::nullopt;
}

Address World::follow(const Alias &Way, ArrayRef<Alias> All) const {
  Address To = Way.To;
  // Random aliases may form a cycle.
  for (size_t Step = 0; Step != All.size(); ++Step) {
    const Alias *Next = find_if(All, [&](const Alias &Other) {
      return Slots[Other.Pointer].Target == regionOf(To);
    });
    if (Next == All.end())
      break;
    To = Next->To + offsetOf(To);
  }
  return To;
}

static void addReturnedPointers(World &W, const Program &P, ShapePool &Shapes) {
  for (const Function &F : *P.IR) {
    auto Found = P.From.Callees.find(F.getName());
    if (Found != P.From.Callees.end() &&
        Found->second.Result->Is == Shape::Pointer &&
        W.Returned.try_emplace(F.getName(), W.Objects.size()).second)
      W.Objects.push_back(
          {Found->second.Name + "()",
           &Shapes.array(*Found->second.Result, ReturnedPointers),
           Object::Returned});
  }
}

static const Shape &targetShape(const Shape &Pointer, unsigned Depth,
                                uint64_t Wanted, ShapePool &Shapes) {
  const Shape &Element = *Pointer.Element;
  if (!Pointer.Indexable || !Element.Size)
    return Element;
  uint64_t Scalars = std::max<uint64_t>(1, countScalars(Element));
  return Shapes.array(Element,
                      std::max<uint64_t>(Depth ? 1 : 4, Wanted / Scalars));
}

/// Makes a slot of each scalar, and an object for each pointer to point to.
static Error addSlots(World &W, ShapePool &Shapes) {
  std::vector<unsigned> Depths(W.Objects.size());
  for (unsigned Region = ResultRegion + 1; Region != W.Objects.size();
       ++Region) {
    const Shape &Type = *W.Objects[Region].Type;
    if (W.Slots.size() + countScalars(Type) > MostInputScalars)
      return createStringError(
          formatv("'{0}' takes the inputs past the limit of {1} numbers",
                  W.Objects[Region].Name, MostInputScalars));
    W.Objects[Region].FirstSlot = W.Slots.size();
    unsigned Depth = Depths[Region];
    bool Allocates = W.Objects[Region].Is == Object::Returned &&
                     Type.Element->Element->Size == 1;
    uint64_t Wanted = Allocates ? BytesPerAllocation : ScalarsPerPointer;
    forEachScalar(Type, [&](uint64_t Offset, const Shape &Scalar) {
      Slot &New =
          W.Slots.emplace_back(Slot{addressOf(Region) + Offset, &Scalar});
      if (Scalar.Is != Shape::Pointer)
        return;
      New.Target = W.Objects.size();
      bool Followed = Depth < MostPointerDepth && New.Target < MostObjects;
      W.Objects.push_back({W.nameAt(New.At),
                           Followed
                               ? &targetShape(Scalar, Depth, Wanted, Shapes)
                               : &Shapes.add({}),
                           Object::Target, /*Compared=*/true});
      W.Objects.back().Pointer = W.Slots.size() - 1;
      Depths.push_back(Depth + 1);
    });
    W.Objects[Region].EndSlot = W.Slots.size();
  }
  return Error::success();
}

Expected<World> World::create(ArrayRef<const Program *> Programs,
                              ShapePool &Shapes) {
  World W;
  const EntryPoint &Entry = Programs.front()->Entry;
  W.Objects.push_back({"", &Shapes.add({}), Object::Nothing});
  W.Objects.push_back({Entry.Result.Name, Entry.Result.Type, Object::Result,
                       /*Compared=*/true});
  for (const check::Parameter &P : Entry.Parameters)
    W.Objects.push_back(
        {P.Name, P.Type, Object::Parameter,
         /*Compared=*/P.Destroyed && P.Passed == check::Parameter::InMemory});
  W.ExceptionKinds = Programs.front()->Exceptions.size();
  if (Error Failure = addVariables(W, Programs))
    return Failure;
  for (const Program *P : Programs)
    addReturnedPointers(W, *P, Shapes);
  if (Error Failure = addSlots(W, Shapes))
    return Failure;
  if (Programs.size() > 1)
    if (Error Failure = addCaveats(W, *Programs[0], *Programs[1]))
      return Failure;
  return W;
}

} // namespace symflat::check
