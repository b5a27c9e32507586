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
// CHECK: other = x;
FLAT int pointer_chain(int x, int y) {
  mirror(x);
  int *first = &x;
  int *last = &y;
  int *middle = first;
  last = middle;
  y /= 3;
  return unless_small(first, unless_small(last, y));
}

static void turn(int &x, int &y, int times) {
  for (int i = 0; i < times; ++i) {
    const int t = x;
    x = -y;
    y = t;
  }
}

struct Pair { int part[2]; };

// The element that the loop turns is, in one case, the one that is mirrored.
// CHECK-LABEL: void chosen_element(
FLAT void chosen_element(Pair &p, int &x, bool first, int times) {
  mirror(p.part[0]);
  turn(x, p.part[first ? 0 : 1], times);
  mirror(p.part[0]);
}
