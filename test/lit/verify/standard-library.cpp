// RUN: %status 1 symflat verify %s %s --entry=path --name=wrong_path | FileCheck %s
// CHECK: input:
// CHECK-NEXT: _M_finish = {{.*}}_M_start + 2
// CHECK: {{^}}different
// RUN: symflat verify %s --entry=path --runs=200 | FileCheck %s --check-prefix=FLAT
// FLAT: {{^}}proved for all inputs

#include <utility>
#include <vector>

struct Point { double x, y; };

static double step(Point a, Point b) {
  std::swap(a, b);
  return -(a.x - b.x);
}

double path(const std::vector<Point> &points) {
  double sum = 0;
  for (std::size_t i = 1; i < points.size(); ++i)
    sum += step(points[i - 1], points[i]);
  return sum;
}

double wrong_path(const std::vector<Point> &points) {
  double sum = 0;
  for (std::size_t i = 2; i < points.size(); ++i)
    sum += points[i - 1].x - points[i].x;
  return sum;
}
