//===- SolidsTest.cpp - Convex polygons, polyhedra and boxes --------------===//

#include "Exact.h"
#include "Forms.h"
#include "cyrus_beck.h"

#include <algorithm>

namespace symflat::examples {
namespace {

/// Clips segments between lattice points, for which no verdict depends on
/// rounding. \p Sides gives, for a point, values that are all at most zero just
/// where the point is in the region.
template <size_t N, typename ClipFunction, typename SidesFunction>
void expectClipsTo(ClipFunction Clip, SidesFunction Sides) {
  Random Source;
  for (int I = 0; I < 20'000; ++I) {
    Vec<N> P, Q;
    for (size_t Axis = 0; Axis < N; ++Axis) {
      P[Axis] = Source.integer(-5, 5);
      Q[Axis] = Source.integer(-5, 5);
    }
    Range Part;
    std::vector<double> AtP = Sides(P), AtQ = Sides(Q);
    for (size_t Side = 0; Side < AtP.size(); ++Side)
      Part.keepNonPositive(AtP[Side], AtQ[Side]);

    Vec<N> From = P, To = Q;
    auto Input = [&] { return testing::PrintToString(std::pair(P, Q)); };
    ASSERT_EQ(Clip(From, To), !Part.empty()) << Input();
    for (size_t Axis = 0; !Part.empty() && Axis < N; ++Axis) {
      ASSERT_NEAR(From[Axis], interpolate(P[Axis], Q[Axis], Part.From).get_d(),
                  1e-12)
          << Input();
      ASSERT_NEAR(To[Axis], interpolate(P[Axis], Q[Axis], Part.To).get_d(),
                  1e-12)
          << Input();
    }
  }
}

TEST(CyrusBeck, PentagonInEitherDirection) {
  std::vector<Vec<2>> Vertices = {{-2, -2}, {2, -2}, {4, 0}, {0, 4}, {-2, 0}};
  for (int Direction = 0; Direction < 2; ++Direction) {
    std::vector<HalfSpace<2>> Edges = polygon_edges(Vertices);
    expectClipsTo<2>(
        [&](Vec<2> &P, Vec<2> &Q) { return clip_convex(Edges, P, Q); },
        [](const Vec<2> &Point) -> std::vector<double> {
          auto [X, Y] = Point;
          return {-2 - Y, X - Y - 4, X + Y - 4, Y - 2 * X - 4, -2 - X};
        });
    std::ranges::reverse(Vertices);
  }
}

TEST(CyrusBeck, Tetrahedron) {
  const Vec<3> O = {-2, -2, -2}, A = {6, -2, -2}, B = {-2, 6, -2},
               C = {-2, -2, 2};
  const HalfSpace<3> Faces[] = {
      polyhedron_face(O, B, A), polyhedron_face(O, A, C),
      polyhedron_face(O, C, B), polyhedron_face(A, B, C)};
  expectClipsTo<3>(
      [&](Vec<3> &P, Vec<3> &Q) { return clip_convex(Faces, P, Q); },
      [](const Vec<3> &Point) -> std::vector<double> {
        auto [X, Y, Z] = Point;
        return {-2 - X, -2 - Y, -2 - Z, X + Y + 2 * Z};
      });
}

TEST(LiangBarsky, Box) {
  const double Low[] = {-2, -1, 0}, High[] = {3, 2, 4};
  expectClipsTo<3>(
      [&](Vec<3> &P, Vec<3> &Q) {
        return clip_liang_barsky_3d(Low, High, P.data(), Q.data());
      },
      [](const Vec<3> &Point) -> std::vector<double> {
        auto [X, Y, Z] = Point;
        return {-2 - X, X - 3, -1 - Y, Y - 2, -Z, Z - 4};
      });
}

TEST(RayBox, FindsTheFirstPointInTheBox) {
  // Any hit has t <= 8, so the ray is as good as a segment of this length.
  constexpr int Length = 16;
  Random Source;
  for (int I = 0; I < 50'000; ++I) {
    auto [R, Box] = drawRayAndBox([&] { return Source.integer(-4, 4); });
    Range Part;
    for (int Axis = 0; Axis < 3; ++Axis)
      Part.keepBetween(Box.low[Axis], Box.high[Axis], R.origin[Axis],
                       R.origin[Axis] + Length * R.direction[Axis]);
    Hit Actual;
    ASSERT_EQ(hit_box(R, Box, Actual), !Part.empty()) << "draw " << I;
    if (Part.empty())
      continue;
    double T = Length * Part.From.get_d();
    ASSERT_NEAR(Actual.t, T, 1e-12) << "draw " << I;
    for (int Axis = 0; Axis < 3; ++Axis)
      ASSERT_NEAR(Actual.point[Axis], R.origin[Axis] + T * R.direction[Axis],
                  1e-12)
          << "draw " << I;
  }
}

} // namespace
} // namespace symflat::examples
