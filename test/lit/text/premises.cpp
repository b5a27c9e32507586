// What a rewrite relies on is guarded, as loosely as is sound, and nothing else is.
// RUN: %changes %s %t | FileCheck %s
// BUILD: -DLIMIT=7.5 -DWIDE
// BUILD: -DLIMIT=2.0 -DSIZE=9
// STOPS: -DN=3
// STOPS: -DFAST
// STOPS: -DNEGATE(v)=v=v
// STOPS: -DTAGGED
// STOPS: -DWHOLE
// STOPS: -DEARLY

#include <cstdio>

#define ENTRY [[clang::annotate("symflat")]]

#ifndef N
#define N 2
#endif
#ifndef LIMIT
#define LIMIT 1.5
#endif
#ifndef SIZE
#define SIZE 6
#endif
constexpr int Size = SIZE;

#if defined(WHOLE)
typedef int real;
#elif defined(WIDE)
typedef double real;
#else
typedef float real;
#endif

// CHECK:      +#ifdef NEGATE
// CHECK-NEXT: +#error "flattened for builds where !defined(NEGATE)"
// CHECK-NEXT: +#endif
#ifndef NEGATE
#define NEGATE(v) v = -v
#endif

static void mirror(double &x) { x = -x; }

// CHECK: + static_assert(N == 2, "flattened for builds where N == 2");
ENTRY double rounds(double *v) {
  double sum = 0;
  for (int i = 0; i < N; i++)
    mirror(v[i]);
  for (int i = 0; i < N; i++)
    sum += v[i];
  mirror(v[0]);
  mirror(v[1]);
  return sum;
}

static void cap(double &x, double top) {
  if (x > top)
    x = 1 / top;
}

// CHECK-NOT: static_assert
// CHECK:     + static_assert(__is_same(decltype(LIMIT), double) &&
// CHECK-NOT: static_assert
// CHECK:     + if (x < -LIMIT)
ENTRY double constants(double x) {
  mirror(x);
  if (x > LIMIT)
    x = LIMIT;
  cap(x, LIMIT);
  for (int i = 0; i < Size; i++)
    x += 1;
  mirror(x);
  return x;
}

// CHECK: "flattened for builds where real is a floating-point type"
ENTRY real typed(real x, real y) {
  real t = x; x = -y; y = t;
  x += y / 3;
  t = x; x = y; y = -t;
  return x * y;
}

#ifdef FAST
static void flip(double &x) { x = -2 * x; }
#else
static void flip(double &x) { x = -x; }
#endif

// CHECK:      +#ifdef FAST
// CHECK-NEXT: +#error "flattened for builds where !defined(FAST)"
ENTRY double chosen(double x) {
  flip(x);
  x += 1;
  NEGATE(x);
  return x;
}

struct Point {
  double x, y;
#ifdef TAGGED
  int tag;
#endif
};
static Point swapped(Point p) {
  Point q = p;
  q.x = p.y;
  q.y = p.x;
  return q;
}

// CHECK: +#ifdef TAGGED
ENTRY void members(Point &p) {
  p = swapped(p);
  p.x += 1;
  p = swapped(p);
}

static void raise(double &x) {
#ifdef EARLY
  if (x > 0)
    return;
#endif
  x += 1;
}

// CHECK: +#ifdef EARLY
ENTRY double returns_in_arm(double x) {
  mirror(x);
  raise(x);
  mirror(x);
  return x;
}

int main() {
  double v[] = {1, 2, 3};
  Point p{};
  members(p);
  std::printf("%g %g %.12g %g %g %g\n", rounds(v), constants(-9), double(typed(1, 2)),
              chosen(3), p.y, returns_in_arm(2));
}
