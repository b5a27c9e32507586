// Nested loops that each turn a point would unroll into 4,096 copies.
//
// RUN: %flatten %s %t | FileCheck %s
// RUN: test "$(wc -l < %t.default.c)" -lt 200

#include <stdio.h>

static void turn(int *x, int *y) {
  const int t = *x;
  *x = *y;
  *y = -t;
}

// CHECK-LABEL: void spin(
// CHECK: for (int a = 0; a < 8; ++a)
__attribute__((annotate("symflat"))) void spin(int x, int y) {
  for (int a = 0; a < 8; ++a) {
    for (int b = 0; b < 8; ++b) {
      for (int c = 0; c < 8; ++c) {
        for (int d = 0; d < 8; ++d) {
          printf("%d %d\n", x++, y);
          turn(&x, &y);
        }
        turn(&x, &y);
      }
      turn(&x, &y);
    }
    turn(&x, &y);
  }
}

int main(void) { spin(1, 5); }
