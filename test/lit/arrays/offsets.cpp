// RUN: %flatten %s %t --inline=needed | FileCheck %s
// RUN: symflat %s --trace -o %t.cpp 2>&1 | FileCheck %s --check-prefix=TRACE-CHECK

#define ENTRY [[clang::annotate("symflat")]]
static void flip(int n, int &x) { x = n - 1 - x; }
static void left(int &x, int k) { x = x - k < 0 ? 0 : x - k; }
static int nudged(int x) { return x > 0 ? x - 1 : 0; }

// "x + k" could overflow where the source does not.
// CHECK-LABEL: void right(
// CHECK-NEXT: x = static_cast<long long>(x) + k > n - 1 ? n - 1 : x + k;
ENTRY void right(int n, int &x, int k) { flip(n, x); left(x, k); flip(n, x); }

// CHECK-LABEL: int on_a_copy(
// CHECK-NEXT: return x < n - 1 ? x + 1 : n - 1;
ENTRY int on_a_copy(int n, int x) { return n - 1 - nudged(n - 1 - x); }

// CHECK-LABEL: void either_way(
// CHECK-NOT: - x
// CHECK: if (x < n - 1)
// CHECK-NEXT: x++;
// CHECK-NOT: - x
// CHECK: if (x > 0)
// CHECK-NEXT: x--;
ENTRY void either_way(bool back, int n, int &x) {
  if (back) flip(n, x);
  if (x > 0) x--;
  if (back) flip(n, x);
}

// CHECK-LABEL: void pair(
// CHECK-NOT: - a
// CHECK: if (a > b) a = b;
ENTRY void pair(int n, int &a, int &b) {
  flip(n, a); flip(n, b);
  if (a < b) a = b;
  flip(n, a); flip(n, b);
}

// CHECK-LABEL: void grows(
// CHECK-NEXT: flip(n, x);
ENTRY void grows(int n, int &x) {
  flip(n, x);
  n += x > 2;
  flip(n, x);
}

ENTRY void on_the_way(int n, int &x, int k) {
  flip(n, x);
  x += k;
  x /= 2;
  flip(n, x);
}

// CHECK: remark: transformation 'x := n - 1 - x' remains: 'n - 1' may change meanwhile
// CHECK: remark: transformation 'x := n - 1 - x' remains: without it a value on the way could overflow
// CHECK: right: 3 calls inlined, 2 transformations removed, nothing remains
// TRACE-CHECK: reflection
// TRACE-CHECK: reflect-twice
