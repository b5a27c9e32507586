// Reference members, constant members, missing constructors, and vector types.
//
// RUN: %flatten %s %t | FileCheck %s

#include <algorithm>
#include <cstdio>
#include <utility>

#define ENTRY [[clang::annotate("symflat")]]
static void mirror(double &x) { x = -x; }

struct Canvas { virtual void dot(int x, int y) { std::printf("%d,%d ", x, y); } };
struct Pen {
  Canvas &canvas;
  int &count;
  void walk(int x, int y, bool steep);
  int alias(int &n);
};
// CHECK-LABEL: ENTRY void Pen::walk(
// CHECK: canvas.dot(x, y + 1);
// CHECK: canvas.dot(x + 1, y);
ENTRY void Pen::walk(int x, int y, bool steep) {
  if (steep)
    std::swap(x, y);
  steep ? canvas.dot(y, x + 1) : canvas.dot(x + 1, y);
  ++count;
}
// The member may be the parameter.
ENTRY int Pen::alias(int &n) {
  n = -n;
  count += 3;
  n = -n;
  return count;
}

struct Fixed { const double x, y; };
static Fixed turned(Fixed p) { return {p.y, -p.x}; }
static Fixed back(Fixed p) { return {-p.y, p.x}; }
static Fixed pushed(Fixed p, double by) {
  if (p.x < 0)
    return p;
  return {p.x + by, p.y};
}
// CHECK-LABEL: ENTRY Fixed dissolved(
// CHECK-NOT: {{-p|Fixed [a-z_]+ =}}
// CHECK: {{^}}}
ENTRY Fixed dissolved(Fixed p, double by) { return back(pushed(turned(p), by)); }

static double (*const volatile look)(const Fixed &) = [](const Fixed &p) { return p.x * 10 + p.y; };
// CHECK-LABEL: ENTRY double created(
// CHECK: Fixed q = {{(Fixed)?}}{
ENTRY double created(Fixed p, double by, double (*see)(const Fixed &)) {
  Fixed q = back(pushed(turned(p), by));
  return see(q);
}
// CHECK-LABEL: ENTRY double from_outside(
static Fixed either(Fixed (*make)(), bool c) {
  if (c)
    return make();
  return {1, 2};
}
ENTRY double from_outside(Fixed (*make)(), bool c) {
  Fixed own = make();
  return turned(either(make, c)).y + own.x;
}

int made;
struct Counted {
  Counted(double a, double b) : x(a), y(b) { ++made; }
  double x, y;
};
static Counted flipped(Counted p, bool c) {
  if (c)
    return {-p.x, p.y};
  return p;
}
// CHECK-LABEL: ENTRY double two_ways(
// CHECK: Counted b = flipped(a, c);
ENTRY double two_ways(Counted a, bool c) {
  Counted b = flipped(a, c);
  return b.x;
}

// Each case has its own, and the cases join once it is dead.
// CHECK-LABEL: ENTRY double in_cases(
// CHECK-COUNT-2: Counted k
// CHECK: {{^}}  return
ENTRY double in_cases(double a, bool c) {
  if (c) mirror(a);
  Counted k(a + 2, 1);
  if (c) mirror(a);
  a += k.x;
  a *= 3;
  return a;
}

// CHECK-LABEL: ENTRY double bound(
// CHECK: lo * 10
ENTRY double bound(double a, double b) {
  const double &r = std::min(a, b);
  mirror(a);
  auto [lo, hi] = std::minmax(a, b);
  mirror(a);
  return r + lo * 10 + hi * 100;
}

typedef short Quad __attribute__((vector_size(8)));
static int extent(const Quad &r, int axis) { return r[2 + axis] - r[axis]; }
static void grow(Quad &r, int axis) { r[2 + axis] += 1; }
// CHECK-LABEL: ENTRY int width(
// CHECK-NEXT: grow(r, 0);
// CHECK-NEXT: return r[2] - r[0];
ENTRY int width(Quad &r) {
  grow(r, 0);
  return extent(r, 0);
}

// CHECK: remark: 'flipped' stays a call because one of its values is made in several places
// CHECK: remark: 'grow' stays a call because {{.*}} an element of the vector type 'Quad'
int main() {
  Canvas canvas;
  int count = 0;
  Quad r = {1, 2, 7, 9};
  for (bool c : {false, true}) {
    Pen{canvas, count}.walk(3, 5, c);
    const Fixed p{1, c ? 2.0 : -2.0};
    std::printf("%d %g %g %g\n", Pen{canvas, count}.alias(count), look(dissolved(p, 3)),
                created(p, 3, look), from_outside([] { return Fixed{5, 6}; }, c));
    std::printf("%g %g %g %d\n", two_ways({1, 2}, c), in_cases(2, c), bound(1, c ? 2 : -3), width(r));
  }
  std::printf("%d\n", made);
}
