//===- World.cpp - The memory that both versions start from ---------------===//

#include "Model/World.h"

#include "llvm/ADT/Sequence.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace symflat::check {

/// About how many scalars lie behind a pointer that may be indexed.
static constexpr uint64_t ScalarsPerPointer = 32;
/// The same with Arrays::Long, for the first few pointers.
static constexpr uint64_t ScalarsPerLongArray = 8192;
static constexpr unsigned MostLongArrays = 8;
/// How many bytes lie behind one that a function such as malloc returns.
static constexpr uint64_t BytesPerAllocation = 256;
/// How many pointers one outside function can return in a run.
static constexpr uint64_t ReturnedPointers = 8;
/// Chains of pointers end at this depth, or once there are this many objects.
static constexpr unsigned MostPointerDepth = 4;
static constexpr unsigned MostLinkDepth = 12;
static constexpr unsigned MostObjects = 256;
/// A struct with more scalars than this is large.
static constexpr uint64_t MostSmallScalars = 16;
/// How many blocks code with a setup can have allocated at once.
static constexpr unsigned MostBlocksAllocated = 512;
static constexpr uint64_t MostInputScalars = 1 << 22;

std::string World::nameAt(Address At) const {
  const Object &O = Objects[regionOf(At)];
  if (O.Is == Object::Allocated)
    return O.Name + "[" + std::to_string(offsetOf(At)) + "]";
  std::string Path = pathTo(*O.Type, offsetOf(At));
  if (O.Name == "this" && !Path.empty())
    return "this->" + Path.substr(1);
  if (O.Is == Object::Target && Slots[O.Pointer].IsLink &&
      StringRef(Path).starts_with("[0]."))
    return O.Name + "->" + Path.substr(4);
  return O.Name + Path;
}

const Slot &World::slotAt(Address At) const {
  return *partition_point(slotsOf(Objects[regionOf(At)]),
                          [&](const Slot &S) { return S.At < At; });
}

bool World::isFlexible(unsigned Region) const {
  const Object &O = Objects[Region];
  return O.Is == Object::Target && Slots[O.Pointer].Type->Element->Flexible;
}

bool World::isIndexed(const Shape &Pointer) const {
  if (!Pointer.Indexable || Pointer.Element->Flexible)
    return false;
  const Shape &Element = *Pointer.Element;
  return !Strides || Strides->contains(Element.Size) ||
         Element.Is != Shape::Record ||
         (countScalars(Element) <= MostSmallScalars && !isLinked(Element));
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

static void addStrides(std::set<uint64_t> &Strides, const Module &M) {
  for (const Function &F : M)
    for (const Instruction &I : instructions(F))
      if (const auto *Step = dyn_cast<GetElementPtrInst>(&I))
        if (const auto *Index = dyn_cast<Constant>(Step->getOperand(1));
            !Index || !Index->isNullValue())
          Strides.insert(
              M.getDataLayout().getTypeAllocSize(Step->getSourceElementType()));
}

static const Shape &targetShape(const World &W, const Shape &Pointer,
                                unsigned Depth, uint64_t Wanted,
                                ShapePool &Shapes) {
  auto ArrayOf = [&](const Shape &Element, uint64_t Least) -> const Shape & {
    uint64_t Scalars = std::max<uint64_t>(1, countScalars(Element));
    return Shapes.array(Element, std::max(Least, Wanted / Scalars));
  };
  const Shape *Element = Pointer.Element;
  if (Element->Flexible) {
    Shape &Whole = Shapes.add(*Element);
    Shape::Field &Last = Whole.Fields.back();
    Last.Type = &ArrayOf(*Whole.Flexible, 4);
    Whole.Size = std::max(Whole.Size, Last.Offset + Last.Type->Size);
    Element = &Whole;
  }
  if (!Pointer.Indexable || !Element->Size)
    return *Element;
  return W.isIndexed(Pointer) ? ArrayOf(*Element, Depth ? 1 : 4)
                              : Shapes.array(*Element, 1);
}

static bool hasPointers(const Shape &Type) {
  return Type.Is == Shape::Pointer ||
         (Type.Element && hasPointers(*Type.Element)) ||
         (Type.Flexible && hasPointers(*Type.Flexible)) ||
         any_of(Type.Fields,
                [](const Shape::Field &F) { return hasPointers(*F.Type); });
}

/// Makes a slot of each scalar, and an object for each pointer to point to.
static Error addSlots(World &W, ShapePool &Shapes, World::Arrays Length) {
  unsigned LongLeft = Length == World::Arrays::Long ? MostLongArrays : 0;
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
      bool IsToNode = isLinked(*Scalar.Element);
      W.HasNodes |= IsToNode;
      New.IsLink = IsToNode && Scalar.Indexable && !W.isIndexed(Scalar);
      bool Followed = Depth < (New.IsLink ? MostLinkDepth : MostPointerDepth) &&
                      New.Target < MostObjects;
      const Shape &Element = *Scalar.Element;
      bool IsLong = LongLeft && Element.Size && !hasPointers(Element) &&
                    (W.isIndexed(Scalar) || Element.Flexible);
      LongLeft -= IsLong;
      W.Objects.push_back(
          {W.nameAt(New.At),
           Followed
               ? &targetShape(W, Scalar, Depth,
                              IsLong ? ScalarsPerLongArray : Wanted, Shapes)
               : &Shapes.add({}),
           Object::Target, /*Compared=*/true});
      W.Objects.back().Pointer = W.Slots.size() - 1;
      Depths.push_back(Depth + 1);
    });
    W.Objects[Region].EndSlot = W.Slots.size();
  }
  return Error::success();
}

std::optional<Bits> World::firstValue(const Slot &Which,
                                      const Program &Code) const {
  for (const auto &[Symbol, Region] : Variables[Code.Plays]) {
    if (Region != regionOf(Which.At))
      continue;
    GlobalVariable &G = *Code.IR->getNamedGlobal(Symbol);
    if (G.hasInitializer() && !Code.From.Globals.at(Symbol).InitializedLate)
      return constantAt(G.getInitializer(), offsetOf(Which.At), *Which.Type,
                        Code.IR->getDataLayout());
  }
  return std::nullopt;
}

/// A setup finds the variables as a program does, and an object behind each
/// parameter.
static void prepareForSetup(World &W, const Program &Original,
                            unsigned SeedRegion, ShapePool &Shapes) {
  W.Seed = W.Objects[SeedRegion].FirstSlot;
  for (Slot &S : W.Slots) {
    Object::Kind Holder = W.Objects[regionOf(S.At)].Is;
    if (Holder == Object::Variable)
      S.Always = W.firstValue(S, Original);
    if (S.Target && (S.Always || Holder == Object::Parameter))
      S.Always = S.Always ? Null : ToTarget;
  }
  W.FirstBlock = W.Objects.size();
  const Shape &Empty = Shapes.add({});
  for (unsigned Number = 1; Number <= MostBlocksAllocated; ++Number)
    W.Objects.push_back({"block" + std::to_string(Number), &Empty,
                         Object::Allocated, /*Compared=*/true});
}

/// Fills the vtables of the inputs as those of their declared classes.
static void fillVTables(World &W, const Program &P) {
  for (const Object &O : W.Objects) {
    const Shape *Class = O.Type->Is == Shape::Array ? O.Type->Element : O.Type;
    auto Found = P.From.VTables.find(Class->Name);
    if (Found == P.From.VTables.end())
      continue;
    for (const Slot &S : W.slotsOf(O)) {
      if (offsetOf(S.At) % Class->Size || !S.Target)
        continue;
      const Object &Table = W.Objects[S.Target];
      for (auto [Index, Symbol] :
           zip(seq(Table.FirstSlot, Table.EndSlot), Found->second))
        W.Slots[Index].Functions[P.Plays] = Symbol;
    }
  }
}

Expected<World> World::create(ArrayRef<const Program *> Programs,
                              ShapePool &Shapes, Arrays Length) {
  World W;
  const EntryPoint &Entry = Programs.front()->Entry;
  W.Objects.push_back({"", &Shapes.add({}), Object::Nothing});
  W.Objects.push_back({Entry.Result.Name, Entry.Result.Type, Object::Result,
                       /*Compared=*/true});
  for (const check::Parameter &P : Entry.Parameters)
    W.Objects.push_back(
        {P.Name, P.Type, Object::Parameter,
         /*Compared=*/P.Destroyed && P.Passed == check::Parameter::InMemory});
  unsigned SeedRegion = W.Objects.size();
  if (Entry.Setup)
    W.Objects.push_back({"seed", Entry.Setup->Seed, Object::Parameter});
  W.ExceptionKinds = Programs.front()->Exceptions.size();
  if (Error Failure = addVariables(W, Programs))
    return Failure;
  for (const Program *P : Programs)
    addReturnedPointers(W, *P, Shapes);
  if (Programs.size() > 1) {
    W.Strides.emplace();
    for (const Program *P : Programs)
      addStrides(*W.Strides, *P->IR);
  }
  if (Error Failure = addSlots(W, Shapes, Length))
    return Failure;
  for (const Program *P : Programs)
    if (P->Calls == Program::Virtuals::Own)
      fillVTables(W, *P);
  if (Entry.Setup)
    prepareForSetup(W, *Programs.front(), SeedRegion, Shapes);
  if (Programs.size() > 1)
    if (Error Failure = addCaveats(W, *Programs[0], *Programs[1]))
      return Failure;
  return W;
}

} // namespace symflat::check
