// The clipper on a struct, for the interleaved kernel.

#include "workloads.h"

bool clip(double xleft, double ytop, double xright, double ybottom, double &x1,
          double &y1, double &x2, double &y2);

bool cut(double left, double top, double right, double bottom, Segment &s) {
  return clip(left, top, right, bottom, s.x1, s.y1, s.x2, s.y2);
}
