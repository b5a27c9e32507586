// Cyrus-Beck (1978): clipping to any convex region, in any dimension.

#ifndef CLIPPERS_CYRUS_BECK_H
#define CLIPPERS_CYRUS_BECK_H

#include <array>
#include <cstddef>
#include <vector>

template <std::size_t N> using Vec = std::array<double, N>;

// The closed half-space behind a plane (in 2D, a line).
template <std::size_t N> struct HalfSpace {
  Vec<N> point;  // Any point of the plane.
  Vec<N> normal; // Points outwards; its length does not matter.
};

// The edges of a convex polygon with nonzero area, given in either direction.
std::vector<HalfSpace<2>> polygon_edges(const std::vector<Vec<2>> &vertices);

// The face of a polyhedron on which a, b, c run anticlockwise, seen from
// outside.
HalfSpace<3> polyhedron_face(const Vec<3> &a, const Vec<3> &b, const Vec<3> &c);

// Clips the segment from p to q, in place, to the intersection of a range of
// HalfSpace<N>. Returns whether any of it is visible.
template <typename HalfSpaces, std::size_t N>
bool clip_convex(const HalfSpaces &region, Vec<N> &p, Vec<N> &q) {
  Vec<N> step;
  for (std::size_t i = 0; i < N; ++i)
    step[i] = q[i] - p[i];

  double t0 = 0, t1 = 1;
  for (const HalfSpace<N> &side : region) {
    double num = 0, den = 0;
    for (std::size_t i = 0; i < N; ++i) {
      num += side.normal[i] * (p[i] - side.point[i]);
      den -= side.normal[i] * step[i];
    }
    if (den == 0) {
      if (num > 0)
        return false; // Parallel to this side, and outside it.
      continue;
    }
    const double t = num / den;
    if (den > 0 && t > t0)
      t0 = t;
    else if (den < 0 && t < t1)
      t1 = t;
  }
  if (t0 > t1)
    return false;

  for (std::size_t i = 0; i < N; ++i) {
    if (t1 < 1)
      q[i] = p[i] + t1 * step[i];
    if (t0 > 0)
      p[i] += t0 * step[i];
  }
  return true;
}

#endif
