// What symflat does not understand stays as it is, with a remark.
//
// RUN: %flatten %s %t | FileCheck %s

#include <cstdarg>
#include <cstdio>
#include <string>

#define FLAT [[clang::annotate("symflat")]]
static void flip(double &v) { v = -v; }

static int counter() { static int n; return ++n; }
static int factorial(int n) { return n ? n * factorial(n - 1) : 1; }
static int jumps(int n) { again: if (++n < 7) goto again; return n; }
static int first(int n, ...) { va_list list; va_start(list, n); n = va_arg(list, int); va_end(list); return n; }
static int polled(int n) { volatile int v = n; return v + v; }
struct Guard {
  double &watched;
  ~Guard() { std::printf("guard %g\n", watched); }
};
static void guarded(double &v) { Guard guard{v}; flip(v); }
struct Shape { virtual double area() const { return 1; } };
struct Square : Shape { double area() const override { return 4; } };
static void apply(void (*f)(double &), double &v) { f(v); }

// CHECK-LABEL: double helpers(
FLAT double helpers(double x, const Shape &shape) {
  flip(x);
  guarded(x);
  apply(x > 1 ? flip : guarded, x);
  int sum = counter();
  sum += factorial(4) + jumps(0) + polled(3);
  sum += first(1, 5);
  return x * shape.area() + sum;
}

// CHECK-LABEL: std::string statements(
// CHECK:      Guard guard{x};
// CHECK:      volatile double v = y;
// CHECK:      try {
// CHECK:      return text;
FLAT std::string statements(double x, int n) {
  static int calls = 0;
  double y = x + ++calls;
  for (int i = 0; i < n; ++i) {
    Guard guard{x};
    flip(x);
    if (i == 1)
      break;
    x += 1;
  }
  flip(y);
  volatile double v = y;
  try {
    flip(y);
    throw 1;
  } catch (int) {
    y += v * 3;
  }
  std::string text = std::to_string(y);
  flip(x);
  text += std::to_string(x) + "!";
  return text;
}

int main() {
  for (int n = 0; n < 4; ++n) {
    std::printf("%g\n", helpers(n + 0.5, Square()));
    std::printf("%s\n", statements(n + 0.5, n).c_str());
  }
}

// CHECK-DAG: kept.cpp:{{[0-9]+:[0-9]+}}: remark: 'guarded' stays a call because the variable 'guard' has a destructor
// CHECK-DAG: remark: '{{flip|guarded}}' stays a call because it is called through a pointer
// CHECK-DAG: remark: 'counter' stays a call because the static variable 'n' keeps its value between calls
// CHECK-DAG: remark: 'factorial' stays a call because it is recursive
// CHECK-DAG: remark: 'jumps' stays a call because it has a 'goto' that does not only skip ahead
// CHECK-DAG: remark: 'polled' stays a call because the variable 'v' is volatile
// CHECK-DAG: remark: 'first' stays a call because it is variadic
// CHECK-DAG: remark: 'area' stays a call because it is virtual
// CHECK-DAG: remark: statement is kept as written because it has a 'try' block
