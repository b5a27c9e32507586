//===- World.cpp - The memory that both versions start from ---------------===//

#include "Model/World.h"

#include "llvm/Transforms/Utils/GlobalStatus.h"

using namespace llvm;

namespace symflat::check {

/// About how many scalars lie behind a pointer that may be indexed.
static constexpr uint64_t ScalarsPerPointer = 32;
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

/// Whether \p G is a variable that a call may find in any state.
static bool isInput(const GlobalVariable &G, const GlobalInfo &Info) {
  if (G.isConstant() && G.hasInitializer())
    return false;
  if (Info.Visibility != GlobalInfo::StaticLocal)
    return true;
  GlobalStatus Status;
  return !Info.InitializedLate &&
         (GlobalStatus::analyzeGlobal(&G, Status) ||
          Status.StoredType != GlobalStatus::NotStored);
}

/// The object of an earlier program that \p Info also stands for, or zero.
static unsigned findVariable(const World &W, const Program &P,
                             const GlobalInfo &Info,
                             const StringMap<unsigned> &ByName) {
  auto Taken = [&](unsigned Region) {
    return is_contained(make_second_range(W.Variables[P.Plays]), Region);
  };
  if (unsigned Region = ByName.lookup(Info.Name))
    return Taken(Region) ? 0 : Region;
  // A static local may have moved into the entry along with its function.
  StringRef Name = Info.Name;
  if (P.Plays == Program::Other && Name.consume_front("static "))
    for (auto [Region, O] : enumerate(W.Objects))
      if (O.Is == Object::Variable && !O.Compared && !Taken(Region) &&
          StringRef(O.Name).ends_with(("::" + Name).str()))
        return Region;
  return 0;
}

static Error addVariables(World &W, ArrayRef<const Program *> Programs) {
  StringMap<unsigned> ByName;
  for (const Program *P : Programs)
    for (const GlobalVariable &G : P->IR->globals()) {
      auto Found = P->From.Globals.find(G.getName());
      if (Found == P->From.Globals.end() || !isInput(G, Found->second))
        continue;
      const GlobalInfo &Info = Found->second;
      unsigned Region = findVariable(W, *P, Info, ByName);
      if (!Region) {
        Region = ByName[Info.Name] = W.Objects.size();
        Object &New = W.Objects.emplace_back(
            Object{Info.Name, Info.Type, Object::Variable});
        New.IsConst = Info.IsConst;
        New.Public = Info.Visibility == GlobalInfo::External;
        // Nothing can see an internal variable in a file that lacks it.
        New.Compared = New.Public || all_of(Programs, [&](const Program *Q) {
                         return Q->From.Declared.contains(Info.Name);
                       });
      } else if (!sameShape(*W.Objects[Region].Type, *Info.Type)) {
        return createStringError("the two versions give '" + Info.Name +
                                 "' different types");
      } else if (Info.Visibility == GlobalInfo::StaticLocal &&
                 P->Plays == Program::Other) {
        W.Objects[Region].Scratch = true;
      }
      W.Variables[P->Plays][G.getName()] = Region;
    }
  return Error::success();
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
                                ShapePool &Shapes) {
  const Shape &Element = *Pointer.Element;
  if (!Pointer.Indexable || !Element.Size)
    return Element;
  uint64_t Scalars = std::max<uint64_t>(1, countScalars(Element));
  return Shapes.array(
      Element, std::max<uint64_t>(Depth ? 1 : 4, ScalarsPerPointer / Scalars));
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
    forEachScalar(Type, [&](uint64_t Offset, const Shape &Scalar) {
      Slot &New =
          W.Slots.emplace_back(Slot{addressOf(Region) + Offset, &Scalar});
      if (Scalar.Is != Shape::Pointer)
        return;
      New.Target = W.Objects.size();
      bool Followed = Depth < MostPointerDepth && New.Target < MostObjects;
      W.Objects.push_back(
          {W.nameAt(New.At),
           Followed ? &targetShape(Scalar, Depth, Shapes) : &Shapes.add({}),
           Object::Target, /*Compared=*/true});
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
    W.Objects.push_back({P.Name, P.Type, Object::Parameter});
  if (Error Failure = addVariables(W, Programs))
    return Failure;
  for (const Program *P : Programs)
    addReturnedPointers(W, *P, Shapes);
  if (Error Failure = addSlots(W, Shapes))
    return Failure;
  return W;
}

} // namespace symflat::check
