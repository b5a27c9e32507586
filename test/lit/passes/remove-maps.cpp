// A loop that mirrors each element goes with its undo, and leaves signs on the uses.
// RUN: %pass %s %t remove-maps | FileCheck %s

void f(double (&p)[6], double k) {
  for (int i = 0; i < 6; i++) p[i] = -p[i];
  p[2] = k;
  for (int i = 0; i < 6; i++) p[i] = -p[i];
}

// CHECK-NOT: while
// CHECK:     p[2] := -k
// CHECK-NOT: while
