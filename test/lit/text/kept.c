// What the author wrote around a transformation keeps its form, in every build.
// RUN: %changes %s %t | FileCheck %s
// BUILD: -DDEBUG
// BUILD: -DSTEEP

#include <stdio.h>

#define ENTRY __attribute__((annotate("symflat")))
#ifdef DEBUG
#define LOG(...) printf(__VA_ARGS__)
#define DUMP() printf("%d %d\n", p->x, p->y)
#else
#define LOG(...)
#define DUMP()
#endif

typedef struct {
  int x, y;
} Point;
int out[8], count;

static void turn(Point *p) {
  int t = p->x;
  p->x = p->y;
  p->y = t;
}

// An inactive arm stores in the member that has taken the other's place.
// CHECK:      +  p->y += 1;
// CHECK-NOT:  #error
// CHECK:      +  p->x += 2;
ENTRY void arms(Point *p) {
  turn(p);
#ifdef STEEP
  p->x += 1;
#else
  p->y += 2;
#endif
  turn(p);
}

// The declarations stay, and so does a call that comes to nothing.
// CHECK-NOT:  {{^[-+]}}{{.*}}int x
// CHECK:      +  if (y > 0)
// CHECK-NEXT: +    LOG("%d\n", y);
// CHECK:      +    x++;
ENTRY int unbraced(const Point *p) {
  int x = p->x, y = p->y;
  int t;
  t = x; x = y; y = t;
  if (x > 0)
    LOG("%d\n", x);
  else
    y++;
  t = x; x = y; y = t;
  return x * 10 + y;
}

// A switch is copied, with a step that nothing reads.
// CHECK-NOT: {{^[-+]}}{{.*}}case
// CHECK:     +    out[count++] = p->y;
// CHECK-NOT: {{^[-+]}}{{.*}}case
// CHECK:     +    out[n++] = p->x;
ENTRY void cases(Point *p, int n) {
  turn(p);
  switch (p->x & 1) {
  case 0:
    out[count++] = p->x;
    break;
  default:
    out[n++] = p->y;
  }
  turn(p);
}

// Text that only reads a pointer by its name does not hide what it points to.
// CHECK: +  p->y += 3;
ENTRY void named(Point *p) {
  turn(p);
  p->x += 3;
  turn(p);
  DUMP();
}

// A value times its own sign is a magnitude, and no reason for cases.
#define DISTANCE(a, b, sign) (((a) - (b)) * (sign = (a) - (b) < 0 ? -1 : 1))
// CHECK-NOT: DISTANCE
// CHECK:     +  p->y += length * step;
ENTRY void magnitude(Point *p, int a, int b) {
  int sign;
  int length = DISTANCE(a, b, sign);
  int step = sign + 2;
  turn(p);
  p->x += length * step;
  turn(p);
}

// CHECK: remark: transformation 'p->x, p->y := p->y, p->x' remains: code that is kept as written may use it
ENTRY void seen(Point *p) {
  turn(p);
  DUMP();
  turn(p);
}

static void show(Point *p) {
#ifdef DEBUG
  printf("%p\n", (void *)0);
#endif
  printf("%d\n", ((int *)p)[0]);
}

// Folding a swap into the copy before it removes nothing.
ENTRY int copied(const Point *p) {
  Point q = *p;
  turn(&q);
  show(&q);
  turn(&q);
  return q.x;
}

// CHECK: arms: 2 calls inlined, 2 transformations removed, nothing remains
// CHECK: unbraced: 0 calls inlined, 2 transformations removed, nothing remains
// CHECK: seen: 0 calls inlined, 0 transformations removed, 2 remain; left as it is
// CHECK: copied: 0 calls inlined, 0 transformations removed, 2 remain; left as it is
// CHECK-NOT: guards stop

int main(void) {
  for (int x = -2; x < 3; ++x) {
    Point p = {x, 3 - 2 * x};
    count = 0;
    arms(&p);
    cases(&p, 4);
    named(&p);
    magnitude(&p, x, 1);
    seen(&p);
    printf("%d %d %d %d", unbraced(&p), copied(&p), out[0], out[4]);
    printf(" %d %d\n", p.x, p.y);
  }
}
