// A zero may change its sign where it only leaves, and not in a divisor.
// RUN: %pass %s %t relax-signs | FileCheck %s

void f(double a, double b, double (&out)[3]) {
  const double zero = 0;
  double left = -(a - b), divisor = -(a - b);
  out[0] = left;
  out[1] = 1 / divisor;
  out[2] = -a > zero ? 1 : 2;
}

// CHECK:      new left := b - a
// CHECK-NEXT: new divisor := -(a - b)
// CHECK:      a < zero
