// Sizes that are evaluated, and variables with two names.
// RUN: %flatten %s %t --keep=sized --keep=cleaned | FileCheck %s

#include <stdio.h>

#define ENTRY __attribute__((annotate("symflat")))

int state = -3;
static void mirror(int *x) { *x = -*x; }

int sized(void) {
  char(*rows)[state + 10] = 0;
  return (int)sizeof *rows;
}
ENTRY int pointerToArray(void) {
  mirror(&state);
  int seen = sized();
  mirror(&state);
  return seen;
}

// CHECK-LABEL: int discardedSize(
// CHECK: (void)sizeof(char[n++]);
ENTRY int discardedSize(int n) {
  mirror(&n);
  (void)sizeof(char[n++]);
  (void)(char(*)[n++])0;
  mirror(&n);
  return n;
}

// The cleanup runs between the write and the read.
static int scratch;
static void spoil(int *unused) { scratch = *unused; }
ENTRY int spoiled(int a) {
  scratch = a;
  mirror(&scratch);
  { __attribute__((cleanup(spoil))) int guard = 9; }
  return scratch;
}
static void show(int *value) { printf("%d %d\n", *value, state); }
int cleaned(void) {
  __attribute__((cleanup(show))) int local = 1;
  return local;
}
ENTRY int cleanup(void) {
  mirror(&state);
  int seen = cleaned();
  mirror(&state);
  return seen;
}

static int original;
extern int synonym __attribute__((alias("original")));
// CHECK: remark: statement is kept as written because 'synonym' may be another name
ENTRY int aliased(int a) {
  int seen = 0;
  original = a;
  mirror(&original);
  seen += synonym;
  mirror(&original);
  return seen;
}

int main(void) {
  printf("%d\n", pointerToArray());
  printf("%d %d %d\n", discardedSize(-4), spoiled(2), aliased(5));
  printf("%d\n", cleanup());
  return 0;
}
