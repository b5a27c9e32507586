// A copy that takes part in no transformation is not propagated.
// RUN: %pass %s %t hold-locals,propagate,dead-code | FileCheck %s

double f(double a, double b) {
  double kept = a, merged = -b;
  return kept * kept - merged;
}

// CHECK:      new kept := a
// CHECK-NEXT: return kept * kept + b
