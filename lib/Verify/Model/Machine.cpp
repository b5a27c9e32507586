//===- Machine.cpp - What running and proving have in common --------------===//

#include "Model/Machine.h"

using namespace llvm;

namespace symflat::check {

void Machine::resetRegions() {
  Regions.clear();
  for (const Object &O : Inputs.Objects)
    Regions.push_back({O.Type});
  for (const FixedObject &O : Code.Fixed)
    Regions.push_back({O.Type, O.Writable});
  Live.clear();
  Frames.clear();
  Handed.clear();
  Calls = 0;
}

void Machine::leaveFunction() {
  for (unsigned Index : drop_begin(Live, Frames.back()))
    Regions[Index].Alive = false;
  Live.resize(Frames.back());
  Frames.pop_back();
}

Address Machine::addLocal(const Shape &Type) {
  Live.push_back(Regions.size());
  Regions.push_back({&Type});
  return addressOf(Live.back());
}

Outcome Machine::badAccess(Address At) const {
  unsigned Index = regionOf(At);
  if (!Index)
    return {Ending::Undefined, "dereferences a null pointer"};
  if (Index >= Regions.size())
    return {Ending::Unmodelled, "uses a pointer of unknown origin"};
  if (!Regions[Index].Alive)
    return {Ending::Undefined, "uses a local after its function has returned"};
  if (!Regions[Index].Type->Size ||
      (isShared(Index) && Inputs.Objects[Index].Is == Object::Target))
    return {Ending::Unmodelled,
            "reaches past the memory provided behind a pointer"};
  return {Ending::Undefined,
          "accesses an object out of bounds, or changes a constant"};
}

Outcome Machine::unsetRead(Address At) const {
  if (isLocal(regionOf(At)))
    return {Ending::Undefined, "reads uninitialised memory"};
  return {Ending::Unmodelled, "reads memory that was given no value"};
}

void Machine::readsOldValue(unsigned Index) {
  if (!isShared(Index) || !Inputs.Objects[Index].Scratch)
    return;
  Inputs.Objects[Index].Scratch = false;
  Inputs.Objects[Index].Compared = true;
  ++Inputs.Revision;
}

void Machine::showRange(Address From, uint64_t End, Seen How, bool Writable) {
  unsigned Index = regionOf(From);
  // A constant that is merely not declared const stays what it is.
  Writable &=
      isLocal(Index) || (isShared(Index) && !Inputs.Objects[Index].IsConst);
  forEachScalar(
      *Regions[Index].Type,
      [&](uint64_t Offset, const Shape &Scalar) {
        Address At = addressOf(Index) + Offset;
        show(At, Scalar, How, {});
        if (How != Seen::AtTheEnd)
          Exposed.emplace_back(At, Writable ? &Scalar : nullptr);
      },
      offsetOf(From), End);
}

void Machine::showPointee(Address Target, Seen How, const PointerUse &Use) {
  const Shape &Whole = *Regions[regionOf(Target)].Type;
  uint64_t Begin = offsetOf(Target);
  if (Begin >= Whole.Size)
    return;
  uint64_t End = Begin + Use.Size;
  // A pointer to bytes is the way to pass any object.
  if (!Use.Size || (Use.Size == 1 && Use.Indexable))
    End = Whole.Size;
  else if (Use.Indexable)
    End = endOfArray(Whole, Begin, Use.Size);
  showRange(Target, End, How, Use.Writable);
}

void Machine::show(Address At, const Shape &Type, Seen How,
                   const PointerUse &Use) {
  std::optional<Address> Target;
  if (Type.Is == Shape::Pointer)
    Target = pointerAt(At);
  if (!Target || regionOf(*Target) >= Regions.size())
    return observe(At, Type, How, FeedsBack);

  // What the caller can see is known by its address, unless the callee is only
  // lent its value. Everything else is known by what it holds.
  unsigned Index = regionOf(*Target);
  readsOldValue(Index);
  bool Lent = !Use.Writable && !Use.Indexable;
  if (!Index || (isShared(Index) && Index != ResultRegion &&
                 Inputs.Objects[Index].Compared && !Lent)) {
    observe(At, Type, How, FeedsBack);
    if (!Index || How == Seen::AtTheEnd)
      return;
  } else if (!Regions[Index].Alive) {
    return note("<dangling>", nullptr);
  } else if (!Regions[Index].Type->Size && !isLocal(Index) &&
             !isShared(Index)) {
    const FixedObject &Named = Code.Fixed[Index - Inputs.Objects.size()];
    if (Named.IsCode)
      distrust("lets the address of one of its functions out");
    return note(Named.Symbol, nullptr);
  }
  // An argument is followed even if another was the same, as it may be a copy
  // in the other version.
  if (!Followed.insert(*Target).second && How != Seen::AsArgument)
    return note("<again>", nullptr);
  note("{", nullptr);
  showPointee(*Target, How == Seen::AsArgument ? Seen::ThroughArgument : How,
              Use);
  note("}", nullptr);
}

void Machine::answer(const OutsideCall &Site, Address At, const Shape &Type) {
  if (Type.Is != Shape::Pointer)
    return reply(At, Type, {Calls, Answered++}, /*IsResult=*/true);
  unsigned Pool = Inputs.Returned.lookup(Site.Symbol);
  uint64_t Offset = Type.Size * (Handed[Pool] - 1);
  if (Offset >= Regions[Pool].Type->Size)
    stop({Ending::Unmodelled,
          "takes more pointers from outside calls than are provided"});
  copy(At, addressOf(Pool) + Offset, Type.Size);
}

void Machine::callOutside(const OutsideCall &Site, Address Arguments,
                          Address Result) {
  FeedsBack = Site.ResultUsed;
  Followed.clear();
  Exposed.clear();
  note(Site.Symbol, &Site);
  for (size_t I = Site.ResultInMemory; I != Site.Uses.size(); ++I) {
    const Shape::Field &Argument = Site.Arguments->Fields[I];
    forEachScalar(*Argument.Type, [&](uint64_t Offset, const Shape &Scalar) {
      show(Arguments + Argument.Offset + Offset, Scalar, Seen::AsArgument,
           Site.Uses[I]);
    });
  }
  for (unsigned Index = 0; isShared(Index); ++Index)
    if (Inputs.Objects[Index].Public)
      showRange(addressOf(Index), UINT64_MAX, Seen::AsPublicVariable, true);
  if (!Site.Returns) {
    observeResults();
    stop({Ending::Exited, "calls a function that does not return"});
  }

  // A key must not depend on what a version does with the other replies.
  ++Calls;
  ++Handed[Inputs.Returned.lookup(Site.Symbol)];
  Answered = 0;
  for (auto [At, Scalar] : Exposed) {
    ReplyKey Key = {Calls, Answered++};
    if (!Scalar)
      continue;
    if (Scalar->Is != Shape::Pointer)
      reply(At, *Scalar, Key, /*IsResult=*/false);
    else if (isLocal(regionOf(At)) && pointerAt(At).value_or(0) == 0)
      stop({Ending::Unmodelled, "lets an outside call set a pointer"});
  }
  uint64_t Size = Site.Result->Size;
  if (Site.ResultInMemory) {
    Result = pointerAt(Arguments).value_or(0);
    Size = Site.Uses.front().Size;
    checkAccess(Result, Size, /*Write=*/true);
  }
  forEachScalar(
      *Regions[regionOf(Result)].Type,
      [&](uint64_t Offset, const Shape &Scalar) {
        answer(Site, addressOf(regionOf(Result)) + Offset, Scalar);
      },
      offsetOf(Result), offsetOf(Result) + Size);
}

void Machine::observeResults() {
  FeedsBack = false;
  Followed.clear();
  note("<end>", nullptr);
  for (unsigned Index = 0; isShared(Index); ++Index)
    if (Inputs.Objects[Index].Compared)
      showRange(addressOf(Index), UINT64_MAX, Seen::AtTheEnd, false);
}

} // namespace symflat::check
