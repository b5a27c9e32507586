// A test of a flag also decides the test that the flag remembers.
//
// RUN: %flatten %s %t | FileCheck %s

#define FLAT [[clang::annotate("symflat")]]
void put(int);

static int order(double a, double b) {
  if (a < b)
    return 1;
  if (a >= b)
    return 2;
  return 3;
}

// A NaN fails both tests, so the second stays.
// CHECK-LABEL: int remembered(
// CHECK: a < b
// CHECK-NOT: a < b
// CHECK: a >= b
FLAT int remembered(double a, double b) {
  const int less = a < b;
  if (less != 0)
    return order(a, b);
  return 10 * order(a, b);
}

// CHECK-LABEL: int operand_changes(
// CHECK-COUNT-2: a < b
FLAT int operand_changes(double a, double b) {
  const bool less = a < b;
  a += 1;
  return less ? order(a, b) : 0;
}

// CHECK-LABEL: int flag_changes(
// CHECK-COUNT-2: a < b
FLAT int flag_changes(double a, double b, int n) {
  int less = a < b;
  if (n > 0)
    less = n > 3;
  if (less)
    return order(a, b);
  return 0;
}

// CHECK-LABEL: int changes_in_loop(
// CHECK-COUNT-2: a < b
FLAT int changes_in_loop(double a, double b, int n) {
  const bool less = a < b;
  int sum = 0;
  for (int i = 0; i < (n & 3); ++i) {
    if (less)
      sum += order(a, b);
    a += 1;
  }
  return sum;
}

// CHECK-LABEL: int reads_itself(
// CHECK-COUNT-2: n < 1
FLAT int reads_itself(int n) {
  n = n < 1;
  if (n)
    return n < 1 ? 5 : order(n, 1);
  return 0;
}

// CHECK-LABEL: int call_between(
// CHECK-COUNT-2: a < b
FLAT int call_between(double &a, double b) {
  const bool less = a < b;
  put(0);
  if (less)
    return order(a, b);
  return 0;
}

static bool outside(int low, int high, int v) { return v < low || v > high; }
static bool either_outside(int low, int high, int x, int y) {
  return outside(low, high, x) || outside(low, high, y);
}

// CHECK-LABEL: int one_condition(
// CHECK-NEXT: if ((x < low || x > high) || (y < low || y > high))
// CHECK-NEXT: return 0;
FLAT int one_condition(int low, int high, int x, int y) {
  if (either_outside(low, high, x, y))
    return 0;
  put(x);
  return 1;
}
