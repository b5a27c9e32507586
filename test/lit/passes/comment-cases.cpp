// A case is headed by its helper and its transformation.
// RUN: %pass %s %t propagate,dead-code,comment-cases | FileCheck %s

static void mirror(double &v) {
  // Goes with its code.
  v = -v;
}
static void limit(double &v) { if (v > 1) v = 1; }
void f(double &x) { mirror(x); limit(x); mirror(x); }

// CHECK:      f(x) {
// CHECK-NEXT:   // limit, x mirrored
// CHECK-NEXT:   if (x < -1.0)
