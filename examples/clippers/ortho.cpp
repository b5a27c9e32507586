// The ortho-length clipper (Elliriki, Reddy and Anand, 2019). The "ortho
// lengths" of a segment from S to E are the coordinates at which its line meets
// the boundaries of the window.
//
// Both cases are written for a segment that heads right and up.

#include "clippers.h"
#include "trivial.h"

// The v at which the line through (ue, ve) with direction (du, dv) reaches u.
static double ortho_length(double ue, double ve, double du, double dv,
                           double u) {
  return (ve * du - dv * (ue - u)) / du;
}

static void turn_left(double &x, double &y) {
  const double t = x;
  x = -y;
  y = t;
}

static void turn_right(double &x, double &y) { turn_left(y, x); }

// S is inside and E is outside, with dx > 0 and dy >= 0.
static void leave_top_right(double xright, double ytop, double dx, double dy,
                            double &xe, double &ye) {
  const double yright = ortho_length(xe, ye, dx, dy, xright);
  if (yright <= ytop) {
    xe = xright;
    ye = yright;
  } else {
    xe = ortho_length(ye, xe, dy, dx, ytop);
    ye = ytop;
  }
}

static void leave(double xleft, double ytop, double xright, double ybottom,
                  double xs, double ys, double &xe, double &ye) {
  const double dx = xe - xs, dy = ye - ys;
  if (dx > 0 && dy >= 0) {
    leave_top_right(xright, ytop, dx, dy, xe, ye);
  } else if (dy > 0) {
    turn_right(xe, ye);
    leave_top_right(ytop, -xleft, dy, -dx, xe, ye);
    turn_left(xe, ye);
  } else if (dx < 0) {
    xe = -xe;
    ye = -ye;
    leave_top_right(-xleft, -ybottom, -dx, -dy, xe, ye);
    xe = -xe;
    ye = -ye;
  } else {
    turn_left(xe, ye);
    leave_top_right(-ybottom, xright, -dy, dx, xe, ye);
    turn_right(xe, ye);
  }
}

// Both ends are outside, with dx > 0 and dy >= 0.
static bool pass_rightwards(double xleft, double ytop, double xright,
                            double ybottom, double &xs, double &ys, double &xe,
                            double &ye) {
  const double dx = xe - xs, dy = ye - ys;
  const double ynear = ortho_length(xe, ye, dx, dy, xleft);
  if (ynear > ytop)
    return false;
  const double yfar = ortho_length(xe, ye, dx, dy, xright);
  if (yfar < ybottom)
    return false;

  if (ynear >= ybottom) {
    xs = xleft;
    ys = ynear;
  } else {
    xs = ortho_length(ye, xe, dy, dx, ybottom);
    ys = ybottom;
  }
  if (yfar <= ytop) {
    xe = xright;
    ye = yfar;
  } else {
    xe = ortho_length(ye, xe, dy, dx, ytop);
    ye = ytop;
  }
  return true;
}

// Both ends are outside, and S is the lower one.
static bool pass_upwards(double xleft, double ytop, double xright,
                         double ybottom, double &xs, double &ys, double &xe,
                         double &ye) {
  if (xs == xe) {
    ys = ybottom;
    ye = ytop;
    return true;
  }
  if (xs < xe)
    return pass_rightwards(xleft, ytop, xright, ybottom, xs, ys, xe, ye);
  xs = -xs;
  xe = -xe;
  const bool visible =
      pass_rightwards(-xright, ytop, -xleft, ybottom, xs, ys, xe, ye);
  xs = -xs;
  xe = -xe;
  return visible;
}

bool clip_ortho(double xleft, double ytop, double xright, double ybottom,
                double &x1, double &y1, double &x2, double &y2) {
  if (beyond_same_edge(xleft, ytop, xright, ybottom, x1, y1, x2, y2))
    return false;
  const bool inside1 = in_window(xleft, ytop, xright, ybottom, x1, y1);
  const bool inside2 = in_window(xleft, ytop, xright, ybottom, x2, y2);
  if (!inside1 && !inside2)
    return y1 <= y2
               ? pass_upwards(xleft, ytop, xright, ybottom, x1, y1, x2, y2)
               : pass_upwards(xleft, ytop, xright, ybottom, x2, y2, x1, y1);
  if (!inside2)
    leave(xleft, ytop, xright, ybottom, x1, y1, x2, y2);
  else if (!inside1)
    leave(xleft, ytop, xright, ybottom, x2, y2, x1, y1);
  return true;
}
