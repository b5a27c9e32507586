// Helpers that take and return values leave no copies behind.
//
// RUN: %flatten %s %t | FileCheck %s

#define ENTRY [[clang::annotate("symflat")]]

struct Point {
  double x, y;
};
static Point turned(Point p) { return {p.y, -p.x}; }
static Point turned_back(Point p) { return {-p.y, p.x}; }

static Point pushed(Point p, double wall) {
  if (p.x < wall) {
    p.y += wall - p.x;
    p.x = wall;
  }
  return p;
}

// CHECK-LABEL: Point by_value(
// CHECK-NEXT:  // pushed
// CHECK-NEXT:  if (p.x < left) {
// CHECK-NEXT:    p.y += left - p.x;
// CHECK-NEXT:    p.x = left;
// CHECK-NEXT:  }
// CHECK-NEXT:  // pushed
// CHECK-NEXT:  if (p.y < low) {
// CHECK-NEXT:    p.x -= low - p.y;
// CHECK-NEXT:    p.y = low;
// CHECK-NEXT:  }
// CHECK-NEXT:  return p;
ENTRY Point by_value(Point p, double left, double low) {
  return turned_back(pushed(turned(pushed(p, left)), low));
}

// CHECK-LABEL: void by_reference(
// CHECK-NEXT:  // pushed
// CHECK-NEXT:  if (p.y < low) {
// CHECK-NEXT:    p.x -= low - p.y;
// CHECK-NEXT:    p.y = low;
// CHECK-NEXT:  }
// CHECK-NEXT:  }
ENTRY void by_reference(Point &p, double low) {
  Point q = turned(p);
  q = pushed(q, low);
  p = turned_back(q);
}

static bool cut(double left, double &a, double &b) {
  if (a < left) {
    if (b < left)
      return false;
    a = left;
  }
  return true;
}

// A result that waits for the undo leaves no flag, and the last return is
// written once.
// CHECK-LABEL: bool both_sides(
// CHECK-NOT:   visible
// CHECK:       if (a > right) {
// CHECK-NEXT:    if (b > right)
// CHECK-NEXT:      return false;
// CHECK-NOT:   visible
// CHECK:         a = left;
// CHECK-NEXT:  }
// CHECK-NEXT:  return true;
ENTRY bool both_sides(double left, double right, double &a, double &b) {
  a = -a, b = -b;
  const bool visible = cut(-right, a, b);
  a = -a, b = -b;
  if (!visible)
    return false;
  return cut(left, a, b);
}
