// A ray against a box in 3D. Each axis along which the ray runs backwards is
// mirrored, so that one routine serves all eight octants of directions.

#include "ray_box.h"

#include <algorithm>
#include <cmath>

static void mirror(Ray &ray, Bounds &box, int axis) {
  ray.origin[axis] = -ray.origin[axis];
  ray.direction[axis] = -ray.direction[axis];
  const double low = box.low[axis];
  box.low[axis] = -box.high[axis];
  box.high[axis] = -low;
}

// No component of the direction is negative, so the ray can only enter by a low
// face and leave by a high one.
static bool hit_forwards(const Ray &ray, const Bounds &box, Hit &hit) {
  double enter = 0, leave = HUGE_VAL;
  for (int axis = 0; axis < 3; ++axis) {
    const double start = ray.origin[axis], step = ray.direction[axis];
    if (start > box.high[axis])
      return false;
    if (step > 0) {
      enter = std::max(enter, (box.low[axis] - start) / step);
      leave = std::min(leave, (box.high[axis] - start) / step);
    } else if (start < box.low[axis]) {
      return false;
    }
  }
  if (enter > leave)
    return false;

  hit.t = enter;
  for (int axis = 0; axis < 3; ++axis)
    hit.point[axis] = ray.origin[axis] + enter * ray.direction[axis];
  return true;
}

bool hit_box(Ray ray, Bounds box, Hit &hit) {
  bool mirrored[3];
  for (int axis = 0; axis < 3; ++axis) {
    mirrored[axis] = ray.direction[axis] < 0;
    if (mirrored[axis])
      mirror(ray, box, axis);
  }
  if (!hit_forwards(ray, box, hit))
    return false;
  for (int axis = 0; axis < 3; ++axis)
    if (mirrored[axis])
      hit.point[axis] = -hit.point[axis];
  return true;
}
