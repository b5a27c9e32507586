// A struct becomes scalars, and each branch gets its own variable.
// RUN: %pass %s %t separate-variables | FileCheck %s

struct P { double x, y; };
double f(double a) {
  P p = {a, a * a};
  double t;
  if (a < 0) { t = p.x + 1; a = t * t; } else { t = p.y + 2; a = t / 3; }
  return a;
}

// CHECK: new p_y := a * a
// CHECK: t := p_x + 1
// CHECK: t.2 := p_y + 2
