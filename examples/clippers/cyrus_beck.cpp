#include "cyrus_beck.h"
#include "clippers.h"

std::vector<HalfSpace<2>> polygon_edges(const std::vector<Vec<2>> &vertices) {
  std::vector<HalfSpace<2>> edges;
  double area = 0; // Twice the area, positive for an anticlockwise polygon.
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    const Vec<2> &a = vertices[i], &b = vertices[(i + 1) % vertices.size()];
    const Vec<2> normal = {b[1] - a[1], a[0] - b[0]};
    edges.push_back({a, normal});
    area += normal[0] * (a[0] - vertices[0][0]) +
            normal[1] * (a[1] - vertices[0][1]);
  }
  if (area < 0)
    for (HalfSpace<2> &edge : edges)
      edge.normal = {-edge.normal[0], -edge.normal[1]};
  return edges;
}

HalfSpace<3> polyhedron_face(const Vec<3> &a, const Vec<3> &b,
                             const Vec<3> &c) {
  HalfSpace<3> face = {a, {}};
  for (std::size_t i = 0; i < 3; ++i) {
    const std::size_t j = (i + 1) % 3, k = (i + 2) % 3;
    face.normal[i] =
        (b[j] - a[j]) * (c[k] - a[k]) - (b[k] - a[k]) * (c[j] - a[j]);
  }
  return face;
}

bool clip_cyrus_beck(double xleft, double ytop, double xright, double ybottom,
                     double &x1, double &y1, double &x2, double &y2) {
  const HalfSpace<2> window[] = {{{xleft, ybottom}, {-1, 0}},
                                 {{xright, ytop}, {1, 0}},
                                 {{xleft, ybottom}, {0, -1}},
                                 {{xright, ytop}, {0, 1}}};
  Vec<2> p = {x1, y1}, q = {x2, y2};
  if (!clip_convex(window, p, q))
    return false;
  x1 = p[0];
  y1 = p[1];
  x2 = q[0];
  y2 = q[1];
  return true;
}
