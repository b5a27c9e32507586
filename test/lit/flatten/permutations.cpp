// Transformations that the standard library's algorithms make.
//
// RUN: %flatten %s %t --require-flat -- -std=c++20 | FileCheck %s

#include <algorithm>
#include <array>
#include <iterator>
#include <utility>

#define ENTRY [[clang::annotate("symflat")]]

using Vector = std::array<double, 3>;
using Pair = std::pair<float, float>;
struct Point {
  int x, y;
};

static void cycle(Vector &v) { std::rotate(v.begin(), v.begin() + 1, v.end()); }

// CHECK-LABEL: ENTRY void raise_all(
// CHECK-NOT:    rotate(
// CHECK:        if (p[0] < low[0])
// CHECK-NEXT:     p[1] += low[0] - p[0];
// CHECK:        if (p[1] < low[1])
// CHECK:          p[2] += low[1] - p[1];
// CHECK:        if (p[2] < low[2])
// CHECK:          p[0] += low[2] - p[2];
// CHECK-NEXT: }
ENTRY void raise_all(Vector &p, Vector low) {
  for (int axis = 0; axis < 3; ++axis) {
    if (p[0] < low[0])
      p[1] += low[0] - p[0];
    cycle(p);
    cycle(low);
  }
}

// CHECK-LABEL: ENTRY void arrays(
// CHECK-NEXT:   q.front() += p.back();
// CHECK-NEXT: }
ENTRY void arrays(Vector &p, Vector &q) {
  std::swap(p, q);
  p.front() += q.back();
  p.swap(q);
}

// CHECK-LABEL: ENTRY void pairs(
// CHECK-NEXT:   q.first -= p.second;
// CHECK-NEXT: }
ENTRY void pairs(Pair &p, Pair &q) {
  std::swap(p, q);
  p.first -= q.second;
  std::ranges::swap(q, p);
}

// CHECK-LABEL: ENTRY void corners(
// CHECK-NEXT:   corner[2].x = corner[1].y;
// CHECK-NEXT: }
ENTRY void corners(Point *corner) {
  std::reverse(corner, corner + 3);
  corner[0].x = corner[1].y;
  std::iter_swap(&corner[0], std::next(corner, 2));
}

// CHECK-LABEL: ENTRY void rows(
// CHECK-NEXT:   m[1][0] *= m[0][1];
// CHECK-NEXT: }
ENTRY void rows(double (&m)[2][2]) {
  std::swap_ranges(std::begin(m[0]), std::end(m[0]), m[1]);
  m[0][0] *= m[1][1];
  std::reverse(m, m + 2);
}

// CHECK-LABEL: ENTRY void ranges(
// CHECK-NEXT:   v[0] -= v.at(2);
// CHECK-NEXT: }
ENTRY void ranges(Vector &v) {
  std::ranges::rotate(v, std::prev(v.end()));
  std::ranges::reverse(v);
  v.at(1) -= v.at(2);
  std::swap(v[0], v[1]);
}

// These stay calls: the length is unknown or large, the range leaves its row,
// the result is used, or the type has its own way to swap or assign.
struct Tagged {
  int value, swaps;
  friend void swap(Tagged &a, Tagged &b) {
    std::swap(a.value, b.value);
    ++a.swaps;
  }
};
struct Counted {
  int value, writes;
  Counted() = default;
  Counted(const Counted &) = default;
  Counted &operator=(const Counted &other) {
    value = other.value;
    ++writes;
    return *this;
  }
};

static int same(int n) { return n; }

// CHECK-LABEL: ENTRY double kept(
// CHECK:        std::reverse(v, v + (n & 3));
// CHECK-NEXT:   std::reverse(v, v + 20);
// CHECK-NEXT:   std::reverse(
// CHECK-NEXT:   std::reverse(
// CHECK-NEXT:   a = b;
// CHECK-NEXT:   return *std::rotate(v, v + 1, v + 3);
ENTRY double kept(double *v, int n, double (&m)[2][2], Tagged (&t)[2],
                  std::pair<Counted, int> &a, std::pair<Counted, int> &b) {
  n = same(n);
  std::reverse(v, v + (n & 3));
  std::reverse(v, v + 20);
  std::reverse(&m[0][0], &m[0][0] + 4);
  std::reverse(t, t + 2);
  a = b;
  return *std::rotate(v, v + 1, v + 3);
}
