//===- Values.cpp - Bounds on expressions ---------------------------------===//

#include "Arrays/Ranges/Ranges.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

/// More than the elements of any object.
static constexpr Wide AddressSpace = Wide{1} << 62;

bool Ranges::isTracked(const Expr *Place) const {
  return isCountable(Place->type()) &&
         (Place->isPlace() ? World->isFixed(Place)
                           : Place->is(Op::Verbatim) && Place->isInvariant());
}

Linear Ranges::scratch() {
  return Linear::of(World->ghost(nullptr, Scratch++));
}

void Ranges::dropScratch() {
  SmallVector<const Expr *, 8> Used;
  while (Scratch)
    Used.push_back(World->ghost(nullptr, --Scratch));
  Facts.forget([&](const Expr *Term) { return is_contained(Used, Term); });
}

Linear Ranges::between(Wide Least, Wide Most) {
  const Linear Value = scratch();
  Facts.limit(Value - Most);
  Facts.limit(Linear(Least) - Value);
  return Value;
}

Linear Ranges::anyOf(const Type &Ty) {
  return isCountable(Ty) ? between(minimumOf(Ty), maximumOf(Ty)) : scratch();
}

bool Ranges::fits(const Linear &Sum, const Type &Ty) const {
  return provesAtMost(minimumOf(Ty), Sum) && provesAtMost(Sum, maximumOf(Ty));
}

std::optional<Wide> Ranges::constantOf(const Linear &Sum) const {
  const Wide Most = Facts.upper(Sum);
  return Most == Facts.lower(Sum) ? std::optional(Most) : std::nullopt;
}

Linear Ranges::sizeOf(const Expr *Container) {
  const Wide Most = World->AreSmall ? INT_MAX : AddressSpace;
  if (!World->isFixed(Container))
    return between(0, Most);
  if (Container->type().Kind == TypeKind::Array)
    return Container->type().Length;
  const Linear Size = Linear::of(World->sizeTerm(Container));
  Facts.limit(-Size);
  Facts.limit(Size - Most);
  return Size;
}

void Ranges::mention(const Linear &Sum) {
  for (const Expr *Term : make_first_range(Sum.Terms))
    if (const Expr *Container = World->sizedBy(Term))
      sizeOf(Container);
    else if (isTracked(Term))
      congruent(Term);
}

Linear Ranges::chosen(const Expr *Test, const Expr *Then, const Expr *Else) {
  const Linear Value = scratch();
  Ranges Other = split(Test);
  for (auto [Arm, Result] : {std::pair(this, Then), std::pair(&Other, Else)})
    Arm->Facts.assign(Value.Terms[0].first,
                      Result ? Arm->valueOf(Result) : Linear(Arm == this));
  join(Other);
  return Value;
}

/// A number that is congruent to \p E, which has two integer operands.
Linear Ranges::arithmetic(const Expr *E) {
  const Expr *Left = E->operand(0), *Right = E->operand(1);
  if (E->is(Op::Add) || E->is(Op::Subtract)) {
    const Linear First = congruent(Left);
    return First + congruent(Right) * (E->is(Op::Add) ? 1 : -1);
  }
  const Linear A = valueOf(Left), B = valueOf(Right);
  const Linear Result = anyOf(E->type());
  const bool IsNatural = provesAtMost(0, A);
  auto Between = [&](const Linear &Least, const Linear &Most) {
    Facts.limit(Least - Result);
    Facts.limit(Result - Most);
  };
  if (std::optional<Wide> X = constantOf(A), Y = constantOf(B);
      X && Y && fits(*X, World->Ctx.intType()) &&
      fits(*Y, World->Ctx.intType()))
    if (std::optional<Wide> Value = constantIn(World->Ctx.withOperands(
            E, {World->Ctx.integer(Left->type(), static_cast<int>(*X)),
                World->Ctx.integer(Right->type(), static_cast<int>(*Y))})))
      return *Value;
  if (E->is(Op::Remainder) && provesAtMost(0, B)) {
    Between(IsNatural ? 0 : Linear(1) - B, B - 1);
    if (IsNatural)
      Between(0, A);
  } else if (E->is(Op::BitAnd) && provesAtMost(0, B)) {
    Between(0, B);
  } else if ((E->is(Op::Divide) && provesAtMost(2, B)) ||
             (E->is(Op::ShiftRight) && provesAtMost(1, B))) {
    if (IsNatural)
      Between(0, A - Linear(provesAtMost(1, A)));
    else if (provesAtMost(A, 0))
      Between(A, 0);
  } else if (E->is(Op::Multiply) && IsNatural && provesAtMost(0, B)) {
    Between(0, Result);
  }
  return Result;
}

Linear Ranges::congruent(const Expr *E) {
  const Type &Ty = E->type();
  if (std::optional<Wide> Value = constantIn(E))
    return *Value;
  if (!isCountable(Ty) || isUnreachable())
    return scratch();
  if (isTracked(E)) {
    const Linear Value = Linear::of(E);
    if (!Facts.has(E) || Ty.hasSignAlgebra()) {
      Facts.limit(Value - maximumOf(Ty));
      Facts.limit(Linear(minimumOf(Ty)) - Value);
    }
    return Value;
  }
  if (E->isTest())
    return chosen(E, nullptr, nullptr);
  if (E->is(Op::Select))
    return chosen(E->operand(0), E->operand(1), E->operand(2));
  if (E->is(Op::Negate))
    return -congruent(E->operand(0));
  if (accessOf(E) == Text::Access::Size)
    return sizeOf(E->operand(0));
  if (E->isConversion() && isCountable(E->operand(0)->type())) {
    const Expr *Source = E->operand(0);
    if (Ty.Kind == TypeKind::Bool)
      return chosen(Source, nullptr, nullptr);
    if (Ty.Bits <= Source->type().Bits && !Ty.hasSignAlgebra())
      return congruent(Source);
    const Linear Value = valueOf(Source);
    return Ty.hasSignAlgebra() && !fits(Value, Ty) ? anyOf(Ty) : Value;
  }
  if (E->op() < Op::Add || E->op() > Op::BitXor)
    return anyOf(Ty);
  if (E->operand(0)->type().isIntegral())
    return arithmetic(E);
  const Position End = pointee(E->operand(0)), Start = pointee(E->operand(1));
  return End && End.Buffer == Start.Buffer ? End.Offset - Start.Offset
                                           : anyOf(Ty);
}

Linear Ranges::valueOf(const Expr *E) {
  const Linear Value = congruent(E);
  // Signed arithmetic is exact, or else undefined.
  return !isCountable(E->type()) || E->type().hasSignAlgebra() ||
                 fits(Value, E->type())
             ? Value
             : anyOf(E->type());
}

Linear Ranges::subscriptOf(Subscripting Step) {
  const Type &Whole = Step.Base->type(), &Ty = Step.Subscript->type();
  // An array of one element may end a struct that is allocated with more. Only
  // the length of a small array is the same in every build.
  const bool IsArray = Whole.Kind == TypeKind::Array && Whole.Length > 1;
  // People walk all of a grid from a pointer into its first row.
  const Subscripting Row = asSubscripting(Step.Base);
  const bool MayWalkOn = Row && Row.Subscript->isConstant();
  const Wide Count = IsArray && Whole.Leaves && !MayWalkOn ? Wide{Whole.Length}
                     : IsArray || World->AreSmall          ? INT_MAX
                                                           : AddressSpace;
  Linear Value = congruent(Step.Subscript);
  // Of the numbers that are congruent to a small one, only that is so near.
  if (isCountable(Ty) && !Ty.hasSignAlgebra() && !fits(Value, Ty) &&
      !(provesAtMost(Count - (Wide{1} << Ty.Bits), Value) &&
        provesAtMost(Value, maximumOf(Ty)) && !Whole.isPointer()))
    Value = anyOf(Ty);
  if (!Whole.isPointer() && (!MayWalkOn || Whole.Item))
    Facts.limit(-Value);
  Facts.limit(Value + 1 - (Whole.Item ? sizeOf(Step.Base) : Count));
  return Value;
}

Position Ranges::pointee(const Expr *Pointer) {
  if (World->isCursor(Pointer)) {
    for (auto [Cursor, Buffer] : Cursors)
      if (Cursor == Pointer)
        return {Buffer, Linear::of(Cursor)};
    return {};
  }
  if (World->isOrigin(Pointer))
    return {Pointer};
  if (Pointer->is(Op::Address)) {
    const Position At = locate(Pointer->operand(0), /*IsUsed=*/false);
    return At.Element == Pointer->operand(0) ? At : Position();
  }
  if (Pointer->isConversion() && Pointer->type().isPointer() &&
      Pointer->operand(0)->type().Element == Pointer->type().Element)
    return pointee(Pointer->operand(0));
  if ((Pointer->is(Op::Add) || Pointer->is(Op::Subtract)) &&
      Pointer->operand(0)->type().isPointer()) {
    Position At = pointee(Pointer->operand(0));
    if (At)
      At.Offset = At.Offset + valueOf(Pointer->operand(1)) *
                                  (Pointer->is(Op::Add) ? 1 : -1);
    return At;
  }
  using enum Text::Access;
  const Text::Access Kind = accessOf(Pointer);
  if (Kind != Element && Kind != First && Kind != Last && Kind != View)
    return {};
  const Expr *Container = Pointer->operand(0);
  Position At = Container->type().IsView    ? pointee(Container)
                : World->isFixed(Container) ? Position{Container}
                                            : Position();
  if (At && Kind == Element)
    At.Offset = At.Offset + valueOf(Pointer->operand(1));
  if (At && Kind == Last) {
    const Linear Size = sizeOf(Container);
    Facts.limit(Linear(1) - Size);
    At.Offset = At.Offset + Size - 1;
  }
  return At;
}

Position Ranges::locate(const Expr *Place, bool IsUsed) {
  const Expr *Whole = wholeOf(Place);
  if (Position Outer = Whole ? locate(Whole, IsUsed) : Position())
    return Outer;
  const Subscripting Step = asSubscripting(Place);
  if (!Step)
    return {};
  Position At = !Whole                  ? pointee(Step.Base)
                : World->isFixed(Whole) ? Position{Whole}
                                        : Position();
  if (At)
    At.Offset =
        At.Offset + (IsUsed ? subscriptOf(Step) : valueOf(Step.Subscript));
  At.Element = Place;
  return At ? At : Position();
}

} // namespace symflat::laws
