// Before C++20, a constexpr function must initialize all its variables.
// RUN: symflat --inline=all %s --entry=spread -o %t.cpp -- -std=c++14
// RUN: g++ -std=c++14 -pedantic-errors -Wall -Werror %t.cpp -o %t && %t
// RUN: FileCheck %s < %t.cpp

struct Pair { int low, high; };
constexpr int root(int a) {
  if (a < 0) { a *= 3; return a * a; }
  for (int i = 0; i < a; i++)
    if (i * i > a) return i;
  return 0;
}
constexpr Pair ordered(int a, int b) {
  if (a < b) return {a, b};
  return {b, a};
}
// CHECK-LABEL: {{^}}constexpr int spread(
// CHECK-NOT: root(
// CHECK: {{^}}static_assert
constexpr int spread(int a) {
  Pair p = ordered(root(-a), root(a));
  return p.high * p.high - p.low;
}
static_assert(spread(10) == 809996, "");
int main() { return spread(-10) != 809996; }
