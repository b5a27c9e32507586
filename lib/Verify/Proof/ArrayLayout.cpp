//===- ArrayLayout.cpp - Which memory is an array of any length -----------===//

#include "Proof/ArrayLayout.h"

using namespace llvm;

namespace symflat::check {

/// In an array of up to so many scalars, each is a variable of its own.
static constexpr uint64_t MostSeparateScalars = 16;

static const Shape &innermostElement(const Shape &Type) {
  return Type.Is == Shape::Array && Type.Size ? innermostElement(*Type.Element)
                                              : Type;
}

static void addLongArrays(const Shape &Type, Address At, ArrayParts &Parts) {
  if (countScalars(Type) <= MostSeparateScalars)
    return;
  const Shape &Element = innermostElement(Type);
  if (Type.Is == Shape::Array && Type.Size == Element.Size)
    addLongArrays(Element, At, Parts);
  else if (Type.Is == Shape::Array)
    Parts.push_back({At, &Element, Type.Size / Element.Size});
  else
    for (const Shape::Field &F : Type.Fields)
      addLongArrays(*F.Type, At + F.Offset, Parts);
}

ArrayParts ArrayLayout::partsOf(unsigned Region, const Shape &Type) const {
  if (isEndless(Region))
    return {{addressOf(Region), &innermostElement(Type), std::nullopt}};
  ArrayParts Parts;
  addLongArrays(Type, addressOf(Region), Parts);
  if (Region < Uses.size() && Inputs.isFlexible(Region) && !Parts.empty())
    Parts.back().Count = addressOf(1) / 4 / Parts.back().stride();
  return Parts;
}

ArrayLayout::ArrayLayout(const World &Inputs) : Inputs(Inputs) {
  DenseMap<const Shape *, unsigned> Pools;
  // A Target comes after the object that holds its pointer.
  for (auto [Region, O] : enumerate(Inputs.Objects)) {
    Use &New = Uses.emplace_back();
    if (O.Is != Object::Target) {
      New.Home = Region;
      continue;
    }
    const Slot &Pointer = Inputs.Slots[O.Pointer];
    unsigned Holder = regionOf(Pointer.At);
    ArrayParts Around = partsOf(Holder, *Inputs.Objects[Holder].Type);
    erase_if(Around,
             [&](const ArrayPart &P) { return !P.overlaps(Pointer.At, 1); });
    // The first element of an array speaks for all.
    if (home(Holder) != Holder ||
        (!Around.empty() && Pointer.At >= Around[0].Begin + Around[0].stride()))
      continue;

    const Shape &Pointee = *Pointer.Type->Element;
    unsigned Range =
        Pointer.Follows ? home(Inputs.Slots[*Pointer.Follows].Target) : 0;
    if (isLinked(Pointee)) {
      New = {Pools.try_emplace(&Pointee, Region).first->second, true, true,
             true};
    } else if (Range && isEndless(Range)) {
      New = {Range, true, false, true};
    } else {
      // What malloc returns is used as any type, so it keeps its bytes.
      bool Allocated = Pointee.Size == 1 && Inputs.isReturned(Region);
      bool IsArray = O.Type->Size && Inputs.isIndexed(*Pointer.Type);
      New = {unsigned(Region), !Around.empty() || (IsArray && !Allocated),
             false, !Around.empty()};
    }
  }
}

} // namespace symflat::check
