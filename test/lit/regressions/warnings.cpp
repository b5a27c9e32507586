// Output that was right, but drew a warning which its input did not.
//
// RUN: %flatten %s %t | FileCheck %s

#define FLAT [[clang::annotate("symflat")]]

// A helper goes, though another entry still calls one of the same name.
// CHECK-LABEL: namespace first {
// CHECK-NEXT: FLAT int inlines(
namespace first {
static int step(int n) { return n + 1; }
FLAT int inlines(int n) { return step(n); }
} // namespace first

namespace second {
static int step(int n) { return n > 0 ? step(n / 2) : 0; }
static int halve(int n) { return step(n) / 2; }
FLAT int keeps(int n) { return halve(n); }
} // namespace second

static void copy(float &to, float from) { to = from; }

// CHECK-LABEL: void restores(
// CHECK-NOT: x = x
// CHECK: }
FLAT void restores(float &x) {
  float saved = x;
  x += 1;
  copy(x, saved);
}

// CHECK-LABEL: float overwritten(
// CHECK: (void)bias;
// CHECK-NEXT: return y;
FLAT float overwritten(float y) {
  static float bias = 1;
  float x = bias;
  copy(x, y);
  return x;
}

static float half() { return 0.5f; }

// CHECK-LABEL: long cut_constant(
// CHECK: return static_cast<long>(0.5f);
FLAT long cut_constant() { return half(); }

struct Size {
  Size(int w, int h) : width(w), height(h) {}
  int width, height;
};
static Size shrink(int &n) {
  if (n > 9)
    return shrink(n /= 2);
  return Size(n, n);
}
static Size shrink_twice(int &n) { return shrink(n /= 2); }

// CHECK-LABEL: void unused_object(
// CHECK: (void)shrink(n);
FLAT void unused_object(int &n) { shrink_twice(n); }

static float half_or(bool halves, float other) { return halves ? 0.5f : other; }
void draw(int);

// CHECK-LABEL: int cut_choice(
// CHECK: draw((int)(halves ? 0.5f : other));
// CHECK: return static_cast<int>(halves ? 0.5f : other);
FLAT int cut_choice(bool halves, float other) {
  draw(half_or(halves, other));
  return half_or(halves, other);
}

static float product(float a, float b) { return a * b; }

// CHECK-LABEL: int product_as_truth(
// CHECK: a * b != 0
FLAT int product_as_truth(float a, float b) { return static_cast<bool>(product(a, b)) + 1; }

// CHECK-LABEL: bool negated_product_as_truth(
// CHECK: -(a * b) != 0
FLAT bool negated_product_as_truth(float a, float b) { return -product(a, b); }

static int first_of(int a, int) { return a; }

// A name in a statement that is kept as written need not be the parameter.
// CHECK-LABEL: int namesake(
// CHECK-NEXT: (void)width;
FLAT int namesake(int n, int width) {
  volatile int kept = Size(n, n).width;
  n += kept;
  return first_of(n, width);
}

// Only an initializer that is never run still names the variable.
static int level;
struct Reading { int value = level; ~Reading() {} };
// Only a statement that is never reached used the function.
static void release(int *held) { *held = 0; }
[[clang::annotate("symflat")]] int unneeded(int a) {
  a = -a;
  if (1 == 2) {
    Reading now;
    int held __attribute__((cleanup(release))) = now.value;
  }
  return -a;
}
