// A helper stores its result where it is wanted.
// RUN: %pass %s %t coalesce | FileCheck %s

static double limit(double v) {
  if (v > 1)
    return 1;
  return v;
}
void f(double a, double &out) { out = limit(a); }

// CHECK:      if (v > 1) {
// CHECK-NEXT:   out := 1
// CHECK-NEXT: } else {
// CHECK-NEXT:   out := v
// CHECK-NEXT: }
// CHECK-NEXT: }
