// A template stays a template, with flat text for the types for which that is right.
//
// RUN: %flatten %s %t --entry=limit --entry=order --entry=walk --entry=Box::grow | FileCheck %s
// RUN: clang++ -std=c++20 -fsyntax-only -DUNSIGNED %t.default.cpp

#include <cstdio>
#include <utility>

template <class T> void flip(T &v) { v = -v; }

// CHECK-LABEL: void limit(
// CHECK-NEXT: if constexpr (std::is_floating_point_v<T>) {
// CHECK:      if (v > top)
// CHECK-NEXT:   v = top;
template <class T> void limit(T &v, T top) {
  flip(v);
  if (v < -top)
    v = -top;
  flip(v);
}

// CHECK-LABEL: bool order(
// CHECK:      if constexpr (std::is_signed_v<T> && sizeof(T) >= sizeof(int)) {
// CHECK:        return a > b;
// CHECK-NEXT: } else if constexpr (std::is_same_v<T, unsigned int>) {
// CHECK-NEXT:   a = -a;
// CHECK:      } else {
// CHECK-NEXT:   flip(a);
template <class T> bool order(T a, T b) {
  flip(a);
  flip(b);
  return a < b;
}

// CHECK: plot does not change its arguments
// CHECK-LABEL: void walk(
// CHECK-NOT: constexpr
// CHECK: plot(x, y + i);
// CHECK: plot(x + i, y);
template <class Plot> void walk(int x, int y, bool steep, Plot plot) {
  if (steep)
    std::swap(x, y);
  for (int i = 0; i < x; ++i)
    steep ? plot(y, x + i) : plot(x + i, y);
}

template <class T, int N> struct Box {
  T side[N];
  // CHECK-LABEL: void grow(
  // CHECK-NEXT: if constexpr (std::is_same_v<T, float> && N == 2) {
  // CHECK: side[N - 1] -= by;
  void grow(T by) {
    flip(side[N - 1]);
    side[N - 1] += by;
    flip(side[N - 1]);
  }
};

int main() {
  double v = 3;
  limit(v, 2.0);
  Box<float, 2> box{{1, 2}};
  box.grow(5);
  std::printf("%g %g %d %d\n", v, box.side[1], order(0, 1), order(0U, 1U));
  for (bool steep : {false, true})
    walk(1, 7, steep, [](int x, int y) { std::printf("%d %d\n", x, y); });
#ifdef UNSIGNED
  unsigned u = 0;
  limit(u, 1U);
#endif
}
