/* Awkward inputs, and a way to print results as the contract compares them. */

#include <float.h>
#include <math.h>
#include <stdio.h>

static const double numbers[] = {0,    -0.0, 1,        -1,        0.5,  -2.5,
                                 3,    0.1,  1e10,     -7.75,     1.5,  0x1p52,
                                 1e-7, 2,    INFINITY, -INFINITY, NAN, 0x1p-149};
enum { count = sizeof numbers / sizeof *numbers };

/* The numbers of a round differ by their position. */
static double pick(unsigned round, unsigned position) {
  unsigned mixed = (round * 8 + position + 1) * 2654435761u;
  mixed = (mixed ^ mixed >> 15) * 2246822519u;
  return numbers[(mixed >> 13) % count];
}

static void show(double value) {
  if (isnan(value))
    puts("nan");
  else
    printf("%a\n", EXACT || value != 0 ? value : 0);
}
