//===- Integers.h - Integers as sums of unknowns ----------------*- C++ -*-===//
//
// A machine integer is the mathematical integer that its bits spell in two's
// complement. Signed arithmetic, which has been checked for overflow, is exact;
// the rest is reduced by an explicit remainder. Products and quotients of
// unknowns are uninterpreted, with their signs pulled out.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_VERIFY_PROOF_INTEGERS_H
#define SYMFLAT_VERIFY_PROOF_INTEGERS_H

#include "Proof/Logic.h"

namespace symflat::check {

struct Atom;

/// Constant + the sum of Factor * Unknown, in the order of the unknowns.
struct Sum {
  /// Wide enough for the product of two 128-bit numbers.
  static constexpr unsigned Width = 320;
  struct Term {
    const Atom *Unknown;
    llvm::APInt Factor;
  };

  Sum(const llvm::APInt &Value) : Constant(Value.sext(Width)) {}
  Sum(int64_t Value) : Constant(Width, Value, /*isSigned=*/true) {}
  bool isConstant() const { return Terms.empty(); }
  bool isZero() const { return isConstant() && Constant.isZero(); }

  llvm::APInt Constant;
  std::vector<Term> Terms;
};

Sum operator+(const Sum &A, const Sum &B);
Sum operator*(const Sum &A, const llvm::APInt &Factor);
inline Sum operator-(const Sum &A) { return A * Sum(-1).Constant; }
inline Sum operator-(const Sum &A, const Sum &B) { return A + -B; }
inline llvm::APInt powerOfTwo(unsigned Exponent) {
  return llvm::APInt::getOneBitSet(Sum::Width, Exponent);
}

/// Makes the first factor of \p A positive. \returns whether that negated it.
bool pullOutSign(Sum &A);

/// Q and R such that \p A is Q * Divisor + R. R has the terms whose factors are
/// no multiples of \p Divisor, and a constant in [0, Divisor).
std::pair<Sum, Sum> divideTerms(const Sum &A, uint64_t Divisor);
/// \p A as it would be if no conversion or unsigned operation in it wrapped.
Sum unwrapped(const Sum &A);

/// The least and the greatest value.
using Bounds = std::optional<std::pair<llvm::APInt, llvm::APInt>>;
Bounds boundsOfType(unsigned Width, bool Signed);

/// `If ? Then : Else`.
struct Choice {
  z3::expr If;
  Sum Then;
  Sum Else;
};

/// \p A as a choice between simpler sums, if one of its unknowns is a choice.
std::optional<Choice> asChoice(const Sum &A);

struct Atom {
  z3::expr Term;
  Bounds Range;
  /// If it is a remainder, of what, and modulo which power of two.
  std::optional<Sum> Dividend;
  unsigned Modulus = 0;
  /// Whether it is the 0 or 1 that says if a pointer is null.
  bool IsNullFlag = false;
  std::optional<Choice> Between;
};

class Integers {
public:
  explicit Integers(Logic &L) : L(L) {}

  /// \p Range must hold on every input.
  Sum unknown(const z3::expr &Term, const Bounds &Range = std::nullopt);
  Sum nullFlag(const z3::expr &Term);
  Sum choose(const z3::expr &If, const Sum &A, const Sum &B);
  z3::expr term(const Sum &A);

  z3::expr nonNegative(const Sum &A);
  z3::expr less(const Sum &A, const Sum &B) { return nonNegative(B - A - 1); }
  z3::expr equal(const Sum &A, const Sum &B) {
    return L.both(nonNegative(A - B), nonNegative(B - A));
  }

  /// \p A modulo 2^Width, as a signed or an unsigned type has it.
  Sum wrap(const Sum &A, unsigned Width, bool Signed = true);
  Sum multiply(Sum A, Sum B);
  /// As in C, towards zero.
  Sum divide(Sum A, Sum B);
  Sum remainder(Sum A, Sum B);
  /// Towards minus infinity.
  Sum shiftRight(const Sum &A, unsigned Amount);
  /// Any function that gives a signed integer of \p Width bits.
  Sum opaque(const llvm::Twine &Name, llvm::ArrayRef<z3::expr> Arguments,
             unsigned Width);

private:
  z3::expr numeral(const llvm::APInt &Value);
  Atom &atomFor(const z3::expr &Term, const Bounds &Range);
  void addSymmetry(const z3::expr &Applied, bool OddInSecond);

  Logic &L;
  std::unordered_map<unsigned, Atom> Atoms;
};

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_PROOF_INTEGERS_H
