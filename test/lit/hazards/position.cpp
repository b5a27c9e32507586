// Code whose meaning depends on where it stands.
// RUN: %flatten %s %t --inline=all --keep=note --keep=named --keep=typed | FileCheck %s

#include <array>
#include <cstdio>
#include <source_location>
#include <type_traits>

#define ENTRY [[clang::annotate("symflat")]]

static void mirror(int &x) { x = -x; }

void note(std::source_location where = std::source_location::current()) {
  std::puts(where.function_name());
}
void named(const char *caller = __builtin_FUNCTION()) { std::puts(caller); }
static int byLocation(int x) {
  note();
  return -x;
}
static int byBuiltin(int x) {
  named();
  return -x;
}
static int bySignature(int x) {
  std::puts(__PRETTY_FUNCTION__);
  return -x;
}
static int byName(int x) {
  std::printf("%s %d\n", __func__, __LINE__);
  return -x;
}
// CHECK-LABEL: int callers(
// CHECK: "byName"
ENTRY int callers(int a) { return byName(bySignature(byBuiltin(byLocation(a)))); }

static int counted(int x) { return x + __COUNTER__; }
ENTRY int counter(int a) { return counted(a); }

constexpr int stage() { return std::is_constant_evaluated() ? 1 : 2; }
static int label(int x) {
  switch (x) {
  case stage():
    return 10;
  }
  return -x;
}
ENTRY int caseLabel(int a) { return label(a); }

static const int stages[2] = {stage(), -1};
static double staticStage() {
  static const double known = stage();
  return known;
}
struct Pair {
  int first, second;
};
consteval Pair immediate() { return {stage(), 0}; }
static int fromImmediate() {
  Pair made = immediate();
  return made.first;
}
static int enumerated() {
  enum { known = stage() };
  return -known;
}
ENTRY int constantContexts(int a) {
  std::array<int, 3> digits = {4, 5, 6};
  mirror(a);
  return stages[0] * 1000 + static_cast<int>(staticStage()) * 100 + fromImmediate() * 10 +
         digits.at(stage()) + enumerated() * 10000 + a;
}

template <auto Base> static double scaled(double x) { return -x * (Base - 2); }
// CHECK-LABEL: double deduced(
// CHECK: decltype(Base), unsigned int
template <auto Base> ENTRY double deduced(double a) { return scaled<Base>(a) + 1; }

template <auto Value> int typed(int x) { return x * static_cast<int>(sizeof Value); }
template <auto... Values> struct Sizes {
  int total = (0 + ... + static_cast<int>(sizeof Values));
  int unused[40];
};
static int narrow(int x) { return -typed<'a'>(x) + Sizes<1L, 'b'>{}.total; }
ENTRY int deducedArguments(int a) { return narrow(a); }

// The entry's own declarations must not capture the names in its helpers.
const int limit = 2, low = 3;
struct Guard {
  int low, high;
  ~Guard() {}
};
static int limited(int x) { return -x * limit + low; }
#pragma GCC diagnostic ignored "-Wshadow"
ENTRY int captured(int a) {
  enum { limit = 7 };
  auto [low, high] = Guard{100, 200};
  int result = limited(a);
  return result + limit + low + high;
}

int main() {
  std::printf("%d\n", callers(1));
  std::printf("%d %d\n", counter(1), __COUNTER__);
  std::printf("%d %d %d\n", caseLabel(1), caseLabel(2), constantContexts(0));
  std::printf("%g %g %d\n", deduced<1>(1), deduced<1U>(1), deducedArguments(1));
  std::printf("%d\n", captured(1));
}

// CHECK: remark: 'byLocation' stays a call because it takes the position at which it is written
