// Transformations that pass through a std::tuple.
//
// RUN: %flatten %s %t --require-flat | FileCheck %s

#include <tuple>
#include <utility>

#define ENTRY [[clang::annotate("symflat")]]

struct Point {
  double x, y;
};
using Triple = std::tuple<double, double, double>;

static std::tuple<double, double> turn(double x, double y) { return {y, -x}; }
static auto turn_back(std::tuple<double, double> p) {
  return std::make_tuple(-std::get<1>(p), std::get<0>(p));
}

// CHECK-LABEL: ENTRY void lift(
// CHECK-NOT:    tuple
// CHECK:        if (y < low) {
// CHECK-NOT:    tuple
// CHECK:      {{^}}}
ENTRY void lift(double low, double &x, double &y) {
  auto [u, v] = turn(x, y);
  if (u < low) {
    v += low - u;
    u = low;
  }
  std::tie(x, y) = turn_back({u, v});
}

static Triple cycled(const Triple &t) {
  const auto &[a, b, c] = t;
  return Triple(b, c, a);
}

// CHECK-LABEL: ENTRY void scale(
// CHECK-NEXT:   std::get<1>(t) *= std::get<0>(t);
// CHECK-NEXT: }
ENTRY void scale(Triple &t) {
  t = cycled(t);
  std::get<0>(t) *= std::get<2>(t);
  t = cycled(cycled(t));
}

static Point mirrored(Point p) { return {-p.x, p.y}; }
static std::tuple<bool, Point> cut(Point p, double left) {
  if (p.x < left)
    return {true, {left, p.y}};
  return {false, p};
}

// CHECK-LABEL: ENTRY std::tuple<bool, Point> cut_right(
// CHECK:        if (p.x > right)
// CHECK-NOT:    -
// CHECK:      {{^}}}
ENTRY std::tuple<bool, Point> cut_right(Point p, double right) {
  bool moved;
  std::tie(moved, p) = cut(mirrored(p), -right);
  return {moved, mirrored(p)};
}

// Elements are converted, start at zero, and are read after all arguments.
// CHECK-LABEL: ENTRY double details(
// CHECK-NOT:    tuple
// CHECK:        std::tuple<float, long> empty;
// CHECK-NOT:    tuple
// CHECK:      {{^}}}
ENTRY double details(double a, int n) {
  std::tuple<float, long> narrow(turn(n, a)), empty;
  std::tuple<double, double> wide = narrow;
  std::tuple<double, double> late{a, a += 1};
  std::swap(wide, late);
  std::tie(std::get<1>(wide), std::get<0>(wide)) = wide;
  return std::get<0>(wide) - std::get<1>(wide) * std::get<0>(late) +
         std::get<0>(empty) * std::get<1>(late);
}
