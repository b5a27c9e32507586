// Loops over a vector, and outside calls that take the library's types.
//
// RUN: %flatten %s %t --entry=shift --require-flat | FileCheck %s

#include <cstdio>
#include <vector>

struct Point { int x, y; };
static void turn(Point &p) { p = {p.y, -p.x}; }
static void unturn(Point &p) { p = {-p.y, p.x}; }

void shift(const std::vector<Point> &points, bool upright, std::vector<Point> &kept) {
  for (Point p : points) {
    if (upright)
      turn(p);
    if (p.x < 0)
      continue;
    p.x += 3;
    if (upright)
      unturn(p);
    std::printf("%d %d\n", p.x, p.y);
    kept.push_back(p);
  }
}

int main() {
  std::vector<Point> kept;
  for (bool upright : {false, true})
    shift({{1, 2}, {-1, 2}, {1, -2}}, upright, kept);
  for (Point p : kept)
    std::printf("%d %d\n", p.x, p.y);
}

// CHECK:      for (std::size_t i = 0; i < points.size(); ++i) {
// CHECK:        if (upright) {
// CHECK:          if (p_y < 0)
// CHECK-NEXT:       continue;
// CHECK-NEXT:     p_y += 3;
// CHECK-NEXT:     std::printf("%d %d\n", p_x, p_y);
// CHECK-NEXT:     kept.push_back(Point{p_x, p_y});
// CHECK-NEXT:   } else {
