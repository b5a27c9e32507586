// Adaptive rejection (Lu, Wu and Peng, 2002): two more windows, the S-window
// and the V-window, reject segments that Cohen-Sutherland would have to cut
// first.
//
// The V-window is written for a rising line that runs from left to right.

#include "clippers.h"
#include "trivial.h"

// Slides the end (u, v) towards the inner end until u lies within its limits.
static void slide(double low, double high, double &u, double &v, double uinner,
                  double vinner) {
  if (u < low) {
    v += (vinner - v) * (low - u) / (uinner - u);
    u = low;
  } else if (u > high) {
    v += (vinner - v) * (high - u) / (uinner - u);
    u = high;
  }
}

static void slide_inside(double xleft, double ytop, double xright,
                         double ybottom, double &x, double &y, double xinner,
                         double yinner) {
  slide(xleft, xright, x, y, xinner, yinner);
  slide(ybottom, ytop, y, x, yinner, xinner);
}

// The segment runs along the u axis, right through the window.
static void span(double low, double high, double &u1, double &u2) {
  if (u1 < u2) {
    u1 = low;
    u2 = high;
  } else {
    u1 = high;
    u2 = low;
  }
}

// Both ends are outside and the slope k is positive. The line's intercept b is
// compared with those of its parallels through the corners of the window.
static bool cross_rising(double xleft, double ytop, double xright,
                         double ybottom, double &x1, double &y1, double &x2,
                         double &y2, double k) {
  const double b = y1 - k * x1;
  const double bottomright = ybottom - k * xright;
  const double topleft = ytop - k * xleft;
  if (b < bottomright || b > topleft)
    return false;

  const double height = ytop - ybottom;
  const double topright = bottomright + height;
  const double bottomleft = topleft - height;
  if (b <= bottomleft && b <= topright) {
    x1 = xright - (b - bottomright) / k;
    y1 = ybottom;
    x2 = xright;
    y2 = ybottom + (b - bottomright);
  } else if (b >= bottomleft && b >= topright) {
    x1 = xleft;
    y1 = ytop - (topleft - b);
    x2 = xleft + (topleft - b) / k;
    y2 = ytop;
  } else if (bottomleft <= topright) { // Shallower than the window's diagonal.
    x1 = xleft;
    y1 = ybottom + (b - bottomleft);
    x2 = xright;
    y2 = ytop - (topright - b);
  } else {
    x1 = xleft + (bottomleft - b) / k;
    y1 = ybottom;
    x2 = xright - (b - topright) / k;
    y2 = ytop;
  }
  return true;
}

// Both ends are outside, and the first is the left one.
static bool cross(double xleft, double ytop, double xright, double ybottom,
                  double &x1, double &y1, double &x2, double &y2) {
  const double k = (y2 - y1) / (x2 - x1);
  if (k > 0)
    return cross_rising(xleft, ytop, xright, ybottom, x1, y1, x2, y2, k);
  y1 = -y1;
  y2 = -y2;
  const bool visible =
      cross_rising(xleft, -ybottom, xright, -ytop, x1, y1, x2, y2, -k);
  y1 = -y1;
  y2 = -y2;
  return visible;
}

bool clip_adaptive(double xleft, double ytop, double xright, double ybottom,
                   double &x1, double &y1, double &x2, double &y2) {
  if (beyond_same_edge(xleft, ytop, xright, ybottom, x1, y1, x2, y2))
    return false;
  if (in_window(xleft, ytop, xright, ybottom, x1, y1))
    slide_inside(xleft, ytop, xright, ybottom, x2, y2, x1, y1);
  else if (in_window(xleft, ytop, xright, ybottom, x2, y2))
    slide_inside(xleft, ytop, xright, ybottom, x1, y1, x2, y2);
  else if (beyond_same_diagonal(xleft, ytop, xright, ybottom, x1, y1, x2, y2))
    return false;
  else if (x1 == x2)
    span(ybottom, ytop, y1, y2);
  else if (y1 == y2)
    span(xleft, xright, x1, x2);
  else if (x1 < x2)
    return cross(xleft, ytop, xright, ybottom, x1, y1, x2, y2);
  else
    return cross(xleft, ytop, xright, ybottom, x2, y2, x1, y1);
  return true;
}
