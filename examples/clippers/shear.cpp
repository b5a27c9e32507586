// The shear clipper (Huang, 2010). A shear stands the segment upright, so that
// interval tests show whether it meets the bottom and top edges. A second shear
// lays it flat, for the left and right edges: the same case with the axes
// exchanged.

#include "clippers.h"
#include "trivial.h"

// A shear and its inverse in one step: where the line through u is, dv further
// on.
static double shear(double u, double slope, double dv) {
  return u + slope * dv;
}

static void limit(double low, double high, double &u) {
  if (u < low)
    u = low;
  else if (u > high)
    u = high;
}

// The edges v = vlow and v = vhigh run from umin to umax, and the line crosses
// them at ulow and uhigh. Moves each end that lies beyond an edge that is met.
// from and to are the v of the ends before any of them moved.
static void cut(double umin, double umax, double vlow, double vhigh,
                double ulow, double uhigh, double from, double to, double &u1,
                double &v1, double &u2, double &v2) {
  if (umin <= ulow && ulow <= umax) {
    if (from < vlow) {
      u1 = ulow;
      v1 = vlow;
    } else if (to < vlow) {
      u2 = ulow;
      v2 = vlow;
    }
  }
  if (umin <= uhigh && uhigh <= umax) {
    if (from > vhigh) {
      u1 = uhigh;
      v1 = vhigh;
    } else if (to > vhigh) {
      u2 = uhigh;
      v2 = vhigh;
    }
  }
}

bool clip_shear(double xleft, double ytop, double xright, double ybottom,
                double &x1, double &y1, double &x2, double &y2) {
  if (beyond_same_edge(xleft, ytop, xright, ybottom, x1, y1, x2, y2))
    return false;
  if (in_window(xleft, ytop, xright, ybottom, x1, y1) &&
      in_window(xleft, ytop, xright, ybottom, x2, y2))
    return true;
  if (x1 == x2 || y1 == y2) {
    limit(xleft, xright, x1);
    limit(xleft, xright, x2);
    limit(ybottom, ytop, y1);
    limit(ybottom, ytop, y2);
    return true;
  }

  const double px = x1, py = y1, qx = x2, qy = y2;
  const double c = (qx - px) / (qy - py);
  const double xb = shear(px, c, ybottom - py);
  const double xt = shear(xb, c, ytop - ybottom);
  if (beyond_same_end(xleft, xright, xb, xt))
    return false;
  cut(xleft, xright, ybottom, ytop, xb, xt, py, qy, x1, y1, x2, y2);
  if (xleft <= xb && xb <= xright && xleft <= xt && xt <= xright)
    return true;

  const double m = 1 / c;
  const double yl = shear(py, m, xleft - px);
  const double yr = shear(yl, m, xright - xleft);
  cut(ybottom, ytop, xleft, xright, yl, yr, px, qx, y1, x1, y2, x2);
  return true;
}
