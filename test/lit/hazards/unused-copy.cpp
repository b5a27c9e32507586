// Each case has its own copy of a kept declaration, which only some may use.
//
// RUN: %flatten %s %t | FileCheck %s

#define FLAT [[clang::annotate("symflat")]]

constexpr int stage() { return __builtin_is_constant_evaluated() ? 1 : 2; }

// CHECK-LABEL: void never(
// CHECK: (void)held;
FLAT void never(double u, double *b) {
  double s = *b < 0 ? -1 : 1;
  constexpr int held = stage();
  u = held;
  b[1] *= s;
}

FLAT void sometimes(double *b) {
  double s = *b < 0 ? -1 : 1;
  constexpr int held = stage();
  *b *= s;
  if (s < 0)
    *b += held;
}

extern "C" int printf(const char *, ...);
int main() {
  double a = -2, b = -3;
  never(1, &a);
  sometimes(&b);
  printf("%g %g\n", a, b);
}
