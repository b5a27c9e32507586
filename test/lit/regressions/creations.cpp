// An object with no default constructor cannot be declared ahead of its value,
// so cases and unrolled rounds must not share one.
// RUN: %flatten %s %t | FileCheck %s

#include <cstdio>
#include <functional>

#define FLAT [[clang::annotate("symflat")]]
struct Base { int v; explicit Base(int n) : v(n + 2) {} };
struct Heir : Base { using Base::Base; };
struct View { explicit View(int &n) : to(n) {} int &to; };
static void mirror(int &x) { x = -x; }

// CHECK-LABEL: int rounds(
// CHECK: Heir k
FLAT int rounds(int a, int n) {
  mirror(a);
  for (int i = 0; i < 2; ++i) {
    if (n > i) { Heir k(i); a += k.v; }
    mirror(a);
  }
  return a;
}

FLAT int cases(int a, bool c) {
  if (c) mirror(a);
  int b = a;
  View r(b);
  r.to += 1;
  if (c) mirror(a);
  return a + 2 * b;
}

// The object's address escapes, inside a branch.
FLAT int lent(int a, bool c) {
  mirror(a);
  if (c) {
    int b = a;
    auto r = std::ref(b);
    a += r.get();
  }
  return a;
}

int main() {
  for (int n = 0; n < 3; ++n)
    std::printf("%d %d %d\n", lent(5, n), rounds(5, n), cases(5, n));
}
