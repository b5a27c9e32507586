// Places that were once read or written while their values were elsewhere.
//
// RUN: %flatten %s %t | FileCheck %s

#define FLAT [[clang::annotate("symflat")]]

static void mirror(int &x) { x = -x; }
static int unless_small(const int *p, int other) {
  if (*p < -1)
    return *p;
  return other;
}

// What "last" points to is known only through two pointers that are dead.
// CHECK-LABEL: int pointer_chain(
// CHECK: x > 1
FLAT int pointer_chain(int x, int y) {
  mirror(x);
  int *first = &x;
  int *last = &y;
  int *middle = first;
  last = middle;
  y /= 3;
  return unless_small(first, unless_small(last, y));
}
