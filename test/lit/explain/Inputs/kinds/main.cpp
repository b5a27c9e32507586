#include "axes/util.h"
#include "signs/util.h"

void cut(int limit, int &x);
void plot(int x, int y);

static void spiral(int &x, int &y, int n) {
  x += n;
  if (n > 0)
    spiral(y, x, n - 1);
}

static int seed(int n) {
  plot(n, n);
  return n * 7;
}

static int twice(int v) { return 2 * v; }

static void work(int k, int &x, int &y, bool fast) {
  // Both are needed below.
  int a = x + 1,
      b = y + 2;
  if (fast)
    x += 100;
  switch (k) {
  case 0:
    x += a;
    break;
  default:
    y += b;
  }
  const int seen = x;
  plot(seen, k);
  x += twice(y) +
       3 * k;
  do {
    x -= 3;
  } while (x > y);
}

void run(int n, int &a, int &b) {
  int x = a, y = b;
  const int k = seed(n);
  exchange(x, y);
  work(k, x, y, false);
  exchange(x, y);
  cut(k, x);
  mirror(x);
  cut(k, x);
  mirror(x);
  a = x;
  b = y;
}
extern int x, y;
void wind(int n) {
  mirror(x);
  x += n;
  mirror(x);
  exchange(x, y);
  spiral(x, y, n);
}

template <class T> void flip(T &v) { v = -v; }

template <class T> T above(T a, T b) {
  flip(a);
  a += b;
  flip(a);
  return a;
}
template int above(int, int);
template long above(long, long);
