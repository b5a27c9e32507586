// A local is named for what it holds once the transformation is gone.
// RUN: %pass %s %t propagate,propose-names,dead-code,rename | FileCheck %s

double f(double x, double y) {
  double t = x; x = y; y = t;
  double twice_x = 2 * x;
  return twice_x * twice_x - y;
}

// CHECK:      new twice_y := 2 * y
// CHECK-NEXT: return twice_y * twice_y - x
