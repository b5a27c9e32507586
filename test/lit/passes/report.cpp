// It counts what met its undo, and names what is left.
// RUN: %pass %s %t census,propagate,dead-code,declare,report | FileCheck %s

double f(double &x, double y) {
  x = -x;
  y *= x;
  x = -x;
  return y;
}

// CHECK: remark: negation '-x' remains: no sign rule cancels it
// CHECK: 2 transformations removed, 1 remains
