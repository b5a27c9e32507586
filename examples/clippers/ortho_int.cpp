// The ortho-length clipper in integers. An ortho length is kept as a fraction,
// compared by cross-multiplying, and rounded only if it is returned.
//
// The segment is mirrored until it heads right and up. Every distance is then
// in [0, 2^32), so a product of two fits in 64 unsigned bits.

#include "clippers.h"
#include "trivial.h"

#include <cstdint>

using std::int64_t;
using std::uint64_t;

static uint64_t product(int64_t a, int64_t b) {
  return static_cast<uint64_t>(a) * static_cast<uint64_t>(b);
}

// The integer nearest to a * b / c. On a mirrored axis a half must go down, to
// have gone up once the axis is mirrored back.
static int64_t scale(int64_t a, int64_t b, int64_t c, bool mirrored) {
  const auto divisor = static_cast<uint64_t>(c);
  const uint64_t half = (mirrored ? divisor - 1 : divisor) / 2;
  return static_cast<int64_t>((product(a, b) + half) / divisor);
}

// x1 <= x2 and y1 <= y2, and the ends are not both beyond one edge.
static bool clip_rising(int64_t xleft, int64_t ytop, int64_t xright,
                        int64_t ybottom, int64_t &x1, int64_t &y1, int64_t &x2,
                        int64_t &y2, bool xmirrored, bool ymirrored) {
  const int64_t dx = x2 - x1, dy = y2 - y1;
  const int64_t left = xleft - x1, right = xright - x1;
  const int64_t bottom = ybottom - y1, top = ytop - y1;
  if (left > 0 && product(dy, left) > product(dx, top))
    return false;
  if (bottom > 0 && product(dy, right) < product(dx, bottom))
    return false;

  if (x2 > xright && (y2 <= ytop || product(dy, right) <= product(dx, top))) {
    x2 = xright;
    y2 = y1 + scale(dy, right, dx, ymirrored);
  } else if (y2 > ytop) {
    x2 = x1 + scale(dx, top, dy, xmirrored);
    y2 = ytop;
  }
  if (left > 0 && (bottom <= 0 || product(dy, left) >= product(dx, bottom))) {
    x1 = xleft;
    y1 += scale(dy, left, dx, ymirrored);
  } else if (bottom > 0) {
    x1 += scale(dx, bottom, dy, xmirrored);
    y1 = ybottom;
  }
  return true;
}

static bool clip_rightwards(int64_t xleft, int64_t ytop, int64_t xright,
                            int64_t ybottom, int64_t &x1, int64_t &y1,
                            int64_t &x2, int64_t &y2, bool xmirrored) {
  if (y1 <= y2)
    return clip_rising(xleft, ytop, xright, ybottom, x1, y1, x2, y2, xmirrored,
                       false);
  y1 = -y1;
  y2 = -y2;
  const bool visible = clip_rising(xleft, -ybottom, xright, -ytop, x1, y1, x2,
                                   y2, xmirrored, true);
  y1 = -y1;
  y2 = -y2;
  return visible;
}

bool clip_ortho_int(int xleft, int ytop, int xright, int ybottom, int &x1,
                    int &y1, int &x2, int &y2) {
  if (beyond_same_edge(xleft, ytop, xright, ybottom, x1, y1, x2, y2))
    return false;

  // The least int has no negative, so widen before mirroring.
  const int64_t left = xleft, right = xright;
  int64_t xs = x1, ys = y1, xe = x2, ye = y2;
  bool visible;
  if (xs <= xe) {
    visible =
        clip_rightwards(left, ytop, right, ybottom, xs, ys, xe, ye, false);
  } else {
    xs = -xs;
    xe = -xe;
    visible =
        clip_rightwards(-right, ytop, -left, ybottom, xs, ys, xe, ye, true);
    xs = -xs;
    xe = -xe;
  }
  x1 = static_cast<int>(xs);
  y1 = static_cast<int>(ys);
  x2 = static_cast<int>(xe);
  y2 = static_cast<int>(ye);
  return visible;
}
