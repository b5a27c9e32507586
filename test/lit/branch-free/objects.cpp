// Points that live in objects: behind accessors, and in classes that have only
// getters.
//
// RUN: cp %S/Inputs/numbers.h $(dirname %t)
// RUN: cp %s %t.cpp && bash %S/Inputs/run.sh %t.cpp %t | FileCheck %s

#include "numbers.h"

#include <algorithm>
#include <cstring>
#include <vector>

#define ENTRY [[clang::annotate("symflat")]] __attribute__((noinline))

class Point {
public:
  Point(double a, double b) : x_(a), y_(b) {}
  double x() const { return x_; }
  double y() const { return y_; }
  void mirror() { x_ = -x_; }

private:
  double x_, y_;
};

ENTRY double free_local(double x, double y) {
  Point p(x, y);
  if (x < 0)
    p = Point(y, x);
  return p.x();
}

ENTRY Point free_returned(const Point &p) {
  return p.x() < 0 ? Point(-p.x(), p.y()) : p;
}

// CHECK-LABEL: void free_changed(
// CHECK: p = Point({{.*}}, p.y());
ENTRY void free_changed(Point &p) {
  if (p.x() < 0)
    p.mirror();
}

// CHECK-NOT: do not overlap
// CHECK: void free_both(
ENTRY void free_both(Point &p, Point &q) {
  if (p.x() < q.y())
    q = Point(p.y() + 1, q.y());
  if (q.x() < 1)
    p = Point(p.x(), q.x() * 2);
}

struct Spot {
  double x, y;
};
struct Path {
  std::vector<Spot> spots;
  Spot &at(int i) { return spots[i]; }
};

// The declarations that find the points stay, and the points may be one.
// CHECK-LABEL: void free_found(
// CHECK: Spot &from = path.spots[0];
// CHECK-NEXT: Spot &to = path.spots[{{.*}}last
ENTRY void free_found(Path &path, int last, double limit) {
  Spot &from = path.at(0), &to = path.at(last);
  if (from.x < limit)
    to.x = from.y + limit;
  if (from.x > 1)
    from.y = to.x;
}

struct Link {
  const Spot *anchor;
};
ENTRY double free_followed(const Link &link, double x) {
  const Spot &anchor = *link.anchor;
  return x < anchor.x ? anchor.y : x;
}

static double share(double x, double y) { return x / y; }
ENTRY double free_clamped(double x, double y) {
  return std::clamp(share(x, y), 0.0, 1.0);
}

struct Option {
  bool set, flag;
  double value;
};
// CHECK-LABEL: double free_option(
// CHECK-NOT: char &>(o.set)
// CHECK: reinterpret_cast<const unsigned char &>(o.flag)
ENTRY double free_option(const Option &o) {
  return o.set && o.flag ? o.value : 0;
}

int main() {
  for (unsigned i = 0; i != 600; ++i) {
    const double a = pick(i, 0), b = pick(i, 1), c = pick(i, 2);
    Point p(a, b), q(c, a);
    show(free_local(a, b)), show(free_returned(p).x());
    free_both(p, i % 2 ? p : q);
    free_changed(q);
    show(p.x()), show(p.y()), show(q.x()), show(q.y());
    Path path{{{a, b}, {b, c}}};
    free_found(path, i % 2, c);
    for (const Spot &each : path.spots)
      show(each.x), show(each.y);
    show(free_followed({&path.spots[1]}, a)), show(free_clamped(a, b));
    Option o;
    std::memset(&o, 0xAB, sizeof o);
    o.set = i % 2;
    if (o.set)
      o = {true, a < b, c};
    show(free_option(o));
  }
}
