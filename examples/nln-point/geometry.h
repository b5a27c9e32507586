#ifndef NLN_POINT_GEOMETRY_H
#define NLN_POINT_GEOMETRY_H

#include <array>
#include <cstddef>
#include <utility>

namespace geometry {

enum Axis : std::size_t { X, Y };

template <typename T, std::size_t N> class Point {
public:
  Point() = default;
  Point(T x, T y) : coords_{x, y} {}

  T &operator[](std::size_t axis) { return coords_[axis]; }
  const T &operator[](std::size_t axis) const { return coords_[axis]; }

  Point operator-(const Point &other) const {
    Point difference;
    for (std::size_t axis = 0; axis < N; ++axis)
      difference[axis] = coords_[axis] - other[axis];
    return difference;
  }

private:
  std::array<T, N> coords_{};
};

using Point2 = Point<double, 2>;

// A closed, upright rectangle.
struct Box {
  Point2 min, max;
};

// Negates one coordinate.
template <Axis A, typename T, std::size_t N> void mirror(Point<T, N> &p) {
  p[A] = -p[A];
}

template <Axis A> Box mirrored(Box box) {
  mirror<A>(box.min);
  mirror<A>(box.max);
  std::swap(box.min[A], box.max[A]);
  return box;
}

// Exchanges x and y.
template <typename T> void transpose(Point<T, 2> &p) { std::swap(p[X], p[Y]); }

inline Box transposed(const Box &box) {
  return {{box.min[Y], box.min[X]}, {box.max[Y], box.max[X]}};
}

// Clips the segment from p to q in place. Returns whether any of it is visible.
bool clip_segment(const Box &window, Point2 &p, Point2 &q);

} // namespace geometry

#endif
