// Under a transformation, a local takes the name that the author would have used.
//
// RUN: %flatten %s %t | FileCheck %s

#include <algorithm>
#include <utility>

#define ENTRY [[clang::annotate("symflat")]]
void plot(int x, int y);
void show(double);

// Every way to join words, and two that only seem to have an x.
// CHECK-LABEL: ENTRY void spellings(
// CHECK:      int dy = y1 - y0;
// CHECK-NEXT: int span_y = 2 * dy;
// CHECK-NEXT: int halfY = dy / 2;
// CHECK-NEXT: int YCount = dy + 1;
// CHECK-NEXT: const int LIMIT_Y = y1 + 1;
// CHECK-NEXT: int ystride = dy * dy;
// CHECK-NEXT: int max = y0 + y1;
// CHECK-NEXT: int index = 3 * y0;
ENTRY void spellings(int x0, int y0, int x1, int y1) {
  std::swap(x0, y0);
  std::swap(x1, y1);
  int dx = x1 - x0;
  int span_x = 2 * dx;
  int halfX = dx / 2;
  int XCount = dx + 1;
  const int LIMIT_X = x1 + 1;
  int xstride = dx * dx;
  int max = x0 + x1;
  int index = 3 * x0;
  plot(y0, span_x ^ halfX ^ XCount ^ LIMIT_X ^ xstride ^ max ^ index);
}

// The words are learnt from what is exchanged, and need not be axes.
// CHECK-LABEL: ENTRY void learnt(
// CHECK:      double debit_fee = debit * rate;
// CHECK-NEXT: double halfH = srch / 2;
ENTRY void learnt(double credit, double debit, double srcw, double srch, double rate) {
  std::swap(credit, debit);
  std::swap(srcw, srch);
  double credit_fee = credit * rate;
  double halfW = srcw / 2;
  show(credit_fee * halfW + debit - srch);
}

// No cell has these words, but each definition turns into the other.
// CHECK-LABEL: ENTRY void twins(
// CHECK:      int rise = y1 - y0;
// CHECK-NEXT: int run = x1 - x0;
// CHECK-NEXT: int half_rise = rise / 2;
// CHECK-NEXT: int h = y1 + 1;
ENTRY void twins(int x0, int y0, int x1, int y1) {
  std::swap(x0, y0);
  std::swap(x1, y1);
  int run = x1 - x0;
  int rise = y1 - y0;
  int half_run = run / 2;
  int w = x1 + 1;
  plot(rise, half_run + w);
}

// A name that is still true stays, as does one that the swap does not reach.
// CHECK-LABEL: ENTRY void still_true(
// CHECK:      int pad_x = margin_x * 2;
// CHECK-NEXT: int max_x = n + 1;
// CHECK-NEXT: int out_x = x + 1;
ENTRY void still_true(int x, int y, int margin_x, int n) {
  std::swap(x, y);
  int pad_x = margin_x * 2;
  int max_x = n + 1;
  int out_x = y + 1;
  plot(pad_x, max_x);
  plot(out_x, x);
}

// A mirror exchanges the ends of one axis only.
// CHECK-LABEL: ENTRY void ends(
// CHECK:      double to_xmax = xmax - x;
// CHECK-NEXT: double to_ymin = y - ymin;
static void gaps(double x, double y, double xmin, double xmax, double ymin, double ymax) {
  double to_xmin = x - xmin;
  double to_ymin = y - ymin;
  show(to_xmin * to_xmin + to_ymin * to_ymin + (xmax - xmin) * (ymax - ymin));
}
ENTRY void ends(double x, double y, double xmin, double xmax, double ymin, double ymax) {
  gaps(-x, y, -xmax, -xmin, ymin, ymax);
}

// The plain call tells what the helper calls each of the caller's cells.
struct Box { double low[2], high[2]; };
static void reach(double at, double near, double far) {
  double near_gap = at - near;
  if (near_gap > far - near)
    show(near_gap * near_gap);
}
// CHECK-LABEL: ENTRY void by_plain_call(
// CHECK: double near_gap = at - box.low[0];
// CHECK: double far_gap = box.high[0] - at;
ENTRY void by_plain_call(Box box, double at, bool back) {
  if (!back)
    reach(at, box.low[0], box.high[0]);
  else
    reach(-at, -box.high[0], -box.low[0]);
}

// CHECK-LABEL: ENTRY void subscripts(
// CHECK:      double dy = q[1] - p[1];
// CHECK-NEXT: double e0 = q[0] + p[0];
ENTRY void subscripts(double (&p)[2], double (&q)[2], double &out) {
  std::swap(p[0], p[1]);
  std::swap(q[0], q[1]);
  double dx = q[0] - p[0];
  double e1 = q[1] + p[1];
  out = dx * dx + e1 * e1;
  std::swap(p[0], p[1]);
  std::swap(q[0], q[1]);
}

// A local that is stored with the other sign says so.
// CHECK-LABEL: ENTRY double negated(
// CHECK: double highest = std::max(a, b);
ENTRY double negated(double a, double b) {
  a = -a;
  b = -b;
  double lowest = std::min(a, b);
  return lowest < a ? -lowest : lowest * lowest;
}
// CHECK-LABEL: ENTRY double unexplained(
// CHECK: double neg_loss = a * b;
static double lose(double a, double b, double c) {
  double loss = -(a * b);
  return (c + loss) * (c - loss);
}
ENTRY double unexplained(double a, double b, double c) { return lose(a, b, c); }

// The parts of a helper's result take the name of the caller's variable.
struct Pair { double e[2]; };
inline Pair operator+(const Pair &a, const Pair &b) {
  Pair result = a;
  for (int i = 0; i < 2; ++i) result.e[i] += b.e[i];
  return result;
}
inline Pair operator*(const Pair &a, double k) {
  Pair result = a;
  for (int i = 0; i < 2; ++i) result.e[i] *= k;
  return result;
}
// CHECK-LABEL: ENTRY double parts(
// CHECK-NEXT: double mid_0 = (hi.e[0] + lo.e[0]) * 0.5;
// CHECK-NEXT: double mid_1 = (hi.e[1] + lo.e[1]) * 0.5;
ENTRY double parts(Pair lo, Pair hi) {
  Pair mid = (hi + lo) * 0.5;
  return mid.e[0] * mid.e[1];
}
