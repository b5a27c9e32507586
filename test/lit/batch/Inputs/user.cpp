#include "out.h"

#include <cstdio>

int main() {
  double x1[] = {-3, 2}, y1[] = {-0.5, 2}, x2[] = {5, 3}, y2[] = {1.5, 2};
  bool visible[2];
  clip_batch(2, -1, 1, 1, -1, x1, y1, x2, y2, visible);
  for (int i = 0; i < 2; ++i)
    std::printf("%d: (%g, %g) (%g, %g)\n", visible[i], x1[i], y1[i], x2[i], y2[i]);
}
