// A helper works on the variable itself, if its old value is dead.
// RUN: %pass %s %t in-place | FileCheck %s

static double grow(double v) { v += 1; v *= v; return v; }
double f(double a, double b) {
  a = grow(a);
  return a + grow(b) * b;
}

// CHECK:      f(a, b) {
// CHECK-NEXT:   a := a + 1
// CHECK:        new v := b
