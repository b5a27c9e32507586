// A helper's copy stays a copy wherever anything could tell.
//
// RUN: %flatten %s %t | FileCheck %s

#define ENTRY [[clang::annotate("symflat")]]

int global;
void look();
void lend(int *);

static int raised(int v, int low) {
  if (v < low)
    v = low + 1;
  return v * 2;
}

// CHECK-LABEL: int needed_later(
// CHECK-NEXT:  int v = x;
ENTRY int needed_later(int x, int low) { return raised(x, low) + x; }

// CHECK-LABEL: int next_round(
// CHECK:       int v = x;
ENTRY int next_round(int x, int rounds) {
  int sum = 0;
  for (int i = 0; i < rounds; ++i)
    sum += raised(x, i);
  return sum;
}

// CHECK-LABEL: int constant(
// CHECK-NEXT:  int v = x;
ENTRY int constant(const int x, int low) { return raised(x, low); }

// CHECK-LABEL: void not_always_stored(
// CHECK-NEXT:  int v = x;
ENTRY void not_always_stored(int &x, int low) {
  int result = raised(x, low);
  if (result > 4)
    x = result;
}

static int watched(int v) {
  if (v < 0)
    v = 1;
  look();
  return v;
}

// CHECK-LABEL: void seen_outside(
// CHECK-NEXT:  int v = global;
ENTRY void seen_outside() { global = watched(global) + 1; }

// CHECK-LABEL: int lent(
// CHECK:       int v = x;
ENTRY int lent(int x) {
  lend(&x);
  return watched(x);
}

static int cleared(int v, int *cells, int at) {
  cells[at & 1] = 0;
  if (v < 0)
    v = 1;
  return v;
}

// CHECK-LABEL: void overwritten(
// CHECK-NEXT:  int v = cells[0];
ENTRY void overwritten(int *cells, int at) {
  cells[0] = cleared(cells[0], cells, at) + 1;
}

static int spread(int a, int b, int low) {
  if (a < low)
    a = low;
  if (b > low)
    b = low;
  return a - b;
}

// Only one of two copies can take the original's place.
// CHECK-LABEL: int twice(
// CHECK-NEXT:  int {{[ab]}} = x;
// CHECK-NOT:   int {{[ab]}} = x;
// CHECK:       return
ENTRY int twice(int x, int low) { return spread(x, x, low); }
