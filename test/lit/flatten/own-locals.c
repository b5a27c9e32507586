// The entry's locals stay where and as their author declared them.
//
// RUN: %flatten %s %t --entry=line --entry=untouched --entry=hiding | FileCheck %s

void plot(int x, int y);
struct point { int x, y; };

static void swap(int *a, int *b) { int n = *a; *a = *b; *b = n; }

// Both cases use the declarations at the top, each under its true names.
// CHECK-LABEL: {{^}}void line(
// CHECK-NEXT: int dx{{;|, dy;}}
// CHECK:      int i;
// CHECK-NEXT: if (steep) {
// CHECK:        {{^ *}}dy = y1 - y0;
// CHECK-NEXT:   {{^ *}}dx = x1 - x0;
// CHECK:      } else {
// CHECK:        {{^ *}}dx = x1 - x0;
// CHECK-NEXT:   {{^ *}}dy = y1 - y0;
void line(int x0, int y0, int x1, int y1, int steep) {
  int dx, dy;
  int t;
  int i;
  if (steep) {
    t = x0, x0 = y0, y0 = t;
    t = x1, x1 = y1, y1 = t;
  }
  dx = x1 - x0;
  dy = y1 - y0;
  for (i = 0; i < 3 && i < dx; i += dx)
    if (steep)
      plot(dy, i);
    else
      plot(i, dy);
}

// CHECK-LABEL: {{^}}int untouched(
// CHECK-NEXT: int sum = 0;
// CHECK-NEXT: int count = k;
// CHECK-NEXT: int spare = 0;
// CHECK-NEXT: struct point p = {k + 1, 2};
// CHECK-NEXT: sum += count;
// CHECK-NEXT: spare = p.x * p.y;
// CHECK-NEXT: return sum + spare + b - a;
int untouched(int a, int b, int k) {
  int sum = 0;
  int count = k;
  int spare = 0;
  struct point p = {k + 1, 2};
  swap(&a, &b);
  sum += count;
  spare = p.x * p.y;
  return sum + spare + a - b;
}

static int cube(int v) { int m = v * v; return m * m / 3; }

// The helper's local gives way, though it comes first.
// CHECK-LABEL: {{^}}int hiding(
// CHECK-NEXT: int m_2 = b * b;
// CHECK:      int m = a + 1;
int hiding(int a, int b) {
  swap(&a, &b);
  plot(cube(a), 0);
  int m = b + 1;
  return m * m;
}
