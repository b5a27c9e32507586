#ifndef FRUSTUM_FRUSTUM_H
#define FRUSTUM_FRUSTUM_H

// A point in homogeneous coordinates, and a value that varies across a
// triangle.
struct Vertex {
  double x, y, z, w, shade;
};

// Nine would do in exact arithmetic. This allows for any rounding.
constexpr int max_vertices = 28;

// Clips three vertices to the view frustum, in which x, y and z each lie
// between -w and w. Returns the number of vertices that it stores in out.
int clip_triangle(const Vertex *triangle, Vertex *out);

#endif
