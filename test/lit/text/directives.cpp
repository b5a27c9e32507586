// An #if, a #define or a pragma in an entry or a helper stays where it applies.
// RUN: %changes %s %t | FileCheck %s
// BUILD: -DFLIP
// BUILD: -DMODE=2
// BUILD: -DMODE=3 -DCAREFUL -fopenmp
// STOPS: -DMODE=4

#include <cstdio>
#include <utility>

#define ENTRY [[clang::annotate("symflat")]]

static void grow(int &a, int b) {
#if MODE == 4
  a += 4 * b;
#elif MODE == 3 // the third
  std::printf("%d %d\n", a, b);
#else
  a += b;
#endif
}

// An arm that was not parsed, and that writes what is transformed, is barred.
// CHECK:      +#if MODE == 4
// CHECK-NEXT: +#error "flattened for builds where this arm is left out"
// CHECK-NEXT: + a += 4 * b;
// CHECK-NEXT: +#elif MODE == 3 // the third
// CHECK-NEXT: + std::printf("%d %d\n", y, x);
// CHECK-NEXT: +#else
// CHECK-NEXT: + y += x;
// CHECK-NEXT: +#endif
ENTRY int arms(int x, int y) {
  std::swap(x, y);
  grow(x, y);
  std::swap(x, y);
  return x * 100 + y;
}

ENTRY int transforms_in_arms(int x, int y) {
#ifndef FLIP
  std::swap(x, y);
#endif
  x += 3;
#ifndef FLIP
  std::swap(x, y);
#endif
  return x * 100 + y;
}

// What cannot be taken apart is kept, and the rest is still rewritten.
ENTRY int in_the_middle(int x, int y) {
#ifdef CAREFUL
  int step = 1;
#else
  int step = 2;
#endif
  int sum = x
#if MODE == 2
            + y
#endif
      ;
#ifdef FLIP
  if (x > 0)
#endif
    sum += step;
  for (int i = 0; i < 5; ++i) {
#ifdef CAREFUL
    if (i == y)
      break;
#endif
    ++sum;
  }
  int a = x, b = y;
  std::swap(a, b);
  a += sum;
  std::swap(a, b);
  return a * 100 + b;
}

// CHECK: + y += TWICE(x);
ENTRY int defines(int x, int y) {
#define TWICE(v) (2 * (v))
  std::swap(x, y);
  x += TWICE(y);
  std::swap(x, y);
#if 0
  x = t;
#endif
  return TWICE(x) + y;
#undef TWICE
}
#ifdef TWICE
#error "still defined"
#endif

// CHECK-NOT: {{^[-+]}}#
// CHECK:     + y += x;
ENTRY int pragmas(int x, int y) {
  int sum = 0;
#pragma omp parallel for reduction(+ : sum)
  for (int i = 0; i < 100; ++i)
    sum += i;
  std::swap(x, y);
#pragma GCC unroll 4
  for (int i = 0; i < 20; ++i)
    x += y;
  std::swap(x, y);
  return sum + x * 3 + y;
}

int main() {
  for (int x : {-2, 3})
    std::printf("%d %d %d %d %d\n", arms(x, 5), transforms_in_arms(x, 5),
                in_the_middle(x, 2), defines(x, 7), pragmas(x, 1));
}
