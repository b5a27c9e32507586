#include "shift.h"

int fold(float axis, float *x) {
  if (*x >= axis)
    return 0;
  *x = shift(SCALE * axis - *x);
  return 1;
}
