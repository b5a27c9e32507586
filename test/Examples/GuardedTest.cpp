//===- GuardedTest.cpp - The promises of clip_guarded ---------------------===//

#include "Exact.h"
#include "Forms.h"
#include "trivial.h"

#include <algorithm>
#include <cmath>

namespace symflat::examples {
namespace {

bool isValid(const Case &C) {
  auto IsFinite = [](double Value) { return std::isfinite(Value); };
  auto [Left, Top, Right, Bottom] = C.Win;
  return std::ranges::all_of(C.Ends, IsFinite) &&
         std::ranges::all_of(std::array{Left, Top, Right, Bottom}, IsFinite) &&
         Left <= Right && Bottom <= Top;
}

void checkPromises(const Case &C) {
  Result Actual = run(clip_guarded, C);
  if (isValid(C))
    ASSERT_TRUE(nearlyExact(C, Actual, 1e-11));
  else
    ASSERT_FALSE(Actual.Visible) << C;

  for (int X : {0, 2}) {
    auto IsInside = [&](const Segment &S) {
      return in_window(C.Win.Left, C.Win.Top, C.Win.Right, C.Win.Bottom, S[X],
                       S[X + 1]);
    };
    bool Moved = !sameValue(Actual.Ends[X], C.Ends[X], true) ||
                 !sameValue(Actual.Ends[X + 1], C.Ends[X + 1], true);
    ASSERT_EQ(Moved, Actual.Visible && !IsInside(C.Ends)) << C;
    ASSERT_TRUE(Actual.Visible ? IsInside(Actual.Ends)
                               : !isValid(C) || !IsInside(C.Ends))
        << C;
  }
}

void expectPromisesKept(const std::vector<Case> &Cases) {
  for (const Case &C : Cases)
    ASSERT_NO_FATAL_FAILURE(checkPromises(C));
}

/// A number of either sign, with any binary exponent in the range.
double anyMagnitude(Random &Source, int Least, int Most) {
  double Fraction = Source.real(-1, 1);
  return std::ldexp(Fraction, Source.integer(Least, Most));
}

TEST(Guarded, Contacts) { expectPromisesKept(contactCases()); }
TEST(Guarded, SpecialValues) { expectPromisesKept(specialCases()); }

TEST(Guarded, DegenerateWindows) {
  for (const Case &C : degenerateCases())
    ASSERT_TRUE(matchesExact(C, run(clip_guarded, C), 1e-12));
}

TEST(Guarded, AxesOfAnyScale) {
  Random Source;
  std::vector<Case> Cases = randomCases(5000);
  for (Case &C : Cases) {
    int X = Source.integer(-1074, 1016), Y = Source.integer(-1074, 1016);
    for (double *Value : {&C.Win.Left, &C.Win.Right, &C.Ends[0], &C.Ends[2]})
      *Value = std::ldexp(*Value, X);
    for (double *Value : {&C.Win.Top, &C.Win.Bottom, &C.Ends[1], &C.Ends[3]})
      *Value = std::ldexp(*Value, Y);
  }
  expectPromisesKept(Cases);
}

TEST(Guarded, OneFarEnd) {
  Random Source;
  std::vector<Case> Cases = randomCases(5000);
  for (Case &C : Cases) {
    int End = 2 * Source.integer(0, 1), Exponent = Source.integer(0, 1020);
    C.Ends[End] = anyMagnitude(Source, Exponent, Exponent + 3);
    C.Ends[End + 1] = anyMagnitude(Source, Exponent, Exponent + 3);
  }
  expectPromisesKept(Cases);
}

// The ends are opposite each other but for a nudge that may round away, so the
// line stays close to the origin however long it is.
TEST(Guarded, TwoFarEnds) {
  Random Source;
  std::vector<Case> Cases = randomCases(10'000);
  for (Case &C : Cases) {
    int Exponent = Source.integer(0, Source.integer(0, 1) ? 60 : 1000);
    double X = anyMagnitude(Source, Exponent, Exponent + 3);
    double Y = anyMagnitude(Source, Exponent, Exponent + 3);
    double Ratio = std::ldexp(1, Source.integer(-20, 20));
    C.Ends = {X + C.Ends[0], Y + C.Ends[1], -Ratio * X, -Ratio * Y};
  }
  expectPromisesKept(Cases);
}

TEST(Guarded, KeepsALongLineAlongAnEdge) {
  Result Actual =
      run(clip_guarded, {{0.1, 0.7, 0.9, 0.3}, {-1.7e308, 0.7, 1.1e308, 0.7}});
  ASSERT_TRUE(Actual.Visible);
  EXPECT_EQ(Actual.Ends, (Segment{0.1, 0.7, 0.9, 0.7}));
}

} // namespace
} // namespace symflat::examples
