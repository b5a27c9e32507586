// Only the left edge is written. Quarter turns bring the others there, and the
// fourth turn undoes them all.

#include "polygon.h"

static void turn(Corner *p, int n) {
  for (int i = 0; i < n; i++)
    p[i] = {p[i].y, -p[i].x};
}

static int cut(double left, const Corner *in, int n, Corner *out) {
  int m = 0;
  for (int i = 0, j = n - 1; i < n; j = i++) {
    const Corner a = in[j], b = in[i];
    if ((a.x < left) != (b.x < left))
      out[m++] = {left, a.y + (b.y - a.y) * (left - a.x) / (b.x - a.x)};
    if (!(b.x < left))
      out[m++] = b;
  }
  return m;
}

int clip_polygon(double left, double top, double right, double bottom,
                 const Corner *in, int n, Corner *out) {
  Corner one[max_clipped_corners], other[max_clipped_corners];
  n = cut(left, in, n, one);
  turn(one, n);
  n = cut(bottom, one, n, other);
  turn(other, n);
  n = cut(-right, other, n, one);
  turn(one, n);
  n = cut(-top, one, n, out);
  turn(out, n);
  return n;
}
