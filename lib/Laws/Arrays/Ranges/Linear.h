//===- Linear.h - Sums of integer terms -------------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_ARRAYS_RANGES_LINEAR_H
#define SYMFLAT_LIB_LAWS_ARRAYS_RANGES_LINEAR_H

#include "symflat/IR/Context.h"

namespace symflat::laws {

/// Holds any value of a 64-bit type, and sums of a few.
__extension__ using Wide = __int128;

/// A constant plus multiples of some terms, over the mathematical integers.
struct Linear {
  using Term = std::pair<const ir::Expr *, int>;

  Wide Constant = 0;
  /// In the order in which they were added. No factor is 0.
  llvm::SmallVector<Term, 2> Terms;

  Linear(Wide Constant = 0) : Constant(Constant) {}
  static Linear of(const ir::Expr *Single) {
    Linear Result;
    Result.Terms.emplace_back(Single, 1);
    return Result;
  }

  bool isConstant() const { return Terms.empty(); }
  int factorOf(const ir::Expr *Single) const;
  Linear operator+(const Linear &Other) const;
  Linear operator*(int Factor) const;
  Linear operator-() const { return *this * -1; }
  Linear operator-(const Linear &Other) const { return *this + -Other; }
  bool operator==(const Linear &Other) const {
    const Linear Difference = *this - Other;
    return Difference.isConstant() && Difference.Constant == 0;
  }
};

/// The least and the greatest value of the integer type \p Ty.
Wide minimumOf(const ir::Type &Ty);
Wide maximumOf(const ir::Type &Ty);
/// Whether \p Ty is an integer type whose values Wide can hold.
bool isCountable(const ir::Type &Ty);
/// The value of \p E, if it is a constant of such a type.
std::optional<Wide> constantIn(const ir::Expr *E);

/// \p E taken apart at its signs, sums and differences.
Linear asSum(const ir::Expr *E);
/// \p Sum as an expression of the type \p Ty: first what is added, as in
/// "n - 1 - x". It computes the same, unless a partial sum overflows.
const ir::Expr *writeSum(ir::Context &Ctx, const Linear &Sum,
                         const ir::Type &Ty);
/// \p E with the implicit conversion to \p Ty, if it needs one.
const ir::Expr *convertedTo(ir::Context &Ctx, const ir::Expr *E,
                            const ir::Type &Ty);
/// The type in which C would add values of the integer types \p A and \p B.
const ir::Type &commonType(const ir::Context &Ctx, const ir::Type &A,
                           const ir::Type &B);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_ARRAYS_RANGES_LINEAR_H
