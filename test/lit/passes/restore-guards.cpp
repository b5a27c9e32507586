// What inlining put in an else follows its guard again.
// RUN: %pass %s %t merge-temporaries,restore-guards | FileCheck %s

static double ratio(double a, double b) {
  if (b == 0)
    return 0;
  a += 1;
  return a / b;
}
double f(double a, double b) { return ratio(a, b); }

// CHECK:      return 0
// CHECK-NEXT: }
// CHECK-NEXT: := a.2 + 1
