// The text of a call that is inlined is never copied as well.
// RUN: %flatten %s %t | FileCheck %s

#define FLAT [[clang::annotate("symflat")]]

static void add(int &sum, int step) { sum = -sum + step; }
static void flip(int &x) { x = -x; }
static void idle(int &) {}

// The store in the argument is all that the statement itself does.
// CHECK-LABEL: void stores(
// CHECK-NOT:   add(
// CHECK:       {{^}}}
FLAT void stores(int &sum, int &step) {
  sum = -sum;
  add(sum, (step -= 2));
}

// Nothing is left of these calls, so the switch has the shape that it had.
// CHECK-LABEL: void vanishes(
// CHECK-NOT:   {{flip|idle}}(
// CHECK:       {{^}}}
FLAT void vanishes(int side, int &x, int &y) {
  switch (side) {
  case 1:
    x = -y;
    flip(x);
    idle(x);
    break;
  case 2:
    y = 4;
    break;
  }
}
