// Cohen-Sutherland: move an outer end onto a boundary that it violates, until
// both ends are inside or both are beyond one edge.

#include "clippers.h"

enum : unsigned { LEFT = 1, RIGHT = 2, BOTTOM = 4, TOP = 8 };

static unsigned outcode(double xleft, double ytop, double xright,
                        double ybottom, double x, double y) {
  unsigned code = 0;
  if (x < xleft)
    code = LEFT;
  else if (x > xright)
    code = RIGHT;
  if (y < ybottom)
    code |= BOTTOM;
  else if (y > ytop)
    code |= TOP;
  return code;
}

// Moves (x, y) towards the other end, onto one of the boundaries in its code.
// Returns that boundary.
static unsigned move_end(double xleft, double ytop, double xright,
                         double ybottom, unsigned code, double &x, double &y,
                         double xother, double yother) {
  if ((code & LEFT) != 0) {
    y += (yother - y) * (xleft - x) / (xother - x);
    x = xleft;
    return LEFT;
  }
  if ((code & RIGHT) != 0) {
    y += (yother - y) * (xright - x) / (xother - x);
    x = xright;
    return RIGHT;
  }
  if ((code & BOTTOM) != 0) {
    x += (xother - x) * (ybottom - y) / (yother - y);
    y = ybottom;
    return BOTTOM;
  }
  x += (xother - x) * (ytop - y) / (yother - y);
  y = ytop;
  return TOP;
}

bool clip_cohen_sutherland(double xleft, double ytop, double xright,
                           double ybottom, double &x1, double &y1, double &x2,
                           double &y2) {
  unsigned code1 = outcode(xleft, ytop, xright, ybottom, x1, y1);
  unsigned code2 = outcode(xleft, ytop, xright, ybottom, x2, y2);
  // Exact arithmetic needs each boundary once at most. Rounding can push an end
  // back over one for ever, so a boundary that has been used is not looked at.
  unsigned used = 0;
  while ((code1 | code2) != 0) {
    if ((code1 & code2) != 0)
      return false;
    if (code1 != 0) {
      used |= move_end(xleft, ytop, xright, ybottom, code1, x1, y1, x2, y2);
      code1 = outcode(xleft, ytop, xright, ybottom, x1, y1) & ~used;
    } else {
      used |= move_end(xleft, ytop, xright, ybottom, code2, x2, y2, x1, y1);
      code2 = outcode(xleft, ytop, xright, ybottom, x2, y2) & ~used;
    }
  }
  return true;
}
