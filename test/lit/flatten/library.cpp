// Transformations around the standard library's objects.
//
// RUN: %flatten %s %t --require-flat --keep=points --keep=hide | FileCheck %s

#include <algorithm>
#include <cstdio>
#include <memory>
#include <utility>
#include <vector>

#define ENTRY [[clang::annotate("symflat")]]

struct Point {
  int x, y;
  Point(int px, int py) : x(px), y(py) {}
};

// A vector is declared as written, once for each case.
// CHECK-LABEL: ENTRY std::vector<Point> trace(
// CHECK:        if (steep) {
// CHECK:          std::vector<Point> points;
// CHECK-NEXT:     for (int i = 0; i < n; ++i) {
// CHECK-NEXT:       points.emplace_back(x, y + i);
// CHECK-NEXT:     }
// CHECK-NEXT:     return points;
// CHECK-NEXT:   } else {
// CHECK-NEXT:     // as given
// CHECK-NEXT:     std::vector<Point> points;
// CHECK-NEXT:     for (int i = 0; i < n; ++i) {
// CHECK-NEXT:       points.emplace_back(x + i, y);
// CHECK-NEXT:     }
// CHECK-NEXT:     return points;
ENTRY std::vector<Point> trace(int x, int y, int n, bool steep) {
  if (steep)
    std::swap(x, y);
  std::vector<Point> points;
  for (int i = 0; i < n; ++i) {
    if (steep)
      points.emplace_back(y, x + i);
    else
      points.emplace_back(x + i, y);
  }
  return points;
}

// CHECK-LABEL: ENTRY void confine(
// CHECK-NEXT:   x = std::max(std::min(x, high), low);
// CHECK-NEXT: }
ENTRY void confine(float &x, float low, float high) {
  x = -x;
  x = std::clamp(x, -high, -low);
  x = -x;
}

// CHECK-LABEL: void confine_as(
// CHECK-NEXT: x = std::max<double>(std::min<double>(x, 4.0), -2.0);
// CHECK-NEXT: }
ENTRY void confine_as(double &x) {
  x = -x;
  x = std::clamp<double>(x, -4, 2);
  x = -x;
}

struct Line {
  std::vector<Point> ends;
  std::vector<Point> &points();
  void hide();
};

// The references are new in each round.
// CHECK-LABEL: ENTRY void cut_all(
// CHECK:          if (!line)
// CHECK:          int &x1 = line->points().at(0).x, &x2 = line->points().at(1).x;
// CHECK-NEXT:     // x mirrored
// CHECK-NEXT:     if (x1 > right)
// CHECK-NEXT:       x1 = right;
// CHECK-NEXT:     const bool backwards = x2 > x1;
// CHECK-NEXT:     if (backwards)
// CHECK-NEXT:       line->hide();
ENTRY void cut_all(std::vector<std::shared_ptr<Line>> &lines, int right) {
  for (const std::shared_ptr<Line> &line : lines) {
    if (!line)
      continue;
    int &x1 = line->points().at(0).x, &x2 = line->points().at(1).x;
    x1 = -x1, x2 = -x2;
    if (x1 < -right)
      x1 = -right;
    const bool backwards = x2 < x1;
    x1 = -x1, x2 = -x2;
    if (backwards)
      line->hide();
  }
}

std::vector<Point> &Line::points() { return ends; }
void Line::hide() { std::printf("hidden at %d\n", ends[0].x); }

int main() {
  for (bool steep : {false, true})
    for (Point p : trace(1, 5, 3, steep))
      std::printf("%d %d\n", p.x, p.y);
  for (float x : {-3.0f, 0.5f, 1.0f, 4.0f}) {
    confine(x, -2, 1);
    std::printf("%g\n", x);
  }
  std::vector<std::shared_ptr<Line>> lines = {nullptr};
  for (int x : {-1, 3, 7})
    lines.push_back(std::make_shared<Line>(Line{{{x, 0}, {4, 1}}}));
  lines.push_back(lines.back());
  cut_all(lines, 5);
  for (size_t i = 1; i < lines.size(); ++i)
    std::printf("%d %d\n", lines[i]->ends[0].x, lines[i]->ends[1].x);
}
