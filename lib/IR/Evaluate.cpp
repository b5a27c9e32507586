//===- Evaluate.cpp - The values of constant expressions ------------------===//

#include "symflat/IR/Expr.h"

using namespace llvm;

namespace symflat::ir {

static constexpr auto Nearest = APFloat::rmNearestTiesToEven;

static bool isNonZero(const Number &N) {
  const auto *Int = std::get_if<APSInt>(&N);
  return Int ? !Int->isZero() : !std::get<APFloat>(N).isZero();
}

static Number truth(const Type &Ty, bool Value) {
  return APSInt(APInt(Ty.Bits, Value), !Ty.IsSigned);
}

static std::optional<Number> convertNumber(const Number &N, const Type &To) {
  if (To.Kind == TypeKind::Bool)
    return truth(To, isNonZero(N));
  bool Inexact = false;
  if (const auto *Int = std::get_if<APSInt>(&N)) {
    if (To.isIntegral())
      return APSInt(Int->extOrTrunc(To.Bits), !To.IsSigned);
    APFloat Result(*To.Semantics);
    Result.convertFromAPInt(*Int, Int->isSigned(), Nearest);
    return Result;
  }
  APFloat Float = std::get<APFloat>(N);
  if (To.isFloat()) {
    Float.convert(*To.Semantics, Nearest, &Inexact);
    return Float;
  }
  APSInt Result(To.Bits, !To.IsSigned);
  if (Float.convertToInteger(Result, APFloat::rmTowardZero, &Inexact) &
      APFloat::opInvalidOp)
    return std::nullopt;
  return Result;
}

template <typename T> static bool compareNumbers(Op O, const T &A, const T &B) {
  switch (O) {
  case Op::Less:
    return A < B;
  case Op::LessEqual:
    return A <= B;
  case Op::Greater:
    return A > B;
  case Op::GreaterEqual:
    return A >= B;
  default:
    return (A == B) == (O == Op::Equal);
  }
}

static std::optional<Number> floatArithmetic(Op O, const APFloat &A,
                                             const APFloat &B) {
  switch (O) {
  case Op::Add:
    return A + B;
  case Op::Subtract:
    return A - B;
  case Op::Multiply:
    return A * B;
  default:
    return A / B;
  }
}

/// Computes in a type too wide to overflow, to see whether the real one does.
static std::optional<Number> integerArithmetic(Op O, const Type &Ty,
                                               const APSInt &Left,
                                               const APSInt &Right) {
  unsigned Wide = 2 * std::max(Ty.Bits, Right.getBitWidth()) + 2;
  APSInt A(Left.extend(Wide), false);
  APSInt B(Right.extend(Wide), false);
  APSInt Result;
  switch (O) {
  case Op::Add:
    Result = A + B;
    break;
  case Op::Subtract:
    Result = A - B;
    break;
  case Op::Multiply:
    Result = A * B;
    break;
  case Op::Divide:
  case Op::Remainder:
    if (B.isZero() || (Ty.IsSigned && !(A / B).isSignedIntN(Ty.Bits)))
      return std::nullopt;
    Result = O == Op::Divide ? A / B : A % B;
    break;
  case Op::ShiftLeft:
  case Op::ShiftRight:
    if (B.uge(Ty.Bits))
      return std::nullopt;
    Result = O == Op::ShiftLeft ? A << B.getZExtValue() : A >> B.getZExtValue();
    break;
  default:
    Result = O == Op::BitAnd ? A & B : O == Op::BitOr ? A | B : A ^ B;
  }
  if (Ty.IsSigned && !Ty.Wraps && !Result.isSignedIntN(Ty.Bits))
    return std::nullopt;
  return APSInt(Result.trunc(Ty.Bits), !Ty.IsSigned);
}

static std::optional<Number> evaluateBinary(const Expr *E, const Number &A) {
  std::optional<Number> B = evaluate(E->operand(1));
  if (!B)
    return std::nullopt;
  if (E->is(Op::LogicalAnd) || E->is(Op::LogicalOr))
    return truth(E->type(), E->is(Op::LogicalAnd)
                                ? isNonZero(A) && isNonZero(*B)
                                : isNonZero(A) || isNonZero(*B));
  if (const auto *X = std::get_if<APFloat>(&A)) {
    const auto &Y = std::get<APFloat>(*B);
    return E->isComparison() ? truth(E->type(), compareNumbers(E->op(), *X, Y))
                             : floatArithmetic(E->op(), *X, Y);
  }
  const auto &X = std::get<APSInt>(A);
  const auto &Y = std::get<APSInt>(*B);
  if (E->isComparison())
    return truth(E->type(),
                 compareNumbers(E->op(), APSInt::compareValues(X, Y), 0));
  return integerArithmetic(E->op(), E->type(), X, Y);
}

std::optional<Number> evaluate(const Expr *E) {
  if (!E->isConstant())
    return std::nullopt;
  if (E->is(Op::Literal))
    return E->literal().Value;
  std::optional<Number> A = evaluate(E->operand(0));
  if (!A)
    return std::nullopt;
  const Type &Ty = E->type();
  switch (E->op()) {
  case Op::Negate:
    if (Ty.isFloat())
      return -std::get<APFloat>(*A);
    return integerArithmetic(Op::Subtract, Ty, APSInt(Ty.Bits),
                             std::get<APSInt>(*A));
  case Op::Not:
    return truth(Ty, !isNonZero(*A));
  case Op::Complement:
    return ~std::get<APSInt>(*A);
  case Op::Convert:
  case Op::Cast:
    return convertNumber(*A, Ty);
  case Op::Select:
    return evaluate(E->operand(isNonZero(*A) ? 1 : 2));
  default:
    return evaluateBinary(E, *A);
  }
}

std::optional<int64_t> evaluateInteger(const Expr *E) {
  std::optional<Number> N = E->type().isIntegral() ? evaluate(E) : std::nullopt;
  return N ? std::get<APSInt>(*N).tryExtValue() : std::nullopt;
}

std::optional<bool> evaluateCondition(const Expr *E) {
  std::optional<Number> N = evaluate(E);
  return N ? std::optional(isNonZero(*N)) : std::nullopt;
}

bool equalsInteger(const Expr *E, int Value) {
  if (!E->type().isFloat())
    return evaluateInteger(E) == Value;
  std::optional<Number> N = evaluate(E);
  if (!N)
    return false;
  APFloat Wanted(*E->type().Semantics, std::abs(Value));
  return std::get<APFloat>(*N) == (Value < 0 ? -Wanted : Wanted);
}

} // namespace symflat::ir
