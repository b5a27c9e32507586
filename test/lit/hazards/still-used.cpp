// A helper goes only if nothing else can use it, in any configuration.
// RUN: symflat --inline=all %s --entry=entry --quiet -o %t.cpp -- -DNDEBUG
// RUN: FileCheck %s < %t.cpp
// RUN: g++ -DNDEBUG -Werror=unused-function -fsyntax-only %t.cpp
// RUN: clang++ -w -DTRACE %s -o %t.original && %t.original > %t.expected
// RUN: clang++ -w -DTRACE %t.cpp -o %t.flat && %t.flat | diff %t.expected -
//
// Other files may use all that a header has.
// RUN: echo 'static double last; static inline void flip(double *x) { *x = -*x; }' > %t.h
// RUN: echo 'static inline double f(double a) { last = a; flip(&last); return last + 1; }' >> %t.h
// RUN: symflat --inline=all -i %t.h --quiet
// RUN: echo 'int main(void) { double x = f(3); flip(&x); return x != 2 || last != -3; }' > %t.user.c
// RUN: clang -include %t.h %t.user.c -o %t.user && %t.user

#include <algorithm>
#include <cassert>
#include <cstdio>

// CHECK-NOT: {{^}}static int gone
static int gone(int x) { return -x; }
static int aliased(int x) { return -x; }
// CHECK: {{^..}}maybe_unused]] static int asserted
static int asserted(int x) { return -x; }
static int inactive(int x) { return -x; }
static int unexpanded(int x) { return -x; }
static int indirect(int x) { return -x; }
static int hidden(int x) { return -x; }
static long hidden(long x) { return x + 100; }
[[gnu::used]] static int assembled(int x) { return -x; }
// CHECK: {{^}}{{.*}}static int assembled

int synonym(int) __attribute__((alias("_ZL7aliasedi")));
#define UNEXPANDED(x) unexpanded(x)
#define INDIRECT(x) indirect(x)
#define HIDDEN(x) hidden(x)

struct Point {
  int x, y;
};
template <class T> int generic(T value) { return late(value); }
static int late(Point p) { return -p.x; }
// The library finds this by its arguments, and would do without it silently.
static void swap(Point &a, Point &b) { std::swap(a.x, b.x); }
static int *begin(Point &p) { return &p.x; }
static int *end(Point &p) { return &p.x + 1; }

int entry(int a) {
  a = gone(a) + aliased(a) + asserted(a) + inactive(a) + unexpanded(a) + INDIRECT(a) + assembled(a);
  Point p{a, 2}, q{3, 4};
  volatile int kept = HIDDEN(a);
  swap(p, q);
  a += late(p) + static_cast<int>(end(q) - begin(q));
  return a + kept;
}

int main() {
  Point points[2] = {{1, 2}, {3, 4}};
  std::reverse(points, points + 2);
  for (int x : points[0])
    std::printf("%d %d %d %ld\n", x, points[0].y, synonym(2), hidden(1L));
  assert(asserted(1) == -1);
#ifdef TRACE
  std::printf("%d %d %d %d\n", inactive(1), UNEXPANDED(2), INDIRECT(3), generic(points[0]));
#endif
  std::printf("%d\n", entry(5));
}
