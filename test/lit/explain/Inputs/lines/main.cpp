#include <cstdio>

#ifdef BROKEN
void hook(int) = delete;
#else
void hook(int line) { std::printf("hook %d\n", line); }
#endif

#include "edge.h"

const char *const text = R"(two
lines)"; static void flip(double &x) {
  x = -x;
} const char *const more = R"(three
more
lines)";

/* A comment that ends
   beside a helper. */ static double half(double x) {
  return x / 2;
}
const int after_helpers = __LINE__;

void trim(double left, double right, double &x, double &y, double slope) {
  cut(left, x, y, slope);
  flip(x);
  cut(-right, x, y, slope);
  flip(x);
  do
    y = half(y);
  while (y > 1);
}

int main() {
  double x = 9, y = 1;
  trim(0, 5, x, y, 1);
  std::printf("%g %g %s %s\n", x, y, text, more);
  std::printf("%d %s:%d\n", after_helpers, __FILE__, __LINE__);
}
