#ifndef BENCHMARK_SLAB_H
#define BENCHMARK_SLAB_H

// A clipper without branches: it intersects the ranges of t in which the line
// is between each pair of edges. It recomputes ends that were inside, so they
// can move by rounding, and on a segment along an edge it computes 0 times
// infinity.
template <typename T>
bool slab(T xleft, T ytop, T xright, T ybottom, T &x1, T &y1, T &x2, T &y2) {
  const auto min = [](T a, T b) { return a < b ? a : b; };
  const auto max = [](T a, T b) { return a > b ? a : b; };
  const T x = x1, y = y1, dx = x2 - x, dy = y2 - y;
  const T xscale = 1 / dx, yscale = 1 / dy;
  const T left = (xleft - x) * xscale, right = (xright - x) * xscale;
  const T bottom = (ybottom - y) * yscale, top = (ytop - y) * yscale;
  // Given a constant in place of these, g++ makes a branch of min or max.
  // NOLINTNEXTLINE(misc-redundant-expression)
  const T zero = dx - dx, one = zero + 1;
  const T t0 = max(max(min(left, right), zero), min(bottom, top));
  const T t1 = min(min(max(left, right), one), max(bottom, top));
  x1 = x + t0 * dx;
  y1 = y + t0 * dy;
  x2 = x + t1 * dx;
  y2 = y + t1 * dy;
  return t0 <= t1;
}

#endif
