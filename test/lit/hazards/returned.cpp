// A transformation of a copy remains if outside code stands between it and its
// undo. Either half alone is only an argument or a result.
//
// RUN: %flatten %s %t | FileCheck %s --implicit-check-not=remark:
// RUN: %status 2 symflat %s --entry=around --require-flat
// RUN: symflat %s --entry=unrelated --entry=number --require-flat

#define ENTRY [[clang::annotate("symflat")]]

struct Point {
  double x, y;
};
Point snap(Point);
Point nearest(const Point &);
Point next();
double length(Point);
void draw(Point);

static Point turned(Point p) { return {p.y, -p.x}; }
static Point turned_back(Point p) { return {-p.y, p.x}; }
static Point swapped(Point p) { return {p.y, p.x}; }

// CHECK: returned.cpp:[[@LINE+1]]:{{.*}} remark: transformation remains: outside code is given a transformed copy
ENTRY Point around(Point p) { return turned_back(snap(turned(p))); }

// CHECK: returned.cpp:[[@LINE+1]]:{{.*}} remark: transformation remains: outside code is given a transformed copy
ENTRY void by_reference(Point &p) { p = swapped(nearest(swapped(p))); }

ENTRY Point unrelated(Point p) {
  draw(turned(p));
  return turned_back(next());
}

ENTRY Point number(Point p) {
  double size = length(turned(p));
  return {-size, size};
}
