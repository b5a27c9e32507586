// An atomic update must not become a load and a store.
//
// RUN: symflat --inline=all %s --entry=tally -o %t.c 2>&1 | FileCheck %s --check-prefix=REMARK
// RUN: grep -v '^//' %t.c | FileCheck %s
// RUN: clang -std=c17 -Wall -Werror -Wno-comment -pthread %t.c -o %t && %t

#include <pthread.h>

static int doubled(int n) { return 2 * n; }

// REMARK: remark: statement is kept as written because it uses an atomic object
// CHECK-LABEL: void tally(
// CHECK: *total += step > 0;
void tally(_Atomic int *total, int n) {
  int step = doubled(n);
  *total += step > 0;
}

static void *work(void *total) {
  for (int i = 0; i != 100000; ++i)
    tally(total, 1);
  return 0;
}

int main(void) {
  _Atomic int total = 0;
  pthread_t other;
  if (pthread_create(&other, 0, work, (void *)&total))
    return 2;
  work((void *)&total);
  pthread_join(other, 0);
  return total != 200000;
}
