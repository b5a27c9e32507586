#include <api.h>

extern "C" int printf(const char *, ...);

int main() {
  double x = -5, y = 2;
  double result = fold(x, y);
  printf("fold %g, x %g, gaps %d %d\n", result, x, gap(7, 3), gap_flat(7, 3));
}
