// Arguments, aliases and conversions at a call.
//
// RUN: %flatten %s %t | FileCheck %s

#define FLAT [[clang::annotate("symflat")]]
int next();
void show(double);
void keep(double *);

static int twice(int a) { return a + a; }
static int ignore(int) { return 1; }
static double consume(double v) { v = -v; return v * 3; }
static double late(double v, double &r) { r = 5; return v + r; }
static double watch(const double &v, double &r) { r += 1; return v; }
static void turn(double &x, double &y) { double t = x; x = y; y = -t; }
static void lossy_swap(double &a, double &b) { float t = a; a = b; b = t; }
static float narrow(double v) { return v; }
static int whole(int v) { return v; }
static int bump(int &n) { return ++n; }

// CHECK-LABEL: int effects(
// CHECK-COUNT-2: next()
// CHECK-NOT: next()
FLAT int effects() { return twice(next() % 100) + ignore(next()); }

// CHECK-LABEL: double assigned(
// CHECK-NOT: a =
FLAT double assigned(double a) { return consume(a) + a; }

// CHECK-LABEL: double changed(
// CHECK: = a;
// CHECK: a = 5;
FLAT double changed(double &a) { return late(a, a); }

// CHECK-LABEL: double temporary(
FLAT double temporary(double a) { double live = watch(a, a); return live - 2 * watch(-a, a); }

// CHECK-LABEL: void same_twice(
// CHECK-NEXT: a = -a;
FLAT void same_twice(double &a) { turn(a, a); }

// CHECK-LABEL: double escapes(
// CHECK: keep(&
// CHECK: a = b;
// CHECK: show(
FLAT double escapes(double a, double b) {
  keep(&a);
  turn(a, b);
  show(b);
  return a;
}

// CHECK-LABEL: double through_pointer(
FLAT double through_pointer(double a, double b, int which) {
  double *p = which > 3 ? &a : &b;
  turn(a, b);
  *p += 1;
  turn(b, a);
  return a - 2 * b;
}

// CHECK-LABEL: void rounds(
// CHECK-COUNT-2: float t
FLAT void rounds(double &a, double &b) {
  lossy_swap(a, b);
  lossy_swap(a, b);
}

// CHECK-LABEL: double converts(
// CHECK: static_cast<float>(a)
// CHECK: static_cast<int>(b)
FLAT double converts(double a, float b) { return narrow(a) / 3 + whole(b) / 2; }

// CHECK-LABEL: int subscript(
FLAT int subscript(int i, double (&v)[4]) {
  i &= 1;
  turn(v[bump(i)], v[0]);
  return i + bump(i);
}

// Negation does not reverse the order of these, or commute with a shift.
// CHECK-LABEL: int other_integers(
// CHECK: -u
// CHECK: -s
// CHECK: -i >> 1
FLAT int other_integers(unsigned u, unsigned w, short s, int i) {
  u = -u, w = -w, s = -s, i = -i;
  return (u < w) + (s < 0) + whole(-(i >> 1));
}
