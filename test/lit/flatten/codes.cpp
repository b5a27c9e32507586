// Case codes that select a transformation by value, by its inverse's number, or
// by how often it is repeated.
//
// RUN: %flatten %s %t | FileCheck %s
// One test compares a mirrored value with another, so its negation has to stay.
// RUN: grep remark: %t.log | count 1
// RUN: grep "negation '-p.x' remains" %t.log

#define ENTRY [[clang::annotate("symflat")]]

struct Point {
  double x, y;
};
enum Side { Left, Top, Right, Bottom };

static Point into(Point p, Side side) {
  switch (side) {
  case Left:
    return p;
  case Top:
    return {p.y, -p.x};
  case Right:
    return {-p.x, -p.y};
  default:
    return {-p.y, p.x};
  }
}
static Point out_of(Point p, Side side) {
  switch (side) {
  case Left:
    return p;
  case Top:
    return {-p.y, p.x};
  case Right:
    return {-p.x, -p.y};
  default:
    return {p.y, -p.x};
  }
}
static void slide(Point &p, double by) { p.y += by; }
static void turn(Point &p) { p = {p.y, -p.x}; }

// CHECK-LABEL: ENTRY Point by_value(
// CHECK:        case Left: {
// CHECK:          double turned_y = p.y + by;
// CHECK-NEXT:     return Point{p.x, turned_y};
// CHECK:        case Top: {
// CHECK-NEXT:     // slide, rotated 90 degrees
// CHECK-NEXT:     double turned_x = p.x - by;
// CHECK-NEXT:     return Point{turned_x, p.y};
// CHECK:          p.y - by;
// CHECK:          p.x + by;
// CHECK-NOT:    switch
ENTRY Point by_value(Point p, Side side, double by) {
  Point turned = into(p, side);
  slide(turned, by);
  return out_of(turned, side);
}

// CHECK-LABEL: ENTRY Point by_choice(
// CHECK-NEXT:   if (steep)
// CHECK-NOT:    steep
// CHECK:      {{^}}}
ENTRY Point by_choice(Point p, bool steep, double low) {
  Point q = steep ? Point{p.y, p.x} : p;
  if (q.x < low)
    q.y += low - q.x;
  return steep ? Point{q.y, q.x} : q;
}

// CHECK-LABEL: ENTRY Point by_inverse(
// CHECK-NOT:    side
// CHECK-NOT:    -p.
// CHECK:      {{^}}}
ENTRY Point by_inverse(Point p, double by) {
  Side side = p.x < p.y ? Top : p.x < 0 ? Right : Bottom;
  Point turned = into(p, side);
  slide(turned, by);
  return into(turned, Side((4 - side) % 4));
}

// CHECK-LABEL: ENTRY void until_upright(
// CHECK-NOT:    {{while|for|turns}}
// CHECK-DAG:    p.x += by;
// CHECK-DAG:    p.y -= by;
// CHECK-DAG:    p.x -= by;
// CHECK-DAG:    p.y += by;
// CHECK-NOT:    {{while|for|turns}}
// CHECK:      {{^}}}
ENTRY void until_upright(Point &p, double by) {
  int turns = 0;
  while (turns < 3 && p.y <= p.x) {
    turn(p);
    ++turns;
  }
  slide(p, by);
  for (; turns % 4; ++turns)
    turn(p);
}

// CHECK-LABEL: ENTRY void by_count(
// CHECK-NOT:    {{while|for|turns}}
// CHECK:      {{^}}}
ENTRY void by_count(Point &p, double by) {
  int turns = p.x < 0 ? 1 : 0;
  if (p.y < 0)
    turns += 2;
  for (int i = turns; i > 0; --i)
    turn(p);
  slide(p, by);
  while (turns++ < 4)
    turn(p);
}

// The step is constant, but not the same in every round.
// CHECK-LABEL: ENTRY void doubling(
// CHECK-COUNT-4: {{[-+]}}= by;
// CHECK-NEXT: }
ENTRY void doubling(Point &p, double by) {
  int step = 1, left = 15;
  while (left > 0) {
    slide(p, by);
    turn(p);
    step *= 2;
    left -= step / 2;
  }
}
