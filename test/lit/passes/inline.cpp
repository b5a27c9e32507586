// A reference becomes its place, a value is copied, and a return an else.
// RUN: %pass %s %t inline | FileCheck %s

static double clamp(double &v, double top) {
  if (v < top)
    return v;
  v = top;
  return 0;
}
double f(double x, double y) { return clamp(x, y + 1); }

// CHECK:      f(x, y) {
// CHECK-NEXT:   new top := y + 1
// CHECK-NEXT:   if (x < top) {
// CHECK-NEXT:     result := x
// CHECK-NEXT:   } else {
// CHECK-NEXT:     x := top
