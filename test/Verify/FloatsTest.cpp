//===- FloatsTest.cpp - The prover's identities, on every small float -----===//
//
// The prover leaves rounded operations uninterpreted. Here they are interpreted
// as the arithmetic of an 8-bit IEEE format, which has subnormals, infinities
// and NaN. Then, for every pair of operands, the terms that the prover builds
// must give the true result, and the facts that it tells the solver must hold.
//
//===----------------------------------------------------------------------===//

#include "Proof/Floats.h"

#include "llvm/IR/Instructions.h"
#include "gtest/gtest.h"

#include <cmath>

using namespace llvm;
using namespace symflat::check;

namespace {

/// Stands for infinity. Sums with it are still exact enough to have their sign.
constexpr double Beyond = 1 << 20;

const fltSemantics &tiny() { return APFloat::Float8E5M2(); }

/// Rounds to two bits after the point, and to the range of the format.
double roundTiny(double Exact) {
  if (!std::isfinite(Exact) || Exact == 0)
    return Exact;
  double Step = std::ldexp(1, std::max(std::ilogb(Exact), -14) - 2);
  double Rounded = std::nearbyint(Exact / Step) * Step;
  return std::fabs(Rounded) >= 65536 ? Rounded * INFINITY : Rounded;
}

double toReal(double Value) {
  return std::isnan(Value) ? 0 : std::clamp(Value, -Beyond, Beyond);
}

double fromReal(double Value) {
  return std::fabs(Value) == Beyond ? Value * INFINITY : Value + 0.0;
}

/// The value of a term for two inputs. A condition is 0 or 1.
using Meaning = std::function<double(double, double)>;

Meaning meaningOfName(const std::string &Name, std::vector<Meaning> Of) {
  StringRef Text = Name;
  bool IsNaN = Text.ends_with(".nan");
  if (Of.empty())
    return [=, First = Name[0] == 'a',
            Minus = Text.ends_with(".minus")](double A, double B) {
      double V = First ? A : B;
      return IsNaN ? std::isnan(V) : Minus ? std::signbit(V) : toReal(V);
    };
  return [=, Which = Name[0]](double A, double B) {
    double X = fromReal(Of[0](A, B));
    double Y = fromReal(Of[1](A, B));
    double V = Which == 'a'   ? X + Y
               : Which == 'm' ? X * Y
                              : X / (Of[2](A, B) ? -0.0 : Y);
    return IsNaN ? std::isnan(V) : toReal(roundTiny(V));
  };
}

Meaning meaningOf(const z3::expr &Term) {
  if (Term.is_numeral())
    return [V = std::stod(Term.get_decimal_string(9))](double, double) {
      return V;
    };
  std::vector<Meaning> Of;
  for (unsigned I = 0; I != Term.num_args(); ++I)
    Of.push_back(meaningOf(Term.arg(I)));
  Z3_decl_kind Kind = Term.decl().decl_kind();
  if (Kind == Z3_OP_UNINTERPRETED)
    return meaningOfName(Term.decl().name().str(), Of);
  return [=](double A, double B) -> double {
    auto At = [&](size_t I) { return Of[I](A, B); };
    auto Holds = [&](const Meaning &M) { return M(A, B) != 0; };
    switch (Kind) {
      // clang-format off
    case Z3_OP_TRUE: return 1;
    case Z3_OP_FALSE: return 0;
    case Z3_OP_NOT: return !At(0);
    case Z3_OP_AND: return all_of(Of, Holds);
    case Z3_OP_OR: return any_of(Of, Holds);
    case Z3_OP_ITE: return At(At(0) ? 1 : 2);
    case Z3_OP_EQ: return At(0) == At(1);
    case Z3_OP_LT: return At(0) < At(1);
    case Z3_OP_LE: return At(0) <= At(1);
    case Z3_OP_GT: return At(0) > At(1);
    case Z3_OP_GE: return At(0) >= At(1);
    case Z3_OP_ADD: return At(0) + At(1);
    case Z3_OP_UMINUS: return -At(0);
    // clang-format on
    default:
      throw std::logic_error("a term of an unknown kind");
    }
  };
}

class SmallFloats : public testing::Test {
protected:
  SmallFloats() {
    for (unsigned Pattern = 0; Pattern != 256; ++Pattern)
      All.push_back(toDouble(APFloat(tiny(), APInt(8, Pattern))));
  }

  /// How many pairs of inputs \p Test fails on.
  unsigned failures(const Meaning &Test) const {
    unsigned Count = 0;
    for (double X : All)
      for (double Y : All)
        Count += !Test(X, Y);
    return Count;
  }

  unsigned wrongResults(const Real &Term, const Meaning &Truth) {
    Meaning Number = meaningOf(F.number(Term));
    Meaning IsNaN = meaningOf(Term.IsNaN);
    Meaning Sign = meaningOf(F.signBit(Term));
    return failures([&](double X, double Y) {
      double V = roundTiny(Truth(X, Y));
      return std::isnan(V) ? IsNaN(X, Y)
                           : !IsNaN(X, Y) && Number(X, Y) == toReal(V) &&
                                 Sign(X, Y) == std::signbit(V);
    });
  }

  unsigned falseFacts(const Real &Term) {
    z3::expr_vector Facts(L.Z);
    z3::expr_vector Hints(L.Z);
    L.recall(Term.Core, Facts, Hints);
    EXPECT_FALSE(Facts.empty());
    return failures(meaningOf(z3::mk_and(Facts)));
  }

  /// Checks \p Build with each choice of signs, and both orders.
  void check(Real (*Build)(Floats &, const Real &, const Real &),
             const Meaning &Truth) {
    for (double S : {1, -1})
      for (double T : {1, -1}) {
        Real P = S < 0 ? F.negate(A) : A;
        Real Q = T < 0 ? F.negate(B) : B;
        EXPECT_EQ(0U, wrongResults(Build(F, P, Q), [&](double X, double Y) {
                    return Truth(S * X, T * Y);
                  }));
        EXPECT_EQ(0U, wrongResults(Build(F, Q, P), [&](double X, double Y) {
                    return Truth(T * Y, S * X);
                  }));
      }
    EXPECT_EQ(0U, falseFacts(Build(F, A, B)));
    EXPECT_EQ(0U, falseFacts(Build(F, A, F.negate(B))));
    for (double C : {0.0, -0.0, 1.0, -1.0, -1.5}) {
      Real Known = F.constant(roundedTo(APFloat(C), tiny()));
      EXPECT_EQ(0U, wrongResults(Build(F, A, Known), [&](double X, double) {
                  return Truth(X, C);
                }));
      EXPECT_EQ(0U, wrongResults(Build(F, Known, A), [&](double X, double) {
                  return Truth(C, X);
                }));
    }
  }

  Logic L;
  Integers I{L};
  Floats F{L, I};
  Real A = F.opaque("a", {}, tiny());
  Real B = F.opaque("b", {}, tiny());
  std::vector<double> All;
};

TEST_F(SmallFloats, RoundAsTheFormatDoes) {
  EXPECT_EQ(0U, failures([](double X, double Y) {
              double Expected = toDouble(roundedTo(APFloat(X * Y), tiny()));
              return std::isnan(Expected) || roundTiny(X * Y) == Expected;
            }));
}

TEST_F(SmallFloats, Add) {
  check([](Floats &F, const Real &X, const Real &Y) { return F.add(X, Y); },
        std::plus<double>());
}

TEST_F(SmallFloats, Multiply) {
  check(
      [](Floats &F, const Real &X, const Real &Y) { return F.multiply(X, Y); },
      std::multiplies<double>());
}

TEST_F(SmallFloats, Divide) {
  check([](Floats &F, const Real &X, const Real &Y) { return F.divide(X, Y); },
        std::divides<double>());
}

TEST_F(SmallFloats, Compare) {
  for (unsigned Set = 0; Set <= CmpInst::LAST_FCMP_PREDICATE; ++Set) {
    auto Relation = CmpInst::Predicate(Set);
    Meaning Term = meaningOf(F.compare(Relation, F.negate(B), A));
    EXPECT_EQ(0U, failures([&](double X, double Y) {
                return Term(X, Y) ==
                       FCmpInst::compare(APFloat(-Y), APFloat(X), Relation);
              }));
  }
}

TEST_F(SmallFloats, FalseIdentitiesAreRejected) {
  Real Difference = F.add(A, F.negate(B));
  EXPECT_NE(0U, wrongResults(F.negate(Difference),
                             [](double X, double Y) { return Y - X; }));
  EXPECT_NE(0U, wrongResults(F.divide(A, B),
                             [](double X, double Y) { return X / (Y + 0.0); }));
  Real Product = F.multiply(A, B);
  L.addFact(Product.Core, A.Core == 0 || B.Core == 0 || !(Product.Core == 0));
  EXPECT_NE(0U, falseFacts(Product));
}

} // namespace
