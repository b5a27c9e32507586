// The copies of arguments tell what a helper's words stand for.
// RUN: %pass %s %t propagate,propose-names,dead-code,rename | FileCheck %s

static double slope(double x, double y) {
  double twice_x = 2 * x;
  return twice_x / y;
}
double f(double x, double y) { return slope(y, x); }

// CHECK: new twice_y := 2 * y
