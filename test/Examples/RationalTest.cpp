//===- RationalTest.cpp - The clippers' logic, without rounding -----------===//
//
// The clippers' own text is compiled here with rationals in place of doubles.
// Every answer must then be exactly right, and a division by zero is fatal.
//
//===----------------------------------------------------------------------===//

#include "Exact.h"

// What the clippers include must be read before `double` is redefined.
#include <array>
#include <cstddef>
#include <vector>

namespace rational {
#ifdef __clang__
#pragma clang diagnostic ignored "-Wkeyword-macro"
#endif
#define double mpq_class
#include "clippers/adaptive.cpp"
#include "clippers/cohen_sutherland.cpp"
#include "clippers/cyrus_beck.cpp"
#include "clippers/liang_barsky.cpp"
#include "clippers/ortho.cpp"
#include "clippers/shear.cpp"
#include "nln/nln.cpp"
#undef double
} // namespace rational

namespace symflat::examples {
namespace {

void expectAllExact(const std::vector<Case> &Cases) {
  const std::pair<const char *, rational::Clipper *> Clippers[] = {
      {"Nicholl-Lee-Nicholl", rational::clip},
      {"Cohen-Sutherland", rational::clip_cohen_sutherland},
      {"Cyrus-Beck", rational::clip_cyrus_beck},
      {"Liang-Barsky", rational::clip_liang_barsky},
      {"adaptive rejection", rational::clip_adaptive},
      {"shear", rational::clip_shear},
      {"ortho-length", rational::clip_ortho}};
  for (const Case &C : Cases) {
    std::optional<ExactSegment> Expected = clipExactly(C);
    for (auto [Name, Clip] : Clippers) {
      ExactSegment S = {C.Ends[0], C.Ends[1], C.Ends[2], C.Ends[3]};
      bool Visible = Clip(C.Win.Left, C.Win.Top, C.Win.Right, C.Win.Bottom,
                          S[0], S[1], S[2], S[3]);
      ASSERT_EQ(Visible ? std::optional(S) : std::nullopt, Expected)
          << Name << ", " << C;
    }
  }
}

TEST(Rational, Grids) { expectAllExact(gridCases()); }
TEST(Rational, DegenerateWindows) { expectAllExact(degenerateCases()); }
TEST(Rational, Contacts) { expectAllExact(contactCases()); }
TEST(Rational, RandomCases) { expectAllExact(randomCases(10'000)); }

TEST(Rational, HardSegments) {
  for (const auto &[Kind, C] : hardCases())
    expectAllExact({C});
}

} // namespace
} // namespace symflat::examples
