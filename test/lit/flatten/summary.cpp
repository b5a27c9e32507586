// The summary counts a transformation only if it met its undo, and whatever one
// leaves behind gets a remark.
//
// RUN: %flatten %s %t | FileCheck %s
// RUN: %status 2 symflat %s --entry=product --require-flat
// RUN: %status 2 symflat %s --entry=reflected --require-flat
// RUN: symflat %s --entry=formula --entry=choice --entry=named --entry=handed --require-flat
// A negation that only --exact needs is no remainder.
// RUN: symflat %s --entry=choice --exact --require-flat | grep -F -e '-('

#define FLAT [[clang::annotate("symflat")]]
void show(double);
static void mirror(double &v) { v = -v; }
static void reflect(double n, double &i) { i = n - 1 - i; }
static void shear(double &x, double y, double k) { x += k * y; }
static void exchange(double &a, double &b) { float t = a; a = b; b = t; }

FLAT void never(double &x, double &y, double &z, double &w) {
  mirror(x); w += x; mirror(y); w += y; mirror(z); w += z;
}

// CHECK-LABEL: void choice(
// CHECK: x = a < b ? x - 1 : y;
FLAT void choice(double a, double b, double &x, double y) {
  mirror(a); mirror(b); mirror(x); mirror(y);
  x = a > b ? x + 1 : y;
  mirror(x);
}

// CHECK-LABEL: bool named(
// CHECK: return v < zero;
FLAT bool named(double v) {
  const double zero = 0;
  mirror(v);
  return v > zero;
}

// The author's own negations are no remainders, nor is a value that must leave.
FLAT double formula(double x, double w) {
  double low = -w;
  if (x < 0)
    x = -x;
  return -x * low * low;
}
FLAT void handed(double x) { mirror(x); show(x); }

FLAT double product(double x, double y) { mirror(x); return x * y; }
FLAT void reflected(double n, double &i) {
  reflect(n, i); i = i < 2 ? 0 : i - 2; reflect(n, i);
}
FLAT void sheared(double &x, double y, double k) {
  shear(x, y, k); if (x < 0) x = 0; shear(x, y, -k);
}
FLAT void rounds(double &x, double top) {
  for (int i = 0; i < 2; ++i) { if (x > top) x = top; mirror(x); }
}
FLAT double by_sign(double x, double low) {
  double sign = x < 0 ? -1 : 1;
  x *= sign; if (x < low) x = low; x *= sign;
  return x;
}
FLAT void by_zero(double &x) { x = 0 - x; x += 1; x = 0 - x; }
FLAT double narrowed(double a, double b) { exchange(a, b); a += 1; return a / b; }

// CHECK:      remark: negation '-x' remains: no sign rule cancels it
// CHECK:      note: the sign comes from here
// CHECK:      remark: transformation 'i := n - 1 - i' remains: symflat cancels only swaps and negations
// CHECK:      note: it is undone here
// CHECK:      remark: transformation 'x := x + k * y' remains
// CHECK:      remark: transformation remains: subtracting 'x' from zero
// CHECK:      remark: transformation remains: the value of 'b' is converted on the way
// CHECK:      never: 3 calls inlined, 0 transformations removed, {{[1-3]}} remain
// CHECK-NEXT:   calls 3 -> 0, negations 3 -> 3, moves 3 -> 3, lines 4 -> 8
// CHECK:      choice: 5 calls inlined, 2 transformations removed, nothing remains
// CHECK-NEXT:   calls 5 -> 0, negations 5 -> 0, moves 5 -> 0, lines 6 -> 3
// CHECK:      product: 1 call inlined, 0 transformations removed, 1 remains
// CHECK:      rounds: 1 call inlined, 2 transformations removed, 1 remains
// CHECK:      by_sign: 0 calls inlined, 2 transformations removed, {{[12]}} remain
