//===- ConvertInteger.cpp - Evaluates integers on symbols -----------------===//
//
// A flag or a case code is a choice between constants, and an operation on it
// is done here and now, on each of them. Any other integer of up to 32 bits is
// computed in the lanes, exactly, as a double whose zero may have either sign.
//
//===----------------------------------------------------------------------===//

#include "Convert/Converter.h"

#include "symflat/IR/Limits.h"

#include <cmath>

using namespace llvm;
using symflat::ir::Op;

namespace symflat::batch {

bool Converter::areEnumerable(ArrayRef<Ref> Values) {
  size_t Work = 1;
  for (Ref Value : Values) {
    SmallSetVector<const Node *, 16> Tree;
    Tree.insert(Value.node());
    for (size_t I = 0; I != Tree.size(); ++I) {
      Ref Next = Tree[I];
      if (Work * Tree.size() > caps::EnumeratedOperands)
        return false;
      if (Next.is(Kind::Select)) {
        Tree.insert(Next.arm(true).node());
        Tree.insert(Next.arm(false).node());
      } else if (!Next.is(Kind::Constant) && !Next.is(Kind::Undefined)) {
        return false;
      }
    }
    Work *= Tree.size();
  }
  return true;
}

/// The constant \p Value as a literal of the integer type \p Ty.
static const ir::Expr *literalFor(ir::Context &Ctx, const ir::Type &Ty,
                                  Ref Value) {
  APSInt Whole(Ty.Bits, !Ty.IsSigned);
  bool IsExact = false;
  APFloat(Value.number())
      .convertToInteger(Whole, APFloat::rmTowardZero, &IsExact);
  return Ctx.literal(Ty, Whole, "");
}

Ref Converter::wrap(Ref Value, const ir::Type &Ty) {
  auto Compute = [&](Kind What, Ref A, double B) {
    return G.arithmetic(What, Precision::Double, {A, G.constant(B)});
  };
  double Range = std::ldexp(1, Ty.Bits);
  Ref Shifted = Ty.IsSigned ? Compute(Kind::Add, Value, Range / 2) : Value;
  Ref Laps = G.apply(Kind::Floor, Compute(Kind::Multiply, Shifted, 1 / Range));
  return G.arithmetic(Kind::Add, Precision::Double,
                      {Value, Compute(Kind::Multiply, Laps, -Range)});
}

Ref Converter::toInteger(Ref Value, const ir::Type &From, const ir::Type &To) {
  if (From.isFloat())
    return To.Bits > 32 && !areEnumerable(Value)
               ? fail("it converts to an integer of more than 32 bits")
           : areEnumerable(Value)
               ? distribute(Value,
                            [&](Ref X) { return G.apply(Kind::Trunc, X); })
               : G.apply(Kind::Trunc, Value);
  bool Fits = From.IsSigned == To.IsSigned ? From.Bits <= To.Bits
                                           : To.IsSigned && From.Bits < To.Bits;
  if (Fits)
    return Value;
  if (areEnumerable(Value))
    return distribute(Value, [&](Ref X) {
      return constant(
          *ir::evaluate(Ctx.operation(Op::Cast, To, literalFor(Ctx, From, X))));
    });
  return To.Bits > 32 ? fail("it converts to an integer of more than 32 bits")
                      : wrap(Value, To);
}

Ref Converter::laneOperation(Op O, const ir::Type &Ty, Ref A, Ref B) {
  auto Compute = [&](Kind What, Ref X, Ref Y) {
    return G.arithmetic(What, Precision::Double, {X, Y});
  };
  auto Wrapped = [&](Ref X) { return Ty.Wraps ? wrap(X, Ty) : X; };
  switch (O) {
  case Op::Add:
  case Op::Subtract:
    return Wrapped(Compute(Kind::Add, A, B.negatedIf(O == Op::Subtract)));
  case Op::Complement:
    return Wrapped(Compute(Kind::Add, -A, G.constant(-1)));
  case Op::Multiply: {
    if (!Ty.Wraps)
      return Compute(Kind::Multiply, A, B);
    // The whole product may be too long for a double; those of halves are not.
    Ref High = laneOperation(Op::ShiftRight, Ty, B, G.constant(16));
    Ref Low = Compute(Kind::Add, B,
                      Compute(Kind::Multiply, High, G.constant(-65536)));
    Ref Upper =
        Compute(Kind::Multiply, wrap(Compute(Kind::Multiply, A, High), Ty),
                G.constant(65536));
    return wrap(Compute(Kind::Add, Upper, Compute(Kind::Multiply, A, Low)), Ty);
  }
  case Op::Divide:
    return G.apply(Kind::Trunc, Compute(Kind::Divide, A, B));
  case Op::Remainder:
    return Compute(
        Kind::Add, A,
        -Compute(Kind::Multiply, laneOperation(Op::Divide, Ty, A, B), B));
  case Op::ShiftLeft:
  case Op::ShiftRight: {
    if (!areEnumerable(B))
      return fail("it shifts by an amount that is not one of a few constants");
    Ref Scale = distribute(B, [&](Ref Count) {
      return G.constant(
          std::exp2(Count.negatedIf(O == Op::ShiftRight).number()));
    });
    Ref Scaled = Compute(Kind::Multiply, A, Scale);
    return O == Op::ShiftLeft ? wrap(Scaled, Ty) : G.apply(Kind::Floor, Scaled);
  }
  default:
    return G.apply(O == Op::BitAnd  ? Kind::BitAnd
                   : O == Op::BitOr ? Kind::BitOr
                                    : Kind::BitXor,
                   {A, B});
  }
}

Ref Converter::integerOperation(Op O, const ir::Type &Ty, Ref A, Ref B) {
  if (!areEnumerable({A, B}))
    return Ty.Bits > 32
               ? fail("it computes with an integer of more than 32 bits")
               : laneOperation(O, Ty, A, B);
  return distribute(A, [&](Ref X) {
    return distribute(B, [&](Ref Y) {
      SmallVector<const ir::Expr *, 2> Operands = {literalFor(Ctx, Ty, X)};
      if (O != Op::Complement)
        Operands.push_back(literalFor(Ctx, Ty, Y));
      std::optional<ir::Number> Value =
          ir::evaluate(Ctx.operation(O, Ty, Operands));
      // From C++20 on, a signed shift that overflows is defined.
      if (!Value && O == Op::ShiftLeft && Y.number() >= 0 &&
          Y.number() < Ty.Bits)
        return laneOperation(O, Ty, X, Y);
      return Value ? constant(*Value) : G.undefined();
    });
  });
}

} // namespace symflat::batch
