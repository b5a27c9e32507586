// RUN: %flatten %s %t --inline=needed --specialize=side --specialize=sign --specialize=axis \
// RUN:   | FileCheck %s
// RUN: %status 2 symflat %s --specialize=sied 2>&1 | FileCheck %s --check-prefix=TYPO-CHECK
// RUN: symflat %s --specialize=scale 2>&1 | FileCheck %s --check-prefix=REMARK
// TYPO-CHECK: error: --specialize names 'sied', but no entry has such a parameter or local
// REMARK: remark: 'scale' is not specialised: it is no integer

int printf(const char *, ...);
#define ENTRY __attribute__((annotate("symflat")))
struct item { struct item *kid[2]; int key; };

static struct item *tilt(struct item *n, int side) {
  struct item *up = n->kid[!side];
  n->kid[!side] = up->kid[side];
  up->kid[side] = n;
  return up;
}

// CHECK-LABEL: *lift(
// CHECK: if (side == 0) {
// CHECK-NEXT: up = n->kid[0];
// CHECK: up->kid[1] = n;
// CHECK: } else {
// CHECK-NEXT: up = n->kid[1];
ENTRY struct item *lift(struct item *n, int key) {
  int side = key < n->key;
  return tilt(n, !side);
}

// A subscript that is used at once has no other value.
// CHECK-LABEL: *turn(
// CHECK-NOT: [side]
// CHECK-NOT: !side
ENTRY struct item *turn(struct item *n, int side) { return tilt(n, side); }

static struct item *child(struct item *n, int sign) { return sign < 0 ? n->kid[0] : n->kid[1]; }

// A last case takes the values that were not guessed.
// CHECK-LABEL: int far_key(
// CHECK: if (sign == -1) {
// CHECK: } else if (sign == 1) {
// CHECK: } else {
// CHECK: sign < 0
ENTRY int far_key(struct item *n, int sign) {
  while (child(n, sign)) n = child(n, sign);
  return n->key * sign;
}

// CHECK-LABEL: double zigzag(
// CHECK: for (
// CHECK: if (axis == 0)
// CHECK: v[0]
// CHECK: v[1]
ENTRY double zigzag(const double *v, double scale) {
  double sum = 0;
  int axis = 0;
  for (int i = 0; i < 5; i++) {
    sum += scale * v[axis];
    axis = sum > 3;
  }
  return sum;
}

int main(void) {
  for (int k = -2; k < 5; k++) {
    struct item all[7];
    for (int i = 0; i < 7; i++)
      all[i] = (struct item){{i < 3 ? all + 2 * i + 1 : 0, i < 3 ? all + 2 * i + 2 : 0}, i};
    printf("%d", far_key(all, k));
    struct item *top = lift(all, k);
    top = turn(top, k < 0);
    printf(" %d %d %g\n", top->key, top->kid[0]->key, zigzag((double[]){1, 0.5}, k));
  }
}

// CHECK: lift: 1 call inlined, 0 transformations removed, 2 cases specialised, nothing remains
