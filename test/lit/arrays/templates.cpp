// RUN: %flatten %s %t --inline=needed --entry=lower | FileCheck %s

// The template is also instantiated for other numbers, range-for and all.

#include <cstdio>
#include <vector>

template <class T> static std::vector<T> negated(std::vector<T> all) {
  for (T &v : all) v = -v;
  return all;
}

// CHECK-LABEL: std::vector<T> lower(
// CHECK-NOT: negated
// CHECK: v > 0
template <class T> std::vector<T> lower(const std::vector<T> &all) {
  std::vector<T> own = negated(all);
  for (T &v : own)
    if (v < 0) v += 1;
  return negated(own);
}

int main() {
  for (double v : lower<double>({2, -3, 5})) std::printf("%g\n", v);
}
