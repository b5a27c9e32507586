// A loop that transforms one element in each round.
//
// RUN: %flatten %s %t | FileCheck %s

#include <cstdio>
#include <vector>

#define FLAT [[clang::annotate("symflat")]]
struct P { double x, y; };

namespace {
void turn(P &p) { double t = p.x; p.x = p.y; p.y = -t; }
void unturn(P &p) { p = {-p.y, p.x}; }
void raise(P &p, double low) { if (p.x < low) p.x = low; }
} // namespace

// CHECK-NOT:   namespace {
// CHECK-LABEL: void by_subscript(
// CHECK-NEXT:  for (int i = 0; i < n; ++i) {
// CHECK-NEXT:    // raise, rotated 90 degrees
// CHECK-NEXT:    if (p[i].y < low)
// CHECK-NEXT:      p[i].y = low;
// CHECK-NEXT:  }
FLAT void by_subscript(P *p, int n, double low) {
  for (int i = 0; i < n; ++i) { turn(p[i]); raise(p[i], low); unturn(p[i]); }
}

// CHECK-LABEL: int by_pointer(
// CHECK-NOT:   double t
// CHECK:       if (p->y < low)
FLAT int by_pointer(P *p, P *end, double low) {
  for (; p != end; ++p) {
    turn(*p);
    if (p->y > 3) { unturn(*p); continue; }
    if (p->y < -6) { unturn(*p); return 1; }
    raise(*p, low);
    unturn(*p);
  }
  return 0;
}

// CHECK-LABEL: void by_range(
// CHECK-NOT:   double t
// CHECK:       if (point.y < low)
FLAT void by_range(std::vector<P> &points, double low) {
  for (P &point : points) { turn(point); raise(point, low); unturn(point); }
}

// What is not undone has to happen in each round, and before each call.
// CHECK-LABEL: void for_good(
FLAT void for_good(P *p, int n) {
  for (int i = 0; i < n; ++i) {
    turn(p[i]);
    if (i == 1)
      std::printf("%g\n", p[i].x);
    if (p[i].x > 5)
      break;
    p[i].y += 1;
  }
}

// Another element may be the same one, and a subscript may change.
// CHECK-LABEL: void overlapping(
FLAT void overlapping(P *p, int n, int k) {
  for (int i = 0; i < n; ++i) { turn(p[i]); p[i].x += p[k].y; unturn(p[i]); }
  for (int i = 0; i < n; ++i) { turn(p[i]); p[i].x += p[1].y; unturn(p[i]); }
  for (int i = 0; i + 1 < n; ++i) { turn(p[i]); ++i; unturn(p[i]); }
  for (int i = 0; i < n; ++i) { turn(p[int(p[0].x) & 1]); unturn(p[int(p[0].x) & 1]); }
}

// The subscript is itself under a transformation.
// CHECK-LABEL: void displaced(
FLAT void displaced(P *p, int a, int b, int n) {
  int t = a; a = b; b = t;
  for (int i = 0; i < n; ++i) { turn(p[a]); p[a].x += b; unturn(p[a]); }
}

int main() {
  std::vector<P> v = {{1, 2}, {-4, -3}, {3, 9}, {7, -8}, {2, -5}};
  auto show = [&] { for (P p : v) std::printf("%g %g\n", p.x + 0, p.y + 0); };
  by_subscript(v.data(), 2, -1), show();
  std::printf("%d\n", by_pointer(&v[0], &v[0] + 5, 3)), show();
  by_range(v, -6), show();
  for_good(v.data(), 5), show();
  overlapping(v.data(), 5, 2), show();
  displaced(v.data(), 1, 3, 2), show();
}

// CHECK: by_subscript: {{.*}} nothing remains
// CHECK: by_pointer: {{.*}} nothing remains
// CHECK: by_range: {{.*}} nothing remains
// CHECK: for_good: {{.*}} remain
