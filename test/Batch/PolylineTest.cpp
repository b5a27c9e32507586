//===- PolylineTest.cpp - The example that clips a whole curve ------------===//

#include "Columns.h"

#include "polyline.h"

#include <cmath>

namespace polyline {

static bool operator==(const Vertex &A, const Vertex &B) {
  return A.x == B.x && A.y == B.y && A.colour == B.colour;
}

namespace {

constexpr Window Square = {-2, 2, 2, -2};

TEST(Polyline, LeavesAndComesBack) {
  const Polyline Curve = {{-4, 0, 1}, {0, 0, 2}, {0, 4, 3},
                          {1, 4, 4},  {1, 1, 5}, {1, -1, 6}};
  const std::vector<Polyline> Expected = {{{-2, 0, 1}, {0, 0, 2}, {0, 2, 3}},
                                          {{1, 2, 4}, {1, 1, 5}, {1, -1, 6}}};
  EXPECT_TRUE(clip_polyline(Square, Curve) == Expected);
  EXPECT_TRUE(clip_polyline(Square, {}).empty());
  EXPECT_TRUE(clip_polyline(Square, std::span(Curve).first(1)).empty());
}

// Most of its edges are easy, so this goes through the kernel's screen.
TEST(Polyline, ALongCurveHasTheScalarPieces) {
  Polyline Curve;
  for (unsigned I = 0; I != 20'003; ++I)
    Curve.push_back({3 * std::sin(I * 0.013), 3 * std::cos(I * 0.0171), I});
  std::vector<std::pair<Vertex, Vertex>> Expected;
  for (unsigned I = 0; I + 1 != Curve.size(); ++I)
    if (Piece P; clip_edge(Square, Curve[I], Curve[I + 1], P))
      Expected.push_back({{P.x1, P.y1, I}, {P.x2, P.y2, I + 1}});
  ASSERT_GT(Expected.size(), 1000U);

  symflat::examples::onEachTarget([&] {
    std::vector<std::pair<Vertex, Vertex>> Actual;
    for (const Polyline &Stretch : clip_polyline(Square, Curve))
      for (size_t I = 0; I + 1 != Stretch.size(); ++I)
        Actual.emplace_back(Stretch[I], Stretch[I + 1]);
    EXPECT_TRUE(Actual == Expected);
  });
}

} // namespace
} // namespace polyline
