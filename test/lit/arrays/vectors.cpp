// RUN: %flatten %s %t --inline=needed | FileCheck %s --implicit-check-not=remark:

// Vectors that helpers make, take and return by value.

#include <algorithm>
#include <cstdio>
#include <iterator>
#include <vector>

struct P {
  double x, y;
  P(double u = 0, double v = 0) : x(u), y(v) {}
};
using Path = std::vector<P>;
#define ENTRY [[clang::annotate("symflat")]]

static Path mirrored(Path path) {
  for (P &p : path) p.x = -p.x;
  return path;
}
static Path cut(const Path &in, double left) {
  Path out;
  if (in.empty()) return out;
  P a = in.back();
  for (const P &b : in) {
    if ((a.x < left) != (b.x < left))
      out.emplace_back(left, a.y + (b.y - a.y) * (left - a.x) / (b.x - a.x));
    if (b.x >= left) out.push_back(b);
    a = b;
  }
  return out;
}

// No vector is copied or moved that the source does not need.
// CHECK-LABEL: Path nested(
// CHECK:     Path part;
// CHECK:     part.push_back(b);
// CHECK:     // cut, x mirrored
// CHECK-NEXT: Path out;
// CHECK:     P a = part.back();
// CHECK:     out.emplace_back(right,
// CHECK-NEXT: a.y + (b.y - a.y) * (a.x - right) / (a.x - b.x));
// CHECK:     if (b.x <= right)
// CHECK-NOT: std::move
// CHECK:     return out;
ENTRY Path nested(const Path &path, double left, double right) {
  Path part = cut(path, left);
  return mirrored(cut(mirrored(part), -right));
}

static void turn(Path &path) { for (P &p : path) p = {p.y, -p.x}; }
static Path beyond(const Path &in, double left) {
  if (in.size() < 2) return {};
  Path out;
  for (std::size_t i = 0; i < in.size(); i++)
    if (in[i].x > left) out.push_back(in[i]);
  return out.size() < 2 ? Path() : out;
}

// CHECK-LABEL: Path in_rounds(
// CHECK: if (path[i].x > limit)
// CHECK: if (path[i].y > limit)
// CHECK: if (-path[i].x > limit)
// CHECK: if (-path[i].y > limit)
// CHECK: return path;
ENTRY Path in_rounds(Path path, double limit) {
  for (int side = 0; side < 4; side++) {
    path = beyond(path, limit);
    turn(path);
  }
  return path;
}

static P exchanged(P p) { return P(p.y, p.x); }
static Path by_appending(const Path &in) {
  Path out;
  std::transform(in.begin(), in.end(), std::back_inserter(out), exchanged);
  return out;
}
static Path by_storing(const Path &in) {
  Path out(in.size());
  for (std::size_t i = 0; i < in.size(); i++) out[i] = P(in[i].y, in[i].x);
  return out;
}

// CHECK-LABEL: Path copied(
// CHECK: out.push_back(path[i]);
// CHECK: .y > bottom)
ENTRY Path copied(const Path &path, double bottom) {
  const Path kept = beyond(by_appending(path), bottom);
  return by_storing(kept);
}

// CHECK-LABEL: Path copied_in_rounds(
// CHECK: .x > limit)
// CHECK: .y > limit)
ENTRY Path copied_in_rounds(Path path, double limit) {
  for (int side = 0; side < 2; side++) path = by_appending(beyond(path, limit));
  return path;
}

// CHECK-LABEL: void shortened(
// CHECK-NOT: -
// CHECK: if (path[i].y < 1)
// CHECK-SAME: path[m++] = path[i];
// CHECK-NEXT: path.resize(m);
// CHECK-NEXT: }
ENTRY void shortened(Path &path) {
  for (P &p : path) std::swap(p.x, p.y);
  std::size_t m = 0;
  for (std::size_t i = 0; i < path.size(); i++)
    if (path[i].x < 1) path[m++] = path[i];
  path.resize(m);
  for (P &p : path) std::swap(p.x, p.y);
}

static void show(const Path &all) {
  for (P p : all) std::printf(" %g,%g", p.x + 0, p.y + 0);
  std::printf("\n");
}

int main() {
  for (int n : {0, 1, 2, 9}) {
    Path path;
    for (int i = 0; i < n; i++) path.emplace_back(i * 7 % 11 - 5.5, i * 5 % 7 - 3.25);
    show(nested(path, -3, 2));
    show(in_rounds(path, -3));
    show(copied(path, -1));
    show(copied_in_rounds(path, -2));
    shortened(path);
    show(path);
  }
}
