// Each branch that fills in the result returns it.
// RUN: %pass %s %t propagate,dead-code,return-from-branches | FileCheck %s

struct P { double x, y; };
static P pick(double a, double b) {
  if (a < b)
    return {a + 1, b + 1};
  return {b * 2, a * 2};
}
P f(double a, double b) { return pick(a, b); }

// CHECK:      if (a < b) {
// CHECK:        return
// CHECK-NEXT: } else {
// CHECK:        return
// CHECK-NEXT: }
// CHECK-NEXT: }
