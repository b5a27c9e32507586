//===- Floats.cpp - Floating point, in normal form for signs --------------===//

#include "Proof/Floats.h"

#include "llvm/ADT/APSInt.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace symflat::check {

static constexpr APFloat::roundingMode Nearest = APFloat::rmNearestTiesToEven;

/// Tells apart the functions of different types.
static std::string typeSuffix(const fltSemantics &Type) {
  return ".f" + std::to_string(APFloat::semanticsPrecision(Type));
}

/// The fraction that \p Value, finite and not negative, stands for.
static std::string fractionOf(const APFloat &Value) {
  if (Value.isZero())
    return "0";
  int Precision = APFloat::semanticsPrecision(Value.getSemantics());
  int Exponent = ilogb(Value) - Precision + 1;
  APSInt Digits(Precision + std::abs(Exponent) + 1);
  bool IsExact = false;
  scalbn(Value, -Exponent, Nearest).convertToInteger(Digits, Nearest, &IsExact);
  APInt Power = APInt::getOneBitSet(Digits.getBitWidth(), std::abs(Exponent));
  if (Exponent >= 0)
    return toString(APInt(Digits) * Power, 10, false);
  return toString(Digits, 10, false) + "/" + toString(Power, 10, false);
}

Real Floats::constant(const APFloat &Value) {
  z3::expr Core =
      Value.isInfinity()
          ? L.variable("infinity", L.Z.real_sort())
          : L.Z.real_val(Value.isNaN() ? "0" : fractionOf(abs(Value)).c_str());
  if (L.keep(Core) && Value.isInfinity())
    L.addFact(
        Core,
        Core > 2 * constant(APFloat::getLargest(APFloat::IEEEdouble())).Core);
  return {&Value.getSemantics(),
          Core,
          Value.isNegative() && !Value.isZero(),
          L.truth(Value.isNaN()),
          L.truth(Value.isNegative()),
          Value};
}

Real Floats::opaque(const Twine &Name, ArrayRef<z3::expr> Arguments,
                    const fltSemantics &Type) {
  std::string Full = Name.str() + typeSuffix(Type);
  z3::expr Core = L.apply(Full, Arguments, L.Z.real_sort());
  L.keep(Core);
  return {&Type, Core, false,
          L.apply(Full + ".nan", Arguments, L.Z.bool_sort()),
          L.apply(Full + ".minus", Arguments, L.Z.bool_sort())};
}

void Floats::spellOut(const Real &A, std::vector<z3::expr> &Arguments) {
  Arguments.insert(Arguments.end(), {number(A), A.IsNaN, isMinusZero(A)});
}

static bool isKnownZero(const Real &A) { return A.Known && A.Known->isZero(); }

static bool isUnit(const Real &A) {
  return A.Known && abs(*A.Known).isExactlyValue(1.0);
}

z3::expr Floats::signedCore(const Real &A, bool Negated) {
  return Negated && !isKnownZero(A) ? -A.Core : A.Core;
}

z3::expr Floats::isZero(const Real &A) {
  return A.Known ? L.truth(A.Known->isZero()) : A.Core == 0;
}

z3::expr Floats::signBit(const Real &A) {
  if (A.Known)
    return L.truth(A.Known->isNegative());
  z3::expr Flip = L.truth(A.Negated);
  return L.differ(Flip,
                  z3::ite(isZero(A), L.differ(A.MinusZero, Flip), A.Core < 0));
}

Real Floats::choose(const z3::expr &If, const Real &A, const Real &B) {
  if (If.is_not())
    return choose(If.arg(0), B, A);
  if (A.Known && B.Known && A.Known->bitwiseIsEqual(*B.Known))
    return A;
  bool Negated = isKnownZero(A) ? B.Negated : A.Negated;
  return {A.Type,
          L.choose(If, A.Core, signedCore(B, B.Negated != Negated)),
          Negated,
          L.choose(If, A.IsNaN, B.IsNaN),
          L.choose(If, A.MinusZero, B.MinusZero),
          std::nullopt,
          A.Origin == B.Origin ? A.Origin : nullptr};
}

Real Floats::negate(Real A) {
  if (A.Known)
    return constant(neg(*A.Known));
  A.Negated = !A.Negated;
  A.MinusZero = L.negation(A.MinusZero);
  return A;
}

Real Floats::absolute(const Real &A) {
  if (A.Known)
    return constant(abs(*A.Known));
  z3::expr Core = z3::ite(A.Core < 0, -A.Core, A.Core);
  L.keep(Core);
  return {A.Type, Core, false, A.IsNaN, L.truth(false), std::nullopt, A.Origin};
}

/// The function \p Name of \p Arguments, which stand for \p A and \p B.
Real Floats::operation(StringRef Name, ArrayRef<z3::expr> Arguments,
                       const Real &A, const Real &B, bool &IsNew) {
  std::string Full = Name.str() + typeSuffix(*A.Type);
  z3::expr Core = L.apply(Full, Arguments, L.Z.real_sort());
  IsNew = L.keep(Core);
  z3::expr Invalid = L.apply(Full + ".nan", Arguments, L.Z.bool_sort());
  return {A.Type, Core, false, L.either(L.either(A.IsNaN, B.IsNaN), Invalid),
          L.truth(false)};
}

/// Tells the solver an identity that the normal form applies, for operands that
/// are equal or opposite without looking so.
void Floats::addVariant(const z3::expr &Core, ArrayRef<z3::expr> Arguments,
                        bool Opposite) {
  std::string Name = Core.decl().name().str();
  std::vector<z3::expr> Own;
  for (unsigned I = 0; I != Core.num_args(); ++I)
    Own.push_back(Core.arg(I));
  L.addFact(Core, L.apply(Name, Arguments, L.Z.real_sort()) ==
                          (Opposite ? -Core : Core) &&
                      L.apply(Name + ".nan", Arguments, L.Z.bool_sort()) ==
                          L.apply(Name + ".nan", Own, L.Z.bool_sort()));
}

Real Floats::add(Real A, Real B) {
  if (A.Known && B.Known)
    return constant(*A.Known + *B.Known);
  z3::expr MinusZero = L.both(isMinusZero(A), isMinusZero(B));
  if (isKnownZero(A) || (!isKnownZero(B) && A.Core.id() > B.Core.id()))
    std::swap(A, B);
  if (isKnownZero(B)) {
    // A NaN stays one, and every other number stays what it is.
    A.MinusZero = MinusZero;
    return A;
  }
  z3::expr X = A.Core;
  z3::expr Y = signedCore(B, A.Negated != B.Negated);
  bool IsNew = false;
  Real Result = operation("add", {X, Y}, A, B, IsNew);
  Result.Negated = A.Negated;
  Result.MinusZero = MinusZero;
  if (z3::expr S = Result.Core; IsNew) {
    addVariant(S, {Y, X}, false);
    addVariant(S, {-X, -Y}, true);
    addVariant(S, {-Y, -X}, true);
    // Underflow is gradual, so a sum has the sign of the exact one.
    L.addFact(S, (S > 0) == (X + Y > 0) && (S < 0) == (X + Y < 0));
    L.addHint(S, S == X + Y);
  }
  return Result;
}

Real Floats::multiply(Real A, Real B) {
  if (A.Known && B.Known)
    return constant(*A.Known * *B.Known);
  if (isUnit(A) || (!isUnit(B) && A.Core.id() > B.Core.id()))
    std::swap(A, B);
  if (isUnit(B))
    return B.Negated ? negate(A) : A;
  z3::expr X = A.Core;
  z3::expr Y = B.Core;
  bool IsNew = false;
  Real Result = operation("multiply", {X, Y}, A, B, IsNew);
  Result.Negated = A.Negated != B.Negated;
  Result.MinusZero = L.differ(signBit(A), signBit(B));
  if (z3::expr P = Result.Core; IsNew) {
    addVariant(P, {Y, X}, false);
    addVariant(P, {-X, Y}, true);
    addVariant(P, {X, -Y}, true);
    addVariant(P, {-X, -Y}, false);
    L.addFact(P, z3::ite(X == 0 || Y == 0, P == 0,
                         z3::ite((X > 0) == (Y > 0), P >= 0, P <= 0)));
    L.addHint(P, L.isProduct(P, X, Y));
  }
  return Result;
}

Real Floats::divide(const Real &A, const Real &B) {
  if (A.Known && B.Known)
    return constant(*A.Known / *B.Known);
  if (isUnit(B))
    return multiply(A, B);
  z3::expr X = A.Core;
  z3::expr Y = B.Core;
  z3::expr ByMinusZero =
      L.both(isZero(B), L.differ(B.MinusZero, L.truth(B.Negated)));
  bool IsNew = false;
  Real Result = operation("divide", {X, Y, ByMinusZero}, A, B, IsNew);
  Result.Negated = A.Negated != B.Negated;
  Result.MinusZero = L.differ(signBit(A), signBit(B));
  if (z3::expr Q = Result.Core; IsNew) {
    z3::expr ByPlusZero = isZero(B) && !ByMinusZero;
    addVariant(Q, {-X, Y, ByMinusZero}, true);
    addVariant(Q, {X, -Y, ByPlusZero}, true);
    addVariant(Q, {-X, -Y, ByPlusZero}, false);
    L.addHint(Q, Y == 0 || L.isProduct(X, Y, Q));
  }
  return Result;
}

z3::expr Floats::rounded(const z3::expr &Exact, const fltSemantics &To) {
  z3::expr Core = L.apply("round" + typeSuffix(To), Exact, L.Z.real_sort());
  if (L.keep(Core)) {
    L.addFact(Core, Core.decl()(-Exact) == -Core &&
                        z3::implies(Exact >= 0, Core >= 0) &&
                        z3::implies(Exact <= 0, Core <= 0));
    L.addHint(Core, Core == Exact);
  }
  return Core;
}

Real Floats::convert(const Real &A, const fltSemantics &To) {
  if (A.Known)
    return constant(roundedTo(*A.Known, To));
  const fltSemantics &Narrowest = A.Origin ? *A.Origin : *A.Type;
  if (APFloat::semanticsPrecision(Narrowest) <=
          APFloat::semanticsPrecision(To) &&
      APFloat::semanticsMaxExponent(Narrowest) <=
          APFloat::semanticsMaxExponent(To))
    return {&To,         A.Core,       A.Negated, A.IsNaN,
            A.MinusZero, std::nullopt, &Narrowest};
  return {&To, rounded(A.Core, To), A.Negated, A.IsNaN, signBit(A)};
}

Real Floats::fromInteger(Sum A, unsigned Width, const fltSemantics &To) {
  if (A.isConstant()) {
    APFloat Value(To);
    Value.convertFromAPInt(A.Constant, /*IsSigned=*/true, Nearest);
    return constant(Value);
  }
  bool Negated = pullOutSign(A);
  z3::expr Core = z3::to_real(Ints.term(A));
  L.keep(Core);
  if (Width > APFloat::semanticsPrecision(To))
    Core = rounded(Core, To);
  return {&To, Core, Negated, L.truth(false), L.truth(false)};
}

Sum Floats::truncate(const Real &A) {
  if (A.Known) {
    APSInt Value(Sum::Width / 2, /*isUnsigned=*/false);
    bool IsExact = false;
    A.Known->convertToInteger(Value, APFloat::rmTowardZero, &IsExact);
    return Sum(Value);
  }
  z3::expr Whole = L.apply("truncate", A.Core, L.Z.int_sort());
  if (L.keep(Whole)) {
    z3::expr Rest = A.Core - z3::to_real(Whole);
    L.addFact(Whole,
              z3::ite(A.Core<0, Rest> - 1 && Rest <= 0, Rest >= 0 && Rest < 1));
  }
  return A.Negated ? -Ints.unknown(Whole) : Ints.unknown(Whole);
}

Sum Floats::toBits(const Real &A) {
  if (A.Known && !A.Known->isNaN())
    return A.Known->bitcastToAPInt();
  unsigned Width = APFloat::getSizeInBits(*A.Type);
  z3::expr Ordinary = Ints.term(Ints.opaque(
      "bits" + typeSuffix(*A.Type), {number(A), isMinusZero(A)}, Width));
  L.addFact(Ordinary, (Ordinary < 0) == (number(A) < 0 || isMinusZero(A)));
  z3::expr Any = Ints.term(Ints.opaque(L.freshName(), {}, Width));
  return Ints.unknown(z3::ite(A.IsNaN, Any, Ordinary),
                      boundsOfType(Width, true));
}

Real Floats::fromBits(const Sum &A, const fltSemantics &To) {
  if (A.isConstant())
    return constant(APFloat(To, A.Constant.trunc(APFloat::getSizeInBits(To))));
  return opaque("value", Ints.term(A), To);
}

z3::expr Floats::less(const Real &A, const Real &B) {
  if (A.Known && B.Known)
    return L.truth(*A.Known < *B.Known);
  if (A.Core.id() == B.Core.id() && A.Negated == B.Negated)
    return L.truth(false);
  if (A.Core.id() <= B.Core.id())
    return number(A) < number(B);
  return signedCore(B, !B.Negated) < signedCore(A, !A.Negated);
}

z3::expr Floats::compare(CmpInst::Predicate Relation, const Real &A,
                         const Real &B) {
  // A predicate is a set of: equal, greater, less, unordered.
  if (Relation & CmpInst::FCMP_UNO)
    return L.negation(compare(CmpInst::getInversePredicate(Relation), A, B));
  bool OrEqual = Relation & CmpInst::FCMP_OEQ;
  z3::expr Strict = L.truth(false);
  if (bool(Relation & CmpInst::FCMP_OLT) != OrEqual)
    Strict = less(A, B);
  if (bool(Relation & CmpInst::FCMP_OGT) != OrEqual)
    Strict = L.either(Strict, less(B, A));
  return L.both(L.negation(L.either(A.IsNaN, B.IsNaN)),
                OrEqual ? L.negation(Strict) : Strict);
}

z3::expr Floats::isInClass(const Real &A, FPClassTest Classes) {
  if ((Classes & fcNan) && (Classes & fcNan) != fcNan)
    unsupported("tells quiet from signalling NaNs");
  if (A.Known)
    return L.truth(A.Known->classify() & Classes);
  FPClassTest Numbers = A.Negated ? fneg(Classes & ~fcNan) : Classes & ~fcNan;
  z3::expr IsMember = L.truth(false);
  if (Numbers)
    IsMember = L.apply("class" + Twine(unsigned(Numbers)) + typeSuffix(*A.Type),
                       {A.Core, Numbers == fneg(Numbers)
                                    ? L.truth(false)
                                    : L.differ(signBit(A), L.truth(A.Negated))},
                       L.Z.bool_sort());
  return Classes & fcNan ? L.either(A.IsNaN, IsMember)
                         : L.both(L.negation(A.IsNaN), IsMember);
}

z3::expr Floats::same(const Real &A, const Real &B, bool EvenInSignOfZero) {
  z3::expr Unequal = L.either(less(A, B), less(B, A));
  if (EvenInSignOfZero)
    Unequal = L.either(Unequal,
                       L.both(isZero(A), L.differ(A.MinusZero, B.MinusZero)));
  return L.negation(L.either(L.differ(A.IsNaN, B.IsNaN),
                             L.both(L.negation(A.IsNaN), Unequal)));
}

APFloat Floats::evaluate(const Real &A, const z3::model &Model) {
  if (Model.eval(A.IsNaN, true).is_true())
    return APFloat::getQNaN(*A.Type);
  constexpr int DigitsOfLeastDouble = 350;
  std::string Digits =
      Model.eval(number(A), true).get_decimal_string(DigitsOfLeastDouble);
  APFloat Value(*A.Type, StringRef(Digits).rtrim('?'));
  if (Value.isZero())
    return APFloat::getZero(*A.Type, Model.eval(A.MinusZero, true).is_true());
  return Value;
}

} // namespace symflat::check
