// Laws (a) to (e): the swap is carried through the test, and meets its undo.
// RUN: %pass %s %t propagate | FileCheck %s

void f(double &x, double &y, double low) {
  double t = x; x = y; y = t;
  if (x < low)
    y += 1;
  t = x; x = y; y = t;
}

// CHECK:      new t := x
// CHECK-NEXT: if (y < low) {
// CHECK-NEXT:   x := x + 1
// CHECK-NEXT: }
// CHECK-NEXT: t := y
// CHECK-NEXT: }
