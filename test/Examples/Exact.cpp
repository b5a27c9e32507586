//===- Exact.cpp - Clipping in exact rational arithmetic ------------------===//

#include "Exact.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace symflat::examples {

void Range::keepNonPositive(const mpq_class &AtP, const mpq_class &AtQ) {
  if (AtP > 0 && AtQ > 0)
    To = -1;
  else if (AtP > 0)
    From = std::max<mpq_class>(From, AtP / (AtP - AtQ));
  else if (AtQ > 0)
    To = std::min<mpq_class>(To, AtP / (AtP - AtQ));
}

void Range::keepBetween(const mpq_class &Low, const mpq_class &High,
                        const mpq_class &P, const mpq_class &Q) {
  keepNonPositive(Low - P, Low - Q);
  keepNonPositive(P - High, Q - High);
}

mpq_class interpolate(const mpq_class &P, const mpq_class &Q,
                      const mpq_class &T) {
  return P + T * (Q - P);
}

/// The part of \p Part that lies in \p Win, once that has grown by the margins.
static Range partWithin(const Segment &S, const Window &Win, double XMargin = 0,
                        double YMargin = 0, Range Part = {}) {
  Part.keepBetween(mpq_class(Win.Left) - XMargin,
                   mpq_class(Win.Right) + XMargin, S[0], S[2]);
  Part.keepBetween(mpq_class(Win.Bottom) - YMargin,
                   mpq_class(Win.Top) + YMargin, S[1], S[3]);
  return Part;
}

std::optional<ExactSegment> clipExactly(const Case &C) {
  Range Part = partWithin(C.Ends, C.Win);
  if (Part.empty())
    return std::nullopt;
  auto [X1, Y1, X2, Y2] = C.Ends;
  return ExactSegment{
      interpolate(X1, X2, Part.From), interpolate(Y1, Y2, Part.From),
      interpolate(X1, X2, Part.To), interpolate(Y1, Y2, Part.To)};
}

static testing::AssertionResult verdict(bool Right, const Case &C,
                                        const Result &R) {
  if (Right)
    return testing::AssertionSuccess();
  Result Expected = {false, C.Ends};
  if (std::optional<ExactSegment> Exact = clipExactly(C)) {
    Expected.Visible = true;
    std::ranges::transform(*Exact, Expected.Ends.begin(), &mpq_class::get_d);
  }
  return testing::AssertionFailure()
         << C << "\n  gives " << R << "\n  exact " << Expected;
}

testing::AssertionResult matchesExact(const Case &C, const Result &R,
                                      double Tolerance) {
  std::optional<ExactSegment> Exact = clipExactly(C);
  if (!Exact || !R.Visible)
    return verdict(!Exact && !R.Visible, C, R);
  auto Close = [&](const mpq_class &Expected, double Actual) {
    return std::abs(Expected.get_d() - Actual) <= Tolerance;
  };
  return verdict(std::ranges::equal(*Exact, R.Ends, Close), C, R);
}

static double margin(double Low, double High, double Relative) {
  return std::max({std::abs(Low) * Relative, std::abs(High) * Relative,
                   std::numeric_limits<double>::denorm_min()});
}

testing::AssertionResult nearlyExact(const Case &C, const Result &R,
                                     double Relative) {
  double XMargin = margin(C.Win.Left, C.Win.Right, Relative);
  double YMargin = margin(C.Win.Bottom, C.Win.Top, Relative);
  Range Least = partWithin(C.Ends, C.Win, -XMargin, -YMargin);
  if (!R.Visible)
    return verdict(Least.empty(), C, R);

  Range Most = partWithin(C.Ends, C.Win, XMargin, YMargin);
  auto IsNear = [&](double X, double Y, const Range &Allowed) {
    return std::isfinite(X) && std::isfinite(Y) &&
           !partWithin(C.Ends, {X, Y, X, Y}, XMargin, YMargin, Allowed).empty();
  };
  Range Starts = Most, Stops = Most;
  if (!Least.empty()) {
    Starts.To = Least.From;
    Stops.From = Least.To;
  }
  return verdict(IsNear(R.Ends[0], R.Ends[1], Starts) &&
                     IsNear(R.Ends[2], R.Ends[3], Stops),
                 C, R);
}

} // namespace symflat::examples
