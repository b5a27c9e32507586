//===- Symbols.cpp - The terms of one proof -------------------------------===//

#include "Proof/Symbols.h"

#include "llvm/ADT/APSInt.h"

using namespace llvm;

namespace symflat::check {

bool isNullable(const Sum &Value) {
  return any_of(Value.Terms, [](const Sum::Term &T) {
    const std::optional<Choice> &Either = T.Unknown->Between;
    return T.Unknown->IsNullFlag || (Either && Either->Then.isZero() &&
                                     regionOf(constantPart(Either->Else)));
  });
}

Sum unlessNull(Sum Pointer) {
  if (std::optional<Choice> Either = asChoice(Pointer);
      Either && isNullable(Pointer) && !regionOf(constantPart(Either->Then)))
    Pointer = Either->Else;
  erase_if(Pointer.Terms,
           [](const Sum::Term &T) { return T.Unknown->IsNullFlag; });
  return Pointer;
}

bool identical(const Cell &A, const Cell &B) {
  const auto *X = std::get_if<Real>(&A.Value);
  const auto *Y = std::get_if<Real>(&B.Value);
  if (A.Size != B.Size || !X != !Y || !A.OnlyIf != !B.OnlyIf ||
      (A.OnlyIf && !z3::eq(*A.OnlyIf, *B.OnlyIf)))
    return false;
  if (!X)
    return (std::get<Sum>(A.Value) - std::get<Sum>(B.Value)).isZero();
  return X->Type == Y->Type && X->Negated == Y->Negated &&
         z3::eq(X->Core, Y->Core) && z3::eq(X->IsNaN, Y->IsNaN) &&
         z3::eq(X->MinusZero, Y->MinusZero);
}

Number Symbols::unknown(const Twine &Name, const Shape &Type,
                        ArrayRef<z3::expr> Arguments) {
  if (Type.Semantics)
    return Reals.opaque(Name, Arguments, *Type.Semantics);
  bool Signed = Type.Signed || Type.Width == 8 * Type.Size;
  return Ints.unknown(L.apply(Name + (Signed ? ".i" : ".u") + Twine(Type.Width),
                              Arguments, L.Z.int_sort()),
                      boundsOfType(Type.Width, Signed));
}

Sum Symbols::anyPointer(const Twine &Name, ArrayRef<z3::expr> Arguments,
                        const Slot &Like) {
  unsigned Home = Layout->home(Like.Target);
  ArrayPart Array = Layout->partsOf(Home, *Inputs.Objects[Home].Type).front();
  Sum Pointer = Sum(Array.Begin) + anyInteger(Name + ".at", Arguments) *
                                       APInt(Sum::Width, Array.stride());
  if (!Like.Type->Nullable)
    return Pointer;
  z3::expr IsNull = L.apply(Name + ".null", Arguments, L.Z.bool_sort());
  return Ints.choose(IsNull, 0, Pointer);
}

std::optional<unsigned> Symbols::slotBehind(const Sum &Value) const {
  Sum Plain = unwrapped(Value);
  if (Plain.Terms.size() != 1)
    return std::nullopt;
  auto Found = IntegerSlots.find(Plain.Terms[0].Unknown);
  return Found == IntegerSlots.end() ? std::nullopt
                                     : std::optional(Found->second);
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
  ArrayParts Arrays;
  if (Layout)
    Arrays = Layout->partsOf(Region, *Inputs.Objects[Region].Type);
  for (const Slot &In : Inputs.slotsOf(Inputs.Objects[Region])) {
    if (any_of(Arrays,
               [&](const ArrayPart &P) { return P.overlaps(In.At, 1); }))
      continue;
    std::string Name = "input" + std::to_string(In.At);
    Sum Pointer = addressOf(In.Target);
    for (const Alias &Shared : Inputs.Aliased)
      if (Inputs.Slots[Shared.Pointer].At == In.At)
        Pointer = Inputs.follow(Shared, Inputs.Aliased);
    if (Layout && Layout->isShifted(In.Target))
      Pointer = anyPointer(Name, {}, In);
    else if (In.Type->Nullable)
      Pointer = Pointer - Ints.nullFlag(L.variable(Name, L.Z.int_sort())) *
                              Pointer.Constant;
    Number Value = In.Target ? Pointer : unknown(Name, *In.Type);
    if (In.Type->Is == Shape::Integer)
      IntegerSlots[std::get<Sum>(Value).Terms[0].Unknown] =
          &In - Inputs.Slots.data();
    Found->second.emplace(offsetOf(In.At),
                          Cell{In.Type->bytes(), Value, /*IsOld=*/true});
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

/// Precedes cutting a number up or reading it as a float, after which nothing
/// would tell that it was an address. Ends the path if that matters: outside
/// the shared regions one address means different things in the two versions,
/// and an array does not show what the addresses in it lead to.
void Symbols::keepAddressWhole(const Number &Value, uint64_t Size) const {
  constexpr unsigned MostRegions = 1 << 20;
  constexpr int64_t FarthestOffset = 1 << 24;
  const auto *Integer = std::get_if<Sum>(&Value);
  if (!Integer || Size != sizeof(Address))
    return;
  if (std::optional<Choice> Either = asChoice(*Integer)) {
    keepAddressWhole(Either->Then, Size);
    return keepAddressWhole(Either->Else, Size);
  }
  Address At = constantPart(*Integer);
  if (regionOf(At) >= (Layout ? 1 : Inputs.Objects.size()) &&
      regionOf(At) < MostRegions &&
      std::abs(int64_t(offsetOf(At))) < FarthestOffset)
    unsupported("keeps an address in memory that is not a pointer");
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
    keepAddressWhole(Whole.Value, Whole.Size);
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

uint64_t bytesWithValue(const Cells &Parts) {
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
  for (const Cell &Part : make_second_range(Parts))
    keepAddressWhole(Part.Value, Part.Size);
  return Reals.fromBits(assemble(Parts, APFloat::getSizeInBits(Type) / 8),
                        Type);
}

Number Symbols::assemble(const Cells &Parts, const Shape &Type) {
  if (Type.Semantics)
    return assemble(Parts, *Type.Semantics);
  return assemble(Parts, Type.Size);
}

z3::expr Symbols::same(const Number &A, const Number &B,
                       bool EvenInSignOfZero) {
  const auto *X = std::get_if<Real>(&A);
  const auto *Y = std::get_if<Real>(&B);
  if (!X && !Y)
    return Ints.equal(std::get<Sum>(A), std::get<Sum>(B));
  if (!X || !Y || X->Type != Y->Type)
    return L.truth(false);
  return Reals.same(*X, *Y, EvenInSignOfZero);
}

Number Symbols::negate(const Number &A) {
  if (const auto *Float = std::get_if<Real>(&A))
    return Reals.negate(*Float);
  return -std::get<Sum>(A);
}

Number Symbols::choose(const z3::expr &If, const Number &A, const Number &B) {
  if (const auto *Float = std::get_if<Real>(&A))
    return Reals.choose(If, *Float, std::get<Real>(B));
  return Ints.choose(If, std::get<Sum>(A), std::get<Sum>(B));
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

} // namespace symflat::check
