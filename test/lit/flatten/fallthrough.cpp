// However far cases fall through, no statement is copied more than a few times.
// RUN: %flatten %s %t | FileCheck %s
// RUN: not grep -E "remark: statement" %t.log

#include <cstdio>

static void mirror(double &x) { x = -x; }

#define STEP(n) case n: b = b * 2 + a * n; [[fallthrough]];
#define STEPS(n) STEP(n##0) STEP(n##1) STEP(n##2) STEP(n##3) STEP(n##4) STEP(n##5) STEP(n##6)

// CHECK-LABEL: double longRun(
// CHECK: a * 36
// CHECK-NOT: a * 36
[[clang::annotate("symflat")]] double longRun(double a, double b, int k) {
  mirror(a);
  switch (k) {
  case 1:
    return a + 1;
    STEPS(1)
  case 2:
  case 3:
    k = 30;
    if (b > 40)
      break;
    [[fallthrough]];
  default:
    b += 0.5;
    [[fallthrough]];
    STEPS(2)
    STEPS(3)
  case 4:
    b += k;
    break;
  case 5:
    b = 0;
  }
  return b;
}

#define NEST(inner) \
  switch (k % 3) { case 0: b += a; [[fallthrough]]; case 1: b *= a; [[fallthrough]]; case 2: k /= 3; inner }
#define NEST4(inner) NEST(NEST(NEST(NEST(inner))))

// CHECK-LABEL: double nested(
[[clang::annotate("symflat")]] double nested(double a, double b, int k) {
  mirror(a);
  NEST4(NEST4(NEST4(NEST4(b += 1 + a;))))
  return b;
}

int main() {
  for (int k = -2; k != 40; ++k)
    std::printf("%g %g %g\n", longRun(3, 1, k), longRun(-3, 1, k), nested(1.5, 1, k * 1234567));
}
