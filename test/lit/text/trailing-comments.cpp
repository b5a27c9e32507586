// RUN: %flatten %s %t --inline=needed | FileCheck %s

// A comment at the end of a call's line goes with the call.

static void mirror(double &x) { x = -x; }
static void raise(double &x, double low) { if (x < low) x = low; }

// CHECK-LABEL: void f(
// CHECK-NOT: negated
// CHECK: // the limit
// CHECK-NOT: again
// CHECK: {{^}}}
[[clang::annotate("symflat")]] void f(double &x, double k) {
  mirror(x); // now it is negated
  raise(x, k); // the limit
  mirror(x); // and back again
}
