#include "fold_batch.h"

#include <stdio.h>

int fold(float axis, float *x);

int main(void) {
  const float axis[] = {0, 0, 10};
  float x[] = {-1, 2, 3}, alone = 3;
  int folded[3];
  fold_batch(3, axis, x, folded);
  fold(10, &alone);
  printf("%g %g %g, %d %d %d, %g\n", x[0], x[1], x[2], folded[0], folded[1], folded[2], alone);
}
