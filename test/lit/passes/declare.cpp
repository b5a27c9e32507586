// Each variable is declared as late and as deep as it can be.
// RUN: %pass %s %t declare | FileCheck %s

double f(double a) {
  double inner, joined;
  if (a < 0) { inner = a * a; joined = inner + inner; } else { joined = a; }
  return joined;
}

// CHECK:      declare joined
// CHECK-NEXT: if (a < 0) {
// CHECK-NEXT:   declare inner := a * a
