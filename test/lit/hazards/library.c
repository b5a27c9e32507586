// The C library's macros must not leave one compiler's names in the output, nor
// capture a call that was a function's.
//
// RUN: %flatten %s %t | FileCheck %s
// RUN: symflat batch %s --entry=reach --entry=sane -o %t.batch.cpp --quiet

#include <errno.h>
#include <math.h>
#include <stdio.h>

#define FLAT __attribute__((annotate("symflat")))

// This is the function, which computes in double.
static double root(float x) { return sqrt(x); }

#include <tgmath.h>

static float negated(float x) { return -x; }

// CHECK-LABEL: double precise(
// CHECK-NEXT: return (sqrt)(x){{ ?- ?}}sqrt(x);
FLAT double precise(float x) { return root(x) - sqrt(x); }

// CHECK-LABEL: float reach(
// CHECK-NEXT: return fabs(x) - fmax(x, y) + sqrt(y);
FLAT float reach(float x, float y) {
  return fabs(negated(x)) + fmin(negated(x), negated(y)) + sqrt(y);
}

// CHECK-LABEL: double mixed(
// CHECK-NEXT: return pow(-x, n);
FLAT double mixed(float x, int n) { return pow(negated(x), n); }

// CHECK-LABEL: int sane(
// CHECK-NEXT: return isfinite(-x) && !isnan(y) && !isinf(y) && !signbit(y);
FLAT int sane(float x, float y) {
  return isfinite(negated(x)) && !isnan(y) && !isinf(y) && !signbit(y);
}

// CHECK-LABEL: int kind(
// CHECK-NEXT: return fpclassify(-x) == FP_SUBNORMAL || isless(-x, x)
FLAT int kind(float x) {
  return fpclassify(negated(x)) == FP_SUBNORMAL || isless(negated(x), x);
}

// A call that only sets errno stays, if the entry looks there.
// CHECK-LABEL: int fails(
// CHECK: (sqrt)(-x);
FLAT int fails(float x) {
  errno = 0;
  root(negated(x));
  return errno;
}

int main(void) {
  printf("%d\n", fails(1));
  const float values[] = {2, -3, 1e-40f, INFINITY};
  for (int i = 0; i < 4; ++i)
    printf("%a %a %a %d %d\n", precise(fabsf(values[i]) > 9 ? 5 : fabsf(values[i])),
           reach(values[i % 3], 7), mixed(values[i], 3), sane(values[i], 1),
           kind(values[i]));
  return 0;
}
