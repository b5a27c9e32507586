// A comment that ends in a backslash must not swallow the code after it.
// RUN: %flatten %s %t | FileCheck %s

#include <cstdio>

static void mirror(double &v) {
  // C:\tmp\

  v = -v;
}

// CHECK-LABEL: double roof(
// CHECK: {{^}}  a += 1;
// CHECK-NOT: {{^}}  a *= 100;
[[clang::annotate("symflat")]] double roof(double a) {
  //  /\
  // /__\

  a += 1;
  mirror(a);
  a += 2; // as in \

  a *= 3;
  // not run: \
  a *= 100;
  return a;
}

int main() { std::printf("%g\n", roof(3)); }
