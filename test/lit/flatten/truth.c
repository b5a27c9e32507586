// C has no conversion to bool in a test, and promotes a bool wherever it is
// used. Neither shows in the output.
//
// RUN: %flatten %s %t --require-flat | FileCheck %s

#include <stdbool.h>

#define FLAT __attribute__((annotate("symflat")))

void show(bool on);
void tell(int count, ...);

static bool below(double x, double limit) { return x < limit; }
static int beyond(double x, double limit) { return x > limit; }
static bool nonzero(int n) { return n; }
static bool raise_to(double limit, double *x) {
  if (*x < limit) {
    *x = limit;
    return true;
  }
  return false;
}

// CHECK-LABEL: int promoted(
// CHECK-NEXT: if (flag && c)
// CHECK: return !flag || s ? c : s;
FLAT int promoted(bool flag, char c, short s) {
  if (flag && c)
    return below(c, s);
  return !flag || s ? c : s;
}

// CHECK-LABEL: int outcode(
// CHECK-NEXT: return (x < left) | ((x > right) << 1);
FLAT int outcode(double left, double right, double x) {
  return below(x, left) | below(-x, -right) << 1;
}

// CHECK-LABEL: bool joined(
// CHECK-NEXT: return (x < a && x > b) || (a < b) == flag;
FLAT bool joined(double a, double b, double x, bool flag) {
  return (below(x, a) && beyond(x, b)) || below(a, b) == flag;
}

// CHECK-LABEL: bool chosen(
// CHECK-NEXT: return x < limit || flag;
FLAT bool chosen(double limit, double x, bool flag) {
  return raise_to(limit, &x) || flag;
}

// CHECK-LABEL: void passed(
// CHECK-NEXT: show(x > y);
// CHECK-NEXT: tell(2, x < y, c);
FLAT void passed(double x, double y, char c) {
  show(below(-x, -y));
  tell(2, below(x, y), c);
}

// Any other number still has to become 0 or 1, and a bool keeps its size.
// CHECK-LABEL: int narrowed(
// CHECK: return (_Bool)n + (int)sizeof(below(x, 0)) +
FLAT int narrowed(int n, double x) {
  return nonzero(n) + (int)sizeof(below(x, 0)) +
         __extension__ _Generic(below(x, 1), bool: 10, default: 20);
}

// CHECK-LABEL: float scaled(
// CHECK-NEXT: return s * scale;
FLAT float scaled(short s, float scale) { return nonzero(1) ? s * scale : 0; }
