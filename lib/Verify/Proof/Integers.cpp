//===- Integers.cpp - Integers as sums of unknowns ------------------------===//

#include "Proof/Integers.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace symflat::check {

static APInt exactly(APInt (APInt::*Operation)(const APInt &, bool &) const,
                     const APInt &A, const APInt &B) {
  bool Overflow = false;
  APInt Result = (A.*Operation)(B, Overflow);
  if (Overflow || Result.isMinSignedValue())
    unsupported("computes with numbers that are too large");
  return Result;
}

static APInt plus(const APInt &A, const APInt &B) {
  return exactly(&APInt::sadd_ov, A, B);
}

static APInt times(const APInt &A, const APInt &B) {
  // The test for overflow divides, which is slow.
  if (A.getSignificantBits() + B.getSignificantBits() < Sum::Width)
    return A * B;
  return exactly(&APInt::smul_ov, A, B);
}

Sum operator+(const Sum &A, const Sum &B) {
  Sum Result = A;
  Result.Constant = plus(A.Constant, B.Constant);
  for (const Sum::Term &New : B.Terms) {
    auto Place = partition_point(Result.Terms, [&](const Sum::Term &T) {
      return T.Unknown->Term.id() < New.Unknown->Term.id();
    });
    if (Place == Result.Terms.end() || Place->Unknown != New.Unknown) {
      Result.Terms.insert(Place, New);
      continue;
    }
    Place->Factor = plus(Place->Factor, New.Factor);
    if (Place->Factor.isZero())
      Result.Terms.erase(Place);
  }
  return Result;
}

Sum operator*(const Sum &A, const APInt &Factor) {
  Sum Result = times(A.Constant, Factor);
  if (!Factor.isZero())
    for (const Sum::Term &T : A.Terms)
      Result.Terms.push_back({T.Unknown, times(T.Factor, Factor)});
  return Result;
}

bool pullOutSign(Sum &A) {
  bool Negative =
      (A.isConstant() ? A.Constant : A.Terms.front().Factor).isNegative();
  if (Negative)
    A = -A;
  return Negative;
}

Bounds boundsOfType(unsigned Width, bool Signed) {
  APInt Low = Signed ? -powerOfTwo(Width - 1) : APInt::getZero(Sum::Width);
  return std::pair(Low, Low + powerOfTwo(Width) - 1);
}

static Bounds boundsOf(const Sum &A) {
  APInt Low = A.Constant;
  APInt High = A.Constant;
  for (const auto &[Unknown, Factor] : A.Terms) {
    if (!Unknown->Range)
      return std::nullopt;
    APInt First = times(Unknown->Range->first, Factor);
    APInt Second = times(Unknown->Range->second, Factor);
    Low = plus(Low, APIntOps::smin(First, Second));
    High = plus(High, APIntOps::smax(First, Second));
  }
  return std::pair(Low, High);
}

static Sum single(const Atom &Unknown) {
  Sum Result = 0;
  Result.Terms.push_back({&Unknown, APInt(Sum::Width, 1)});
  return Result;
}

std::pair<Sum, Sum> divideTerms(const Sum &A, uint64_t Divisor) {
  APInt By(Sum::Width, Divisor);
  Sum Quotient = APIntOps::RoundingSDiv(A.Constant, By, APInt::Rounding::DOWN);
  for (const auto &[Unknown, Factor] : A.Terms)
    if (Factor.srem(By).isZero())
      Quotient.Terms.push_back({Unknown, Factor.sdiv(By)});
  return {Quotient, A - Quotient * By};
}

Sum unwrapped(const Sum &A) {
  Sum Result = A.Constant;
  for (const auto &[Unknown, Factor] : A.Terms)
    Result = Result + (Unknown->Dividend ? unwrapped(*Unknown->Dividend)
                                         : single(*Unknown)) *
                          Factor;
  return Result;
}

std::optional<Choice> asChoice(const Sum &A) {
  for (const auto &[Unknown, Factor] : A.Terms)
    if (const std::optional<Choice> &Found = Unknown->Between) {
      Sum Rest = A - single(*Unknown) * Factor;
      return Choice{Found->If, Rest + Found->Then * Factor,
                    Rest + Found->Else * Factor};
    }
  return std::nullopt;
}

z3::expr Integers::numeral(const APInt &Value) {
  if (Value.isSignedIntN(64))
    return L.Z.int_val(Value.getSExtValue());
  return L.Z.int_val(toString(Value, 10, /*Signed=*/true).c_str());
}

Atom &Integers::atomFor(const z3::expr &Term, const Bounds &Range) {
  L.keep(Term);
  auto [Found, IsNew] = Atoms.try_emplace(Term.id(), Atom{Term, Range});
  if (IsNew && Range)
    L.addFact(Term,
              Term >= numeral(Range->first) && Term <= numeral(Range->second));
  return Found->second;
}

Sum Integers::unknown(const z3::expr &Term, const Bounds &Range) {
  return single(atomFor(Term, Range));
}

Sum Integers::nullFlag(const z3::expr &Term) {
  Atom &Flag = atomFor(Term, boundsOfType(1, false));
  Flag.IsNullFlag = true;
  return single(Flag);
}

Sum Integers::choose(const z3::expr &If, const Sum &A, const Sum &B) {
  if (If.is_not())
    return choose(If.arg(0), B, A);
  Sum Gap = A - B;
  if (L.constant(If) || Gap.isZero())
    return L.constant(If) == false ? B : A;
  auto Between = [&](const Sum &Then, const Sum &Else) {
    Bounds First = boundsOf(Then);
    Bounds Second = boundsOf(Else);
    Bounds Range;
    if (First && Second)
      Range = std::pair(APIntOps::smin(First->first, Second->first),
                        APIntOps::smax(First->second, Second->second));
    Atom &Result = atomFor(z3::ite(If, term(Then), term(Else)), Range);
    Result.Between = Choice{If, Then, Else};
    return single(Result);
  };
  // Counting and setting flags stay linear.
  return Gap.isConstant() ? B + Between(1, 0) * Gap.Constant : Between(A, B);
}

z3::expr Integers::term(const Sum &A) {
  z3::expr_vector Parts(L.Z);
  for (const auto &[Unknown, Factor] : A.Terms)
    Parts.push_back(Factor.isOne() ? Unknown->Term
                                   : numeral(Factor) * Unknown->Term);
  if (Parts.empty() || !A.Constant.isZero())
    Parts.push_back(numeral(A.Constant));
  z3::expr Result = Parts.size() == 1 ? Parts[0] : z3::sum(Parts);
  L.keep(Result);
  return Result;
}

z3::expr Integers::nonNegative(const Sum &A) {
  if (Bounds Range = boundsOf(A))
    if (Range->first.isNegative() == Range->second.isNegative())
      return L.truth(Range->first.isNonNegative());
  if (A.Terms.front().Factor.isNegative())
    return L.negation(nonNegative(-A - 1));
  if (std::optional<Choice> Flag = asChoice(A);
      Flag && Flag->Then.isConstant() && Flag->Else.isConstant())
    return L.choose(Flag->If, nonNegative(Flag->Then), nonNegative(Flag->Else));
  // Addresses bring large common factors, which the solver is slow on.
  APInt Common = A.Terms.front().Factor;
  for (const Sum::Term &T : A.Terms)
    if (!Common.isOne())
      Common = APIntOps::GreatestCommonDivisor(Common, T.Factor.abs());
  if (!Common.isOne() && Common.isIntN(64))
    return nonNegative(divideTerms(A, Common.getZExtValue()).first);
  return term(A - A.Constant) >= numeral(-A.Constant);
}

Sum Integers::wrap(const Sum &A, unsigned Width, bool Signed) {
  auto [Low, High] = *boundsOfType(Width, Signed);
  auto Reduced = [&](const APInt &Value, bool AsSigned) {
    APInt Narrow = Value.trunc(Width);
    return AsSigned ? Narrow.sext(Sum::Width) : Narrow.zext(Sum::Width);
  };
  auto Fits = [&](const Bounds &Range, const APInt &Slack) {
    return Range && Range->first.sge(Low - Slack) &&
           Range->second.sle(High + Slack);
  };
  APInt None = APInt::getZero(Sum::Width);
  if (Fits(boundsOf(A), None))
    return A;

  // A remainder inside a remainder may as well be its dividend.
  Sum Inner = A.Constant;
  for (const auto &[Unknown, Factor] : A.Terms)
    Inner = Inner + (Unknown->Modulus >= Width ? *Unknown->Dividend
                                               : single(*Unknown)) *
                        Reduced(Factor, true);
  Inner.Constant = Reduced(Inner.Constant, Signed || !Inner.isConstant());
  Bounds Range = boundsOf(Inner);
  if (Fits(Range, None))
    return Inner;

  z3::expr X = term(Inner);
  z3::expr Span = numeral(powerOfTwo(Width));
  Atom &Result = atomFor(Fits(Range, powerOfTwo(Width))
                             ? z3::ite(X < numeral(Low), X + Span,
                                       z3::ite(X > numeral(High), X - Span, X))
                             : z3::mod(X - numeral(Low), Span) + numeral(Low),
                         std::pair(Low, High));
  Result.Dividend = Inner;
  Result.Modulus = Width;
  return single(Result);
}

/// Tells the solver the identities that the normal form applies, for operands
/// that are opposite without looking so.
void Integers::addSymmetry(const z3::expr &Applied, bool OddInSecond) {
  z3::func_decl F = Applied.decl();
  z3::expr X = Applied.arg(0);
  z3::expr Y = Applied.arg(1);
  L.addFact(Applied, F(-X, Y) == -Applied &&
                         F(X, -Y) == (OddInSecond ? -Applied : Applied) &&
                         F(-X, -Y) == (OddInSecond ? Applied : -Applied));
}

Sum Integers::multiply(Sum A, Sum B) {
  if (A.isConstant() || B.isConstant())
    return A.isConstant() ? B * A.Constant : A * B.Constant;
  bool Negative = pullOutSign(A) != pullOutSign(B);
  z3::expr X = term(A);
  z3::expr Y = term(B);
  if (X.id() > Y.id())
    std::swap(X, Y);
  z3::expr Product = L.apply("multiply", {X, Y}, L.Z.int_sort());
  if (L.keep(Product)) {
    addSymmetry(Product, true);
    L.addFact(Product,
              Product == Product.decl()(Y, X) &&
                  (Product == 0) == (X == 0 || Y == 0) &&
                  (Product > 0) == ((X > 0 && Y > 0) || (X < 0 && Y < 0)));
    L.addHint(Product, L.isProduct(Product, X, Y));
  }
  return Negative ? -unknown(Product) : unknown(Product);
}

static z3::expr magnitude(const z3::expr &X) { return z3::ite(X < 0, -X, X); }

/// \p X over a positive \p Y, rounded towards zero.
static z3::expr truncated(const z3::expr &X, const z3::expr &Y) {
  return z3::ite(X < 0, -(-X / Y), X / Y);
}

Sum Integers::divide(Sum A, Sum B) {
  if (A.isConstant() && B.isConstant())
    return A.Constant.sdiv(B.Constant);
  // A difference of two pointers divides evenly.
  if (B.isConstant() && B.Constant.isStrictlyPositive() &&
      B.Constant.isIntN(32))
    if (auto [Quotient, Rest] = divideTerms(A, B.Constant.getZExtValue());
        Rest.isZero())
      return Quotient;
  bool Negative = pullOutSign(A) != pullOutSign(B);
  z3::expr X = term(A);
  z3::expr Y = term(B);
  if (!B.isConstant()) {
    z3::expr Quotient = L.apply("divide", {X, Y}, L.Z.int_sort());
    if (L.keep(Quotient)) {
      addSymmetry(Quotient, true);
      L.addFact(Quotient, magnitude(Quotient) <= magnitude(X));
      L.addHint(Quotient, L.isProduct(X, Y, Quotient));
    }
    A = unknown(Quotient);
  } else if (!B.Constant.isOne()) {
    A = unknown(truncated(X, Y));
  }
  return Negative ? -A : A;
}

Sum Integers::remainder(Sum A, Sum B) {
  if (B.isConstant())
    return A - divide(A, B) * B.Constant;
  bool Negative = pullOutSign(A);
  pullOutSign(B);
  z3::expr Rest = L.apply("remainder", {term(A), term(B)}, L.Z.int_sort());
  if (L.keep(Rest)) {
    addSymmetry(Rest, false);
    L.addFact(Rest, Rest == 0 || magnitude(Rest) < magnitude(term(B)));
  }
  return Negative ? -unknown(Rest) : unknown(Rest);
}

Sum Integers::shiftRight(const Sum &A, unsigned Amount) {
  if (A.isConstant())
    return A.Constant.ashr(Amount);
  if (!Amount)
    return A;
  Bounds Range = boundsOf(A);
  if (Range)
    Range = std::pair(Range->first.ashr(Amount), Range->second.ashr(Amount));
  return unknown(term(A) / numeral(powerOfTwo(Amount)), Range);
}

Sum Integers::opaque(const Twine &Name, ArrayRef<z3::expr> Arguments,
                     unsigned Width) {
  return unknown(L.apply(Name + ".i" + Twine(Width), Arguments, L.Z.int_sort()),
                 boundsOfType(Width, true));
}

} // namespace symflat::check
