// Liang-Barsky (1984): write the segment as P + t (Q - P), and narrow the range
// of t edge by edge.

#include "clippers.h"

// Keeps the t in [t0, t1] with den * t >= num. Returns whether any is left.
static bool narrow(double den, double num, double &t0, double &t1) {
  if (den > 0) {
    const double t = num / den;
    if (t > t1)
      return false;
    if (t > t0)
      t0 = t;
  } else if (den < 0) {
    const double t = num / den;
    if (t < t0)
      return false;
    if (t < t1)
      t1 = t;
  } else if (num > 0) {
    return false;
  }
  return true;
}

static bool narrow_to_slab(double low, double high, double start, double step,
                           double &t0, double &t1) {
  return narrow(step, low - start, t0, t1) &&
         narrow(-step, start - high, t0, t1);
}

bool clip_liang_barsky(double xleft, double ytop, double xright, double ybottom,
                       double &x1, double &y1, double &x2, double &y2) {
  double t0 = 0, t1 = 1;
  const double dx = x2 - x1;
  if (!narrow_to_slab(xleft, xright, x1, dx, t0, t1))
    return false;
  const double dy = y2 - y1;
  if (!narrow_to_slab(ybottom, ytop, y1, dy, t0, t1))
    return false;
  if (t1 < 1) {
    x2 = x1 + t1 * dx;
    y2 = y1 + t1 * dy;
  }
  if (t0 > 0) {
    x1 += t0 * dx;
    y1 += t0 * dy;
  }
  return true;
}

bool clip_liang_barsky_3d(const double low[3], const double high[3],
                          double p[3], double q[3]) {
  double t0 = 0, t1 = 1;
  for (int axis = 0; axis < 3; ++axis)
    if (!narrow_to_slab(low[axis], high[axis], p[axis], q[axis] - p[axis], t0,
                        t1))
      return false;
  for (int axis = 0; axis < 3; ++axis) {
    const double step = q[axis] - p[axis];
    if (t1 < 1)
      q[axis] = p[axis] + t1 * step;
    if (t0 > 0)
      p[axis] += t0 * step;
  }
  return true;
}
