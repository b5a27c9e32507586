// A swap that stays is written as the author wrote it, on the cells of its case.
// RUN: %changes %s %t | FileCheck %s

#include <cstdio>
#include <utility>

#define ENTRY [[clang::annotate("symflat")]]
#define EXCHANGE(a, b) { int t = a; a = b; b = t; }

void plot(int x, int y) { std::printf("%d %d\n", x, y); }

// CHECK:      + if (y0 > y1) {
// CHECK-NEXT: + std::swap(y0, y1);
// CHECK-NEXT: + EXCHANGE(x0, x1);
// CHECK-NEXT: + }
// CHECK-NEXT: + int dx, dy;
ENTRY void line(int x0, int y0, int x1, int y1, bool steep) {
  if (steep) {
    std::swap(x0, y0);
    std::swap(x1, y1);
  }
  if (x0 > x1) {
    std::swap(x0, x1);
    EXCHANGE(y0, y1);
  }
  int dx, dy;
  dx = x1 - x0;
  dy = y1 - y0;
  for (; x0 <= x1; x0++, y0 += dy > dx)
    if (steep)
      plot(y0, x0);
    else
      plot(x0, y0);
}

// The macro's own variable must not capture an argument.
// CHECK-NOT: + {{.*}}EXCHANGE({{t,|.*, t}}
// CHECK:     captured: {{.*}} removed
ENTRY void captured(int s, int t, int u) {
  std::swap(s, t);
  if (s > u)
    EXCHANGE(s, u);
  std::swap(s, t);
  plot(s * 10 + t, u);
}

int main() {
  for (bool steep : {false, true}) {
    line(4, 9, 1, 3, steep);
    line(1, 2, 5, 3, steep);
    captured(1, 9 * steep, 5);
  }
}
