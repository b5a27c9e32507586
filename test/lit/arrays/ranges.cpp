// RUN: %flatten %s %t --inline=needed | FileCheck %s --implicit-check-not=remark:

// Each way to write a range, and to walk it.

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstring>
#include <span>
#include <vector>

struct P { double x, y; };
using Path = std::vector<P>;
#define ENTRY [[clang::annotate("symflat")]]

static void mirror(P *p, std::size_t n) { while (n--) { p->x = -p->x; ++p; } }
static void mirror(P *first, P *last) { for (; first != last; ++first) first->x = -first->x; }
static void mirror(Path &path) { for (P &p : path) p.x = -p.x; }
static void mirror(std::span<P> all) { for (P &p : all) p.x = -p.x; }
static P turned(P p) { return {p.y, -p.x}; }

// CHECK-LABEL: void by_count(
// CHECK-NEXT: for (
// CHECK-NEXT: // x mirrored
// CHECK-NEXT: if (p[(i + 1) % n].x > p[i].x) p[i].y += p[j].y;
// CHECK-NEXT: }
ENTRY void by_count(P *p, std::size_t n) {
  mirror(p, n);
  for (std::size_t i = 0, j = n - 1; i < n; j = i++)
    if (p[(i + 1) % n].x < p[i].x) p[i].y += p[j].y;
  mirror(p, n);
}

// CHECK-LABEL: void by_pointers(
// CHECK-NEXT: for (P *p = first; p != last; ++p)
// CHECK: if (p->x > -1{{.*}})
// CHECK-NEXT: p->x = -1
// CHECK-NEXT: }
ENTRY void by_pointers(P *first, P *last) {
  mirror(first, last);
  for (P *p = first; p != last; ++p) if (p->x < 1) p->x = 1;
  mirror(first, last);
}

// CHECK-LABEL: void by_span(
// CHECK-NEXT: for (std::size_t i = 1; i < all.size(); i++)
// CHECK: all[i].y -= all[i - 1].x;
// CHECK-NEXT: }
ENTRY void by_span(std::span<P> all) {
  mirror(all);
  for (std::size_t i = 1; i < all.size(); i++) all[i].y += all[i - 1].x;
  mirror(all);
}

// CHECK-LABEL: void by_algorithms(
// CHECK-NOT: std::transform
// CHECK: if (p.y < 0)
// CHECK-NEXT: p.y = 0;
// CHECK-NEXT: }
ENTRY void by_algorithms(std::array<P, 20> &all) {
  std::transform(all.begin(), all.end(), all.begin(), turned);
  for (P &p : all) if (p.x < 0) p.x = 0;
  std::for_each(all.begin(), all.end(), [](auto &p) { p = {-p.y, p.x}; });
}

static void keep(double left, const Path &in, Path &out) {
  out.clear();
  for (const P &p : in) {
    if (p.x > left) out.push_back(p);
    else out.push_back({left, p.y});
  }
}

// CHECK: no allocation fails
// CHECK-LABEL: void by_vectors(
// CHECK-NOT: = -p
// CHECK: if (p.x < right)
// CHECK-NEXT: spare.push_back(p);
// CHECK: spare.push_back({right, p.y});
// CHECK-NOT: for
// CHECK: path.swap(spare);
// CHECK-NEXT: }
ENTRY void by_vectors(double right, Path &path) {
  Path spare;
  mirror(path);
  keep(-right, path, spare);
  path.swap(spare);
  mirror(path);
}

// CHECK: no array has more than INT_MAX
// CHECK-LABEL: void by_int(
// CHECK-NOT: = -
// CHECK: path[i].x > -1
ENTRY void by_int(Path &path) {
  const int n = static_cast<int>(path.size());
  for (int i = 0; i < static_cast<int>(path.size()); i++) path[i].x = -path[i].x;
  for (int i = 0; i < n; i++) if (path[i].x < 1) path[i].y = 0;
  mirror(path);
}

struct Outline { P at[40]; int n; };
static Outline mirrored(Outline all) {
  for (int i = 0; i < all.n; i++) all.at[i].x = -all.at[i].x;
  return all;
}
static Outline kept(const Outline &in) {
  Outline out;
  out.n = 0;
  for (int i = 0; i < in.n; i++) if (in.at[i].x < 1) out.at[out.n++] = in.at[i];
  return out;
}

// CHECK-LABEL: Outline by_value(
// CHECK-NOT: = -
// CHECK: .x > -1)
// CHECK-NOT: = -
// CHECK: return
ENTRY Outline by_value(const Outline &in) { return mirrored(kept(mirrored(in))); }

// CHECK-LABEL: void by_copies(
// CHECK-NOT: = -
// CHECK: if (copy[i].y < 0)
// CHECK-NOT: -copy
// CHECK-LABEL: void if_asked(
ENTRY void by_copies(const P *in, int n, P *out) {
  P copy[40];
  for (int i = 0; i < n; i++) copy[i] = turned(in[i]);
  for (int i = 0; i < n; i++) if (copy[i].x < 0) copy[i].x = 0;
  for (int i = 0; i < n; i++) out[i] = {-copy[i].y, copy[i].x};
}

// CHECK: if (flip)
// CHECK: p[i].x > -1
// CHECK: else
// CHECK: p[i].x < 1
// CHECK-NOT: flip
ENTRY void if_asked(bool flip, P *p, std::size_t n) {
  if (flip) mirror(p, n);
  for (std::size_t i = 0; i < n; i++) if (p[i].x < 1) p[i].y = 2;
  if (flip) mirror(p, n);
}

// CHECK-LABEL: int by_library_copies(
// CHECK: P own[16];
// CHECK: own[i] = in[i];
// CHECK: P kept[16];
// CHECK-NEXT: for (int i = 0; i < n; i++)
// CHECK-NEXT: if (own[i].x < 1)
// CHECK: own[i] = kept[i];
static int filter(P *p, int n) {
  P kept[16];
  int m = 0;
  for (int i = 0; i < n; i++) if (p[i].x > -1) kept[m++] = p[i];
  std::memcpy(p, kept, m * sizeof(P));
  return m;
}
static void mirror_first(P *p, int n) { for (int i = 0; i < n; i++) p[i].x = -p[i].x; }
ENTRY int by_library_copies(const P *in, int n, P *out) {
  P own[16];
  std::copy(in, in + n, own);
  mirror_first(own, n);
  n = filter(own, n);
  mirror_first(own, n);
  std::copy_n(own, n, out);
  return n;
}

// CHECK-LABEL: void by_axes(
// CHECK: v[0] = 0;
// CHECK: v[1] = 0;
// CHECK: v[2] = 0;
// CHECK: v[3] = 0;
using Quads = std::vector<std::array<double, 4>>;
static void exchange(Quads &all, int axis) { for (auto &v : all) std::swap(v[0], v[axis]); }
ENTRY void by_axes(Quads &all) {
  for (int axis = 0; axis < 4; axis++) {
    exchange(all, axis);
    for (auto &v : all) if (v[0] < axis) v[0] = 0;
    exchange(all, axis);
  }
}

// CHECK-LABEL: static void show(
static void show(std::span<const P> all) {
  for (P p : all) std::printf(" %g,%g", p.x + 0, p.y + 0);
  std::printf("\n");
}

int main() {
  for (int n : {0, 1, 2, 7}) {
    std::array<P, 20> all;
    auto run = [&](auto entry) {
      for (int i = 0; i < 20; i++) all[i] = {i * 7 % 11 - 5.5, i * 5 % 7 - 3.25};
      Path path(all.begin(), all.begin() + n);
      entry(all.data(), path);
      show(all);
      show(path);
    };
    run([&](P *p, Path &path) { by_count(p, n); by_vectors(1, path); });
    run([&](P *p, Path &path) { by_pointers(p + 1, p + 1 + n); by_int(path); });
    run([&](P *, Path &path) { by_span(path); by_algorithms(all); });
    run([&](P *p, Path &path) { by_copies(path.data(), n, p); if_asked(n % 2, path.data(), n); });
    run([&](P *p, Path &path) { path.resize(by_library_copies(p, n, path.data())); });
    Quads quads(n, {0.5, 0.75, 2.5, 1});
    by_axes(quads);
    for (const auto &v : quads) std::printf("%g %g %g %g\n", v[0], v[1], v[2], v[3]);
    Outline in = {{}, n};
    std::copy(all.begin(), all.end(), in.at);
    const Outline out = by_value(in);
    show({out.at, out.at + out.n});
  }
}
