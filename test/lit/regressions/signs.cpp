// Signs that were once moved or printed wrongly.
//
// RUN: %flatten %s %t | FileCheck %s
// RUN: FileCheck %s --check-prefix=EXACT-CHECK --input-file=%t.exact.cpp

#define FLAT [[clang::annotate("symflat")]]

static void mirror(float &x) { x = -x; }

// A comparison cannot tell the zeros apart, but a division inside it can.
// CHECK-LABEL: bool zero_divisor(
// CHECK-NOT: / 0
// CHECK: }
FLAT bool zero_divisor(float a, float b) {
  mirror(b);
  return a / 0.0f < b;
}

// "-(a < b)" is an integer, whose zero has no sign.
// CHECK-LABEL: void negated_truth(
// CHECK: -static_cast<float>(a < b)
FLAT void negated_truth(float a, float b, float &out) {
  out = a < b;
  mirror(out);
}

static void mirror(int &x) { x = -x; }

// "b - a" overflows where "a - b" is the minimum.
// EXACT-CHECK-LABEL: bool minimum_difference(
// EXACT-CHECK: a - b < -2
FLAT bool minimum_difference(int a, int b, int &c) {
  mirror(c);
  return a - b < -2;
}

int sense(double);
void plot(double);

// A call sees the sign of a zero, though its result is an integer that has been
// given a sign of its own.
// CHECK-LABEL: void zero_argument(
// CHECK: sense(-static_cast<double>(steps))
static void plot_mirrored(double value) { plot(-value); }
FLAT void zero_argument(bool far) {
  int steps = 0;
  if (far)
    steps = 2;
  plot_mirrored(sense(-static_cast<double>(steps)));
}
