// A constant's initializer runs while compiling, and code can tell.
//
// RUN: %flatten %s %t | FileCheck %s

#include <cstdio>
#include <type_traits>

#define FLAT [[clang::annotate("symflat")]]

constexpr int rough(int n) { return std::is_constant_evaluated() ? 1 : n; }
constexpr int twice(int n) { return 2 * n; }
struct Sample {
  int value;
  constexpr explicit Sample(int n) : value(rough(n)) {}
};

static int inside(int n) {
  const int limit = twice(rough(6));
  return limit + n;
}

// CHECK-LABEL: int mixed(
// CHECK: constexpr double a = rough(5);
// CHECK: constexpr Sample b(4);
// CHECK: inside(n)
// CHECK: remark: {{.*}} the variable 'a' depends on whether it is evaluated while compiling
FLAT int mixed(int n) {
  constexpr double a = rough(5);
  constexpr Sample b(4);
  constexpr int c = twice(3);
  int d = rough(7);
  return static_cast<int>(a) + 10 * b.value + 100 * c + 1000 * d + 10000 * inside(n);
}

int main() { std::printf("%d\n", mixed(3)); }
