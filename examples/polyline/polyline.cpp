// Clips a whole polyline with a SIMD kernel, in the layout that it comes in.

#include "polyline.h"
#include "clip_edges.h"

#include <algorithm>

namespace polyline {

std::vector<Polyline> clip_polyline(const Window &window,
                                    std::span<const Vertex> curve) {
  // Enough edges for the kernel to be fast, and few enough to stay in a cache.
  constexpr std::size_t chunk = 1024;
  Piece pieces[chunk];
  bool visible[chunk];
  std::vector<Polyline> stretches;
  // Whether the last edge ended in the window, where the next one starts.
  bool is_open = false;
  for (std::size_t done = 0; done + 1 < curve.size(); done += chunk) {
    const Vertex *from = &curve[done];
    const std::size_t edges = std::min(chunk, curve.size() - 1 - done);
    // Arrays that are only read may overlap.
    clip_edges(edges, window.left, window.top, window.right, window.bottom,
               from, from + 1, pieces, visible);
    for (std::size_t i = 0; i != edges; ++i) {
      const Piece &piece = pieces[i];
      const Vertex &to = from[i + 1];
      if (visible[i]) {
        if (!is_open)
          stretches.push_back({{piece.x1, piece.y1, from[i].colour}});
        stretches.back().push_back({piece.x2, piece.y2, to.colour});
      }
      is_open = visible[i] && piece.x2 == to.x && piece.y2 == to.y;
    }
  }
  return stretches;
}

} // namespace polyline
