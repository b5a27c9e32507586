// A variable is declared where the entry did, or else as late and as deep as it
// can be.
// RUN: %pass %s %t declare | FileCheck %s

static double fold(double a) {
  double inner, joined;
  if (a < 0) { inner = a * a; joined = inner + inner; } else { joined = a; }
  return joined;
}
double f(double a) {
  double own;
  a = fold(a);
  own = a + 1;
  return own * own;
}

// CHECK:      declare own{{$}}
// CHECK:      declare joined
// CHECK-NEXT: if (a.2 < 0) {
// CHECK-NEXT:   declare inner := a.2 * a.2
