// The comment that heads a case, and the signs that an octant's code leaves.
//
// RUN: %flatten %s %t --require-flat | FileCheck %s

#define ENTRY [[clang::annotate("symflat")]]

struct Segment { float x[2], y[2]; };
static void mirror(Segment &s) { s.x[0] = -s.x[0], s.x[1] = -s.x[1]; }
static void cut(float left, Segment &s) {
  if (s.x[0] < left)
    s.y[0] += s.x[1] - s.x[0];
}

// CHECK-LABEL: ENTRY void cut_right(
// CHECK-NEXT: // cut, x mirrored
ENTRY void cut_right(float right, Segment &s) {
  mirror(s);
  cut(-right, s);
  mirror(s);
}

void plot(int x, int y);

// CHECK-LABEL: ENTRY void stairs(
// CHECK:      int x = from_x;
// CHECK-NEXT: for (int y = from_y; y >= to_y; --y) {
// CHECK-NEXT:   plot(x, y);
// CHECK-NEXT:   ++x;
static void climb(int x0, int y0, int x1) {
  int y = y0;
  for (int x = x0; x <= x1; ++x) {
    plot(y, -x);
    ++y;
  }
}
ENTRY void stairs(int from_x, int from_y, int to_y) { climb(-from_y, from_x, -to_y); }

// A transformation that is always made starts no case, and gets no heading.
// CHECK-LABEL: int counted(
// CHECK: if (x > limit)
// CHECK-NEXT: n++;
// CHECK-NEXT: if (n > 2)
// CHECK-NEXT: n -= x;
ENTRY int counted(int limit, int x, int n) {
  x = -x;
  if (x < -limit)
    n++;
  if (n > 2)
    n += x;
  return n;
}

// Both arms of a case, and not only the one that transforms.
// CHECK-LABEL: ENTRY void arms(
// CHECK-NEXT: if (back) {
// CHECK-NEXT:   // x mirrored
// CHECK:      } else {
// CHECK-NEXT:   // as given
ENTRY void arms(int x, int y, int n, bool back) {
  if (back)
    x = -x;
  for (n &= 3; n > 0; --n, ++x)
    plot(back ? -x : x, y);
}

// Here the transformation is all in the arguments.
static void row(int x, int y, int n, bool steep) {
  for (n &= 3; n > 0; --n, ++x)
    steep ? plot(y, x) : plot(x, y);
}
// CHECK-LABEL: ENTRY void by_value(
// CHECK: // row, reflected in the diagonal
// CHECK: // row{{$}}
ENTRY void by_value(int x, int y, int n, bool steep) {
  if (steep)
    row(y, x, n, true);
  else
    row(x, y, n, false);
}

// CHECK-LABEL: ENTRY void reversed(
// CHECK: // reflected in the diagonal, points 0 and 1 exchanged
// CHECK: // reflected in the diagonal{{$}}
// CHECK: // points 0 and 1 exchanged
ENTRY void reversed(int x0, int y0, int x1, int y1, bool steep) {
  int t;
  if (steep) { t = x0, x0 = y0, y0 = t; t = x1, x1 = y1, y1 = t; }
  if (x0 > x1) { t = x0, x0 = x1, x1 = t; t = y0, y0 = y1, y1 = t; }
  for (int n = 0; n < 2 && x0 < x1; n += 2)
    steep ? plot(y0 ^ y1, x0 ^ n) : plot(x0 ^ n, y0 ^ y1);
}
