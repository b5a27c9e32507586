// A dead store goes with its branch, but its call is still made.
// RUN: %pass %s %t dead-code | FileCheck %s

int next();
int f(int a, int b) {
  if (a > 0)
    b = 1;
  b = next();
  return a;
}

// CHECK:      f(a, b) {
// CHECK-NEXT:   evaluate next()
// CHECK-NEXT:   return a
