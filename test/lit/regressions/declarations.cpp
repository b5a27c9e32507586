// Objects that were once declared without the arguments that they need.
//
// RUN: %flatten %s %t | FileCheck %s

#include <array>

#define FLAT [[clang::annotate("symflat")]]

struct Point {
  Point(int a, int b) : x(a), y(b) {}
  int x, y;
};
struct Polygon {
  Point corners[2];
  std::array<Point, 2> more;
};

static Point turn(Point p) { return Point(p.y, -p.x); }

// CHECK-LABEL: int in_array(
// CHECK: Point ends[2] = {Point(
FLAT int in_array(Point p, bool last) {
  Point ends[2] = {p, turn(p)};
  return ends[last].x;
}

// CHECK-LABEL: int in_struct(
// CHECK: Polygon shape = {
FLAT int in_struct(Point p, bool last) {
  Polygon shape = {{p, turn(p)}, {turn(turn(p)), p}};
  return shape.corners[last].x + shape.more[last].y;
}

static void negate(int &n) { n = -n; }

// The variable of a condition is kept as written, as the code under it is.
// CHECK-LABEL: int in_condition(
// CHECK: int gap = a - b;
[[clang::annotate("symflat")]] int in_condition(int a, int b) {
  if (int gap = a - b) {
    volatile int seen = gap;
    a = seen;
  }
  negate(a);
  return a;
}
