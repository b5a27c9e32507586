// RUN: symflat verify %s %s --entry=f --name=g --runs=200 --require-proof
#include "trial.h"

struct Point { double x, y; };
static void turn(Point *p, int n) {
  for (int i = 0; i < n; i++) {
    double old = p[i].y;
    p[i].y = -p[i].x;
    p[i].x = old;
  }
}
static int cut(double edge, const Point *from, int n, Point *to) {
  int count = 0;
  for (int i = 0; i < n; i++) {
    Point a = from[i > 0 ? i - 1 : n - 1], b = from[i];
    if ((a.x < edge) != (b.x < edge))
      to[count++] = {edge, a.y + (edge - a.x) * (b.y - a.y) / (b.x - a.x)};
    if (!(b.x < edge))
      to[count++] = b;
  }
  return count;
}

// The loops that turn the whole polygon have no partners in g.
int f(double left, double top, double right, double bottom, const Point *in, int n, Point *out) {
  Point odd[400], even[400];
  n = cut(left, in, n, odd), turn(odd, n);
  n = cut(bottom, odd, n, even), turn(even, n);
  n = cut(-right, even, n, odd), turn(odd, n);
  n = cut(-top, odd, n, out), turn(out, n);
  return n;
}

int g(double left, double top, double right, double bottom, const Point *in, int n, Point *out) {
  Point odd[400], even[400];
  int m = 0;
  for (int i = 0; i < n; i += 1) {
    Point a = in[i > 0 ? i - 1 : n - 1], b = in[i];
    if ((a.x < left) != (b.x < left))
      odd[m++] = {left, a.y + (left - a.x) * (b.y - a.y) / (b.x - a.x)};
    if (!(b.x < left))
      odd[m++] = b;
  }
  n = m;
  m = 0;
  for (int i = 0; i < n; i += 1) {
    Point a = odd[i > 0 ? i - 1 : n - 1], b = odd[i];
    if ((a.y < bottom) != (b.y < bottom))
      even[m++] = {a.x + (bottom - a.y) * (b.x - a.x) / (b.y - a.y), bottom};
    if (!(b.y < bottom))
      even[m++] = b;
  }
  n = m;
  m = 0;
  for (int i = 0; i < n; i += 1) {
    Point a = even[i > 0 ? i - 1 : n - 1], b = even[i];
    if ((a.x > right) != (b.x > right))
      odd[m++] = {right, a.y + (right - a.x) * (b.y - a.y) / (b.x - a.x)};
    if (!(b.x > right))
      odd[m++] = b;
  }
  n = m;
  m = 0;
  for (int i = 0; i < n; i += 1) {
    Point a = odd[i > 0 ? i - 1 : n - 1], b = odd[i];
    if ((a.y > top) != (b.y > top))
      out[m++] = {a.x + (top - a.y) * (b.x - a.x) / (b.y - a.y), top};
    if (!(b.y > top))
      out[m++] = b;
  }
  return m;
}

void trial(decltype(f) *version) {
  Point in[80], out[400];
  for (Point &p : in) p = {number(), number()};
  for (Point &p : out) p = {77, 78};
  double left = number(), top = number(), right = number(), bottom = number();
  see(version(left - 2, top + 2, right + 2, bottom - 2, in + 8, draw(-1, 50), out + 8));
  for (Point p : out) see(p.x), see(p.y);
}
