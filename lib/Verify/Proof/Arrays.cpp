//===- Arrays.cpp - Memory that is addressed by unknown subscripts --------===//
//
// Only a proof by induction has such memory; see ArrayLayout.h. It must be used
// by its own types, and a pointer in it must point where those of the input do.
// Anything else ends the proof.
//
//===----------------------------------------------------------------------===//

#include "Proof/Memory.h"

#include "llvm/ADT/SetVector.h"

using namespace llvm;

namespace symflat::check {

static constexpr uint64_t MostLanesPerArray = 128;
/// A copy or a fill of up to so many elements is made one element at a time.
static constexpr uint64_t MostSingleElements = 4;
/// No object on any machine is as large as two to this power.
static constexpr unsigned LargestObjectBits = 62;

ArrayParts SymbolicMemory::partsOf(unsigned Index) const {
  if (!S.Layout || Index >= Regions.size() ||
      (!isShared(Index) && !isLocal(Index)))
    return {};
  const Region &Home = Regions[Index];
  ArrayParts Parts = S.Layout->partsOf(Index, *Home.Type);
  // The type of an array of variable length is that of the longest.
  if (isLocal(Index) && Home.Size != Home.Type->Size && !Parts.empty())
    Parts[0].Count = Home.Size / Parts[0].stride();
  return Parts;
}

const Slot &SymbolicMemory::pointerSlot(Address Which) const {
  if (!isShared(regionOf(Which)) || regionOf(Which) == ResultRegion)
    unsupported("keeps pointers in a long local array");
  return Inputs.slotAt(Which);
}

std::optional<ArrayPart> SymbolicMemory::partAt(Address At,
                                                uint64_t Size) const {
  for (const ArrayPart &Part : partsOf(regionOf(At)))
    if (Part.overlaps(At, Size))
      return Part;
  return std::nullopt;
}

const Shape &SymbolicMemory::laneType(Address Which) const {
  ArrayPart Part = *partAt(Which, 1);
  const Shape *Found = nullptr;
  forEachScalar(
      *Part.Element, [&](uint64_t, const Shape &Scalar) { Found = &Scalar; },
      Which - Part.Begin, Which - Part.Begin + 1);
  return *Found;
}

Lane SymbolicMemory::unknownLane(const Twine &Name, Address Which,
                                 bool IsInput) {
  Shape Type = laneType(Which);
  if (!IsInput && Type.Is == Shape::Integer)
    Type.Width = 8 * Type.Size;
  const Slot *Pointer =
      Type.Is == Shape::Pointer ? &pointerSlot(Which) : nullptr;
  return Lane([&S = S, Name = Name.str(), Type, Pointer](const Sum &Index,
                                                         Paths *) -> Element {
    z3::expr At = S.Ints.term(Index);
    return {Pointer ? S.anyPointer(Name, At, *Pointer)
                    : S.unknown(Name, Type, At),
            S.L.truth(true)};
  });
}

Lane SymbolicMemory::laneIn(const Lanes &All, Address Which) {
  if (auto Found = All.find(Which); Found != All.end())
    return Found->second;
  if (isShared(regionOf(Which)))
    return unknownLane("array" + Twine(Which), Which, /*IsInput=*/true);
  return Lane::uniform({S.constant(0, laneType(Which)), S.L.truth(false)});
}

std::optional<Subscript> SymbolicMemory::locate(const Sum &Pointer) {
  if (!S.Layout)
    return std::nullopt;
  Sum At = decideTarget(Pointer);
  unsigned Index = regionOf(constantPart(At));
  for (const ArrayPart &Part : partsOf(Index)) {
    Sum Offset = At - Sum(Part.Begin);
    uint64_t Stride = Part.stride();
    if (!Part.Count) {
      APInt Far = powerOfTwo(LargestObjectBits);
      if (Code.Plays == Program::Original)
        require(Span{-Far, Far}.contains(S, Offset));
    } else {
      z3::expr Inside = Span{0, *Part.Count * Stride}.contains(S, Offset);
      // Beyond a Target there may be more memory, and beside a part a member.
      bool MustBeInside = hasKnownSize(Index) &&
                          *Part.Count * Stride == Regions[Index].Type->Size;
      if (!(MustBeInside ? require(Inside) : Search.decide(Inside)))
        continue;
    }
    auto [Whole, Rest] = divideTerms(Offset, Stride);
    if (!Search.decide(Span{0, Stride}.contains(S, Rest)))
      unsupported("does not address an array by its elements");
    // The code may step from a node to a struct around it, of another type.
    if (S.Layout->holdsNodes(Index) && !Whole.Constant.isZero())
      unsupported("uses the memory beside a node");
    return Subscript{Part, Whole, pin(Rest, 0, Stride - 1)};
  }
  return std::nullopt;
}

/// Visits the scalars that overlap the \p Size bytes at \p At, each with its
/// offset from there.
void SymbolicMemory::visitElements(const Subscript &At, uint64_t Size,
                                   bool Write, ElementVisitor Visit) {
  const ArrayPart &Part = At.Part;
  checkAccess(Part.Begin, Part.stride(), Write);
  if (countScalars(*Part.Element) > MostLanesPerArray)
    unsupported("has an array of large elements");
  uint64_t Count = divideCeil(At.Inner + Size, Part.stride());
  if (Part.Count && Count > 1 &&
      !Search.decide(S.Ints.less(At.Index + Count - 1, *Part.Count)))
    unsupported("uses a long array together with what follows it");
  for (uint64_t Step = 0; Step != Count; ++Step)
    forEachScalar(*Part.Element, [&](uint64_t Offset, const Shape &Scalar) {
      auto From = int64_t(Step * Part.stride() + Offset - At.Inner);
      if (From + int64_t(Scalar.bytes()) > 0 && From < int64_t(Size))
        Visit(Part.Begin + Offset, At.Index + Step, From, Scalar);
    });
}

Cells SymbolicMemory::readElements(const Subscript &At, uint64_t Size,
                                   bool Tolerant) {
  Cells Result;
  uint64_t Covered = 0;
  auto Read = [&](Address Which, const Sum &Index, int64_t From,
                  const Shape &Type) {
    if (From < 0 || uint64_t(From) + Type.bytes() > Size)
      unsupported("reads a part of an array's number");
    Covered += Type.bytes();
    Element Found = Sample ? Sample->read(Which, Index, Type)
                           : laneIn(Layered, Which).at(Index, &Search);
    if (Tolerant ? Search.decide(Found.IsSet) : require(Found.IsSet))
      Result.emplace(From, Cell{Type.bytes(), Found.Value});
    else if (!Tolerant)
      stop(unsetRead(Which));
  };
  visitElements(At, Size, /*Write=*/false, Read);
  if (!Tolerant && Covered != Size)
    unsupported("reads the padding in an array");
  return Result;
}

/// Ends the path unless the lane \p Which can hold \p Value.
void SymbolicMemory::checkStored(Address Which, const Shape &Type,
                                 const Sum &Value) {
  if (Type.Is != Shape::Pointer)
    return requireNoAddress(Value, Type);
  const Slot &Model = pointerSlot(Which);
  unsigned Home = S.Layout->home(Model.Target);
  uint64_t Stride = partsOf(Home).front().stride();
  forEachTarget(Value, [&](const Sum &Target) {
    Sum Rest = divideTerms(Target - Sum(addressOf(Home)), Stride).second;
    bool Fits =
        regionOf(constantPart(Target)) == Home && Rest.isZero() &&
        (!S.Layout->holdsNodes(Home) || !offsetOf(constantPart(Target)));
    if (!Fits && !(Target.isZero() && Model.Type->Nullable))
      unsupported("stores a pointer to another kind of object in an array or "
                  "a node");
  });
}

void SymbolicMemory::requireNoAddress(const Sum &Value, const Shape &Type) {
  if (Type.Size == sizeof(Address))
    forEachTarget(Value, [&](const Sum &Target) {
      unsigned Index = regionOf(constantPart(Target));
      if (Index && Index < Regions.size())
        unsupported("keeps an address in memory that is not a pointer");
    });
}

void SymbolicMemory::writeElements(const Subscript &At, uint64_t Size,
                                   const Cells &New) {
  bool IsOwn = isLocal(regionOf(At.Part.Begin));
  uint64_t Stored = 0;
  auto Write = [&](Address Which, const Sum &Index, int64_t From,
                   const Shape &Type) {
    if (From < 0 || uint64_t(From) + Type.bytes() > Size)
      unsupported("writes a part of an array's number");
    Cells Parts = S.slice(New, From, Type.bytes());
    if (Parts.empty() && !IsOwn)
      unsupported("copies memory that has no value to an array");
    Stored += bytesWithValue(Parts);
    Element Value{Parts.empty() ? S.constant(0, Type) : S.assemble(Parts, Type),
                  S.L.truth(!Parts.empty())};
    if (const auto *Integer = std::get_if<Sum>(&Value.Value))
      checkStored(Which, Type, *Integer);
    if (Sample)
      return Sample->write(Which, Index, Value);
    setLane(Which, laneIn(Layered, Which)
                       .with(S, {Index, Index + 1}, Lane::uniform(Value)));
  };
  visitElements(At, Size, /*Write=*/true, Write);
  if (IsOwn && Stored != bytesWithValue(New))
    unsupported("writes the padding in an array");
}

/// The elements that the \p Size bytes at \p At are, if they are whole ones and
/// too many, or too uncertain, to take one at a time.
std::optional<Span> SymbolicMemory::wholeElements(const Subscript &At,
                                                  const Sum &Size, bool Write) {
  const ArrayPart &Part = At.Part;
  if (Sample || (Size.isConstant() &&
                 Size.Constant.ule(MostSingleElements * Part.stride())))
    return std::nullopt;
  // A product of type size_t is a remainder, which is nearly always in vain.
  Sum Bytes = S.Ints.wrap(Size, 64, false);
  Sum Exact = unwrapped(Bytes);
  APInt Far = powerOfTwo(LargestObjectBits);
  if (!require(S.Ints.less(Bytes, Far)) ||
      !Search.decide(S.Ints.equal(Bytes, Exact)))
    return std::nullopt;
  auto [Count, Rest] = divideTerms(Exact, Part.stride());
  uint64_t Filled = 0;
  forEachScalar(*Part.Element,
                [&](uint64_t, const Shape &Type) { Filled += Type.bytes(); });
  Span Range{At.Index, At.Index + Count};
  if (At.Inner || !Rest.isZero() || Filled != Part.stride())
    return std::nullopt;
  if (Part.Count && !Search.decide(S.Ints.less(Range.End - 1, *Part.Count)))
    stop(*Part.Count * Part.stride() == Regions[regionOf(Part.Begin)].Type->Size
             ? badAccess(Part.Begin)
             : Outcome{Ending::Unmodelled, "copies past a long array"});
  checkAccess(Part.Begin, Part.stride(), Write);
  return Range;
}

bool SymbolicMemory::copyElements(const Sum &To, const Sum &From,
                                  const Sum &Size, bool MayOverlap) {
  std::optional<Subscript> Target = locate(To);
  std::optional<Subscript> Source = locate(From);
  if (!Target || !Source ||
      !sameShape(*Target->Part.Element, *Source->Part.Element) ||
      (!MayOverlap &&
       regionOf(Target->Part.Begin) == regionOf(Source->Part.Begin)))
    return false;
  std::optional<Span> Range = wholeElements(*Target, Size, /*Write=*/true);
  if (!Range || !wholeElements(*Source, Size, /*Write=*/false))
    return false;
  forEachScalar(*Target->Part.Element, [&](uint64_t Offset, const Shape &Type) {
    Address Which = Target->Part.Begin + Offset;
    if (Type.Is == Shape::Pointer && Target->Part.Begin != Source->Part.Begin)
      unsupported("copies pointers from one array to another");
    Lane Moved = laneIn(Layered, Source->Part.Begin + Offset)
                     .mapped(Source->Index - Target->Index,
                             [](Element Same, const Sum &) { return Same; });
    if (isShared(regionOf(Which)) &&
        Search.isPossible(
            S.L.both(Range->contains(S, S.anyIndex()),
                     S.L.negation(Moved.at(S.anyIndex(), nullptr).IsSet))))
      unsupported("copies memory that has no value to an array");
    setLane(Which, laneIn(Layered, Which).with(S, *Range, Moved));
  });
  return true;
}

bool SymbolicMemory::fillElements(const Sum &To, const Cell &Byte,
                                  const Sum &Size) {
  std::optional<Subscript> Target = locate(To);
  std::optional<Span> Range =
      Target ? wholeElements(*Target, Size, /*Write=*/true) : std::nullopt;
  if (!Range)
    return false;
  forEachScalar(*Target->Part.Element, [&](uint64_t Offset, const Shape &Type) {
    Address Which = Target->Part.Begin + Offset;
    Cells Bytes;
    for (uint64_t Each = 0; Each != Type.bytes(); ++Each)
      Bytes.emplace(Each, Byte);
    Element Value{S.assemble(Bytes, Type), S.L.truth(true)};
    if (const auto *Integer = std::get_if<Sum>(&Value.Value))
      checkStored(Which, Type, *Integer);
    setLane(Which,
            laneIn(Layered, Which).with(S, *Range, Lane::uniform(Value)));
  });
  return true;
}

bool SymbolicMemory::isInArray(Address At) const {
  return S.Layout &&
         (S.Layout->home(regionOf(At)) != regionOf(At) || partAt(At, 1));
}

/// Whoever sees an element is taken to see the whole array, and all that its
/// pointers lead to. That asks more of the two versions, and never less.
void SymbolicMemory::showArrays(Address From, uint64_t Size, Seen How,
                                bool Writable) {
  if (!S.Layout)
    return;
  ArrayParts Shown;
  for (const ArrayPart &Part : partsOf(S.Layout->home(regionOf(From))))
    if (Part.overlaps(From, Size))
      Shown.push_back(Part);
  SmallSetVector<unsigned, 4> Reached;
  for (size_t Next = 0, Given = Shown.size(); Next != Shown.size(); ++Next) {
    const ArrayPart Part = Shown[Next];
    bool Changes = !byCaller(How) && (Writable || Next >= Given);
    Sights.push_back({"<array>", Sum(Part.Count.value_or(0))});
    forEachScalar(*Part.Element, [&](uint64_t Offset, const Shape &Type) {
      Address Which = Part.Begin + Offset;
      Element Any = laneIn(Layered, Which).at(S.anyIndex(), nullptr);
      Sights.push_back({"", Any.Value, !byCaller(How), Any.IsSet});
      if (Type.Is != Shape::Pointer) {
        if (Changes)
          ExposedLanes.push_back(Which);
        return;
      }
      if (Changes && Type.Nullable)
        relink(Which, {});
      unsigned Target = S.Layout->home(pointerSlot(Which).Target);
      if (!byCaller(How) && Reached.insert(Target))
        append_range(Shown, partsOf(Target));
    });
    // The two need not have the same lanes merely because they show as many.
    Sights.push_back({Changes ? "<writable>" : "<constant>"});
  }
}

void SymbolicMemory::replyInArrays(unsigned Call) {
  for (auto [Index, Which] : enumerate(ExposedLanes))
    setLane(Which, unknownLane("written" + Twine(Call) + "." + Twine(Index),
                               Which, /*IsInput=*/false));
}

} // namespace symflat::check
