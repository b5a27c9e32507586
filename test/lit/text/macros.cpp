// A macro or a helper may be something else in another build.
// RUN: %changes %s %t > %t.changes
// RUN: FileCheck %s --implicit-check-not='TRACED(TRACED' < %t.changes
// RUN: FileCheck %s --check-prefix=GONE < %t.changes
// BUILD: -DDEBUG
// BUILD: -DLIMIT=(4-1) -DGAIN=5 -DSTEP=1.5
// STOPS: -DLIMIT=4-1
// STOPS: -DLIMIT=2u
// STOPS: -DGAIN=1.5
// STOPS: -DWATCH
// STOPS: -funsigned-char

#include <cstdio>
#include <optional>

#define ENTRY [[clang::annotate("symflat")]]

#ifndef LIMIT
#define LIMIT 2
#endif
#ifndef GAIN
#define GAIN 2
#endif
#ifndef STEP
#define STEP 2
#endif

struct Point {
  int x, y;
};
Point global;

#ifdef DEBUG
#define LOG(...) std::printf(__VA_ARGS__)
#define TRACED(e) (std::printf("checked\n"), (e))
static void show(const Point *p) { std::printf("%d\n", p->x); }
#else
#define LOG(...)
#define TRACED(e) (e)
#define show(p)
#endif

#ifdef WATCH
static int peek() { return global.x; }
#else
static int peek() { return 1; }
#endif

static void turn(Point &p) {
  int t = p.x;
  p.x = p.y;
  p.y = t;
}
static void scale(Point &p, int k) { p.x = p.x * k; }
static void shift(Point &p, char c) { p.x += c; }
static std::optional<Point> hit(const Point &p) {
  if (p.x < 0)
    return std::nullopt;
  return Point{p.x + 1, p.y * 2};
}

// CHECK: LIMIT is a single int
// CHECK: p.x < -LIMIT
ENTRY bool negated(Point &p) {
  p.x = -p.x;
  bool far = p.x > LIMIT;
  p.x = -p.x;
  return far;
}

// CHECK-DAG: GAIN is a single int
// CHECK-DAG: char is signed
// CHECK:     p.y = p.y * GAIN;
ENTRY void passed(Point &p) {
  turn(p);
  scale(p, GAIN);
  shift(p, '\xf0');
  turn(p);
}

// CHECK-NOT: static_assert
// CHECK:     p.y = TRACED(p.y + 1);
// CHECK:     p.y += STEP;
ENTRY void copied(Point &p) {
  turn(p);
  p.x = TRACED(p.x + 1);
  p.x += STEP;
  turn(p);
}

ENTRY void shown(Point &p) {
  turn(p);
  show(&p);
  p.x++;
  turn(p);
}

ENTRY void watched() {
  turn(global);
  global.y += peek();
  turn(global);
}

// A helper that has an #if goes like any other.
// GONE: -static void bump(
static void bump(Point &p) {
#ifdef DEBUG
  std::printf("%d\n", p.x);
#endif
  p.x++;
}
ENTRY void bumped(Point &p) {
  turn(p);
  bump(p);
  turn(p);
}

ENTRY int logged(Point &p) {
  turn(p);
  auto found = hit(p);
  turn(p);
  if (!found)
    return -1;
  LOG("%d\n", found->x);
  return found->x;
}

// CHECK: LOG("%d\n", -depth);
ENTRY int namesake(int depth) {
  depth = -depth;
  LOG("%d\n", depth);
  depth += 3;
  depth = -depth;
  return depth;
}
#define depth 0

int main() {
  for (int x = -4; x < 5; ++x) {
    Point p = global = {x, 7 - 3 * x};
    std::printf("%d\n", negated(p));
    passed(p);
    copied(p);
    shown(p);
    watched();
    bumped(p);
    std::printf("%d\n", namesake(x));
    std::printf("%d\n", logged(p));
    std::printf("%d %d %d %d\n", p.x, p.y, global.x, global.y);
  }
}
