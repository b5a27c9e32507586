// A comparison has two values, and each gets a case.
// RUN: symflat %s --passes=specialize --specialize=side --print-after=specialize --verify \
// RUN:   -o %t.cpp 2>&1 | FileCheck %s

int f(int a, int b) {
  int side = a < b;
  return side ? a : b;
}

// CHECK:      if (side == 0)
// CHECK-NEXT: return b
// CHECK:      return a
