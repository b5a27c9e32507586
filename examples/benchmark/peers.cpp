#include "peers.h"
#include "cyrus_beck.h"
#include "slab.h"

#include <SDL_rect.h>
#include <agg_clip_liang_barsky.h>
#include <algorithm>

bool clip_slab(double xleft, double ytop, double xright, double ybottom,
               double &x1, double &y1, double &x2, double &y2) {
  return slab(xleft, ytop, xright, ybottom, x1, y1, x2, y2);
}

bool clip_slab_float(float xleft, float ytop, float xright, float ybottom,
                     float &x1, float &y1, float &x2, float &y2) {
  return slab(xleft, ytop, xright, ybottom, x1, y1, x2, y2);
}

bool clip_cohen_sutherland_tuned(double xleft, double ytop, double xright,
                                 double ybottom, double &x1, double &y1,
                                 double &x2, double &y2) {
  enum : unsigned { LEFT = 1, RIGHT = 2, BOTTOM = 4, TOP = 8 };
  const auto outcode = [&](double x, double y) {
    return LEFT * (x < xleft) | RIGHT * (x > xright) | BOTTOM * (y < ybottom) |
           TOP * (y > ytop);
  };
  const double dx = x2 - x1, dy = y2 - y1;
  const auto move = [&](unsigned code, double &x, double &y) {
    if ((code & (LEFT | RIGHT)) != 0) {
      const double edge = std::clamp(x, xleft, xright);
      y += dy * (edge - x) / dx;
      x = edge;
    } else {
      const double edge = std::clamp(y, ybottom, ytop);
      x += dx * (edge - y) / dy;
      y = edge;
    }
    return outcode(x, y);
  };
  unsigned code1 = outcode(x1, y1), code2 = outcode(x2, y2);
  for (int moves = 0; moves < 4 && (code1 | code2) != 0; ++moves) {
    if ((code1 & code2) != 0)
      return false;
    if (code1 != 0)
      code1 = move(code1, x1, y1);
    else
      code2 = move(code2, x2, y2);
  }
  return (code1 | code2) == 0;
}

bool clip_agg(double xleft, double ytop, double xright, double ybottom,
              double &x1, double &y1, double &x2, double &y2) {
  const agg::rect_d window(xleft, ybottom, xright, ytop);
  return agg::clip_line_segment(&x1, &y1, &x2, &y2, window) < 4;
}

bool clip_sdl(int xleft, int ytop, int xright, int ybottom, int &x1, int &y1,
              int &x2, int &y2) {
  const SDL_Rect pixels = {xleft, ybottom, xright - xleft + 1,
                           ytop - ybottom + 1};
  return SDL_IntersectRectAndLine(&pixels, &x1, &y1, &x2, &y2);
}

template <typename Function>
static bool lifted(double &x1, double &y1, double &x2, double &y2,
                   Function clip_3d) {
  Vec<3> p = {x1, y1, 0.25}, q = {x2, y2, 0.75};
  const bool visible = clip_3d(p, q);
  x1 = p[0];
  y1 = p[1];
  x2 = q[0];
  y2 = q[1];
  return visible;
}

bool clip_liang_barsky_lifted(double xleft, double ytop, double xright,
                              double ybottom, double &x1, double &y1,
                              double &x2, double &y2) {
  const double low[] = {xleft, ybottom, 0}, high[] = {xright, ytop, 1};
  return lifted(x1, y1, x2, y2, [&](Vec<3> &p, Vec<3> &q) {
    return clip_liang_barsky_3d(low, high, p.data(), q.data());
  });
}

bool clip_cyrus_beck_lifted(double xleft, double ytop, double xright,
                            double ybottom, double &x1, double &y1, double &x2,
                            double &y2) {
  const Vec<3> low = {xleft, ybottom, 0}, high = {xright, ytop, 1};
  const HalfSpace<3> box[] = {{low, {-1, 0, 0}}, {high, {1, 0, 0}},
                              {low, {0, -1, 0}}, {high, {0, 1, 0}},
                              {low, {0, 0, -1}}, {high, {0, 0, 1}}};
  return lifted(x1, y1, x2, y2,
                [&](Vec<3> &p, Vec<3> &q) { return clip_convex(box, p, q); });
}
