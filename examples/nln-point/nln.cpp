// The Nicholl-Lee-Nicholl clipper over a point class. Every case is mirrored or
// transposed until the segment starts left of the window, or below and left.

#include "geometry.h"

namespace geometry {
namespace {

template <Axis A> void mirror(Point2 &p, Point2 &q) {
  geometry::mirror<A>(p);
  geometry::mirror<A>(q);
}

void transpose(Point2 &p, Point2 &q) {
  geometry::transpose(p);
  geometry::transpose(q);
}

// Whether the line through p in direction d passes above the point (x, y).
bool passes_above(const Point2 &p, const Point2 &d, double x, double y) {
  return d[Y] * (x - p[X]) > d[X] * (y - p[Y]);
}

Point2 at_x(const Point2 &p, const Point2 &d, double x) {
  return {x, p[Y] + d[Y] * (x - p[X]) / d[X]};
}

Point2 at_y(const Point2 &p, const Point2 &d, double y) {
  return {p[X] + d[X] * (y - p[Y]) / d[Y], y};
}

// Moves q back to where the segment leaves by the top or the right edge.
void leave(const Box &box, const Point2 &p, Point2 &q) {
  const Point2 d = q - p;
  if (q[Y] > box.max[Y]) {
    if (q[X] <= box.max[X] || passes_above(p, d, box.max[X], box.max[Y]))
      q = at_y(p, d, box.max[Y]);
    else
      q = at_x(p, d, box.max[X]);
  } else if (q[X] > box.max[X]) {
    q = at_x(p, d, box.max[X]);
  }
}

// The segment enters by the left edge, if at all, and does not end below.
bool enter_left(const Box &box, Point2 &p, Point2 &q) {
  const Point2 d = q - p;
  if (q[Y] > box.max[Y] && passes_above(p, d, box.min[X], box.max[Y]))
    return false;
  leave(box, p, q);
  p = at_x(p, d, box.min[X]);
  return true;
}

bool from_corner(const Box &box, Point2 &p, Point2 &q) {
  if (q[Y] < box.min[Y])
    return false;
  if (passes_above(p, q - p, box.min[X], box.min[Y]))
    return enter_left(box, p, q);
  transpose(p, q);
  const bool visible = enter_left(transposed(box), p, q);
  transpose(p, q);
  return visible;
}

bool from_edge(const Box &box, Point2 &p, Point2 &q) {
  if (q[Y] >= box.min[Y])
    return enter_left(box, p, q);
  mirror<Y>(p, q);
  const bool visible = enter_left(mirrored<Y>(box), p, q);
  mirror<Y>(p, q);
  return visible;
}

bool from_left(const Box &box, Point2 &p, Point2 &q) {
  if (q[X] < box.min[X])
    return false;
  if (p[Y] < box.min[Y])
    return from_corner(box, p, q);
  if (p[Y] > box.max[Y]) {
    mirror<Y>(p, q);
    const bool visible = from_corner(mirrored<Y>(box), p, q);
    mirror<Y>(p, q);
    return visible;
  }
  return from_edge(box, p, q);
}

bool from_below(const Box &box, Point2 &p, Point2 &q) {
  if (q[Y] < box.min[Y])
    return false;
  transpose(p, q);
  const bool visible = from_edge(transposed(box), p, q);
  transpose(p, q);
  return visible;
}

void from_inside(Box box, Point2 &p, Point2 &q) {
  const bool leftwards = q[X] < box.min[X];
  const bool downwards = q[Y] < box.min[Y];
  const auto flip = [&] {
    if (leftwards)
      mirror<X>(p, q);
    if (downwards)
      mirror<Y>(p, q);
  };
  if (leftwards)
    box = mirrored<X>(box);
  if (downwards)
    box = mirrored<Y>(box);
  flip();
  leave(box, p, q);
  flip();
}

} // namespace

bool clip_segment(const Box &window, Point2 &p, Point2 &q) {
  bool visible = true;
  if (p[X] < window.min[X]) {
    visible = from_left(window, p, q);
  } else if (p[X] > window.max[X]) {
    mirror<X>(p, q);
    visible = from_left(mirrored<X>(window), p, q);
    mirror<X>(p, q);
  } else if (p[Y] < window.min[Y]) {
    visible = from_below(window, p, q);
  } else if (p[Y] > window.max[Y]) {
    mirror<Y>(p, q);
    visible = from_below(mirrored<Y>(window), p, q);
    mirror<Y>(p, q);
  } else {
    from_inside(window, p, q);
  }
  return visible;
}

} // namespace geometry
