// RUN: %flatten %s %t --inline=needed | FileCheck %s
// RUN: symflat %s --trace -o %t.cpp 2>&1 | FileCheck %s --check-prefix=TRACE-CHECK
// RUN: symflat explain %s --entry=clip | FileCheck %s --check-prefix=TRACE-CHECK

// Four turns pass through two local buffers, and the last goes back into the
// stores that fill the caller's.

extern "C" int printf(const char *, ...);
struct Point { double x, y; };

static void turn(Point *p, int n) {
  for (int i = 0; i < n; i++) { double t = p[i].x; p[i].x = p[i].y; p[i].y = -t; }
}

static int cut(double left, const Point *in, int n, Point *out) {
  int m = 0;
  for (int i = 0, j = n - 1; i < n; j = i++) {
    Point a = in[j], b = in[i];
    if ((a.x < left) != (b.x < left))
      out[m++] = {left, a.y + (b.y - a.y) * (left - a.x) / (b.x - a.x)};
    if (!(b.x < left)) out[m++] = b;
  }
  return m;
}

// CHECK-NOT: overlap
// CHECK-LABEL: int clip(
// CHECK: // cut, rotated 90 degrees
// CHECK: for (int i = 0, j = n - 1; i < n; j = i++) {
// CHECK-NEXT: Point a = one[j], b = one[i];
// CHECK-NEXT: if ((a.y < bottom) != (b.y < bottom))
// CHECK-NEXT: other[[[M:[a-z_0-9]+]]++] = {a.x {{.*}}, bottom};
// CHECK-NEXT: if (!(b.y < bottom))
// CHECK-NEXT: other[[[M]]++] = b;
// CHECK: // cut, rotated 180 degrees
// CHECK: if (!(b.x > right))
// CHECK-NEXT: one[{{.*}}++] = b;
// CHECK: // cut, rotated 270 degrees
// CHECK: if (!(b.y > top))
// CHECK-NEXT: out[{{.*}}++] = b;
// CHECK-NOT: for
// CHECK: return
[[clang::annotate("symflat")]] int clip(double left, double top, double right, double bottom,
                                        const Point *in, int n, Point *out) {
  Point one[64], other[64];
  n = cut(left, in, n, one);      turn(one, n);
  n = cut(bottom, one, n, other); turn(other, n);
  n = cut(-right, other, n, one); turn(one, n);
  n = cut(-top, one, n, out);     turn(out, n);
  return n;
}

// The same as a loop, in which two pointers change places.
// CHECK-LABEL: int clip_by_edges(
// CHECK-NOT: turn(
// CHECK-COUNT-4: j = i{{.*}}++
// CHECK: out[i] =
[[clang::annotate("symflat")]] int clip_by_edges(const double edges[4], const Point *in, int n,
                                                 Point *out) {
  Point one[64], other[64];
  for (int i = 0; i < n; i++) one[i] = in[i];
  Point *from = one, *to = other;
  for (int edge = 0; edge < 4; edge++) {
    n = cut(edges[edge], from, n, to);
    turn(to, n);
    Point *spare = from; from = to; to = spare;
  }
  for (int i = 0; i < n; i++) out[i] = from[i];
  return n;
}

int main() {
  const Point star[] = {{-3, 1}, {0.5, 4}, {1, 0.5}, {5, -1}, {0.25, -0.5}, {-1, -6}};
  const double edges[] = {-2, -3, -2.5, -1.5};
  for (int n = -1; n <= 6; n++)
    for (int form = 0; form < 3; form++) {
      // What lies past the result has to stay, and the input may be the output.
      Point out[64] = {};
      for (int i = 0; i < 64; i++) out[i] = star[i % 6];
      printf("%d", form == 2 ? clip_by_edges(edges, star, n, out)
                             : clip(-2, 1.5, 2.5, -3, form ? out : star, n, out));
      for (int i = 0; i < 16; i++) printf(" %g,%g", out[i].x + 0, out[i].y + 0);
      printf("\n");
    }
}

// CHECK: clip: 8 calls inlined, 4 transformations removed, nothing remains
// CHECK: clip_by_edges: {{.*}} 6 transformations removed,
// TRACE-CHECK-DAG: compose-maps
// TRACE-CHECK-DAG: element-map
// TRACE-CHECK-DAG: fill
