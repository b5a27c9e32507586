// A comment that a transformation makes false is dropped or marked.
//
// RUN: %flatten %s %t | FileCheck %s

#include <utility>

#define ENTRY [[clang::annotate("symflat")]]

static void clamp(double &x, double left) {
  // Too far to the left.
  // So it has to come back.
  if (x < left)
    x = left; // Now it is inside.
}

// The case that is not transformed keeps the comment.
// CHECK-LABEL: ENTRY void both(
// CHECK-NEXT: // clamp{{$}}
// CHECK-NEXT: // Too far to the left.
// CHECK-NEXT: // So it has to come back.
// CHECK-NEXT: if (x < left)
// CHECK-NEXT:   x = left; // Now it is inside.
// CHECK-NEXT: // clamp, x mirrored
// CHECK-NEXT: if (x > right)
// CHECK-NEXT:   x = right; // Now it is inside.
ENTRY void both(double &x, double left, double right) {
  clamp(x, left);
  x = -x;
  clamp(x, -right);
  x = -x;
}

// CHECK-LABEL: ENTRY void alone(
// CHECK-NEXT: // clamp, x mirrored
// CHECK-NEXT: // [x mirrored] Too far to the left.
// CHECK-NEXT: // So it has to come back.
ENTRY void alone(double &x, double right) {
  x = -x;
  clamp(x, -right);
  x = -x;
}

// A comment goes with the code that it speaks of.
// CHECK-LABEL: ENTRY double gone(
// CHECK-NOT:  Put
// CHECK:      // The ratio.
// CHECK-NEXT: return b / a;
ENTRY double gone(double a, double b) {
  // Put them the other way round.
  std::swap(a, b);

  // The ratio.
  return a / b;
}

// One that stands above the transformation is not under it.
// CHECK-LABEL: ENTRY void above(
// CHECK:      if (x > right) {
// CHECK-NEXT:   // Past the right end.
// CHECK-NOT:  Turn
// CHECK:      {{^}}}
ENTRY void above(double &x, double right, bool back) {
  if (x > right) {
    // Past the right end.
    x = -x;
    clamp(x, -right);
    x = -x;
  }
  if (back) { // Turn it round.
    x = -x;
  }
  x *= 2;
  if (back)
    x = -x;
}
