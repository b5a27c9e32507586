// Between a reflection and its undo, an integer stays as it was.
// RUN: %pass %s %t remove-reflections | FileCheck %s

int f(int n, int x) {
  x = n - x;
  if (x > 0) x--;
  x = n - x;
  return x;
}

// CHECK-NOT:  n - x
// CHECK:      if (x < n)
// CHECK-NEXT: x := x + 1
// CHECK-NOT:  n - x
