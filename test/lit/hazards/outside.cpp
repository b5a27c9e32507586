// Outside code sees the state that the original showed it.
//
// RUN: %flatten %s %t --keep=peek --keep=poke --keep=fail | FileCheck %s
// RUN: %status 2 symflat %s --keep=peek --keep=poke --keep=fail --require-flat -o %t.none 2>&1 \
// RUN:   | FileCheck %s --check-prefix=STRICT-CHECK
// RUN: test ! -e %t.none
// STRICT-CHECK: outside.cpp:{{[0-9]+:[0-9]+}}: error: transformation 'x := -x' remains

#include <cmath>
#include <cstdio>

#define FLAT [[clang::annotate("symflat")]]
double shared;
void peek() { std::printf("peek %g\n", shared); }
void poke() { shared += 100; }
void fail(double v) { if (v < 0) throw 1; }
static void flip(double &v) { v = -v; }

// CHECK-LABEL: void reads_and_writes(
// CHECK-NEXT: x = -x;
// CHECK-NEXT: peek();
FLAT void reads_and_writes(double &x) { flip(x); peek(); poke(); flip(x); }

// CHECK-LABEL: void throws(
// CHECK-NEXT: x = -x;
FLAT void throws(double &x) { flip(x); fail(x); flip(x); }

// A call that can reach nothing lets the transformation pass.
// CHECK-LABEL: void passes(
// CHECK-NEXT: std::printf("%g\n", -x);
// CHECK-NEXT: x -= std::sqrt(y);
// CHECK-NEXT: }
FLAT void passes(double &x, double y) {
  flip(x);
  std::printf("%g\n", x);
  x += std::sqrt(y);
  flip(x);
}

// So does any call, for what is private.
// CHECK-LABEL: double local(
// CHECK-NEXT: peek();
// CHECK-NEXT: return x;
FLAT double local(double x) { flip(x); peek(); flip(x); return x; }

int main() {
  shared = 2;
  reads_and_writes(shared);
  passes(shared, 4);
  shared = local(5);
  try {
    throws(shared);
  } catch (int) {
    peek();
  }
}

// CHECK: remark: transformation 'x := -x' remains: outside code may read, write or throw past it
