// Integer coordinates in file-scope variables, with macros for transformations
// and static variables for scratch.
//
// RUN: %flatten %s %t --entry=clip --require-flat | FileCheck %s

int xa, ya, xb, yb, left, top, right, bottom;
bool display;
static int t;

#define TURN(x, y) t = x; x = y; y = -t;
#define UNTURN(x, y) { t = x; x = -y; y = t; }

static void turn() {
  TURN(xa, ya) TURN(xb, yb)
  t = left; left = top; top = -right; right = bottom; bottom = -t;
}

static void unturn() {
  UNTURN(xa, ya) UNTURN(xb, yb)
  t = left; left = -bottom; bottom = right; right = -top; top = t;
}

static void from_left() {
  static int dx, dy;
  display = xb >= left;
  if (!display)
    return;
  dx = xb - xa;
  dy = yb - ya;
  ya += dy * (left - xa) / dx;
  xa = left;
}

void clip() {
  if (xa < left) {
    from_left();
  } else if (ya < top) {
    turn();
    from_left();
    unturn();
  }
}

// CHECK:      bool display;
// CHECK-NOT:  static
// CHECK:      no signed integer value
// CHECK:      } else if (ya < top) {
// CHECK-NEXT:   // from_left, rotated 90 degrees
// CHECK-NEXT:   display = yb >= top;
// CHECK-NEXT:   if (display) {
// CHECK-NEXT:     int dy = yb - ya;
// CHECK-NEXT:     int dx = xa - xb;
// CHECK-NEXT:     xa -= dx * (top - ya) / dy;
// CHECK-NEXT:     ya = top;
// CHECK-NEXT:   }
// CHECK-NEXT: }
