// Early returns, and calls where only some paths run them.
//
// RUN: %flatten %s %t --require-flat | FileCheck %s

#define FLAT [[clang::annotate("symflat")]]
int next();
void put(int);

static bool has(const int (&v)[4], int key) {
  for (int i = 0; i < 2; ++i)
    for (int j = 0; j < 2; ++j) {
      if (v[2 * i + j] == key)
        return true;
      put(j);
    }
  return false;
}
static bool take(int &n) { put(n); return --n > 0; }
static int clamped(int v) {
  if (v < 0)
    return 0;
  put(v);
  if (v > 9)
    return 9;
  return v;
}

// CHECK-LABEL: int from_loops(
FLAT int from_loops(const int (&v)[4], int key) { return has(v, key) + 2 * has(v, 1); }

// CHECK-LABEL: int short_circuits(
FLAT int short_circuits(int a, int b) {
  if ((a > 0 && take(b)) || take(a))
    return b > 2 ? clamped(a) : clamped(b) + 1;
  return a - b;
}

// CHECK-LABEL: int loop_heads(
FLAT int loop_heads(int n) {
  int sum = 0, m = n &= 7;
  while (take(n)) {
    if (n == 2)
      continue;
    sum += n;
  }
  do {
    if (++sum % 3)
      continue;
    put(sum);
  } while (take(m));
  for (int i = 0; i < 5; i += clamped(i) + 1) {
    if (next() > 0)
      continue;
    sum += i;
  }
  return sum;
}

// CHECK-LABEL: int in_switch(
FLAT int in_switch(int k) {
  int sum = 0;
  for (int i = 0; i < 3; ++i) {
    switch (clamped(k % 5 + i)) {
    case 0: continue;
    default: sum += 1; [[fallthrough]];
    case 2: if (i) break; sum += 10; [[fallthrough]];
    case 3: sum += 100;
    }
    put(sum);
  }
  return sum;
}

static int sign_of(double v) { return v < 0 ? -1 : 1; }
static int if_negative(double v) { if (v < 0) return next(); return 0; }

// A test that the path has decided goes.
// CHECK-LABEL: int decided(
// CHECK-NEXT: if (v < 0)
// CHECK-NEXT:   return next();
// CHECK-NEXT: return 1;
FLAT int decided(double v) {
  if (v < 0)
    return if_negative(v);
  return sign_of(v);
}
