// RUN: %flatten %s %t --inline=needed --specialize=side --specialize=sign | FileCheck %s
// RUN: symflat %s 2>&1 | grep -v CHECK | FileCheck %s --check-prefix=DEFAULT-CHECK

extern "C" int printf(const char *, ...);
#define ENTRY [[clang::annotate("symflat")]]
struct Node { Node *kid[2]; int key; };
enum Side { Left, Right };

// CHECK-LABEL: int named(
// CHECK-NEXT: if (side == Left)
// CHECK-NOT: side
ENTRY int named(Node *n, Side side) { return n->kid[side]->key - n->kid[side == Left ? Right : Left]->key; }

// CHECK-LABEL: int in_branches(
// CHECK-NOT: [side]
// CHECK: a[1] - a[0]
ENTRY int in_branches(const int *a, int k) {
  int side;
  if (k > 0) side = 1; else if (k < 0) side = 0; else return 0;
  return a[side] - a[!side];
}

// The stores show that there are just three values.
// CHECK-LABEL: int cycle(
// CHECK: a[2]
// CHECK-NOT: a[side]
ENTRY int cycle(const int *a, int n) {
  int side = 0, sum = 0;
  while (n-- > 0) {
    sum = 2 * sum + a[side];
    side = (side + 1) % 3;
  }
  return sum;
}

// CHECK-LABEL: void each(
// CHECK-NEXT: a[0] += a[1];
// CHECK-NEXT: a[1] += a[0];
ENTRY void each(int *a) {
  for (int side = 0; side < 2; side++) a[side] += a[1 - side];
}

// The last case has no arm for a value that has its own.
// CHECK-LABEL: int arms(
// CHECK: if (side == 2)
// CHECK-NOT: side == 2
// CHECK: return k * side;
ENTRY int arms(int side, int k) {
  if (side == 2) k += side;
  return k * side;
}

// A constant sign is inlined with the helpers that it is handed on to.
struct Fork { Fork *left, *right; int lean; };
static Fork *child(Fork *f, int sign) {
  if (sign < 0) return f->left;
  return f->right;
}
static int leans(Fork *f, int sign) { return sign * f->lean > 0 ? child(f, sign)->lean : child(f, -sign)->lean; }
// CHECK-LABEL: int constant(
// CHECK-NOT: child(
// CHECK: f->left->lean
// DEFAULT-CHECK-LABEL: int constant(
// DEFAULT-CHECK-NOT: child(
// DEFAULT-CHECK: f->left->lean
ENTRY int constant(Fork *f, int k) { return k > 1 ? leans(f, -1) : leans(f, +1); }

// CHECK: remark: 'side' is not specialised: it is a counter, and may have many values
ENTRY int counter(const int *a, int n) {
  int sum = 0;
  for (int side = 0; side < n; side++) sum += a[side];
  return sum;
}

// CHECK: remark: 'side' is not specialised: the code has its cases already
ENTRY int tested(int side) {
  if (side == 2) return 5;
  return 1;
}

// CHECK: remark: 'side' is not specialised: nothing is computed from it
ENTRY int idle(int side) { return side; }

int main() {
  Node a = {{}, 1}, b = {{}, 5}, top = {{&a, &b}, 0};
  Fork c = {nullptr, nullptr, 3}, d = {nullptr, nullptr, 4};
  for (int k = -2; k < 5; k++) {
    int v[] = {k, 7, 2, 9};
    Fork f = {&c, &d, k % 2};
    each(v);
    printf("%d %d %d %d ", named(&top, Side(k & 1)), in_branches(v, k), cycle(v, k), arms(k, 3));
    printf("%d %d %d %d\n", constant(&f, k), counter(v, k), tested(k), idle(k));
  }
}
