//===- Memory.cpp - Memory that holds terms -------------------------------===//

#include "Proof/Memory.h"

#include "llvm/ADT/Sequence.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace symflat::check {

static constexpr unsigned MostAddressesPerLoad = 32;
static constexpr uint64_t MostBytesFilled = 1 << 16;

SymbolicMemory::SymbolicMemory(World &Inputs, const Program &Code, Symbols &S,
                               Paths &Search)
    : Machine(Inputs, Code), S(S), Search(Search) {
  resetRegions();
}

void SymbolicMemory::stop(Outcome End) {
  throw PathEnd{End.How, End.Why.str()};
}

Cells SymbolicMemory::firstContents(unsigned Index) {
  if (isShared(Index))
    return S.initial(Index);
  Cells Result;
  if (isLocal(Index))
    return Result;
  const FixedObject &O = Code.Fixed[Index - Inputs.Objects.size()];
  auto Value = O.Values.begin();
  forEachScalar(*O.Type, [&](uint64_t Offset, const Shape &Scalar) {
    if (const std::optional<Bits> &Known = *Value++)
      Result.emplace(Offset, Cell{Scalar.bytes(), S.constant(*Known, Scalar)});
  });
  return Result;
}

const Cells &SymbolicMemory::contents(unsigned Index) {
  if (auto Found = Changed.find(Index); Found != Changed.end())
    return Found->second;
  return isShared(Index) ? S.initial(Index)
                         : Changed[Index] = firstContents(Index);
}

bool SymbolicMemory::hasChanged(unsigned Index) const {
  auto Lane = Layered.lower_bound(addressOf(Index));
  return Changed.contains(Index) || !Regions[Index].Alive ||
         (Lane != Layered.end() && regionOf(Lane->first) == Index);
}

std::optional<PathEnd>
SymbolicMemory::showResults(const SymbolicMemory &Partner) {
  try {
    Machine::showResults([&](unsigned Index) {
      return hasChanged(Index) || Partner.hasChanged(Index);
    });
    return std::nullopt;
  } catch (const PathEnd &End) {
    return End;
  }
}

uint64_t SymbolicMemory::pin(const Sum &A, uint64_t Low, uint64_t High) {
  while (Low != High) {
    uint64_t Middle = Low + (High - Low + 1) / 2;
    if (Search.decide(S.Ints.less(A, Middle)))
      High = Middle - 1;
    else
      Low = Middle;
  }
  return Low;
}

Sum SymbolicMemory::decideTarget(Sum Pointer) {
  while (std::optional<Choice> Either = asChoice(Pointer))
    Pointer = Search.decide(Either->If) ? Either->Then : Either->Else;
  // Using a pointer does not make a loop depend on the input.
  SaveAndRestore Uncounted(Search.Decisions);
  for (const Sum::Term &T : std::vector(Pointer.Terms))
    if (T.Unknown->IsNullFlag) {
      Sum Flag = S.Ints.unknown(T.Unknown->Term);
      int64_t Value = Search.decide(S.Ints.less(0, Flag));
      Pointer = Pointer + (Sum(Value) - Flag) * T.Factor;
    }
  return Pointer;
}

void SymbolicMemory::forEachTarget(const Sum &Pointer,
                                   function_ref<void(const Sum &)> Visit) {
  std::optional<Choice> Either = asChoice(Pointer);
  for (const Sum::Term &T : Pointer.Terms)
    if (T.Unknown->IsNullFlag && !Either) {
      Sum Flag = S.Ints.unknown(T.Unknown->Term);
      Sum Rest = Pointer - Flag * T.Factor;
      Either = Choice{S.Ints.less(0, Flag), Rest + T.Factor, Rest};
    }
  if (!Either)
    return Visit(Pointer);
  std::optional<bool> Known = Search.known(Either->If);
  if (Known != false)
    forEachTarget(Either->Then, Visit);
  if (Known != true)
    forEachTarget(Either->Else, Visit);
}

Address SymbolicMemory::approximate(const Sum &Pointer) {
  Sum At = decideTarget(Pointer);
  unsigned Index = regionOf(constantPart(At));
  if (S.Layout && (Index ? S.Layout->isEndless(Index) : isNullable(Pointer)))
    return addressOf(Index);
  return resolve(At);
}

void SymbolicMemory::relatePointers(const Sum &A, const Sum &B,
                                    bool OnlyEquality) {
  Sum X = decideTarget(A);
  Sum Y = decideTarget(B);
  if (regionOf(constantPart(X)) == regionOf(constantPart(Y)))
    return;
  requireCertainty();
  if (S.Layout && !OnlyEquality &&
      (!regionOf(constantPart(X)) || !regionOf(constantPart(Y)))) {
    Inputs.Assumes.insert("no null pointer is ordered with, or subtracted "
                          "from, one that is not null");
    stop({Ending::Undefined, "orders or subtracts a null pointer"});
  }
  Address First = approximate(A);
  relate(First, approximate(B), OnlyEquality);
}

void SymbolicMemory::scope(Address Local, bool Begins) {
  setAlive(regionOf(Local), Begins);
  Changed.erase(regionOf(Local));
  Layered.erase(Layered.lower_bound(Local),
                Layered.lower_bound(Local + addressOf(1)));
}

Address SymbolicMemory::resolve(Sum Pointer) {
  bool MayBeNull = isNullable(Pointer);
  Pointer = decideTarget(std::move(Pointer));
  Address Near = constantPart(Pointer);
  if (Pointer.isConstant())
    return Near;
  if (S.Layout && MayBeNull && !regionOf(Near))
    stop(badAccess(0));
  if (S.Layout && S.Layout->isEndless(regionOf(Near)))
    unsupported("needs to know where in an array a pointer is");

  auto Within = [&](int64_t Low, int64_t End) {
    return Search.decide(
        S.L.both(S.Ints.less(Low - 1, Pointer), S.Ints.less(Pointer, End)));
  };
  Address Base = addressOf(regionOf(Near));
  uint64_t Size =
      regionOf(Near) < Regions.size() ? Regions[regionOf(Near)].Type->Size : 0;
  // The end of an object is a valid pointer too.
  if (!Within(Base, Base + Size + 1)) {
    if (!Within(Base - addressOf(1) / 2, Base + addressOf(1) / 2))
      unsupported("uses a pointer of unknown origin");
    stop(badAccess(Base));
  }
  return pin(Pointer, Base, Base + Size);
}

/// The cells that these bytes have on this path, forking if need be.
Cells SymbolicMemory::valuesAt(Address At, uint64_t Size) {
  if (partAt(At, Size))
    unsupported("uses a long array together with what surrounds it");
  Cells Parts = S.slice(contents(regionOf(At)), offsetOf(At), Size);
  for (auto &[Offset, Part] : make_early_inc_range(Parts))
    if (std::optional<z3::expr> Condition =
            std::exchange(Part.OnlyIf, std::nullopt);
        Condition && !Search.decide(*Condition))
      Parts.erase(uint64_t(Offset));
  return Parts;
}

/// Ends the path if the \p Size bytes at \p Offset have only a part of an
/// address in \p All. The bits of a real one are not those of a region's.
static void requireWholeAddresses(const Cells &All, uint64_t Offset,
                                  uint64_t Size, size_t Regions) {
  for (uint64_t Edge : {Offset, Offset + Size}) {
    auto Next = All.lower_bound(Edge);
    if (Next == All.begin())
      continue;
    const auto &[Begin, Part] = *std::prev(Next);
    const auto *Value = std::get_if<Sum>(&Part.Value);
    if (!Value || Part.Size != sizeof(Address) || Begin + Part.Size <= Edge)
      continue;
    if (unsigned Index = regionOf(constantPart(unlessNull(*Value)));
        Index && Index < Regions)
      unsupported("uses a part of an address as a number");
  }
}

Cells SymbolicMemory::read(Address At, uint64_t Size, bool Tolerant) {
  checkAccess(At, Size, /*Write=*/false);
  if (!Tolerant)
    requireWholeAddresses(contents(regionOf(At)), offsetOf(At), Size,
                          Regions.size());
  Cells Parts = valuesAt(At, Size);
  if (isScratch(regionOf(At)) &&
      any_of(Parts, [](const auto &Part) { return Part.second.IsOld; })) {
    requireCertainty();
    readsOldValue(regionOf(At));
  }
  if (!Tolerant && bytesWithValue(Parts) != Size)
    stop(unsetRead(At));
  return Parts;
}

Cells SymbolicMemory::readAt(const Sum &Pointer, uint64_t Size, bool Tolerant) {
  if (std::optional<Subscript> Place = locate(Pointer))
    return readElements(*Place, Size, Tolerant);
  Address At = resolve(Pointer);
  Cells Parts = read(At, Size, Tolerant);
  considerSharing(At, Size, /*Write=*/false);
  return Parts;
}

Cells SymbolicMemory::readEither(const Sum &Pointer, uint64_t Size,
                                 bool Tolerant, unsigned &AddressesLeft) {
  std::optional<Choice> Either = asChoice(Pointer);
  if (!Either) {
    if (!AddressesLeft--)
      throw CannotMerge();
    return readAt(Pointer, Size, Tolerant);
  }
  auto Read = [&](const Sum &One) {
    return readEither(One, Size, Tolerant, AddressesLeft);
  };
  if (std::optional<bool> Known = Search.known(Either->If))
    return Read(*Known ? Either->Then : Either->Else);
  Cells First = Read(Either->Then);
  if (std::optional<Cells> Both =
          S.choose(Either->If, First, Read(Either->Else)))
    return std::move(*Both);
  throw CannotMerge();
}

Cells SymbolicMemory::load(const Sum &Pointer, uint64_t Size, bool Tolerant) {
  // std::min and its like return one of their references.
  if (!S.Layout && asChoice(Pointer))
    try {
      SaveAndRestore Unsure(Speculates, true);
      unsigned AddressesLeft = MostAddressesPerLoad;
      return readEither(Pointer, Size, Tolerant, AddressesLeft);
    } catch (const CannotMerge &) { // NOLINT(bugprone-empty-catch)
    } catch (const PathEnd &) {     // NOLINT(bugprone-empty-catch)
      // That ends only the paths which have that address.
    }
  return readAt(Pointer, Size, Tolerant);
}

/// Whether each of \p Size bytes at \p Offset in an array of \p Type belongs to
/// a scalar.
static bool isFreeOfPadding(const Shape &Type, uint64_t Offset, uint64_t Size) {
  return all_of(seq(Offset, Offset + Size), [&](uint64_t Byte) {
    Byte %= Type.Size;
    bool Belongs = false;
    forEachScalar(
        Type,
        [&](uint64_t Begin, const Shape &Scalar) {
          Belongs |= Byte < Begin + Scalar.Size;
        },
        Byte - std::min<uint64_t>(Byte, sizeof(Bits)), Byte + 1);
    return Belongs;
  });
}

void SymbolicMemory::store(const Sum &Pointer, uint64_t Size, const Cells &New,
                           bool AllCounts) {
  std::optional<Subscript> Place = locate(Pointer);
  Address At = Place ? Place->Part.Begin : resolve(Pointer);
  if (Place) {
    writeElements(*Place, Size, New);
  } else {
    checkAccess(At, Size, /*Write=*/true);
    requireWholeAddresses(contents(regionOf(At)), offsetOf(At), Size,
                          Regions.size());
    write(At, Size, New);
    considerSharing(At, Size, /*Write=*/true);
  }
  // Nothing compares padding, but what a pointer leads to may be of another
  // type than it says, as when a struct begins with a common header.
  if (AllCounts && !hasKnownSize(regionOf(At)) &&
      !(Place
            ? isFreeOfPadding(*Place->Part.Element, Place->Inner, Size)
            : isFreeOfPadding(*Regions[regionOf(At)].Type, offsetOf(At), Size)))
    unsupported("uses an object as another type, and stores in its padding");
}

void SymbolicMemory::considerSharing(Address At, uint64_t Size, bool Write) {
  if (S.Layout || !Inputs.HasNodes || !isShared(regionOf(At)))
    return;
  ArrayRef<Slot> All = Inputs.slotsOf(Inputs.Objects[regionOf(At)]);
  const Slot *Next = partition_point(
      All, [&](const Slot &Each) { return Each.At + Each.Type->Size <= At; });
  for (; Next != All.end() && Next->At < At + Size; ++Next)
    Used.add(*Next, Write, Inputs.Conflicts);
}

/// The number of bytes, which is not zero, that are used at \p Pointers.
uint64_t SymbolicMemory::fixedSize(const Sum &Size, ArrayRef<Sum> Pointers) {
  if (Size.isConstant())
    return Size.Constant.getLimitedValue();
  for (const Sum &Pointer : Pointers)
    if (S.Layout && !regionOf(constantPart(decideTarget(Pointer))))
      stop(badAccess(resolve(Pointer)));
  unsupported("copies or fills memory of varying size");
}

void SymbolicMemory::copy(const Sum &To, const Sum &From, const Sum &Size,
                          bool MayOverlap) {
  if (S.Layout && !Size.isConstant() && Search.decide(S.Ints.equal(Size, 0)))
    return;
  if (Size.isZero() || copyElements(To, From, Size, MayOverlap))
    return;
  uint64_t Bytes = fixedSize(Size, {To, From});
  store(To, Bytes, readAt(From, Bytes, /*Tolerant=*/true));
  Sum X = decideTarget(To);
  Sum Y = decideTarget(From);
  if (!MayOverlap && regionOf(constantPart(X)) == regionOf(constantPart(Y)) &&
      !require(S.L.either(
          S.Ints.equal(X, Y),
          S.L.negation(Span{1 - Sum(Bytes), Bytes}.contains(S, X - Y)))))
    stop({Ending::Undefined, OverlapReason});
}

void SymbolicMemory::fill(const Sum &To, const Sum &Byte, const Sum &Size) {
  Cell Each{1, S.Ints.wrap(Byte, 8)};
  if (S.Layout && !Size.isConstant() && Search.decide(S.Ints.equal(Size, 0)))
    return;
  if (Size.isZero() || fillElements(To, Each, Size))
    return;
  uint64_t Bytes = fixedSize(Size, To);
  if (!locate(To))
    checkAccess(resolve(To), Bytes, /*Write=*/true);
  else if (Bytes > MostBytesFilled)
    unsupported("fills a long array byte by byte");
  Cells Filled;
  for (uint64_t Offset = 0; Offset != Bytes; ++Offset)
    Filled.emplace(Offset, Each);
  store(To, Bytes, Filled);
}

void SymbolicMemory::write(Address At, uint64_t Size, const Cells &New) {
  checkAccess(At, Size, /*Write=*/true);
  unsigned Index = regionOf(At);
  if (!isShared(Index) && !isLocal(Index) &&
      Code.Fixed[Index - Inputs.Objects.size()].Symbol != InFlightSymbol)
    unsupported("initialises a static local when it is first called");
  if (partAt(At, Size))
    unsupported("uses a long array together with what surrounds it");
  const Cells &Before = contents(Index);
  S.overwrite(Changed.try_emplace(Index, Before).first->second, offsetOf(At),
              Size, New);
}

void SymbolicMemory::copy(Address To, Address From, uint64_t Size) {
  if (Size)
    write(To, Size, read(From, Size, /*Tolerant=*/true));
}

void SymbolicMemory::note(StringRef Mark, const OutsideCall *Site, Address) {
  if (Site && S.Layout && Site->Frees)
    unsupported("frees memory");
  if (Site) {
    ExposedLanes.clear();
    Calling = Site;
  }
  Sights.push_back({Mark});
}

/// A proof assumes that pointers stay, so it is left to the runs to set them.
void SymbolicMemory::relink(Address, ReplyKey) {
  if (Code.Plays == Program::Original && Calling->Remembers)
    Inputs.Relinkers.insert(Calling);
}

void SymbolicMemory::observe(Address At, const Shape &Type, Seen How,
                             bool Strict) {
  // Freeing a node conflicts with any use of it.
  if (How == Seen::AsArgument && Calling->Frees && Type.Is == Shape::Pointer)
    if (Address Freed = pointerAt(At).value_or(0); isShared(regionOf(Freed)))
      considerSharing(Freed, Regions[regionOf(Freed)].Size, /*Write=*/true);
  Cells Parts = byCaller(How) ? valuesAt(At, Type.bytes())
                              : read(At, Type.bytes(), /*Tolerant=*/true);
  if (Parts.empty()) {
    Sights.emplace_back();
  } else if (Type.Semantics) {
    Sights.push_back({"", S.assemble(Parts, *Type.Semantics), Strict});
  } else if (Parts.size() == 1 || bytesWithValue(Parts) != Type.Size ||
             any_of(Parts, [](const auto &Part) {
               return std::holds_alternative<Real>(Part.second.Value);
             })) {
    // A struct in an integer register is compared field by field.
    for (const auto &[Offset, Part] : Parts) {
      if (Part.Size != Type.Size)
        Sights.push_back({"", Sum(Offset << 8 | Part.Size)});
      Sights.push_back({"", Part.Value, Strict});
    }
  } else {
    Sights.push_back({"", S.assemble(Parts, Type.Size)});
  }
}

std::optional<Address> SymbolicMemory::pointerAt(Address At) {
  Cells Parts = valuesAt(At, sizeof(Address));
  if (Parts.empty())
    return std::nullopt;
  const Sum Whole = S.assemble(Parts, sizeof(Address));
  Sum Pointer = Whole;
  erase_if(Pointer.Terms,
           [](const Sum::Term &T) { return T.Unknown->IsNullFlag; });
  if (!S.Layout)
    return resolve(Pointer);
  if (std::optional<Choice> Either = asChoice(Pointer);
      Either && Either->Then.isZero() &&
      S.Layout->isEndless(regionOf(constantPart(Either->Else))))
    Pointer = Either->Else;
  Pointer = decideTarget(Pointer);
  unsigned Index = regionOf(constantPart(Pointer));
  ArrayParts Arrays = partsOf(Index);
  if (Arrays.empty())
    return resolve(Pointer);
  // All of an array is shown, and beside it where in it the pointer is.
  Sights.push_back({"<offset>", Whole - Sum(addressOf(Index))});
  if (!Arrays[0].Count ||
      *Arrays[0].Count * Arrays[0].stride() == Regions[Index].Type->Size)
    return addressOf(Index);
  return resolve(Pointer);
}

/// Terms have no types, so an address is told by its value.
bool SymbolicMemory::mayBeAddress(const Sum &Value,
                                  function_ref<bool(Address)> Matters) {
  if (all_of(Value.Terms,
             [](const Sum::Term &T) { return T.Unknown->IsNullFlag; }))
    return Matters(constantPart(Value));
  if (std::optional<Choice> Either = asChoice(Value))
    return mayBeAddress(Either->Then, Matters) ||
           mayBeAddress(Either->Else, Matters);
  if (Matters(addressOf(regionOf(constantPart(Value)))))
    distrust("keeps a computed address in memory that is not a pointer");
  return false;
}

bool SymbolicMemory::holdsAddress(Address At,
                                  function_ref<bool(Address)> Matters) {
  const Cells &All = contents(regionOf(At));
  auto Found = All.find(offsetOf(At));
  if (Found == All.end() || Found->second.Size != sizeof(Address))
    return false;
  const auto *Value = std::get_if<Sum>(&Found->second.Value);
  return Value && mayBeAddress(*Value, Matters);
}

void SymbolicMemory::reply(Address At, const Shape &Type, ReplyKey Key, bool) {
  write(At, Type.bytes(), {{0, {Type.bytes(), S.reply(Key, Type)}}});
}

} // namespace symflat::check
