//===- Machine.cpp - What running and proving have in common --------------===//

#include "Model/Machine.h"

using namespace llvm;

namespace symflat::check {

static constexpr StringLiteral UnboundedRange =
    "uses two pointers as a range, whose length has no bound";

/// The type as which integers are shown that hold an address.
static const Shape &hiddenPointer() {
  static const Shape Pointer{Shape::Pointer, sizeof(Address)};
  return Pointer;
}

void Machine::resetRegions() {
  Regions.clear();
  for (const Object &O : Inputs.Objects)
    Regions.push_back({O.Type});
  for (const FixedObject &O : Code.Fixed)
    Regions.push_back({O.Type, O.Writable});
  Live.clear();
  Frames.clear();
  Handed.clear();
  HandedOut.clear();
  Loans.clear();
  Kept.clear();
  Calls = 0;
  if (Code.Plays == Program::Original)
    Inputs.Reaches.clear();
}

Machine::Dealings Machine::dealings() const {
  Dealings Result{Loans, Kept};
  for (auto [Pool, Count] : Handed)
    Result.PointersReturned += Pool ? Count : 0;
  return Result;
}

void Machine::leaveFunction() {
  for (unsigned Index : drop_begin(Live, Frames.back()))
    setAlive(Index, false);
  Live.resize(Frames.back());
  Frames.pop_back();
}

Address Machine::addLocal(const Shape &Type, uint64_t Size) {
  Live.push_back(Regions.size());
  Regions.push_back({.Type = &Type, .Size = Size});
  return addressOf(Live.back());
}

void Machine::setAlive(unsigned Local, bool Alive) {
  Regions[Local].Alive = Alive;
  Regions[Local].MayBeAlive = false;
  erase_if(Kept, [&](unsigned I) { return regionOf(Loans[I].From) == Local; });
}

void Machine::considerEqual(Address A, Address B) {
  auto IsTarget = [&](Address At) {
    return isShared(regionOf(At)) &&
           Inputs.Objects[regionOf(At)].Is == Object::Target;
  };
  if (!IsTarget(A))
    std::swap(A, B);
  unsigned Index = regionOf(B);
  if (!IsTarget(A) || !Index)
    return;
  bool Returned = Inputs.isReturned(regionOf(A)) ||
                  (IsTarget(B) && Inputs.isReturned(Index));
  // The caller cannot know the address of a local, but an outside call can.
  if (!Returned &&
      (isLocal(Index) ||
       (isShared(Index) && Inputs.Objects[Index].Is < Object::Target)))
    return;
  // What a reference is bound to cannot lie within a smaller variable.
  const Shape &Pointer =
      *Inputs.Slots[Inputs.Objects[regionOf(A)].Pointer].Type;
  if (uint64_t Room = Index < Regions.size() ? Regions[Index].Type->Size : 0;
      !IsTarget(B) && !Pointer.Indexable && Room &&
      Room < Pointer.Element->Size)
    return;
  std::optional<Alias> Way;
  if (!Returned && isShared(Index))
    Way = Inputs.aliasFor(A, B);
  if (!Way)
    return distrust("compares two pointers that may be equal");
  Inputs.Aliases.insert(*Way);
  Inputs.RecentAliases.insert(*Way);
}

void Machine::relate(Address A, Address B, bool OnlyEquality) {
  if (regionOf(A) == regionOf(B))
    return;
  // Two of the caller's pointers may be the ends of one array, with no overlap.
  auto Stride = [&](Address At) -> uint64_t {
    if (!isShared(regionOf(At)))
      return 0;
    const Object &O = Inputs.Objects[regionOf(At)];
    return O.Is == Object::Target && Inputs.Slots[O.Pointer].Type->Indexable &&
                   O.Type->Size
               ? O.Type->Element->Size
               : 0;
  };
  if (uint64_t Step = Stride(A);
      Step && Step == Stride(B) &&
      (!OnlyEquality || (!offsetOf(A) != !offsetOf(B) &&
                         (offsetOf(A) + offsetOf(B)) % Step == 0))) {
    Inputs.linkRange(regionOf(A), regionOf(B), OnlyEquality);
    distrust(UnboundedRange);
  } else if (OnlyEquality) {
    // That objects do not overlap must not be what decides a comparison.
    considerEqual(A, B);
  }
  if (!OnlyEquality && (!A || !B) && Stride(A | B))
    distrust(UnboundedRange);
  if (!OnlyEquality)
    stop({Ending::Unmodelled,
          "orders or subtracts the addresses of different objects"});
}

/// Code that compares a pointer with an earlier one, and then steps back from
/// it, takes it for the end of a range. Has later inputs make it one.
static void considerRangeEndingAt(World &Inputs, unsigned Region) {
  const Object &End = Inputs.Objects[Region];
  for (const Alias &Way : Inputs.Aliases)
    if (const Object &Begin = Inputs.Objects[regionOf(Way.To)];
        Way.Pointer == End.Pointer && !offsetOf(Way.To) &&
        Begin.Is == Object::Target && Begin.Pointer < End.Pointer &&
        Begin.Type->Is == Shape::Array && Begin.Type->Size &&
        !Inputs.Slots[End.Pointer].IsLink &&
        Inputs.Slots[End.Pointer].Type->Indexable &&
        Inputs.Slots[Begin.Pointer].Type->Element ==
            Inputs.Slots[End.Pointer].Type->Element)
      Inputs.linkRange(regionOf(Way.To), Region, /*Exclusive=*/false);
}

Outcome Machine::badAccess(Address At) const {
  unsigned Index = regionOf(At);
  if (!Index)
    return {Ending::Undefined, "dereferences a null pointer"};
  if (Index >= Regions.size())
    return {Ending::Unmodelled, "uses a pointer of unknown origin"};
  if (Regions[Index].MayBeAlive)
    return {Ending::Unmodelled, "uses a local whose lifetime may have ended"};
  if (!Regions[Index].Alive)
    return {Ending::Undefined, isLocal(Index)
                                   ? "uses a local after its lifetime has ended"
                                   : "uses memory that it has freed"};
  if (!hasKnownSize(Index)) {
    if (int64_t(offsetOf(At)) < 0 && isShared(Index))
      considerRangeEndingAt(Inputs, Index);
    return {Ending::Unmodelled, ShortArrayReason};
  }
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

Machine::Loan Machine::extent(Address Target, const PointerUse &Use) const {
  unsigned Index = regionOf(Target);
  const Shape &Whole = *Regions[Index].Type;
  uint64_t Begin = offsetOf(Target);
  uint64_t End = Begin + Use.Size;
  // A pointer to bytes is the way to pass any object.
  if (Begin >= Whole.Size || !Use.Size || (Use.Size == 1 && Use.Indexable) ||
      (!Begin && isShared(Index) && Inputs.isFlexible(Index)))
    End = Whole.Size;
  else if (Use.Indexable)
    End = endOfArray(Whole, Begin, Use.Size);
  // A constant that is merely not declared const stays what it is.
  bool Changes =
      isLocal(Index) || (isShared(Index) && !Inputs.Objects[Index].IsConst);
  return {Target, isLocal(Index) ? std::min(End, Regions[Index].Size) : End,
          Changes && Use.Writable, Changes ? Use.Mutable : nullptr};
}

/// Whether the integers that begin with the \p Type at \p At hold an address
/// that cannot be compared as a number. So may a union, or what malloc gives.
bool Machine::hidesPointer(Address At, const Shape &Type, Seen How) {
  bool Dubious = Type.Size != 1;
  auto Matters = [&](Address Target) {
    unsigned Index = regionOf(Target);
    if (Index >= Regions.size() || offsetOf(Target) > Regions[Index].Type->Size)
      return false;
    if (!isShared(Index)) {
      Dubious |= isLocal(Index);
      // The caller has no use for the address of a local.
      return Type.Size == 1 || !isLocal(Index) || !byCaller(How);
    }
    const Object &O = Inputs.Objects[Index];
    return O.Is >= Object::Target && !(O.Compared && byCaller(How));
  };
  if (Type.Is != Shape::Integer || !holdsAddress(At, Matters))
    return false;
  if (Dubious)
    distrust("keeps an address in memory that is not a pointer");
  return true;
}

void Machine::showRange(const Loan &Range, Seen How) {
  const Shape &Pointer = hiddenPointer();
  unsigned Index = regionOf(Range.From);
  uint64_t Shown = 0;
  showArrays(Range.From, Range.End - offsetOf(Range.From), How,
             Range.Writable || Range.Mutable);
  forEachScalar(
      *Regions[Index].Type,
      [&](uint64_t Offset, const Shape &Declared) {
        Address At = addressOf(Index) + Offset;
        if (Offset < Shown || isInArray(At))
          return;
        bool Hidden = Offset + Pointer.Size <= Range.End &&
                      Declared.Size <= Pointer.Size &&
                      hidesPointer(At, Declared, How);
        if (Hidden)
          Shown = Offset + Pointer.Size;
        const Shape &Scalar = Hidden ? Pointer : Declared;
        show(At, Scalar, How, {});
        bool Writable = Range.Writable ||
                        (Range.Mutable &&
                         isMutableAt(*Range.Mutable,
                                     (At - Range.From) % Range.Mutable->Size));
        if (!byCaller(How))
          Exposed.emplace_back(At, Writable ? &Scalar : nullptr);
      },
      offsetOf(Range.From), Range.End);
}

void Machine::showObject(unsigned Index, Seen How) {
  if (Regions[Index].Alive)
    showRange(extent(addressOf(Index), {}), How);
}

void Machine::lend(const Loan &New) {
  erase_if(Kept, [&](unsigned I) {
    return Loans[I].From == New.From && Loans[I].End <= New.End &&
           Loans[I].Writable <= New.Writable;
  });
  unsigned Index = regionOf(New.From);
  if (Regions[Index].Writable && Index != ResultRegion)
    Kept.push_back(Loans.size());
  Loans.push_back(New);
}

void Machine::showKept(const Loan &Old) {
  const Region &Home = Regions[regionOf(Old.From)];
  if (Home.Alive)
    return showRange(Old, Seen::Otherwise);
  if (isLocal(regionOf(Old.From)))
    distrust("lets a local die whose address an outside call may have kept");
  forEachScalar(
      *Home.Type,
      [&](uint64_t, const Shape &) {
        mark(GoneMark);
        Exposed.emplace_back(0, nullptr);
      },
      offsetOf(Old.From), Old.End);
}

/// Shows what \p Site can reach other than by its arguments.
void Machine::showSurroundings(const OutsideCall &Site) {
  for (unsigned Index = 0; isShared(Index); ++Index)
    if (Inputs.Objects[Index].Public)
      showObject(Index, Seen::Otherwise);
  if (Calls >= Inputs.Reaches.size() || !Site.Remembers)
    return;
  for (unsigned Index : HandedOut)
    showObject(Index, Seen::Otherwise);
  for (unsigned Index = 0; Intrudes && isShared(Index); ++Index)
    if (Inputs.Objects[Index].Is == Object::Target && !Inputs.isReturned(Index))
      showObject(Index, Seen::Otherwise);
  const Reach &Allowed = Inputs.Reaches[Calls];
  for (unsigned Index : Allowed.Kept)
    if (Index < Loans.size())
      showKept(Loans[Index]);
  FeedsBack = false;
  // If unwinding is followed, the caller sees memory only at the end of it.
  if (!Allowed.Throws || Inputs.ExceptionKinds)
    return;
  for (unsigned Index = ResultRegion + 1; isShared(Index); ++Index)
    if (Inputs.Objects[Index].Compared && !Inputs.Objects[Index].Public)
      showObject(Index, Seen::IfItThrows);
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
  if (Regions[Index].MayBeAlive)
    stop(badAccess(*Target));
  readsOldValue(Index);
  bool Lent = !Use.Writable && !Use.Indexable;
  if (!Index || (isShared(Index) && Index != ResultRegion &&
                 Inputs.Objects[Index].Compared && !Lent)) {
    observe(At, Type, How, FeedsBack);
    if (!Index || byCaller(How) || !Regions[Index].Alive)
      return;
  } else if (!Regions[Index].Alive) {
    return mark("<dangling>", At);
  } else if (!isLocal(Index) && !isShared(Index)) {
    const FixedObject &Named = Code.Fixed[Index - Inputs.Objects.size()];
    if (!Named.Doubt.empty())
      distrust(Named.Doubt);
    if (Named.KnownByName || !Named.Type->Size)
      return mark(Named.Symbol, At);
    if (!Lent && (Remembers || byCaller(How)))
      identify(Named.Identity);
  }
  // An argument is followed even if another was the same, as it may be a copy
  // in the other version.
  if (!Followed.insert(*Target).second && How != Seen::AsArgument)
    return mark("<again>", At);
  Loan Range = extent(*Target, Use);
  if (How == Seen::AsArgument && Remembers && !Lent)
    lend(Range);
  mark("{");
  showRange(Range, How == Seen::AsArgument ? Seen::ThroughArgument : How);
  mark("}");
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
  size_t EarlierLoans = Loans.size();
  FeedsBack = Site.ResultUsed;
  Remembers = Site.Remembers;
  Followed.clear();
  Exposed.clear();
  note(Site.Symbol, &Site, 0);
  if (auto Found = Inputs.Redefined.find(Site.Indirect);
      Found != Inputs.Redefined.end())
    distrust(Found->second);
  if (Address Freed = Site.Frees ? pointerAt(Arguments).value_or(0) : 0;
      isShared(regionOf(Freed)) && !offsetOf(Freed) &&
      Inputs.Objects[regionOf(Freed)].Is == Object::Target)
    setAlive(regionOf(Freed), false);
  for (size_t I = Site.ResultInMemory; I != Site.Uses.size(); ++I) {
    const Shape::Field &Argument = Site.Arguments->Fields[I];
    forEachScalar(*Argument.Type, [&](uint64_t Offset, const Shape &Scalar) {
      Address At = Arguments + Argument.Offset + Offset;
      bool Hidden = Site.Uses[I].MayBeUnion && Scalar.Size == sizeof(Address) &&
                    hidesPointer(At, Scalar, Seen::AsArgument);
      show(At, Hidden ? hiddenPointer() : Scalar, Seen::AsArgument,
           Site.Uses[I]);
    });
  }
  if (Code.Plays == Program::Original) {
    Reach &New = Inputs.Reaches.emplace_back(Reach{Site.MayThrow, Kept});
    erase_if(New.Kept, [&](unsigned Index) { return Index >= EarlierLoans; });
  }
  showSurroundings(Site);
  if (!Site.Returns)
    exitInCall();

  // A key must not depend on what a version does with the other replies.
  ++Calls;
  unsigned Pool = Inputs.Returned.lookup(Site.Symbol);
  ArrayRef<Slot> Pointers = Inputs.slotsOf(Inputs.Objects[Pool]);
  if (unsigned Nth = Handed[Pool]++; Nth < Pointers.size() && Site.Remembers)
    HandedOut.push_back(Pointers[Nth].Target);
  Answered = 0;
  replyInArrays(Calls);
  for (auto [At, Scalar] : Exposed) {
    ReplyKey Key = {Calls, Answered++};
    if (!Scalar)
      continue;
    if (Scalar->Is != Shape::Pointer)
      reply(At, *Scalar, Key, /*IsResult=*/false);
    else if (isLocal(regionOf(At)) && pointerAt(At).value_or(0) == 0)
      stop({Ending::Unmodelled, "lets an outside call set a pointer"});
    else if (Site.Remembers && Scalar->Nullable && isShared(regionOf(At)) &&
             regionOf(At) != ResultRegion)
      relink(At, Key);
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

std::optional<ReplyKey> Machine::throwKey() const {
  if (Calls > Inputs.Reaches.size() || !Inputs.Reaches[Calls - 1].Throws)
    return std::nullopt;
  return ReplyKey(Calls, ThrowReply);
}

void Machine::exitInCall() {
  finish();
  stop({Ending::Exited, "calls a function that does not return"});
  llvm_unreachable("the run has ended");
}

void Machine::escape() {
  setAlive(ResultRegion, false);
  finish();
  mark("<throws>");
  stop({Ending::Exited, "lets the exception out"});
  llvm_unreachable("the run has ended");
}

void Machine::showResults(function_ref<bool(unsigned)> Matters) {
  FeedsBack = false;
  Followed.clear();
  mark("<end>");
  for (unsigned Index = 0; isShared(Index); ++Index)
    if (Inputs.Objects[Index].Compared && Matters(Index))
      showObject(Index, Seen::AtTheEnd);
}

} // namespace symflat::check
