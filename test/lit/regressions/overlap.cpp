// Objects may be assumed disjoint only to carry a transformation that is
// applied to them in place. main passes one object twice to all the others.
// RUN: %flatten %s %t | FileCheck %s

#include <cstdio>
#include <utility>

#define FLAT [[clang::annotate("symflat")]]
struct Complex { double re, im; };
Complex last;
static Complex turned(Complex z) { return {-z.im, z.re}; }
static Complex conjugate(Complex z) { return {z.re, -z.im}; }
static Complex times(Complex a, Complex b) {
  return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
static void mirror(double &v) { v = -v; }
static void limit(double &v, double top) { if (v > top) v = top; }
static void set(double &v, double to) { v = to; }

// CHECK-NOT: Flattened by symflat. Assumes that objects
// CHECK-LABEL: void turn(
FLAT void turn(const Complex &in, Complex &out) { out = turned(in); }

FLAT void divide(const Complex &a, const Complex &b, Complex &out) {
  out = times(a, conjugate(b));
}

FLAT void multiply(Complex &a, const Complex &b) { a = times(a, conjugate(b)); }

FLAT void from_global(Complex *out) { *out = turned(last); }

// Two stores in a row are no simultaneous assignment.
FLAT void in_turn(const Complex &in, Complex &out) {
  set(out.re, -in.im);
  set(out.im, in.re);
}

// The first store is not dead, and the test is not decided.
FLAT double between(double &a, const double &b) {
  set(a, 1);
  double seen = b;
  set(a, 2);
  if (b > 1) {
    set(a, 0);
    if (b > 1)
      return -1;
  }
  return seen;
}

// Working on the caller's variable itself would show in the other.
static double stepped(double v, const double &by) { v += by; v *= by; return v; }
FLAT void step(double &a, const double &by) { a = stepped(a, by); }

FLAT void each(const Complex *in, Complex *out, int n) {
  for (int i = 0; i < n; ++i) {
    set(out[i].re, -in[i].im);
    set(out[i].im, in[i].re);
  }
}

// A mirror that is never undone has nothing to be carried to.
FLAT void for_good(double &v, const double &by) { mirror(v); v += by; }

// The mirror is carried, but past no use of "in".
// CHECK-NOT: Assumes that objects
// CHECK-LABEL: void turn_then_limit(
// CHECK: if (out.re < -1)
FLAT void turn_then_limit(const Complex &in, Complex &out) {
  out = turned(in);
  out.re += 0.5;
  mirror(out.re); limit(out.re, 1); mirror(out.re);
}

// Only "w" and "top" are assumed disjoint.
// CHECK: Assumes that objects
// CHECK: void both(
FLAT void both(const Complex &in, Complex &out, double &w, const double &top) {
  mirror(w); limit(w, top); mirror(w);
  w += 1;
  out = turned(in);
}

// Going back to the one before the branch must not move both at once.
FLAT double rejoined(double &a, double &b) {
  mirror(a);
#ifndef NEVER
  mirror(b);
#endif
  return -a;
}

static void show(Complex z) { std::printf("%g %g\n", z.re, z.im); }
int main() {
  Complex v{1, 2}, w{3, 5};
  turn(v, v); show(v);
  divide(v, w, v); show(v);
  divide(w, v, v); show(v);
  multiply(w, w); show(w);
  last = {7, 8}; from_global(&last); show(last);
  v = {1, 2}; in_turn(v, v); show(v);
  std::printf("%g\n", between(v.re, v.re));
  step(v.im, v.im); show(v);
  for_good(v.re, v.re); show(v);
  v = {1, 2}; each(&v, &v, 1); show(v);
  v = {1, 9}; turn_then_limit(v, v); show(v);
  both(v, v, w.re, w.im); show(v);
  v = {1, 2}; std::printf("%g\n", rejoined(v.re, v.re)); show(v);
}
// CHECK-NOT: warning
