//===- ClippersTest.cpp - The clippers in floating point ------------------===//
//
// RationalTest.cpp shows that the logic is right. This shows what rounding does
// to it, and holds the figures of examples/clippers/README.md.
//
//===----------------------------------------------------------------------===//

#include "Exact.h"
#include "Forms.h"
#include "trivial.h"

#include <set>
#include <unistd.h>

namespace symflat::examples {
namespace {

struct Algorithm {
  const char *Name;
  Runner Clip;
  /// How many of gridCases() and of contactCases() it gets wrong.
  int GridFailures, ContactFailures;
  /// The kinds of hardCases() that it gets wrong.
  std::set<std::string> HardFailures;
};

void PrintTo(const Algorithm &A, std::ostream *OS) { *OS << A.Name; }

class FloatingPoint : public testing::TestWithParam<Algorithm> {};

TEST_P(FloatingPoint, RandomCases) {
  for (const Case &C : randomCases(20'000))
    ASSERT_TRUE(matchesExact(C, GetParam().Clip(C), 1e-8));
}

bool lineMeetsACorner(const Case &C) {
  auto [X1, Y1, X2, Y2] = C.Ends;
  for (double X : {C.Win.Left, C.Win.Right})
    for (double Y : {C.Win.Bottom, C.Win.Top})
      if ((X - X1) * (Y2 - Y1) == (Y - Y1) * (X2 - X1))
        return true;
  return false;
}

TEST_P(FloatingPoint, GridsGoWrongOnlyAtCorners) {
  int Failures = 0;
  for (const Case &C : gridCases()) {
    testing::AssertionResult Right = matchesExact(C, GetParam().Clip(C), 1e-12);
    ASSERT_TRUE(Right || lineMeetsACorner(C)) << Right.message();
    Failures += !Right;
  }
  EXPECT_EQ(Failures, GetParam().GridFailures);
}

TEST_P(FloatingPoint, Contacts) {
  int Failures = 0;
  for (const Case &C : contactCases())
    Failures += !nearlyExact(C, GetParam().Clip(C), 1e-9);
  EXPECT_EQ(Failures, GetParam().ContactFailures);
}

TEST_P(FloatingPoint, OrthoLengthTables) {
  std::vector<Row> Rows = orthoTables();
  ASSERT_EQ(Rows.size(), 20u);
  for (const Row &R : Rows) {
    Case C = {OrthoWindow, R.segment()};
    Result Actual = GetParam().Clip(C);
    ASSERT_EQ(Actual.Visible, R.number("visible") != 0) << C;
    for (int I = 0; Actual.Visible && I < 4; ++I)
      EXPECT_NEAR(Actual.Ends[I], R.segment("exact_")[I], 1e-12) << C;
  }
}

TEST_P(FloatingPoint, HardSegments) {
  std::set<std::string> Failures;
  for (const auto &[Kind, C] : hardCases())
    if (!matchesExact(C, GetParam().Clip(C), 1e-9))
      Failures.insert(Kind);
  EXPECT_EQ(Failures, GetParam().HardFailures);
}

// The answers mean little here, but each call must come back.
TEST_P(FloatingPoint, EndsOnSpecialValues) {
  std::set<bool> Verdicts;
  alarm(60);
  for (const Case &C : specialCases())
    Verdicts.insert(GetParam().Clip(C).Visible);
  alarm(0);
  EXPECT_EQ(Verdicts, (std::set{false, true}));
}

const std::set<std::string> Overflow = {"product overflow"};

INSTANTIATE_TEST_SUITE_P(
    Examples, FloatingPoint,
    testing::Values(
        Algorithm{"NLN", runner<clip>, 0, 0, Overflow},
        Algorithm{"NLNInC", runner<clip_line>, 0, 0, Overflow},
        Algorithm{"NLNOverPoints", runner<geometry::clip_segment>, 0, 0,
                  Overflow},
        Algorithm{"CohenSutherland", runner<clip_cohen_sutherland>, 14, 0,
                  Overflow},
        Algorithm{"CyrusBeck", runner<clip_cyrus_beck>, 0, 0, Overflow},
        Algorithm{"LiangBarsky", runner<clip_liang_barsky>, 0, 0, Overflow},
        Algorithm{"Adaptive", runner<clip_adaptive>, 34, 50, {}},
        Algorithm{"Shear",
                  runner<clip_shear>,
                  41,
                  2686,
                  {"endless loop at a corner", "product overflow"}},
        Algorithm{"Ortho", runner<clip_ortho>, 0, 48, Overflow},
        Algorithm{"Guarded", runner<clip_guarded>, 0, 0, {}}),
    testing::PrintToStringParamName());

// The scanned paper's p2bottom starts this segment at (-2, -6).
TEST(NLN, CorrectsTheDivisorsOfP2Bottom) {
  Result Actual = run(clip, {{-2, 2, 3, -1}, {-7, -1, 0, 3}});
  ASSERT_TRUE(Actual.Visible);
  EXPECT_EQ(Actual.Ends[0], -2);
  EXPECT_DOUBLE_EQ(Actual.Ends[1], 13.0 / 7);
}

TEST(FarEnds, CostAllAccuracyUnlessGuarded) {
  const Case C = {{1, 3, 5, 1}, {-1e20, -1e20, 10, 10}};
  EXPECT_EQ(run(clip, C).Ends, (Segment{0, 1, 0, 3}));
  EXPECT_EQ(run(clip_liang_barsky, C).Ends, (Segment{0, 0, 10, 10}));
  EXPECT_TRUE(matchesExact(C, run(clip_guarded, C), 1e-12));
}

// Ends are uniform in a square Ratio times as wide as the window. The trivial
// tests settle the share M1; of the rest, the S-window rejects the share M2.
TEST(AdaptiveRejection, ReproducesTable1) {
  struct Column {
    double Ratio, M1, M2;
  };
  constexpr int Samples = 1'000'000;
  Random Source;
  for (Column Paper : {Column{5, 53.9, 11.1},
                       {10, 64.6, 23.2},
                       {100, 74.0, 46.2},
                       {1000, 74.9, 49.6},
                       {1e9, 75, 50}}) {
    int Settled = 0, Rejected = 0;
    for (int I = 0; I < Samples; ++I) {
      auto Draw = [&] { return Source.real(-Paper.Ratio, Paper.Ratio); };
      double X1 = Draw(), Y1 = Draw(), X2 = Draw(), Y2 = Draw();
      if (beyond_same_edge<double>(-1, 1, 1, -1, X1, Y1, X2, Y2) ||
          (in_window<double>(-1, 1, 1, -1, X1, Y1) &&
           in_window<double>(-1, 1, 1, -1, X2, Y2)))
        ++Settled;
      else if (beyond_same_diagonal<double>(-1, 1, 1, -1, X1, Y1, X2, Y2))
        ++Rejected;
    }
    EXPECT_NEAR(100.0 * Settled / Samples, Paper.M1, 0.2) << Paper.Ratio;
    EXPECT_NEAR(100.0 * Rejected / (Samples - Settled), Paper.M2, 0.35)
        << Paper.Ratio;
  }
}

} // namespace
} // namespace symflat::examples
