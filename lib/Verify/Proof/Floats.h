//===- Floats.h - Floating point, in normal form for signs ------*- C++ -*-===//
//
// A floating-point value is a real number (infinity is one beyond all others),
// a flag for NaN, and a flag for the sign it has if it is zero. Rounded
// operations are uninterpreted functions of the real numbers, which are given
// their operands in one order and with the signs pulled out:
//
//   a + b = b + a         (-a) + (-b) = -(a + b)      a - b = a + (-b)
//   a * b = b * a         (-a) * b = -(a * b)
//   (-a) / b = -(a / b)   a / (-b) = -(a / b)
//
// As real numbers these hold without exception. The sign of a zero result is
// computed beside them, exactly, and a quotient depends on that of its divisor.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_VERIFY_PROOF_FLOATS_H
#define SYMFLAT_VERIFY_PROOF_FLOATS_H

#include "Proof/Integers.h"

namespace symflat::check {

struct Real {
  const llvm::fltSemantics *Type;
  /// The number is Core, or -Core if Negated. It means nothing for a NaN.
  z3::expr Core;
  bool Negated;
  z3::expr IsNaN;
  /// Means nothing unless the number is zero.
  z3::expr MinusZero;
  std::optional<llvm::APFloat> Known;
  /// A narrower type that holds the value exactly, if there is one.
  const llvm::fltSemantics *Origin = nullptr;
};

class Floats {
public:
  Floats(Logic &L, Integers &Ints) : L(L), Ints(Ints) {}

  Real constant(const llvm::APFloat &Value);
  /// Any function of \p Arguments; with none, an input.
  Real opaque(const llvm::Twine &Name, llvm::ArrayRef<z3::expr> Arguments,
              const llvm::fltSemantics &Type);
  /// Appends all that a function can tell about \p A.
  void spellOut(const Real &A, std::vector<z3::expr> &Arguments);
  z3::expr number(const Real &A) { return signedCore(A, A.Negated); }

  /// `If ? A : B`.
  Real choose(const z3::expr &If, const Real &A, const Real &B);
  Real negate(Real A);
  Real absolute(const Real &A);
  Real add(Real A, Real B);
  Real multiply(Real A, Real B);
  Real divide(const Real &A, const Real &B);

  Real convert(const Real &A, const llvm::fltSemantics &To);
  /// \p A has at most \p Width bits.
  Real fromInteger(Sum A, unsigned Width, const llvm::fltSemantics &To);
  Sum truncate(const Real &A);
  Sum toBits(const Real &A);
  Real fromBits(const Sum &A, const llvm::fltSemantics &To);

  z3::expr compare(llvm::CmpInst::Predicate Relation, const Real &A,
                   const Real &B);
  /// For a NaN, this means nothing.
  z3::expr signBit(const Real &A);
  z3::expr isInClass(const Real &A, llvm::FPClassTest Classes);
  /// Whether they are one number, or both NaN.
  z3::expr same(const Real &A, const Real &B, bool EvenInSignOfZero);

  /// The value that \p A has in \p Model, or one near it.
  llvm::APFloat evaluate(const Real &A, const z3::model &Model);

private:
  z3::expr signedCore(const Real &A, bool Negated);
  z3::expr isZero(const Real &A);
  z3::expr isMinusZero(const Real &A) { return L.both(isZero(A), A.MinusZero); }
  z3::expr less(const Real &A, const Real &B);
  Real operation(llvm::StringRef Name, llvm::ArrayRef<z3::expr> Arguments,
                 const Real &A, const Real &B, bool &IsNew);
  void addVariant(const z3::expr &Core, llvm::ArrayRef<z3::expr> Arguments,
                  bool Opposite);
  z3::expr rounded(const z3::expr &Exact, const llvm::fltSemantics &To);

  Logic &L;
  Integers &Ints;
};

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_PROOF_FLOATS_H
