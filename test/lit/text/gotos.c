// A goto that skips ahead is followed. Any other keeps its stretch as written.
// RUN: %changes %s %t --entry=skips --entry=leaves_loops --entry=untouched --entry=repeats --entry=enters | FileCheck %s

#include <stdio.h>

static void mirror(int *x) { *x = -*x; }

static void shrink(int *x) {
  if (*x < 3)
    goto small;
  *x -= 2;
small:
  *x -= 1;
}

// CHECK:     + if (x <= -3)
// CHECK-NOT: +{{.*}}goto
int skips(int x) {
  mirror(&x);
  shrink(&x);
  mirror(&x);
  return x;
}

int leaves_loops(int x, int n) {
  mirror(&x);
  for (int i = 0; i < n; i++)
    for (int k = 0; k < n; k++) {
      if (x > 9)
        goto found;
      if (x < -20)
        goto failed;
      x += k;
    }
  x += 100;
found:
  x += 7;
failed:
  mirror(&x);
  return x;
}

// CHECK:     + x -= n;
// CHECK-NOT: {{^[-+].*(goto|out:|again:|inside:)}}
// CHECK:     enters: 2 calls inlined, 2 transformations removed
int untouched(int x, int n) {
  mirror(&x);
  x += n;
  mirror(&x);
  while (n--)
    if (n == x)
      goto out;
  x = 0;
out:
  return x;
}

int repeats(int x, int n) {
  int y = x;
  mirror(&y);
  y += n;
  mirror(&y);
again:
  x *= 2;
  if (--n > 0)
    goto again;
  return x + y;
}

int enters(int x, int n) {
  int y = x;
  if (n > 2)
    goto inside;
  while (n < 9) {
    n += 2;
  inside:
    n++;
  }
  mirror(&y);
  y += n;
  mirror(&y);
  return y;
}

int main(void) {
  for (int x = -30; x < 30; x += 7)
    for (int n = 0; n < 5; n++)
      printf("%d %d %d %d %d\n", skips(x), leaves_loops(x, n), untouched(x, n),
             repeats(x, n), enters(x, n));
}
