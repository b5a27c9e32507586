//===- Memory.cpp - Memory that holds terms -------------------------------===//

#include "Proof/Memory.h"

#include "llvm/ADT/APSInt.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace symflat::check {

static constexpr unsigned MostAddressesPerLoad = 32;

Number Symbols::unknown(const Twine &Name, const Shape &Type) {
  if (Type.Semantics)
    return Reals.opaque(Name, {}, *Type.Semantics);
  bool Signed = Type.Signed || Type.Width == 8 * Type.Size;
  return Ints.unknown(
      L.variable(Name + (Signed ? ".i" : ".u") + Twine(Type.Width),
                 L.Z.int_sort()),
      boundsOfType(Type.Width, Signed));
}

Number Symbols::constant(Bits Value, const Shape &Type) {
  if (Type.Semantics)
    return Reals.constant(toAPFloat(Value, Type));
  return Sum(toAPInt(Value, 8 * Type.Size));
}

const Cells &Symbols::initial(unsigned Region) {
  auto [Found, IsNew] = Initial.try_emplace(Region);
  if (!IsNew)
    return Found->second;
  for (const Slot &In : Inputs.slotsOf(Inputs.Objects[Region])) {
    std::string Name = "input" + std::to_string(In.At);
    Sum Pointer = addressOf(In.Target);
    for (const Alias &Shared : Inputs.Aliased)
      if (Inputs.Slots[Shared.Pointer].At == In.At)
        Pointer = Inputs.follow(Shared, Inputs.Aliased);
    if (In.Type->Nullable)
      Pointer = Pointer - Ints.nullFlag(L.variable(Name, L.Z.int_sort())) *
                              Pointer.Constant;
    Found->second.emplace(offsetOf(In.At),
                          Cell{In.Type->bytes(),
                               In.Target ? Pointer : unknown(Name, *In.Type),
                               /*IsOld=*/true});
  }
  return Found->second;
}

Number Symbols::reply(ReplyKey Key, const Shape &Type) {
  ReplyTypes[Key] = &Type;
  return unknown("reply" + Twine(Key.first) + "." + Twine(Key.second), Type);
}

Bits Symbols::evaluate(const Number &Value, const Shape &Type,
                       const z3::model &Model) {
  if (const auto *Float = std::get_if<Real>(&Value))
    return toBits(Reals.evaluate(*Float, Model).bitcastToAPInt());
  std::string Digits =
      Model.eval(Ints.term(std::get<Sum>(Value)), true).get_decimal_string(0);
  if (Type.Is == Shape::Pointer)
    return Digits == "0";
  return fromInteger(toBits(APSInt(Digits).extOrTrunc(128)), Type);
}

Case Symbols::inputOf(const z3::model &Model) {
  Case Result{.Meddles = true, .Aliases = Inputs.Aliased};
  for (const Slot &In : Inputs.Slots)
    Result.Values.push_back(evaluate(
        initial(regionOf(In.At)).at(offsetOf(In.At)).Value, *In.Type, Model));
  for (auto [Key, Type] : ReplyTypes)
    Result.Chosen[Key] =
        toDouble(evaluate(reply(Key, *Type), *Type, Model), *Type);
  return Result;
}

Sum Symbols::bitsOf(const Cell &Whole) {
  const auto *Float = std::get_if<Real>(&Whole.Value);
  return Float ? Reals.toBits(*Float) : std::get<Sum>(Whole.Value);
}

/// The first cell that ends after \p Offset.
static Cells::const_iterator firstCellFrom(const Cells &All, uint64_t Offset) {
  auto Next = All.upper_bound(Offset);
  if (Next == All.begin())
    return Next;
  auto Last = std::prev(Next);
  return Last->first + Last->second.Size > Offset ? Last : Next;
}

Cells Symbols::slice(const Cells &From, uint64_t Begin, uint64_t Size) {
  Cells Result;
  for (auto It = firstCellFrom(From, Begin);
       Size && It != From.end() && It->first < Begin + Size; ++It) {
    const auto &[Offset, Whole] = *It;
    uint64_t Start = std::max(Offset, Begin);
    uint64_t Length = std::min(Offset + Whole.Size, Begin + Size) - Start;
    Cell &Part = Result.emplace(Start - Begin, Whole).first->second;
    if (Length == Whole.Size)
      continue;
    Part.Size = Length;
    Part.Value = Ints.wrap(Ints.shiftRight(bitsOf(Whole), 8 * (Start - Offset)),
                           8 * Length);
  }
  return Result;
}

void Symbols::overwrite(Cells &To, uint64_t Begin, uint64_t Size,
                        const Cells &New) {
  auto Insert = [&](uint64_t At, const Cells &Parts) {
    for (const auto &[Offset, Part] : Parts)
      To.insert_or_assign(At + Offset, Part);
  };
  uint64_t End = Begin + Size;
  auto First = firstCellFrom(To, Begin);
  auto Last = To.lower_bound(End);
  if (First != To.end() && First->first < End) {
    // Cells that stick out at either end keep those parts.
    uint64_t Low = std::min(Begin, First->first);
    uint64_t High =
        std::max(End, std::prev(Last)->first + std::prev(Last)->second.Size);
    Cells Head = slice(To, Low, Begin - Low);
    Cells Tail = slice(To, End, High - End);
    To.erase(First, Last);
    Insert(Low, Head);
    Insert(End, Tail);
  }
  for (const auto &[Offset, Part] : New)
    To.insert_or_assign(Begin + Offset, Cell{Part.Size, Part.Value});
}

static uint64_t bytesWithValue(const Cells &Parts) {
  uint64_t Total = 0;
  for (const Cell &Part : make_second_range(Parts))
    Total += Part.Size;
  return Total;
}

Sum Symbols::assemble(const Cells &Parts, uint64_t Size) {
  if (bytesWithValue(Parts) != Size)
    unsupported("computes with bytes that may have no value");
  Sum Result = 0;
  // Only the highest part keeps its sign.
  for (const auto &[Offset, Part] : Parts)
    Result = Result + (Offset + Part.Size == Size
                           ? bitsOf(Part)
                           : Ints.wrap(bitsOf(Part), 8 * Part.Size, false)) *
                          powerOfTwo(8 * Offset);
  return Result;
}

Real Symbols::assemble(const Cells &Parts, const fltSemantics &Type) {
  if (Parts.size() == 1 && !Parts.begin()->first)
    if (const auto *Float = std::get_if<Real>(&Parts.begin()->second.Value))
      if (Float->Type == &Type)
        return *Float;
  return Reals.fromBits(assemble(Parts, APFloat::getSizeInBits(Type) / 8),
                        Type);
}

std::optional<Cells> Symbols::choose(const z3::expr &If, const Cells &A,
                                     const Cells &B) {
  if (A.size() != B.size())
    return std::nullopt;
  Cells Result = A;
  for (auto &[Offset, Part] : Result) {
    auto Other = B.find(Offset);
    if (Other == B.end() || Other->second.Size != Part.Size)
      return std::nullopt;
    const Number &Else = Other->second.Value;
    auto *X = std::get_if<Real>(&Part.Value);
    const auto *Y = std::get_if<Real>(&Else);
    if (!X && !Y)
      Part.Value =
          Ints.choose(If, std::get<Sum>(Part.Value), std::get<Sum>(Else));
    else if (X && Y && X->Type == Y->Type)
      *X = Reals.choose(If, *X, *Y);
    else
      return std::nullopt;
  }
  return Result;
}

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

static Address constantPart(const Sum &Pointer) {
  return Pointer.Constant.trunc(64).getZExtValue();
}

void SymbolicMemory::relatePointers(const Sum &A, const Sum &B,
                                    bool OnlyEquality) {
  Sum X = decideTarget(A);
  Sum Y = decideTarget(B);
  if (regionOf(constantPart(X)) == regionOf(constantPart(Y)))
    return;
  requireCertainty();
  Address First = resolve(X);
  relate(First, resolve(Y), OnlyEquality);
}

void SymbolicMemory::scope(Address Local, bool Begins) {
  setAlive(regionOf(Local), Begins);
  Changed.erase(regionOf(Local));
}

Address SymbolicMemory::resolve(Sum Pointer) {
  Pointer = decideTarget(std::move(Pointer));
  Address Near = constantPart(Pointer);
  if (Pointer.isConstant())
    return Near;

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
  Cells Parts = S.slice(contents(regionOf(At)), offsetOf(At), Size);
  for (auto &[Offset, Part] : make_early_inc_range(Parts))
    if (std::optional<z3::expr> Condition =
            std::exchange(Part.OnlyIf, std::nullopt);
        Condition && !Search.decide(*Condition))
      Parts.erase(uint64_t(Offset));
  return Parts;
}

Cells SymbolicMemory::read(Address At, uint64_t Size, bool Tolerant) {
  checkAccess(At, Size, /*Write=*/false);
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

Cells SymbolicMemory::readEither(const Sum &Pointer, uint64_t Size,
                                 bool Tolerant, unsigned &AddressesLeft) {
  std::optional<Choice> Either = asChoice(Pointer);
  if (!Either) {
    if (!AddressesLeft--)
      throw CannotMerge();
    return read(resolve(Pointer), Size, Tolerant);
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
  if (asChoice(Pointer))
    try {
      SaveAndRestore Unsure(Speculates, true);
      unsigned AddressesLeft = MostAddressesPerLoad;
      return readEither(Pointer, Size, Tolerant, AddressesLeft);
    } catch (const CannotMerge &) { // NOLINT(bugprone-empty-catch)
    } catch (const PathEnd &) {     // NOLINT(bugprone-empty-catch)
      // That ends only the paths which have that address.
    }
  return read(resolve(Pointer), Size, Tolerant);
}

void SymbolicMemory::write(Address At, uint64_t Size, const Cells &New) {
  checkAccess(At, Size, /*Write=*/true);
  unsigned Index = regionOf(At);
  if (!isShared(Index) && !isLocal(Index) &&
      Code.Fixed[Index - Inputs.Objects.size()].Symbol != InFlightSymbol)
    unsupported("initialises a static local when it is first called");
  const Cells &Before = contents(Index);
  S.overwrite(Changed.try_emplace(Index, Before).first->second, offsetOf(At),
              Size, New);
}

void SymbolicMemory::copy(Address To, Address From, uint64_t Size) {
  if (Size)
    write(To, Size, read(From, Size, /*Tolerant=*/true));
}

void SymbolicMemory::note(StringRef Mark, const OutsideCall *, Address) {
  Sights.push_back({Mark});
}

void SymbolicMemory::observe(Address At, const Shape &Type, Seen How,
                             bool Strict) {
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
  Sum Pointer = S.assemble(Parts, sizeof(Address));
  erase_if(Pointer.Terms,
           [](const Sum::Term &T) { return T.Unknown->IsNullFlag; });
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
