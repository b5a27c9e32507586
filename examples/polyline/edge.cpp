// The scalar function from which the build makes the kernel:
//
//   symflat batch edge.cpp --entry=clip_edge --interleaved
//     --with=../nln/nln.cpp -o clip_edges.cpp --header=clip_edges.h
//     --name=clip_edges

#include "edge.h"

bool clip(double xleft, double ytop, double xright, double ybottom, double &x1,
          double &y1, double &x2, double &y2);

namespace polyline {

bool clip_edge(Window window, const Vertex &from, const Vertex &to,
               Piece &piece) {
  piece = {from.x, from.y, to.x, to.y};
  return clip(window.left, window.top, window.right, window.bottom, piece.x1,
              piece.y1, piece.x2, piece.y2);
}

} // namespace polyline
