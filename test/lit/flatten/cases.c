// Flags, case codes, stored signs and loops, in C.
//
// RUN: %flatten %s %t --require-flat | FileCheck %s

#include <math.h>
#include <stddef.h>
#include <stdlib.h>

#define FLAT __attribute__((annotate("symflat")))
#define SWAP(a, b) do { int t_ = (a); (a) = (b); (b) = t_; } while (0)

void put(int x, int y);
typedef struct { int x, y; } point;
enum octant { EAST, NORTH, BACK, WEST };

static point to_first(enum octant o, int x, int y) {
  switch (o) {
  case EAST: return (point){x, y};
  case NORTH: return (point){y, x};
  case BACK: return (point){y, -x};
  default: return (point){-x, y};
  }
}

static point from_first(enum octant o, int x, int y) {
  point p = {x, y};
  switch (o) {
  case BACK: p.y = -y; // Falls through.
  case NORTH: SWAP(p.x, p.y); break;
  case WEST: p.x = -x; break;
  case EAST: break;
  }
  return p;
}

// CHECK-LABEL: void by_code(
// CHECK-NOT: {{switch|octant|point}}
// CHECK:      for (int y = y0; y <= y1; y++)
// CHECK-NEXT:   put(x0, y);
// CHECK:      for (int x = x0; x >= x1; x--)
// CHECK-NEXT:   put(x, y0);
FLAT void by_code(int x0, int y0, int x1, int y1) {
  enum octant o = EAST;
  if (x1 < x0)
    o = x0 - x1 < y1 - y0 ? BACK : WEST;
  else if (y1 - y0 > x1 - x0)
    o = NORTH;
  point a = to_first(o, x0, y0), b = to_first(o, x1, y1);
  for (int x = a.x; x <= b.x; x++) {
    point p = from_first(o, x, a.y);
    put(p.x, p.y);
  }
}

// CHECK-LABEL: void quadrants(
// CHECK-NEXT: put(cx + x, cy + y);
// CHECK-NEXT: put(cx - y, cy + x);
// CHECK-NEXT: put(cx - x, cy - y);
// CHECK-NEXT: put(cx + y, cy - x);
FLAT void quadrants(int cx, int cy, int x, int y) {
  for (int i = 0; i < 4; i++) {
    put(cx + x, cy + y);
    SWAP(x, y);
    x = -x;
  }
}

// CHECK-LABEL: void by_table(
// CHECK:      put(x + r, y);
// CHECK-NEXT: put(x - r, y);
FLAT void by_table(int x, int y, int r) {
  static const int signs[2] = {1, -1};
  for (size_t i = 0; i < 2; ++i)
    put(x + signs[i] * r, y);
}

static void sweep(int cx, int cy, int r, int xx, int xy, int yx, int yy) {
  for (int i = 1; i <= r; i++)
    put(cx + i * xx + r * xy, cy + i * yx + r * yy);
}

// CHECK-LABEL: void by_matrix(
// CHECK:      for (int i = 1; i <= r; i++)
// CHECK-NEXT:   put(x + i, y + r);
// CHECK:      for (int i = 1; i <= r; i++)
// CHECK-NEXT:   put(x - r, y + i);
FLAT void by_matrix(int x, int y, int r) {
  static const int m[2][4] = {{1, 0, 0, 1}, {0, -1, 1, 0}};
  for (int k = 0; k < 2; k++)
    sweep(x, y, r, m[k][0], m[k][1], m[k][2], m[k][3]);
}

// CHECK-LABEL: double by_sign(
// CHECK-NOT: {{sign|-x}}
// CHECK: return
FLAT double by_sign(double x) {
  double sign = 1;
  if (x < 0) {
    x = -x;
    sign = -1;
  }
  return sign * (x - x * x * x / 6);
}

// CHECK-LABEL: int through_loop(
// CHECK:      while (*x > limit) {
// CHECK:        continue;
// CHECK:        return 1;
// CHECK:        break;
// CHECK:        --*x;
FLAT int through_loop(int *x, int limit) {
  *x = -*x;
  while (*x < -limit) {
    if (*x % 7 == 0) {
      *x += 2;
      continue;
    }
    if (*x == -5) {
      *x = -*x;
      return 1;
    }
    if (*x < -100)
      break;
    ++*x;
  }
  *x = -*x;
  return 0;
}

// CHECK-LABEL: double extremes(
// CHECK-NEXT: return fabs(a) + fmax(a, b);
FLAT double extremes(double a, double b) {
  a = -a;
  b = -b;
  return -fmin(a, b) + fabs(a);
}

static double shrink(double v) { return v / 2; }

// A switch that selects no transformation stays one.
// CHECK-LABEL: double plain_switch(
// CHECK-NEXT: switch (k) {
// CHECK-NEXT: case 1:
// CHECK-NEXT: case 2:
// CHECK-NEXT:   return v / 2;
FLAT double plain_switch(int k, double v) {
  switch (k) {
  case 1:
  case 2: return shrink(v);
  case 3: v += 1; break;
  case 4: v *= 3; break;
  }
  return v;
}
