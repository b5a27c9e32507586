// A call that stays is made once, though its result is read part by part.
// RUN: %flatten %s %t --keep=next | FileCheck %s

#include <stdio.h>

typedef struct {
  int x, y;
} Point;

Point next(int *count) {
  Point made = {*count, *count * 10};
  ++*count;
  return made;
}
static void flip(int *v) { *v = -*v; }

// CHECK-LABEL: void advance(
// CHECK:       next(count)
// CHECK-NOT:   next(
// CHECK:       int main(
__attribute__((annotate("symflat"))) void advance(Point *p, int *count) {
  int step = *count;
  flip(&step);
  p->x += step;
  flip(&step);
  flip(&p->y);
  *p = next(count);
  flip(&p->y);
  p->x += step;
}

int main(void) {
  Point p = {1, 2};
  int count = 3;
  advance(&p, &count);
  printf("%d %d %d\n", p.x, p.y, count);
  return 0;
}
