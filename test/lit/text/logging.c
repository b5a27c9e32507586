// Asserts and logging survive, and work when they are switched on.
// RUN: %changes %s %t --entry=clamp --entry=traced --entry=counted -- -DNDEBUG | FileCheck %s
// BUILD: -DNDEBUG
// BUILD: -DVERBOSE
// BUILD: -DVERBOSE -DTRACE -DSTATS

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef VERBOSE
#define LOG(...) printf(__VA_ARGS__)
#define SHOW(v) printf(#v " = %g\n", v)
#define CHECK(c) do { if (!(c)) { puts(#c); abort(); } } while (0)
#else
#define LOG(...)
#define SHOW(v) ((void)0)
#define CHECK(c)
#endif

typedef struct { double x, y; } Point;
void trace(Point *p);

static void turn(Point *p) { double t = p->x; p->x = p->y; p->y = -t; }
static void back(Point *p) { double t = p->x; p->x = -p->y; p->y = t; }

static void cut(Point *p, double limit) {
  assert(p->x == p->x);
  CHECK(p->y < 100);
  if (p->y > limit) {
    LOG("cut %g at %g\n", p->y, p->x);
    p->y = limit;
  }
}

// CHECK:      + assert(p->y == p->y);
// CHECK-NEXT: + CHECK(-p->x < 100);
// CHECK:      + LOG("cut %g at %g\n", -p->x, p->y);
void clamp(Point *p) {
  turn(p);
  cut(p, 1);
  back(p);
}

// Unknown code may see the point, so that has to be as it was.
void traced(Point *p) {
  turn(p);
  p->x += 1;
#ifdef TRACE
  trace(p);
#endif // TRACE
  p->y += 2;
  back(p);
}

// A variable that only another build reads, writes or names is kept for it.
static double scratch;
#ifdef STATS
static int calls;
#endif
// CHECK: + LOG("%g\n", -x);
// CHECK: remark: transformation {{.*}} remains: code that is kept as written may use it
// CHECK: traced: {{.*}} left as it is
double counted(double x) {
  double before = x * 2;
  int changed = 0;
  SHOW(before);
  scratch = x;
#if defined(STATS) && \
    !defined(NO_STATS)
  changed = ++calls;
#endif
#if 0
  This is not even C.
#endif
  x = -x;
  LOG("%g\n", x);
  x += scratch;
  x = -x;
  (void)before;
  return x + changed;
}

void trace(Point *p) { printf("at %g %g\n", p->x++, p->y); }

int main(void) {
  Point p = {-5, 3};
  clamp(&p);
  traced(&p);
  printf("%g %g %g\n", p.x, p.y, counted(4));
#ifdef STATS
  printf("%g\n", scratch);
#endif
}
