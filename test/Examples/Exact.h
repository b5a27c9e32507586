//===- Exact.h - Clipping in exact rational arithmetic --------------------===//

#ifndef SYMFLAT_TEST_EXAMPLES_EXACT_H
#define SYMFLAT_TEST_EXAMPLES_EXACT_H

#include "Cases.h"

#include <gmpxx.h>
#include <gtest/gtest.h>
#include <optional>

namespace symflat::examples {

/// A range of the parameter t of the segment P + t (Q - P).
struct Range {
  mpq_class From = 0, To = 1;

  bool empty() const { return From > To; }
  /// Keeps the t at which a linear function is not positive, given its values
  /// at P and Q.
  void keepNonPositive(const mpq_class &AtP, const mpq_class &AtQ);
  /// Keeps the t at which the coordinate that runs from P to Q is in range.
  void keepBetween(const mpq_class &Low, const mpq_class &High,
                   const mpq_class &P, const mpq_class &Q);
};

/// The value at \p T of the coordinate that runs from \p P to \p Q.
mpq_class interpolate(const mpq_class &P, const mpq_class &Q,
                      const mpq_class &T);

using ExactSegment = std::array<mpq_class, 4>;

/// The visible part of a finite segment, if it has one.
std::optional<ExactSegment> clipExactly(const Case &C);

/// Whether \p R has the exact verdict, and ends within \p Tolerance of the
/// exact ones.
testing::AssertionResult matchesExact(const Case &C, const Result &R,
                                      double Tolerance);

/// Whether \p R is right but for moving each edge of the window, and each end
/// returned, by \p Relative times the window's largest coordinate on that axis.
/// Where the segment grazes the window, no more can be asked of floating point.
testing::AssertionResult nearlyExact(const Case &C, const Result &R,
                                     double Relative);

} // namespace symflat::examples

#endif
