// A call goes into its expression, unless another would pass it.
// RUN: %pass %s %t merge-effects | FileCheck %s

int first(), second();
int f(int a) { return (first() & a) ^ second(); }

// CHECK:      new operand := first() & a
// CHECK-NEXT: return operand ^ second()
