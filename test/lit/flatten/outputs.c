// A constant that is stored through a pointer is no case code, unless it
// selects something. The code that follows is written once.
//
// RUN: %flatten %s %t | FileCheck %s

enum Side { INSIDE, OUTSIDE };

static void bound(double low, double *x, enum Side *side) {
  if (*x < low) {
    *x = low;
    *side = OUTSIDE;
  } else {
    *side = INSIDE;
  }
}

// CHECK-LABEL: int both(
// CHECK:       if (*x > high) {
// CHECK-NOT:   if (*x > high) {
// CHECK:       {{^}}}
__attribute__((annotate("symflat"))) int both(double low, double high,
                                              double *x, enum Side *side) {
  bound(low, x, side);
  int count = *side;
  *x = -*x;
  bound(-high, x, side);
  *x = -*x;
  return count + *side;
}

// An enumerator keeps its name when a choice is taken apart.
// CHECK-LABEL: void ordered(
// CHECK:       *side = OUTSIDE;
// CHECK:       *side = INSIDE;
__attribute__((annotate("symflat"))) void ordered(double *x, enum Side *side) {
  *side = *x < 0 ? OUTSIDE : INSIDE;
  if (*side == OUTSIDE)
    *x = -*x;
  if (*x > 3)
    *x = 3;
  if (*side == OUTSIDE)
    *x = -*x;
}
