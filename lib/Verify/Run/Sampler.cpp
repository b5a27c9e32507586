//===- Sampler.cpp - Inputs that are likely to tell versions apart --------===//

#include "Run/Sampler.h"

#include "llvm/IR/InstIterator.h"

#include <cmath>

using namespace llvm;

namespace symflat::check {

static constexpr unsigned RepliesPerCase = 7;
static constexpr unsigned LongestRange = 8;
static constexpr unsigned LatestThrow = 12;
static constexpr unsigned GridCasesFirst = 1500;

void Sampler::learn(const Constant &Value) {
  if (isa<Function>(Value) || !Learned.insert(&Value).second)
    return;
  if (const auto *Integer = dyn_cast<ConstantInt>(&Value))
    Integers.push_back(Integer->getValue().sextOrTrunc(128));
  else if (const auto *Float = dyn_cast<ConstantFP>(&Value))
    Floats.push_back(Float->getValue());
  else if (const auto *Table = dyn_cast<ConstantDataSequential>(&Value))
    for (unsigned I = 0; I != Table->getNumElements(); ++I)
      learn(*Table->getElementAsConstant(I));
  for (const llvm::Value *Part : Value.operands())
    if (const auto *Inner = dyn_cast<Constant>(Part))
      learn(*Inner);
}

void Sampler::learnConstants(const Program &Code) {
  for (const Function &F : *Code.IR)
    for (const Instruction &I : instructions(F))
      for (const Value *Operand : I.operands())
        if (isa<Constant>(Operand) && &F != Code.Main)
          learn(*cast<Constant>(Operand));
}

/// A limit of \p Type or a constant of the code, or a neighbour of it.
Bits Sampler::notable(const Shape &Type, bool FromConstants) {
  size_t Constants = FromConstants ? Integers.size() + Floats.size() : 0;
  size_t Pick = Constants ? below(Constants) : 0;
  bool Negate = below(FromConstants ? 4 : 2) == 0;
  int Step = below(2) ? 0 : int(below(2)) * 2 - 1;
  const APFloat *Float = Constants && Pick >= Integers.size()
                             ? &Floats[Pick - Integers.size()]
                             : nullptr;
  if (Type.Is == Shape::Integer) {
    Bits Value = Bits(1) << (below(2) ? Type.Width - 1 : below(Type.Width));
    if (Float)
      Value = fromDouble(toDouble(*Float), Type);
    else if (Constants)
      Value = toBits(Integers[Pick]);
    return fromInteger((Negate ? -Value : Value) + Step, Type);
  }

  const fltSemantics &S = *Type.Semantics;
  const APFloat Limits[] = {APFloat::getZero(S),
                            APFloat::getInf(S),
                            APFloat::getQNaN(S),
                            APFloat::getLargest(S),
                            APFloat::getSmallestNormalized(S),
                            APFloat(S, 1)};
  APFloat Value =
      Float ? roundedTo(*Float, S) : Limits[below(std::size(Limits))];
  if (Constants && !Float)
    Value.convertFromAPInt(Integers[Pick], true, APFloat::rmNearestTiesToEven);
  if (Negate)
    Value.changeSign();
  if (Step)
    Value.next(Step < 0);
  return toBits(Value.bitcastToAPInt());
}

/// A grid point so far out, or in, that products overflow or underflow.
Bits Sampler::scaled(const Shape &Type, bool Up) {
  if (Type.Is == Shape::Integer)
    return fromDouble(std::ldexp(between(-4, 4), Up ? Type.Width / 2 : 3) +
                          between(-1, 1),
                      Type);
  double Scale = Type.Size < sizeof(double) ? 1e30 : 1e200;
  return fromDouble(between(-4, 4) * (Up ? Scale : 1 / Scale), Type);
}

Bits Sampler::number(Style How, const Shape &Type) {
  auto Fraction = [&] { return std::ldexp(double(Random() >> 11), -52) - 1; };
  bool IsFloat = Type.Is == Shape::Float;
  double Value = 0;
  switch (How) {
  case SmallGrid:
    Value = between(-2, 2);
    break;
  case LargeGrid:
    Value = between(-12, 12);
    break;
  case PositiveGrid:
    Value = between(0, 9);
    break;
  case Tenths:
    Value = IsFloat ? between(-12, 12) / 10 : between(-40, 40);
    break;
  case Uniform:
    Value = Fraction() * (IsFloat ? 10 : 500);
    break;
  case AnyMagnitude:
    if (!IsFloat)
      return fromInteger(__int128(Bits(Random()) << 64 | Random()) >>
                             (127 - below(Type.Width)),
                         Type);
    Value = std::ldexp(Fraction(), between(-60, 60));
    break;
  case Huge:
  case Tiny:
    return scaled(Type, How == Huge);
  case Special:
  case FromCode:
    if (below(3) == 0)
      return notable(Type, How == FromCode);
    [[fallthrough]];
  default:
    Value = between(-4, 4);
  }
  return fromDouble(IsFloat || Type.Signed ? Value : std::fabs(Value), Type);
}

/// \p EndsPerDozen of the links between nodes are null.
Bits Sampler::pointer(const Slot &Which, bool Nulls, unsigned EndsPerDozen) {
  // A chain ends where the nodes do.
  if (Which.IsLink && Which.Type->Nullable &&
      Inputs.Objects[regionOf(Which.At)].Is != Object::Parameter)
    return !Inputs.Objects[Which.Target].Type->Size || below(12) < EndsPerDozen
               ? Null
               : ToTarget;
  if (Which.Follows && below(16))
    return InRange + below(LongestRange + 1);
  return Nulls && Which.Type->Nullable && below(3) == 0 ? Null : ToTarget;
}

Case Sampler::fresh() {
  bool Early = ++Made <= GridCasesFirst;
  auto How = Style(Early ? (Made - 1) * 3 / GridCasesFirst : below(StyleCount));
  bool Mixed = !Early && below(8) == 0;
  bool Nulls = below(8) == 0;
  auto EndsPerDozen = unsigned(below(3) ? below(7) : 0);
  Case New;
  New.Values.reserve(Inputs.Slots.size());
  for (const Slot &S : Inputs.Slots)
    New.Values.push_back(
        S.Target ? pointer(S, Nulls, EndsPerDozen)
                 : number(Mixed ? Style(below(StyleCount)) : How, *S.Type));
  static const Shape Double{
      .Is = Shape::Float, .Size = 8, .Semantics = &APFloat::IEEEdouble()};
  for (unsigned I = 0; I != RepliesPerCase; ++I)
    New.Replies.push_back(toDouble(number(How, Double), Double));
  New.Meddles = below(2);
  if (Inputs.ExceptionKinds)
    while (below(3) == 0) {
      ReplyKey Call(1 + below(1 + below(LatestThrow)), ThrowReply);
      New.Chosen[Call] = double(1 + below(Inputs.ExceptionKinds));
    }
  if (Inputs.Seed) {
    New.Values[*Inputs.Seed] =
        fromInteger(NextSeed++, *Inputs.Slots[*Inputs.Seed].Type);
    return New;
  }
  for (const Alias &Way : Inputs.Aliases)
    if (below(2 + Inputs.Aliases.size() / 2) == 0)
      New.Aliases.push_back(Way);
  if (below(2))
    Links.add(New, [&](uint64_t Bound) { return below(Bound); });
  return New;
}

Case Sampler::mutate(Case Base, ArrayRef<unsigned> Relevant) {
  if (Relevant.empty())
    return fresh();
  for (uint64_t Changes = 1 + below(3); Changes; --Changes) {
    unsigned Index = Relevant[below(Relevant.size())];
    unsigned Partner = Relevant[below(Relevant.size())];
    const Shape &Type = *Inputs.Slots[Index].Type;
    Bits &Value = Base.Values[Index];
    double Near = toDouble(Base.Values[Partner], *Inputs.Slots[Partner].Type);
    if (Type.Is == Shape::Pointer)
      Value = Value == Null ? ToTarget : Null;
    else if (uint64_t Kind = below(4); Kind == 0)
      Value = fromDouble(Near, Type);
    else if (Kind == 1)
      Value = fromDouble(toDouble(Value, Type) + between(-2, 2), Type);
    else
      Value = number(Style(below(StyleCount)), Type);
  }
  return Base;
}

Case Sampler::reorder(Case Base, ArrayRef<unsigned> Relevant) {
  auto ValueOf = [&](unsigned Index) {
    return toDouble(Base.Values[Index], *Inputs.Slots[Index].Type);
  };
  std::map<double, SmallVector<unsigned>> Ranks;
  for (unsigned Index : Relevant)
    if (!Inputs.Slots[Index].Target && !std::isnan(ValueOf(Index)))
      Ranks[ValueOf(Index)].push_back(Index);

  const Style Styles[] = {Style(below(StyleCount)), Style(below(StyleCount))};
  bool Mixed = below(2);
  std::vector<double> Values;
  for (const auto &[Old, Equal] : Ranks) {
    const Shape &Type = *Inputs.Slots[Equal.front()].Type;
    double New = toDouble(number(Styles[Mixed && below(2)], Type), Type);
    // A few more tries keep most of the inequalities strict.
    for (int Try = 0; Try != 4 && is_contained(Values, New); ++Try)
      New = toDouble(number(Styles[0], Type), Type);
    Values.push_back(std::isnan(New) ? 0 : New);
  }
  sort(Values);
  for (auto [Rank, New] : zip(Ranks, Values))
    for (unsigned Index : Rank.second)
      Base.Values[Index] = fromDouble(New, *Inputs.Slots[Index].Type);
  return Base;
}

} // namespace symflat::check
