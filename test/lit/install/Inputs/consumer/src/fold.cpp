#include "detail/quadrant.h"
#include <api.h>
#include <cmath>
#include <stddef.h>

#if !defined(FROM_FOLDER) || !defined(FROM_FLAGS) || !defined(FROM_SHELL) ||   \
    !defined(FROM_SOURCE) || !defined(NDEBUG) || defined(ONLY_C)
#error "wrong definitions"
#endif
static_assert(__cplusplus == 202002L);
static_assert(sizeof(FROM_INTERFACE) == sizeof("two words"));

static void mirror(double &x) { x = -x; }

double fold(double &x, double &y) {
  if (x >= 0)
    return in_right_half(x, y) + OFFSET;
  mirror(x);
  double result = in_right_half(x, y);
  mirror(x);
  return result + OFFSET;
}
