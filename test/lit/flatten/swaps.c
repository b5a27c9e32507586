// Swaps by arithmetic, and a pointer that chooses an axis.
//
// RUN: %flatten %s %t --require-flat | FileCheck %s

#define FLAT __attribute__((annotate("symflat")))
#define SWAP(a, b) (a ^= b, b ^= a, a ^= b)

void put(int x, int y);
static void exchange(int *a, int *b) { *a += *b; *b = *a - *b; *a -= *b; }

// CHECK-LABEL: void by_xor(
// CHECK-NEXT: put(y, x);
FLAT void by_xor(short x, short y) {
  SWAP(x, y);
  put(x, y);
}

// CHECK-LABEL: void by_sums(
// CHECK-NEXT: (void)x;
// CHECK-NEXT: *y += 2;
// CHECK-NEXT: }
FLAT void by_sums(int *x, int *y) {
  exchange(x, y);
  *x += 2;
  exchange(y, x);
}

// None of these is a swap.
// CHECK-LABEL: int impostors(
// CHECK: a += b;
// CHECK: x += x;
// CHECK: y ^= z;
FLAT int impostors(float a, float b, int x, unsigned y, unsigned z) {
  a += b; b = a - b; a -= b;
  exchange(&x, &x);
  y ^= z; z = y - z; y ^= z;
  put(x, (int)(y >> 1));
  return a < b && z;
}

// CHECK-LABEL: void by_axis(
// CHECK:      if (p[1] < low)
// CHECK-NEXT:   p[1] = low;
FLAT void by_axis(double *p, int axis, double low) {
  double *u = axis ? &p[1] : &p[0];
  *u = -*u;
  if (*u > -low)
    *u = -low;
  *u = -*u;
}
