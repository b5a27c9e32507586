// RUN: %flatten %s %t --inline=needed | FileCheck %s

// The ways in which sprite and bitmap code mirrors a column.

#include <stddef.h>
int printf(const char *, ...);
#define ENTRY __attribute__((annotate("symflat")))
struct sprite { int x, w; };

static int mirrored(int w, int x) { return w - 1 - x; }
static int at_least(int x, int k) { if (x < k) x = k; return x; }
static int stepped(int x, int k) { if (x < k) return k; return x - 1; }
static int pixel(const int *row, int w, int x) { return row[w - 1 - x]; }

// CHECK-LABEL: int read_back(
// CHECK: if ((long long)x + k > w - 1)
// CHECK-NEXT: x = w - 1 - k;
// CHECK-NEXT: return x;
ENTRY int read_back(int w, int x, int k) {
  x = mirrored(w, x);
  x = at_least(x, k);
  return mirrored(w, x);
}

// CHECK-LABEL: int by_locals(
// CHECK-NOT: - x
// CHECK: to = from + 1;
ENTRY int by_locals(int w, int x, int k) {
  int from = w - 1 - x;
  int to = stepped(from, k);
  return w - 1 - to;
}

// CHECK-LABEL: int if_flipped(
// CHECK-NOT: - x
// CHECK: else if (x < k)
ENTRY int if_flipped(int w, int x, int k, int flip) {
  if (flip) x = mirrored(w, x);
  x = stepped(x, k);
  return flip ? mirrored(w, x) : x;
}

// CHECK-LABEL: void member(
// CHECK-NOT: - s->x
// CHECK: s->x = s->w - 1 - k;
ENTRY void member(struct sprite *s, int k) {
  s->x = s->w - 1 - s->x;
  s->x = stepped(s->x, k);
  s->x = s->w - (s->x + 1);
}

// CHECK-LABEL: int twice(
// CHECK: row[x]
ENTRY int twice(const int *row, int w, int x) { return pixel(row, w, w - 1 - x); }

// CHECK-LABEL: size_t skip(
// CHECK-NEXT: if (x >= w)
// CHECK-NEXT: x = w - 1;
// CHECK-NEXT: while (x != w - 1 && row[x])
ENTRY size_t skip(const int *row, size_t w, size_t x) {
  x = w - 1 - x;
  if (x >= w) x = 0;
  while (x > 0 && row[w - 1 - x]) --x;
  x = w - 1 - x;
  return x;
}

// The source never computes "w - width", so that must not be left by itself.
// CHECK-LABEL: int wide(
// CHECK-NEXT: if ((long long)x + width > w)
// CHECK-NEXT: x = w - width;
ENTRY int wide(int w, int x, int width) {
  x = w - x - width;
  if (x < 0) x = 0;
  x = w - x - width;
  return x;
}

// CHECK-LABEL: int halved(
// CHECK-NEXT: x = w - x - width;
ENTRY int halved(int w, int x, int width) {
  x = w - x - width;
  x /= 2;
  x = w - x - width;
  return x;
}

// The next round, and the code after the If, see the reflected value.
// CHECK-LABEL: int seen_later(
// CHECK: x = w - 1 - x;
// CHECK: k = w - 1 - k;
ENTRY int seen_later(int w, int x, int k) {
  int sum = 0;
  for (int i = 0; i < w; i++) { x = w - 1 - x; sum = 2 * sum + (w - 1 - x); }
  if (sum > 9) { k = w - 1 - k; sum += w - 1 - k; }
  return sum + k;
}

// CHECK-LABEL: unsigned ordered(
// CHECK-NOT: - x
// CHECK: x + 1 != 0
ENTRY unsigned ordered(unsigned w, unsigned x, unsigned y) {
  x = w - 1 - x;
  y = w - 1 - y;
  if (x != w) { unsigned t = x; x = y; y = t; }
  x = w - 1 - x;
  y = w - 1 - y;
  return 16 * x + y;
}

int main(void) {
  const int row[5] = {1, 0, 2, 3, 4};
  for (int x = -1; x < 7; x++)
    for (int k = -1; k < 6; k++) {
      struct sprite s = {x, 5};
      member(&s, k);
      printf("%d %d %d %d ", read_back(5, x, k), by_locals(5, x, k), if_flipped(5, x, k, k & 1), s.x);
      printf("%u ", ordered(5, (unsigned)x, (unsigned)k));
      printf("%d %d ", twice(row, 5, x & 3), (int)skip(row, 5, (size_t)x));
      printf("%d %d %d\n", wide(5, x, k), halved(5, x, k), seen_later(5, x, k));
    }
}

// CHECK: remark: transformation 'x := w - x - width' remains: 'w - width' could overflow
// CHECK: read_back: 3 calls inlined, 2 transformations removed, nothing remains
// CHECK: by_locals: 1 call inlined, 2 transformations removed, nothing remains
// CHECK: ordered: {{.*}} nothing remains
