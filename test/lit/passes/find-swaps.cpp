// Three exclusive ors are a swap, unless a place is both sides of it.
// RUN: %pass %s %t find-swaps | FileCheck %s

int f(int a, int b, int c) {
  a ^= b; b ^= a; a ^= b;
  c ^= c; c ^= c; c ^= c;
  return (a & 3) + (b & 4) + c;
}

// CHECK:      new t := a
// CHECK-NEXT: a := b
// CHECK-NEXT: b := t
// CHECK-NEXT: c := c ^ c
