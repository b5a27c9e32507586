// The sign of a zero may leave the function changed, but never feeds back.
//
// RUN: %flatten %s %t | FileCheck %s
// RUN: FileCheck %s --check-prefix=EXACT-CHECK --input-file=%t.exact.cpp

#include <cmath>

#define FLAT [[clang::annotate("symflat")]]
double outside(double);

static void mirrored_add(double &a, double b) { a = -a; a += b; a = -a; }

// CHECK: the sign of a zero
// CHECK-LABEL: double leaves(
// CHECK-NEXT: a -= b;
// EXACT-CHECK: {{^}}  a = -(b - a);
FLAT double leaves(double a, double b) { mirrored_add(a, b); return a; }

// CHECK-LABEL: double divisor(
// CHECK: {{-[a(]}}
FLAT double divisor(double a, double b) { mirrored_add(a, b); return 1 / a; }

// CHECK-LABEL: double sign(
// CHECK: {{-[a(]}}
FLAT double sign(double a, double b) { mirrored_add(a, b); return std::copysign(1.0, a); }

// CHECK-LABEL: double angle(
// CHECK: {{-[a(]}}
FLAT double angle(double a, double b) { mirrored_add(a, b); return std::atan2(a, b); }

// CHECK-LABEL: double used(
// CHECK: {{-[a(]}}
FLAT double used(double a, double b) { mirrored_add(a, b); return outside(a); }

// With a NaN, neither order holds.
// CHECK-LABEL: int unordered(
// CHECK: return 2;
FLAT int unordered(double a, double b) {
  mirrored_add(a, b);
  if (a < b)
    return 0;
  if (a >= b)
    return 1;
  return 2;
}
