// A macro that varies is guarded once it takes a parameter's place.
// RUN: %pass %s %t guard-macros | FileCheck %s
// RUN: symflat %s --entry=f --inline=all --passes=guard-macros -- \
// RUN:   | grep 'builds where .* is' | FileCheck %s --check-prefix=GUARD

#ifndef GAIN
#define GAIN 2
#endif
#ifndef STEP
#define STEP 3
#endif

static void scale(int &x, int k) { x *= k; }

void f(int a, int &out) {
  out = a + STEP;
  scale(out, GAIN);
}

// CHECK: out := a + {{.*}}STEP
// GUARD-NOT: STEP
// GUARD: where GAIN is a single int");
// GUARD-NOT: STEP
