// A helper's tests of its pointers are decided, so that no compiler warns of them.
// RUN: %changes %s %t | FileCheck %s
// BUILD: -DNDEBUG

#include <assert.h>
#include <stdio.h>

#define ENTRY __attribute__((annotate("symflat")))

typedef struct {
  int x, y;
} Point;

static void turn(Point *p) {
  assert(p);
  int t = p->x;
  p->x = p->y;
  p->y = t;
}

static int fit(Point *p, int *error, const int *limits) {
  assert(p != NULL && p->x < 100);
  if (!p)
    return 0;
  if (p->x > (limits ? limits[1] : 2)) {
    if (error != NULL)
      *error = 1;
    return 0;
  }
  p->x += 2;
  return 1;
}

// CHECK-NOT: {{^\+.*(&p|&error|NULL)}}
// CHECK:     + if (p.y > limits[1])
// CHECK-NOT: {{^\+.*(&p|&error|NULL)}}
ENTRY int both(Point p) {
  int error = 0;
  const int limits[2] = {0, 1};
  fit(&p, NULL, NULL);
  turn(&p);
  fit(&p, &error, limits);
  turn(&p);
  return error + 10 * p.x + 100 * p.y;
}

// One product with a sign is cheaper than two loops.
ENTRY int parse(const char *text) {
  int sign = 1, value = 0;
  if (*text == '-') {
    sign = -1;
    ++text;
  }
  while (*text)
    value = value * 10 + (*text++ - '0');
  return value * sign;
}

// Nor is a sign of another type a negation.
ENTRY int rounded(int x, int step) {
  double sign = x < 0 ? -1 : 1;
  x *= sign;
  x += step;
  x *= sign;
  return x;
}

// CHECK: both: 4 calls inlined, 2 transformations removed, nothing remains
// CHECK: parse: nothing to remove; left as it is
// CHECK: rounded: nothing to remove; left as it is

int main(void) {
  for (int x = -1; x < 4; ++x)
    printf("%d %d\n", both((Point){x, 2 - x}), rounded(x, 3));
  printf("%d %d\n", parse("-12"), parse("7"));
}
