//===- ReflectedSums.cpp - Sums of reflected integers ---------------------===//
//
// A new sum is one operation whose result the source has too, or wraps around,
// or is compared in a wider type.
//
//===----------------------------------------------------------------------===//

#include "Arrays/Offsets/ReflectedSums.h"
#include "Arrays/Ranges/Linear.h"
#include "Tidy/Occurrences.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

bool hasNode(const Expr *E, function_ref<bool(const Expr *)> Test) {
  return E && (Test(E) || any_of(E->operands(), [&](const Expr *Operand) {
                 return hasNode(Operand, Test);
               }));
}

namespace {
/// Simplifies the sums of one statement, in which some integers are reflected.
class SumSimplifier {
public:
  SumSimplifier(Context &Ctx, ArrayRef<Move> Reflected,
                const DenseSet<const Expr *> &Unsafe)
      : Ctx(Ctx), Reflected(Reflected), Unsafe(Unsafe) {}

  const Expr *run(const Expr *E) {
    if (none_of(
            Reflected,
            [&](const Move &M) { return mentions(E, M.Value->operand(0)); }) &&
        none_of(Reflected,
                [&](const Move &M) { return mentions(E, M.Target); }))
      return E;
    if (E->is(Op::Subtract) && E->operand(1)->is(Op::Select)) {
      const Expr *Choice = E->operand(1);
      auto Arm = [&](unsigned I) {
        return Ctx.withOperands(E, {E->operand(0), Choice->operand(I)});
      };
      if (isAxis(E->operand(0)))
        return run(
            Ctx.withOperands(Choice, {Choice->operand(0), Arm(1), Arm(2)}));
    }
    if (const Expr *Simpler = E->isComparison() ? compare(E) : add(E))
      return Simpler;
    return Ctx.mapOperands(E,
                           [&](const Expr *Operand) { return run(Operand); });
  }

private:
  bool isAxis(const Expr *E) const {
    return any_of(Reflected,
                  [&](const Move &M) { return M.Value->operand(0) == E; });
  }
  static size_t lengthOf(const Linear &Sum) {
    size_t Length = Sum.Constant != 0;
    for (int Factor : make_second_range(Sum.Terms))
      Length += std::abs(Factor);
    return Length;
  }

  /// \p Sum, with an axis as one term if that is shorter, and its terms
  /// simplified.
  Linear shortened(Linear Sum) {
    for (const Move &M : Reflected)
      for (int Sign : {1, -1})
        if (const Expr *Axis = M.Value->operand(0);
            !Axis->isConstant() && !Unsafe.contains(Axis))
          if (const Linear Other =
                  Sum + (Linear::of(Axis) - asSum(Axis)) * Sign;
              lengthOf(Other) < lengthOf(Sum))
            Sum = Other;
    for (Linear::Term &Next : Sum.Terms)
      if (!isAxis(Next.first) && !Next.first->is(Op::Variable))
        Next.first = Ctx.mapOperands(
            Next.first, [&](const Expr *Operand) { return run(Operand); });
    return Sum;
  }

  bool isReflected(const Expr *E) const {
    const Linear Sum = asSum(E);
    return any_of(Reflected, [&](const Move &M) {
      return Sum.factorOf(M.Target) ||
             (E->is(Op::Subtract) && E->operand(0) == M.Value->operand(0));
    });
  }

  const Expr *add(const Expr *E) {
    if ((!E->is(Op::Add) && !E->is(Op::Subtract)) || !isCountable(E->type()) ||
        !isReflected(E))
      return nullptr;
    // One operation overflows only if its result does.
    const Linear Sum = shortened(asSum(E));
    const bool Starts = Sum.Constant > 0 || Sum.isConstant() ||
                        any_of(make_second_range(Sum.Terms),
                               [](int Factor) { return Factor > 0; });
    const bool IsSafe = E->type().hasSignAlgebra()
                            ? lengthOf(Sum) <= 2 && Starts
                            : lengthOf(Sum) <= E->size() / 2;
    return IsSafe && isSmall(Sum) ? writeSum(Ctx, Sum, E->type()) : nullptr;
  }

  static bool isSmall(const Linear &Sum) {
    return -INT_MAX <= Sum.Constant && Sum.Constant <= INT_MAX &&
           all_of(make_second_range(Sum.Terms),
                  [](int Factor) { return std::abs(Factor) == 1; });
  }

  /// Of unsigned numbers, "n - 1 - x < n" is "x < n": the reflection maps the
  /// range onto itself, and so the rest too.
  const Expr *checkRange(const Expr *E) {
    const bool IsStrict = E->is(Op::Less) || E->is(Op::GreaterEqual);
    for (const Move &M : Reflected)
      if (E->operand(0) == M.Value &&
          asSum(E->operand(1)) == asSum(M.Value->operand(0)) + int{IsStrict})
        return Ctx.withOperands(E, {M.Target, E->operand(1)});
    return nullptr;
  }

  const Expr *compare(const Expr *E) {
    const Type &Ty = E->operand(0)->type();
    if (!isCountable(Ty) || none_of(E->operands(), [&](const Expr *Side) {
          return isReflected(Side);
        }))
      return nullptr;
    // Sums that wrap around have no order, but can be equal.
    Op Relation = E->op();
    const bool Wraps = !Ty.hasSignAlgebra();
    if (!Ty.IsSigned && E->is(Op::Greater) && equalsInteger(E->operand(1), 0))
      Relation = Op::NotEqual;
    if (Wraps && Relation != Op::Equal && Relation != Op::NotEqual)
      return Ty.IsSigned ? nullptr : checkRange(E);
    Linear Difference = shortened(asSum(E->operand(0)) - asSum(E->operand(1)));
    // The reflected integer goes to the left, with what has its sign.
    const Move *Main = find_if(Reflected, [&](const Move &M) {
      return Difference.factorOf(M.Target);
    });
    if (Main == Reflected.end() || !isSmall(Difference))
      return nullptr;
    if (Difference.factorOf(Main->Target) < 0) {
      Difference = -Difference;
      Relation = Relation == Op::Less           ? Op::Greater
                 : Relation == Op::Greater      ? Op::Less
                 : Relation == Op::LessEqual    ? Op::GreaterEqual
                 : Relation == Op::GreaterEqual ? Op::LessEqual
                                                : Relation;
    }
    Linear Left = Linear::of(Main->Target);
    for (auto [Term, Factor] : Difference.Terms)
      if (Factor > 0 && Term != Main->Target)
        Left = Left + Linear::of(Term);
    // A negative constant is past recognising as an unsigned number.
    if (Wraps && (Left - Difference).isConstant() && Difference.Constant > 0)
      Left = Difference;
    const Linear Right = Left - Difference;
    if (Wraps || (lengthOf(Left) <= 1 && lengthOf(Right) <= 1))
      return Ctx.operation(Relation, E->type(),
                           {writeSum(Ctx, Left, Ty), writeSum(Ctx, Right, Ty)});
    if (Ty.Bits > 32)
      return nullptr;
    const Type &Long = *Ctx.make(Type{.Kind = TypeKind::Integer,
                                      .Spelling = {"long long"},
                                      .Bits = 64,
                                      .IsSigned = true,
                                      .Rank = 3,
                                      .LiteralSuffix = "LL"});
    auto Widened = [&](Linear Sum) {
      if (lengthOf(Sum) > 1)
        Sum.Terms[0].first = Ctx.cast(Sum.Terms[0].first, Long, Long);
      return writeSum(Ctx, Sum, Long);
    };
    return Ctx.operation(Relation, E->type(), {Widened(Left), Widened(Right)});
  }

  Context &Ctx;
  ArrayRef<Move> Reflected;
  const DenseSet<const Expr *> &Unsafe;
};

} // namespace

Move unreflect(Context &Ctx, const Stmt &S, ArrayRef<Move> Reflected,
               const DenseSet<const Expr *> &Unsafe) {
  auto Logical = [&](const Expr *Place) {
    const Move *Own =
        find_if(Reflected, [&](const Move &M) { return M.Target == Place; });
    return Own == Reflected.end() ? Place : Own->Value;
  };
  Move New{S.Target ? Ctx.substituteInside(S.Target, Logical) : nullptr,
           Ctx.substitute(S.Value, Logical)};
  if (const Expr *Read = Logical(S.Target); Read != S.Target)
    New.Value = Ctx.withOperands(Read, {Read->operand(0), New.Value});
  if (New == Move{S.Target, S.Value})
    return New;
  SumSimplifier Sums(Ctx, Reflected, Unsafe);
  return {New.Target ? Sums.run(New.Target) : nullptr, Sums.run(New.Value)};
}

} // namespace symflat::laws
