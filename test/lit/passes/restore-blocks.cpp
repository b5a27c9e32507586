// A block that stands alone in the entry is a block again.
// RUN: %pass %s %t restore-blocks | FileCheck %s

void f(int a, int &out) {
  out = a;
  {
    int twice = 2 * a;
    out += twice;
  }
}

// CHECK:      out := a
// CHECK-NEXT: {
// CHECK-NEXT:   twice := 2 * a
// CHECK-NEXT:   out := out + twice
// CHECK-NEXT: }
