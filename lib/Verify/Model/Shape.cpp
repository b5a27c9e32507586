//===- Shape.cpp - The layout of a value in memory ------------------------===//

#include "Model/Shape.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Analysis/ConstantFolding.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/DataLayout.h"
#include "llvm/Support/Error.h"

#include <charconv>
#include <cmath>
#include <set>

using namespace llvm;

namespace symflat::check {

const Shape &ShapePool::integer(uint64_t Size, unsigned Width, bool Signed) {
  return add({Shape::Integer, Size, Width, Signed});
}

const Shape &ShapePool::array(const Shape &Element, uint64_t Count) {
  return add(
      {.Is = Shape::Array, .Size = Element.Size * Count, .Element = &Element});
}

const Shape &ShapePool::of(Type *T, const DataLayout &Layout) {
  if (const Shape *Known = Converted.lookup(T))
    return *Known;
  Shape New{.Size = T->isSized() ? uint64_t(Layout.getTypeAllocSize(T)) : 0};
  if (T->isIntegerTy()) {
    New = {Shape::Integer, Layout.getTypeStoreSize(T), T->getIntegerBitWidth(),
           !T->isIntegerTy(1)};
  } else if (T->isFloatingPointTy()) {
    New.Is = Shape::Float;
    New.Semantics = &T->getFltSemantics();
  } else if (T->isPointerTy()) {
    New.Is = Shape::Pointer;
  } else if (T->isArrayTy() || T->isVectorTy()) {
    New.Is = Shape::Array;
    New.Element = &of(T->getContainedType(0), Layout);
  } else if (auto *Struct = dyn_cast<StructType>(T); Struct && New.Size) {
    for (auto [Index, Member] : enumerate(Struct->elements()))
      New.Fields.push_back(
          {"", Layout.getStructLayout(Struct)->getElementOffset(Index),
           &of(Member, Layout)});
  }
  const Shape &Added = add(std::move(New));
  Converted[T] = &Added;
  return Added;
}

static void visitScalars(const Shape &T, uint64_t Base, uint64_t From,
                         uint64_t To, ScalarVisitor Visit) {
  if (!T.Size || Base >= To || Base + T.Size <= From)
    return;
  if (T.Is == Shape::Array) {
    uint64_t Step = T.Element->Size;
    for (uint64_t At = From > Base ? Base + (From - Base) / Step * Step : Base;
         At < std::min(To, Base + T.Size); At += Step)
      visitScalars(*T.Element, At, From, To, Visit);
  } else if (T.Is == Shape::Record) {
    for (const Shape::Field &F : T.Fields)
      visitScalars(*F.Type, Base + F.Offset, From, To, Visit);
  } else if (Base >= From) {
    Visit(Base, T);
  }
}

void forEachScalar(const Shape &Type, ScalarVisitor Visit, uint64_t From,
                   uint64_t To) {
  visitScalars(Type, 0, From, To, Visit);
}

uint64_t countScalars(const Shape &Type) {
  if (!Type.Size)
    return 0;
  if (Type.Is == Shape::Array)
    return Type.Size / Type.Element->Size * countScalars(*Type.Element);
  uint64_t Count = Type.Is != Shape::Record;
  for (const Shape::Field &F : Type.Fields)
    Count += countScalars(*F.Type);
  return Count;
}

static const Shape::Field *fieldAt(const Shape &Type, uint64_t Offset) {
  // A later field may lie in the tail padding of an earlier one.
  for (const Shape::Field &F : reverse(Type.Fields))
    if (Offset - F.Offset < F.Type->Size && countScalars(*F.Type))
      return &F;
  return nullptr;
}

std::string pathTo(const Shape &Type, uint64_t Offset) {
  if (Type.Is == Shape::Array && Type.Size)
    return "[" + std::to_string(Offset / Type.Element->Size) + "]" +
           pathTo(*Type.Element, Offset % Type.Element->Size);
  if (const Shape::Field *F = fieldAt(Type, Offset))
    return (F->Name.empty() ? "" : "." + F->Name) +
           pathTo(*F->Type, Offset - F->Offset);
  return "";
}

uint64_t endOfArray(const Shape &Type, uint64_t Offset, uint64_t ElementSize) {
  if (Type.Is == Shape::Array && Type.Size) {
    for (const Shape *T = &Type; T->Is == Shape::Array; T = T->Element)
      if (T->Element->Size <= ElementSize)
        return Type.Size;
    uint64_t Inner = Offset % Type.Element->Size;
    return Offset - Inner + endOfArray(*Type.Element, Inner, ElementSize);
  }
  const Shape::Field *F = fieldAt(Type, Offset);
  if (F && F->Type->Size > ElementSize)
    return F->Offset + endOfArray(*F->Type, Offset - F->Offset, ElementSize);
  return Offset + ElementSize;
}

bool isLinked(const Shape &Type) {
  if (Type.Is != Shape::Record)
    return false;
  SetVector<const Shape *> Reached;
  Reached.insert(&Type);
  for (size_t Next = 0; Next != Reached.size(); ++Next) {
    const Shape &Part = *Reached[Next];
    if (Part.Is == Shape::Pointer && Part.Element == &Type)
      return true;
    if (Part.Element)
      Reached.insert(Part.Element);
    for (const Shape::Field &F : Part.Fields)
      Reached.insert(F.Type);
  }
  return false;
}

using ShapePairs = std::set<std::pair<const Shape *, const Shape *>>;

static bool sameShape(const Shape &A, const Shape &B, ShapePairs &Assumed) {
  if (!Assumed.insert({&A, &B}).second)
    return true;
  auto Key = [](const Shape &S) {
    return std::tuple(S.Is, S.Size, S.Width, S.Signed, S.Semantics, S.Nullable,
                      S.Fields.size());
  };
  return Key(A) == Key(B) &&
         (!A.Element || sameShape(*A.Element, *B.Element, Assumed)) &&
         all_of(zip(A.Fields, B.Fields), [&](const auto &Pair) {
           const auto &[F, G] = Pair;
           return F.Offset == G.Offset && sameShape(*F.Type, *G.Type, Assumed);
         });
}

bool sameShape(const Shape &A, const Shape &B) {
  ShapePairs Assumed;
  return sameShape(A, B, Assumed);
}

static std::string movedName(const Shape &A, const Shape &B, ShapePairs &Seen) {
  if (!Seen.insert({&A, &B}).second)
    return "";
  SmallVector<std::pair<const Shape *, const Shape *>> Parts;
  // A member hides those of its name in bases, which come later.
  StringMap<const Shape::Label *> Unmatched;
  for (const Shape::Label &Its : B.Labels)
    Unmatched.try_emplace(Its.Name, &Its);
  for (const Shape::Label &Own : A.Labels) {
    const Shape::Label *Its = std::exchange(Unmatched[Own.Name], nullptr);
    if (!Its)
      continue;
    std::string Name = "'" + A.Name + "::" + Own.Name + "'";
    if (Own.Place != Its->Place || Own.Width != Its->Width)
      return (A.Is == Shape::Integer ? "the value of " : "the place of ") +
             Name;
    if (!Own.Type || !Its->Type)
      continue;
    if (!sameShape(*Own.Type, *Its->Type))
      return "the type of " + Name;
    Parts.emplace_back(Own.Type, Its->Type);
  }
  if (A.Element && B.Element)
    Parts.emplace_back(A.Element, B.Element);
  for (auto [F, G] : zip(A.Fields, B.Fields))
    Parts.emplace_back(F.Type, G.Type);
  for (auto [X, Y] : Parts)
    if (std::string Found = movedName(*X, *Y, Seen); !Found.empty())
      return Found;
  return "";
}

std::string movedName(const Shape &A, const Shape &B) {
  ShapePairs Seen;
  return movedName(A, B, Seen);
}

bool holdsAt(const Shape &Whole, uint64_t Offset, const Shape &Part) {
  if (!Offset && sameShape(Whole, Part))
    return true;
  if (Offset >= Whole.Size)
    return false;
  if (Whole.Is == Shape::Array)
    return holdsAt(*Whole.Element, Offset % Whole.Element->Size, Part);
  const Shape::Field *F = fieldAt(Whole, Offset);
  return F && holdsAt(*F->Type, Offset - F->Offset, Part);
}

bool isMutableAt(const Shape &Type, uint64_t Offset) {
  if (Type.Is == Shape::Array && Type.Size && Type.Labels.empty())
    return isMutableAt(*Type.Element, Offset % Type.Element->Size);
  return any_of(Type.Labels, [&](const Shape::Label &L) {
    uint64_t Inner = Offset - L.Place / 8;
    return L.Type &&
           Inner < (L.Width ? divideCeil(L.Place % 8 + L.Width, 8)
                            : L.Type->Size) &&
           (L.Mutable || isMutableAt(*L.Type, Inner));
  });
}

APInt toAPInt(Bits Value, unsigned Width) {
  uint64_t Words[] = {uint64_t(Value), uint64_t(Value >> 64)};
  return APInt(Width, Words);
}

Bits toBits(const APInt &Value) {
  const uint64_t *Words = Value.getRawData();
  return Words[0] | (Value.getNumWords() > 1 ? Bits(Words[1]) << 64 : 0);
}

APFloat toAPFloat(Bits Value, const Shape &Type) {
  return APFloat(*Type.Semantics, toAPInt(Value, 8 * Type.bytes()));
}

std::optional<APInt> constantBits(Constant *Value, const DataLayout &Layout) {
  if (Value && Value->getType()->isPointerTy())
    Value = ConstantExpr::getPtrToInt(Value,
                                      Layout.getIntPtrType(Value->getType()));
  if (Value)
    Value = ConstantFoldConstant(Value, Layout);
  if (auto *Number = dyn_cast_or_null<ConstantInt>(Value))
    return Number->getValue();
  if (auto *Number = dyn_cast_or_null<ConstantFP>(Value))
    return Number->getValue().bitcastToAPInt();
  return std::nullopt;
}

std::optional<Bits> constantAt(Constant *Whole, uint64_t Offset, const Shape &T,
                               const DataLayout &Layout) {
  LLVMContext &Context = Whole->getContext();
  Type *As = IntegerType::get(Context, 8 * T.bytes());
  if (T.Is == Shape::Pointer)
    As = PointerType::getUnqual(Context);
  if (std::optional<APInt> Value = constantBits(
          ConstantFoldLoadFromConst(Whole, As, APInt(64, Offset), Layout),
          Layout))
    return toBits(*Value);
  return std::nullopt;
}

/// The low \p Width bits of \p Value, extended to all of them.
static Bits extendFrom(Bits Value, unsigned Width, bool Signed) {
  unsigned Spare = 128 - Width;
  return Signed ? Bits(__int128(Value << Spare) >> Spare)
                : Value << Spare >> Spare;
}

Bits fromInteger(Bits Value, const Shape &Type) {
  return extendFrom(extendFrom(Value, Type.Width, Type.Signed), 8 * Type.Size,
                    false);
}

APFloat roundedTo(APFloat Value, const fltSemantics &To) {
  bool Inexact = false;
  Value.convert(To, APFloat::rmNearestTiesToEven, &Inexact);
  return Value;
}

Bits fromDouble(double Value, const Shape &Type) {
  if (Type.Is == Shape::Integer)
    return fromInteger(std::fabs(Value) < 1e38 ? __int128(Value) : 0, Type);
  if (Type.Size == sizeof(double))
    return bit_cast<uint64_t>(Value);
  return toBits(roundedTo(APFloat(Value), *Type.Semantics).bitcastToAPInt());
}

double toDouble(Bits Value, const Shape &Type) {
  if (Type.Is != Shape::Float)
    return Type.Signed ? double(__int128(extendFrom(Value, Type.Width, true)))
                       : double(Value);
  return Type.Size == sizeof(double) ? bit_cast<double>(uint64_t(Value))
                                     : toDouble(toAPFloat(Value, Type));
}

double toDouble(const APFloat &Value) {
  return roundedTo(Value, APFloat::IEEEdouble()).convertToDouble();
}

static std::string formatFloat(const APFloat &Value, const Shape &Type) {
  if (!Value.isFinite())
    return std::string(Value.isNegative() ? "-" : "") +
           (Value.isNaN() ? "NAN" : "INFINITY");
  char Buffer[64] = {};
  if (Type.Size > sizeof(double)) {
    Value.convertToHexString(Buffer, 0, false, APFloat::rmNearestTiesToEven);
    return Buffer + std::string("L");
  }
  bool IsDouble = Type.Size == sizeof(double);
  if (IsDouble)
    std::to_chars(Buffer, std::end(Buffer), Value.convertToDouble());
  else
    std::to_chars(Buffer, std::end(Buffer), Value.convertToFloat());
  std::string Text = Buffer;
  if (Text.find_first_of(".e") == std::string::npos) {
    if (!Value.isNegZero() && Text.size() < 8)
      return Text;
    Text += ".0";
  }
  return IsDouble ? Text : Text + "f";
}

std::string formatNumber(Bits Value, const Shape &Type) {
  if (Type.Is == Shape::Float)
    return formatFloat(toAPFloat(Value, Type), Type);
  if (Type.Width == 1 && Type.Size == 1 && Value <= 1)
    return Value ? "true" : "false";
  return toString(toAPInt(Value, 8 * Type.Size), 10, Type.Signed);
}

std::optional<Bits> parseNumber(StringRef Text, const Shape &Type) {
  if (Type.Is == Shape::Float) {
    std::string Lower = Text.lower();
    if (Text.ends_with_insensitive("infinity"))
      Lower.resize(Lower.size() - strlen("inity"));
    else if (Text.size() > 1 && StringRef("fl").contains(Lower.back()) &&
             isDigit(Lower.end()[-2]))
      Lower.pop_back();
    APFloat Value(*Type.Semantics);
    if (errorToBool(Value.convertFromString(Lower, APFloat::rmNearestTiesToEven)
                        .takeError()))
      return std::nullopt;
    return toBits(Value.bitcastToAPInt());
  }
  if (Text == "true" || Text == "false")
    return Text == "true";
  bool Negative = Text.consume_front("-");
  if (!Negative)
    Text.consume_front("+");
  APInt Value;
  if (Text.getAsInteger(Text.consume_front("0x") ? 16 : 10, Value))
    return std::nullopt;
  Value = Value.zext(Value.getBitWidth() + 128);
  if (Negative)
    Value.negate();
  if (!(Type.Signed ? Value.isSignedIntN(Type.Width)
                    : Value.isIntN(Type.Width)))
    return std::nullopt;
  return fromInteger(toBits(Value), Type);
}

} // namespace symflat::check
