// A std::optional between helpers is a flag and a value.
//
// RUN: %flatten %s %t | FileCheck %s
// RUN: symflat %s --entry=returned --entry=assigned --entry=passed --require-flat -o %t.cpp -- -std=c++17

#include <cstdio>
#include <optional>

#define ENTRY [[clang::annotate("symflat")]]
struct Point { double x, y; };

static Point turn(Point p) { return {p.y, -p.x}; }
static Point back(Point p) { return {-p.y, p.x}; }
static std::optional<Point> meet(Point p, Point d, double x) {
  if (d.x <= 0)
    return std::nullopt;
  return Point{x, p.y + (x - p.x) * d.y / d.x};
}

// CHECK-LABEL: ENTRY std::optional<Point> returned(
// CHECK:      if (d.y <= 0)
// CHECK-NEXT:   return std::nullopt;
// CHECK-NOT:  {{-[a-z(]|valid}}
// CHECK:      {{^}}}
ENTRY std::optional<Point> returned(Point p, Point d, double y) {
  std::optional<Point> hit = meet(turn(p), turn(d), y);
  if (!hit)
    return std::nullopt;
  return back(*hit);
}

// CHECK-LABEL: ENTRY double assigned(
// CHECK-NOT:  optional
// CHECK:      {{^}}}
ENTRY double assigned(Point p, Point d, double y) {
  std::optional<Point> hit;
  if (y > 0)
    hit = meet(turn(p), turn(d), y);
  if (hit.has_value())
    hit = back(hit.value());
  return hit ? hit->x + hit.value_or(p).y : 0;
}

static std::optional<Point> back(const std::optional<Point> &p) {
  return p ? std::make_optional(back(*p)) : std::nullopt;
}
// CHECK-LABEL: ENTRY std::optional<Point> passed(
// CHECK-NOT:  {{-[a-z(]|valid}}
// CHECK:      {{^}}}
ENTRY std::optional<Point> passed(Point p, Point d, double y) {
  return back(meet(turn(p), turn(d), y));
}

// Real ones come in and go out.
// CHECK-LABEL: ENTRY void real(
// CHECK: given.has_value()
ENTRY void real(const std::optional<Point> &given, std::optional<Point> &out) {
  out = back(given);
}

// CHECK-LABEL: ENTRY double throwing(
// CHECK: throw std::bad_optional_access();
ENTRY double throwing(Point p, Point d) { return back(meet(turn(p), turn(d), 1).value()).x; }

// Another use of it keeps the variable real.
// CHECK-LABEL: ENTRY bool compared(
// CHECK: hit == std::nullopt
ENTRY bool compared(Point p, Point d) {
  auto hit = meet(turn(p), turn(d), 1);
  return hit == std::nullopt;
}

static void print(std::optional<Point> p) { p ? std::printf("%g %g\n", p->x, p->y) : std::puts("none"); }
int main() {
  for (double k : {-1.0, 2.0}) {
    const Point p{3, 4}, d{5, k};
    std::optional<Point> out;
    real(returned(p, d, 7), out);
    print(out);
    print(passed(p, d, 7));
    std::printf("%g %g %d\n", assigned(p, d, 7), assigned(p, d, -7), compared(p, d));
    try { std::printf("%g\n", throwing(p, d)); } catch (const std::bad_optional_access &) { std::puts("threw"); }
  }
}
