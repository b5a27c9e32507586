// In C, an enumeration that the entry cannot name is its integer type.
//
// RUN: %flatten %s %t --entry=even --require-flat | FileCheck %s

#include <stdio.h>

static int parity(int a) {
  enum { IN, OUT } state = IN;
  for (; a > 0; a /= 2)
    state = state == IN ? OUT : IN;
  return state == IN;
}

// CHECK-LABEL: int even(
// CHECK: unsigned int state
int even(int a) { return parity(a); }

int main(void) {
  for (int i = 0; i < 5; ++i)
    printf("%d\n", even(i));
}
