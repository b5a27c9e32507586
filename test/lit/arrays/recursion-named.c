// RUN: %flatten %s %t --inline=needed --specialize=dim | FileCheck %s

// A named direction is followed into the helpers of a copy, but not into the
// arms that it drops. A helper that gets no copies has a remark.

int printf(const char *, ...);
#define ENTRY __attribute__((annotate("symflat")))
struct box { struct box *kid; int size[2]; };

// CHECK: static int edge_1(struct box *b) {
// CHECK: b->size[1]
// CHECK-NOT: edge_0
static int edge(struct box *b, int dim) {
#ifdef EMPTY
  if (!b) return 0;
#endif
  return b->size[dim];
}

// CHECK: static int stack_1(struct box *b) {
// CHECK-NEXT: int sum = b->kid ? stack_1(b->kid) : 0;
// CHECK-NEXT: sum += edge_1(b);
static int stack(struct box *b, int dim) {
  int sum = b->kid ? stack(b->kid, dim) : 0;
  if (dim) sum += edge(b, dim);
  return sum + 1;
}

ENTRY int both(struct box *b) { return stack(b, 0) * stack(b, 1); }

static int counted(struct box *b, int dim) {
  static int calls;
  return b ? ++calls + b->size[dim] + counted(b->kid, dim) : 0;
}
static int wanders(struct box *b, int dim) { return b ? b->size[dim] + wanders(b->kid, b->size[0] & 1) : 0; }
static int climbs(struct box *b, int dim) { return b ? b->size[dim & 1] + climbs(b->kid, dim + 1) : 0; }

// CHECK: 'counted' gets no copy for each value of 'dim' because it declares a static local
// CHECK: 'wanders' gets no copy {{.*}} because in the call that 'wanders' makes of itself, it is given a value that is no constant
// CHECK: 'climbs' gets no copy {{.*}} because it would take more than 4 values
ENTRY int none(struct box *b) { return counted(b, 0) + wanders(b, 0) + climbs(b, 0); }

int main(void) {
  struct box c = {0, {1, 2}}, b = {&c, {3, 5}}, a = {&b, {8, 13}};
  printf("%d %d\n", both(&a), none(&a));
}

// CHECK: both: 0 calls inlined, 0 transformations removed, 3 cases specialised, nothing remains
