#ifndef POLYLINE_EDGE_H
#define POLYLINE_EDGE_H

namespace polyline {

struct Window {
  double left, top, right, bottom;
};

// The colour is not the clipper's business.
struct Vertex {
  double x, y;
  unsigned colour;
};

struct Piece {
  double x1, y1, x2, y2;
};

// Whether any of the edge is in the closed window. If so, that part is in
// piece.
bool clip_edge(Window window, const Vertex &from, const Vertex &to,
               Piece &piece);

} // namespace polyline

#endif
