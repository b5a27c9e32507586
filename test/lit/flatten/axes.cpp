// Code that mirrors each axis by itself, as distance queries on boxes do.
//
// RUN: %flatten %s %t --inline=needed | FileCheck %s --implicit-check-not=warning:
// RUN: symflat %s --entry=spread --max-growth=3 -o %t.same.cpp 2>&1 | FileCheck %s --check-prefix=SPREAD
// RUN: cmp %s %t.same.cpp
//
// SPREAD: its cases would be long, and would still have negations

extern "C" int printf(const char *, ...);
extern void (*weigh)(double, double);

#define ENTRY [[clang::annotate("symflat")]]

// The cases share `gap`, and each needs its own sign for it. A test against a
// named zero is decided by the test that made the case.
// CHECK-LABEL: double crossing(
// CHECK-NOT: {{[=(?:] ?-[a-z(]|return -}}
// CHECK: // end of crossing
ENTRY double crossing(double x, double y, double dx, double dy, double w, double h) {
  const double zero = 0;
  if (dx < zero) { x = -x; dx = -dx; }
  if (dy < zero) { y = -y; dy = -dy; }
  double gap = x - w, rise = y - h;
  if (dx > zero && dy > zero)
    return dx * rise >= dy * gap ? gap / dx : rise / dy;
  return gap * gap;
}
// end of crossing

// A read that sees the sign ties the cases together, as does a loop.
static void mirror(double &x) { x = -x; }
ENTRY double tied(double x, double dx, double w, unsigned char n) {
  if (dx < 0) { mirror(x); mirror(dx); }
  double gap = x - w;
  if (dx > 1)
    return gap / dx;
  double square = gap * gap;
  for (int i = 0; i < n % 4; ++i)
    gap = gap * 2 + square;
  return gap;
}

// CHECK-LABEL: double decided(
// CHECK: dx < zero
// CHECK-NOT: dx < zero
// CHECK: // end of decided
ENTRY double decided(double x, double dx, double w) {
  const double zero = 0;
  if (dx < zero) { x = -x; dx = -dx; }
  if (dx > zero && w > 1)
    return (x - w) / dx;
  return x * x;
}
// end of decided

// The undoing is a loop over the results, under a table of flags.
// CHECK-LABEL: void ends(
// CHECK-NOT: flipped
// CHECK: // end of ends
ENTRY void ends(const double (&from)[2], const double (&along)[2], double t, double (&out)[2]) {
  double p[2] = {from[0], from[1]}, v[2] = {along[0], along[1]};
  bool flipped[2] = {false, false};
  for (int i = 0; i < 2; ++i)
    if (v[i] < 0) { p[i] = -p[i]; v[i] = -v[i]; flipped[i] = true; }
  double q[2][2] = {{p[0] + v[0], p[1] + v[1]}, {p[0] + t, p[1] + t}};
  q[0][0] += t;
  for (int i = 0; i < 2; ++i)
    if (flipped[i])
      for (int j = 0; j < 2; ++j)
        q[j][i] = -q[j][i];
  out[0] = q[0][0] * q[1][1];
  out[1] = q[0][1] * q[1][0];
}
// end of ends

// The bound is the author's own negation. It is made once, and the mirror goes.
// CHECK-LABEL: double bounded(
// CHECK-NOT: x = -x
// CHECK: // end of bounded
static double limit(double x, double low, double high) { return x <= low ? low : x >= high ? high : x; }
ENTRY double bounded(double x, double dx, double w, double centre) {
  bool back = dx < 0;
  if (back) { x = -x; dx = -dx; }
  double near = limit(x + dx, -w, w);
  if (back) near = -near;
  return near + centre;
}
// end of bounded

// The mirror can go, but leaves a negation in each arm.
ENTRY double spread(double x, double dx, double w) {
  bool back = dx < 0;
  if (back) { x = -x; dx = -dx; }
  double t = x * x;
  if (w > 2) t = (w - x) / dx;
  else if (w > 1) t = (w * w - x) / dx;
  else if (w > 0) t = (w * 3 - x) / dx;
  else if (w > -1) t = (w * 5 - x) / dx;
  else if (w > -2) t = (w * 7 - x) / dx;
  weigh(-w, t);
  weigh(t, -w);
  if (back) x = -x;
  return x + t;
}

// Each use would need a negation of its own, so the mirror stays.
// CHECK-LABEL: void costly(
// CHECK-NEXT: if (dx < 0) { x = -x; dx = -dx; }
ENTRY void costly(double x, double dx) {
  if (dx < 0) { x = -x; dx = -dx; }
  weigh(x, dx);
  weigh(dx, x);
  weigh(x, x);
}

// Cases for the undoing alone would only repeat the author's negations.
// CHECK-LABEL: void undoing(
// CHECK: if (back) r = -r;
// CHECK: remains: without it there would be more negations, in its cases
// CHECK: undoing: {{.*}} left as it is
ENTRY void undoing(double x, double dx, double a, double b, double &out) {
  a = -a; b = b + a; a = -a;
  bool back = dx < 0;
  if (back) { x = -x; dx = -dx; }
  weigh(x, dx);
  weigh(dx, x);
  weigh(x, x);
  double r = x * a;
  if (back) r = -r;
  weigh(-a, -b);
  weigh(-b, -a);
  weigh(-b, r + a);
  out = r * r;
}

// Adding zero hides the sign of a zero.
static void print(double x, double dx) { printf("%g %g\n", x + 0.0, dx + 0.0); }
void (*weigh)(double, double) = print;

int main() {
  const double values[] = {-2.5, 0, 0.75, 3};
  for (double x : values)
    for (double y : values)
      for (double dx : values)
        for (double dy : values) {
          weigh(crossing(x, y, dx, dy, 1.5, 2), tied(x, dx, y, dy > 0 ? 2 : 0));
          weigh(decided(x, dx, y), bounded(x, dx, y, dy));
          const double from[2] = {x, y}, along[2] = {dx, dy};
          double out[2];
          ends(from, along, 1.25, out);
          weigh(out[0], out[1]);
          weigh(spread(x, dx + 1, y), 0);
          costly(x, dx);
          undoing(x, dx, y, dy, out[0]);
          weigh(out[0], 0);
        }
}
