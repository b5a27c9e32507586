// What the original does not touch need not exist, and objects may overlap.
//
// RUN: cp %S/Inputs/numbers.h $(dirname %t)
// RUN: cp %s %t.c && bash %S/Inputs/run.sh %t.c %t | FileCheck %s

#include "numbers.h"

#include <stdlib.h>

#ifdef __clang__
#define ENTRY __attribute__((annotate("symflat"), noinline))
#else
#define ENTRY __attribute__((noinline))
#endif

// CHECK-LABEL: double free_optional(
// CHECK: double spare_sign[1] = {0};
ENTRY double free_optional(double x, double *sign) {
  if (sign)
    *sign = x < 0 ? -1 : 1;
  return x < 0 ? -x : x;
}

// CHECK-LABEL: double free_tail(
// CHECK-NOT: spare_a[
// CHECK: double spare_a_2[3] = {0};
ENTRY double free_tail(int n, const double *a) {
  return a[0] + (n > 2 && a[2] > 0 && a[2] < 9 ? a[2] : 0);
}

typedef struct {
  double x, y;
  int hits;
} mark;

// Whether the last exists depends on what the second holds.
ENTRY void free_chain(int on, const double *gate, mark *last) {
  if (on && *gate > 1) {
    last->x = -last->y;
    last->hits++;
  }
}

// No transformation gives leave to assume that these differ.
// CHECK-LABEL: free_chain(
// CHECK-NOT: do not overlap
// CHECK: void free_overlap(
ENTRY void free_overlap(double *a, double *b, const double *c) {
  const double first = *a + *b + *c;
  if (first < 1)
    *a = *b + 1;
  else
    *b = 2;
  if (*c < *a)
    *b = *b * *c;
}

ENTRY void free_ordered(double x, double *first, double *second) {
  *first = x < 1 ? x : 1;
  *second = x < 2 ? x + 1 : 2;
}

ENTRY void free_compared(double *p, double *q) {
  if (p == q) {
    *p = 1;
  } else {
    *p = 2;
    *q = 3;
  }
}

// Nor does a swap that is not undone.
ENTRY void free_swapped(mark *a, mark *b, double x) {
  const double y = b->y;
  a->hits += 1;
  b->hits += 2;
  if (x > 0) {
    b->y = a->x;
    a->x = y;
  }
}

typedef struct {
  double sum, v[2];
} bin;
static void exchange(double *a, double *b) {
  const double t = *a;
  *a = *b;
  *b = t;
}
ENTRY void free_exchanged(bin *a, bin *b, double x) {
  (x < 0 ? a : b)->sum += 1;
  exchange(&a->v[0], &b->v[x > 0 ? 1 : 0]);
}

ENTRY void free_nothing(double x) { (void)x; }

// CHECK-LABEL: void free_restricted(
// CHECK-NOT: ==
// CHECK: #endif
ENTRY void free_restricted(double *restrict a, double *restrict b) {
  if (*a < *b)
    *a = 0;
  else
    *b = 0;
}

// A byte may be a part of anything, which no comparison shows.
// CHECK: do not overlap
// CHECK: void free_bytes(
ENTRY void free_bytes(unsigned char *flag, double *x) {
  *flag = *x < 0;
  *x = *x < 1 ? 1 : *x;
}

// Scratch goes, and state stays.
// CHECK-NOT: static double work
// CHECK: static double peak;
static double work;
static double peak;
double total;
static void limit(void) {
  if (work > 2)
    work = 2;
}
ENTRY void free_scratch(double *v) {
  work = *v;
  limit();
  *v = work;
}
ENTRY double free_state(const double *v) {
  if (*v > peak && *v < 5)
    peak = *v;
  total = *v < 3 ? total + 1 : total;
  return peak + *v;
}

int main(void) {
  for (unsigned i = 0; i != 600; ++i) {
    double v[3] = {pick(i, 0), pick(i, 1), pick(i, 2)};
    double *one = malloc(sizeof *one), sign = 0;
    mark m = {v[0], v[1], 0};
    unsigned char flag;
    *one = v[0];
    show(free_optional(v[0], i % 2 ? &sign : NULL)), show(sign);
    show(free_tail(1, one)), show(free_tail(3, v));
    free_chain(0, NULL, NULL);
    free_chain(1, v, v[0] > 1 ? &m : NULL);
    show(m.x), show(m.hits);
    free_overlap(v + i % 3, v + i / 3 % 3, v + i / 9 % 3);
    show(v[0]), show(v[1]), show(v[2]);
    free_ordered(*one, v, v + i % 2);
    show(v[0]), show(v[1]);
    free_compared(v + 2, v + 1 + i % 2);
    show(v[1]), show(v[2]);
    free_swapped(&m, &m, v[0]);
    show(m.x), show(m.y), show(m.hits);
    bin same = {0, {v[0], v[1]}};
    free_exchanged(&same, &same, v[2]);
    show(same.sum), show(same.v[0]), show(same.v[1]);
    free_nothing(v[0]);
    free_restricted(v, one);
    free_bytes(&flag, one);
    show(v[0]), show(flag), show(*one);
    free_scratch(one);
    show(free_state(i % 5 ? one : &total)), show(total);
    free(one);
  }
  return 0;
}
