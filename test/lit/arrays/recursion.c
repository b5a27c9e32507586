// RUN: %flatten %s %t --inline=needed | FileCheck %s
// RUN: symflat %s --keep=measure 2>&1 | FileCheck %s --check-prefix=KEEP-CHECK
// RUN: symflat %s --line-directives -o %t.lines.c && clang -fsyntax-only -Werror %t.lines.c
// KEEP-CHECK: measure(b, 0);

int printf(const char *, ...);
#define ENTRY __attribute__((annotate("symflat")))
#define SIZE(b) (b)->size[axis]
struct box { struct box *kid, *next; int size[2], at[4]; };

// CHECK: static void place_0(struct box *b);
static void place(struct box *b, int axis);

// CHECK-NOT: void measure(
// CHECK: static void measure_0(struct box *b) {
// CHECK: measure_0(k);
// CHECK-NEXT: b->size[0] += k->size[0];
// CHECK-NEXT: }
// CHECK-NEXT: b->at[2] = 5;
// CHECK: static void measure_1(struct box *b) {
// CHECK: b->at[3] = 7;
static void measure(struct box *b, int axis) {
  for (struct box *k = b->kid; k; k = k->next) {
    measure(k, axis);
    b->size[axis] += k->size[axis];
  }
  if (axis) b->at[2 + axis] = 7; else b->at[2 + axis] = 5;
}

// A depth is no direction.
// CHECK: static int deepest(struct box *b, int depth) {
static int deepest(struct box *b, int depth) {
  return b->kid ? deepest(b->kid, depth + 1) : b->at[depth & 3];
}

// CHECK-LABEL: int layout(
// CHECK-NEXT: measure_0(b);
// CHECK-NEXT: measure_1(b);
// CHECK-NEXT: place_0(b);
// CHECK-NEXT: return deepest(b, 0) + deepest(b, 1);
ENTRY int layout(struct box *b) {
  measure(b, 0);
  measure(b, 1);
  place(b, 0);
  return deepest(b, 0) + deepest(b, 1);
}

// The direction changes at each level, and a macro needs its name.
// CHECK: static void place_0(struct box *b) {
// CHECK-NEXT: const int axis = 0;
// CHECK: place_1(k);
// CHECK: static void place_1(struct box *b) {
// CHECK: place_0(k);
static void place(struct box *b, int axis) {
  b->at[axis] = SIZE(b);
  for (struct box *k = b->kid; k; k = k->next) place(k, !axis);
}

int main(void) {
  struct box all[5] = {{all + 1, 0, {1, 2}, {0}}, {all + 3, all + 2, {3, 5}, {0}},
                       {0, 0, {8, 13}, {0}}, {0, all + 4, {21, 34}, {0}}, {0, 0, {55, 89}, {0}}};
  printf("%d\n", layout(all));
  for (int i = 0; i < 20; i++) printf("%d %d\n", all[i / 4].at[i % 4], all[i / 4].size[i % 2]);
}

// CHECK: layout: 0 calls inlined, 0 transformations removed, 4 cases specialised, nothing remains
