// A transformation stays where removing it would make the code worse.
//
// RUN: %flatten %s %t --inline=needed | FileCheck %s --implicit-check-not=warning:
// RUN: symflat %s --entry=octants --max-growth=2 -o %t.short.cpp 2>&1 | FileCheck %s --check-prefix=SHORT
// RUN: test $(grep -c '[<>] -*9)' %t.short.cpp) -lt $(grep -c '[<>] -*9)' %t.default.cpp)
// RUN: symflat %s --entry=octants --max-growth=1 -o %t.same.cpp && cmp %s %t.same.cpp
// RUN: symflat %s --entry=octants --max-growth=1 --require-flat -o %t.flat.cpp 2>&1 | FileCheck %s --check-prefix=FLAT
//
// SHORT: remains: specialising it would make the code more than 2 times as long; raise that with --max-growth
// FLAT: octants: 0 calls inlined, 6 transformations removed, nothing remains

#define ENTRY [[clang::annotate("symflat")]]
#define SWAP(a, b) { int t = a; a = b; b = t; }

void plot(int x, int y);

// CHECK-LABEL: void sorted(
// CHECK-NEXT: if (a > b) SWAP(a, b)
// CHECK-NEXT: if (b > c) SWAP(b, c)
// CHECK-NEXT: if (a > b) SWAP(a, b)
ENTRY void sorted(int a, int b, int c) {
  if (a > b) SWAP(a, b)
  if (b > c) SWAP(b, c)
  if (a > b) SWAP(a, b)
  plot(a, b);
  plot(b, c);
}

// The first swap is undone, and makes two cases. The second sorts, and stays.
// CHECK-LABEL: void line(
// CHECK-COUNT-2: for (
// CHECK-NOT: for (
ENTRY void line(bool steep, int x0, int y0, int x1, int y1) {
  if (steep) {
    SWAP(x0, y0)
    SWAP(x1, y1)
  }
  if (x0 > x1) {
    SWAP(x0, x1)
    SWAP(y0, y1)
  }
  for (int i = 0; i < 20 && x0 < x1; ++i, ++x0) {
    if (steep)
      plot(y0, x0);
    else
      plot(x0, y0);
  }
  plot(y1 & 1, 0);
}

// A swap that is never undone needs no assumption, whatever else is removed.
// CHECK-NOT: Assumes
// CHECK-LABEL: bool exchanged(
// CHECK: return x > y;
ENTRY bool exchanged(int &a, int &b, float x, float y) {
  SWAP(a, b)
  x = -x;
  y = -y;
  return x < y;
}
bool withItself(int &a) { return exchanged(a, a, 1, 2); }

// Put off, the negation would be made in every round.
// CHECK-LABEL: void repeated(
// CHECK: x = -x;
// CHECK: for (
// CHECK: weigh(x, i);
void weigh(double x, int i);
ENTRY void repeated(double x, unsigned char n, float a, float b, bool &less) {
  a = -a;
  b = -b;
  less = a < b;
  x = -x;
  for (int i = 0; i < n; ++i)
    weigh(x, i);
}

// And a negated argument would be negated at each use.
inline void thrice(double x) {
  if (x < 0)
    weigh(x, 0);
  weigh(x, 1);
  weigh(x, 2);
}
// CHECK-LABEL: void copied(
// CHECK-NEXT: thrice(-x);
ENTRY void copied(double x) {
  thrice(-x);
}

// One negation that is never undone does not pay for two copies of the code.
// CHECK-LABEL: double lone(
// CHECK-NEXT: if (back) d = -d;
ENTRY double lone(bool back, double x, double d) {
  if (back) d = -d;
  return (x + d) * x;
}

ENTRY void octants(bool left, bool down, bool steep, short u, short v) {
  int x = u, y = v;
  if (left) x = -x;
  if (down) y = -y;
  if (steep) SWAP(x, y)
  if (x > 9) x = 9;
  if (y > 5) y = 5;
  if (x < -7) x += 2;
  if (steep) SWAP(x, y)
  if (down) y = -y;
  if (left) x = -x;
  plot(x, y);
}

// CHECK: remark: transformation 'x := -x' remains: without it there would be more negations
// CHECK: sorted: nothing to remove; left as it is
// CHECK: line: 0 calls inlined, 1 transformation removed, nothing remains
