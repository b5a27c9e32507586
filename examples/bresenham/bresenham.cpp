// Bresenham's line in all eight octants. The line is moved into the first
// octant, and each pixel is moved back before it is plotted.

#include <cstdlib>
#include <utility>

// Supplied by the program.
void plot(int x, int y);

// Plots every pixel from (x0, y0) to (x1, y1) in order, both ends included.
void draw_line(int x0, int y0, int x1, int y1) {
  const bool steep = std::abs(y1 - y0) > std::abs(x1 - x0);
  if (steep) {
    std::swap(x0, y0);
    std::swap(x1, y1);
  }
  const bool backwards = x1 < x0;
  if (backwards) {
    x0 = -x0;
    x1 = -x1;
  }
  const bool falling = y1 < y0;
  if (falling) {
    y0 = -y0;
    y1 = -y1;
  }

  const int dx = x1 - x0;
  const int dy = y1 - y0;
  int error = 2 * dy - dx;
  for (int x = x0, y = y0; x <= x1; ++x) {
    const int u = backwards ? -x : x;
    const int v = falling ? -y : y;
    if (steep)
      plot(v, u);
    else
      plot(u, v);

    if (error > 0) {
      ++y;
      error -= 2 * dx;
    }
    error += 2 * dy;
  }
}
