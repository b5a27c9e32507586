// RUN: symflat verify %s --entry=f --runs=200 --require-proof
#include "../../../../examples/bresenham/bresenham.cpp"
#include "trial.h"

// There is no g, so symflat's own output stands for it.
void f(int x0, int y0, int x1, int y1) { draw_line(x0, y0, x1, y1); }

void trial(decltype(f) *version) {
  int reach = draw(0, 1) ? 3 : 45;
  int x0 = draw(-reach, reach), y0 = draw(-reach, reach), x1 = draw(-reach, reach);
  version(x0, y0, x1, draw(-reach, reach));
}
