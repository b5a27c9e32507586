// RUN: symflat verify %s %s --entry=f --name=g --runs=200 --require-proof
#include "trial.h"

struct Point { double x, y; };
static void mirror(Point &p) { p.x = -p.x; }

// Each element is mirrored while it is worked on.
int f(Point *p, int n, double right) {
  int moved = 0;
  for (int i = 0; i < n; i++) {
    mirror(p[i]);
    if (p[i].x < -right) {
      p[i].y += (-right - p[i].x) * 0.5;
      p[i].x = -right;
      moved++;
    }
    mirror(p[i]);
  }
  return moved;
}

int g(Point *p, int n, double right) {
  int moved = 0;
  for (int i = 0; i < n; i += 1) {
    if (p[i].x > right) {
      p[i].y += (p[i].x - right) * 0.5;
      p[i].x = right;
      moved += 1;
    }
  }
  return moved;
}

void trial(decltype(f) *version) {
  Point all[80];
  for (Point &p : all) p = {number(), number()};
  see(version(all + 8, draw(-1, 60), number()));
  for (Point p : all) see(p.x), see(p.y);
}
