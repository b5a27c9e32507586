// RUN: %flatten %s %t --inline=needed | FileCheck %s --implicit-check-not=remark:

#include <algorithm>

static void mirror(double &a, double &b, double &c) { a = -a; b = -b; c = -c; }

// CHECK-LABEL: double least(
// CHECK-NOT: -
// CHECK: std::min(std::min(a, b), c)
[[clang::annotate("symflat")]] double least(double a, double b, double c) {
  mirror(a, b, c);
  return -std::max({a, b, c});
}

// One that no law touches keeps its text.
// CHECK-LABEL: bool below(
// CHECK: std::max({x, y, 2 * y})
[[clang::annotate("symflat")]] bool below(double a, double b, double c, double x, double y) {
  mirror(a, b, c);
  const bool first = a < b;
  mirror(a, b, c);
  return first && c < std::max({x, y, 2 * y});
}
