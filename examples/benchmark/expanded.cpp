// Each case is a template's instance, so nothing is chosen or moved at run
// time.

#include "expanded.h"

#include <agg_clip_liang_barsky.h>

namespace {

template <double Corner::*across, double Corner::*along, bool is_upper>
[[gnu::always_inline]] inline int cut(double edge, const Corner *in, int n,
                                      Corner *out) {
  auto is_outside = [&](const Corner &p) {
    return is_upper ? p.*across > edge : p.*across < edge;
  };
  int m = 0;
  for (int i = 0, j = n - 1; i < n; j = i++) {
    const Corner a = in[j], b = in[i];
    if (is_outside(a) != is_outside(b)) {
      out[m].*across = edge;
      out[m++].*along = a.*along + (b.*along - a.*along) * (edge - a.*across) /
                                       (b.*across - a.*across);
    }
    if (!is_outside(b))
      out[m++] = b;
  }
  return m;
}

template <double Vertex::*axis, bool is_upper>
[[gnu::always_inline]] inline int cut(const Vertex *in, int n, Vertex *out) {
  auto distance = [](const Vertex &p) {
    return is_upper ? p.w - p.*axis : p.w + p.*axis;
  };
  int m = 0;
  for (int i = 0, j = n - 1; i < n; j = i++) {
    const Vertex &a = in[j], &b = in[i];
    const double from = distance(a), to = distance(b);
    if ((from < 0) != (to < 0)) {
      const double t = from / (from - to);
      out[m++] = {a.x + t * (b.x - a.x), a.y + t * (b.y - a.y),
                  a.z + t * (b.z - a.z), a.w + t * (b.w - a.w),
                  a.shade + t * (b.shade - a.shade)};
    }
    if (!(to < 0))
      out[m++] = b;
  }
  return m;
}

// at(line, k) is the tile that is k places from the side that the move goes to.
template <typename At> [[gnu::always_inline]] inline int slide_lines(At at) {
  int score = 0;
  for (int line = 0; line < 4; line++) {
    int used = 0, open = 0;
    for (int k = 0; k < 4; k++) {
      const int tile = at(line, k);
      if (tile == 0)
        continue;
      at(line, k) = 0;
      if (tile == open) {
        at(line, used - 1) = tile + 1;
        score += 2 << tile;
        open = 0;
      } else {
        at(line, used++) = tile;
        open = tile;
      }
    }
  }
  return score;
}

} // namespace

int clip_polygon_by_hand(double left, double top, double right, double bottom,
                         const Corner *in, int n, Corner *out) {
  Corner one[max_clipped_corners], other[max_clipped_corners];
  n = cut<&Corner::x, &Corner::y, false>(left, in, n, one);
  n = cut<&Corner::y, &Corner::x, false>(bottom, one, n, other);
  n = cut<&Corner::x, &Corner::y, true>(right, other, n, one);
  return cut<&Corner::y, &Corner::x, true>(top, one, n, out);
}

// One pass over the edges, as in AGG's vpgen_clip_polygon. It keeps stretches
// along the window's border, so only the area is the same.
int clip_polygon_agg(double left, double top, double right, double bottom,
                     const Corner *in, int n, Corner *out) {
  const agg::rect_d window(left, bottom, right, top);
  int m = 0;
  for (int i = 0, j = n - 1; i < n; j = i++) {
    const Corner a = in[j], b = in[i];
    const unsigned region = agg::clipping_flags(b.x, b.y, window);
    if (region == agg::clipping_flags(a.x, a.y, window)) {
      if (region == 0)
        out[m++] = b;
      continue;
    }
    double x[4], y[4];
    const unsigned count =
        agg::clip_liang_barsky(a.x, a.y, b.x, b.y, window, x, y);
    for (unsigned k = 0; k < count; k++)
      out[m++] = {x[k], y[k]};
  }
  return m;
}

int clip_triangle_by_hand(const Vertex *triangle, Vertex *out) {
  Vertex one[max_vertices], other[max_vertices];
  int n = cut<&Vertex::x, false>(triangle, 3, one);
  n = cut<&Vertex::y, false>(one, n, other);
  n = cut<&Vertex::z, false>(other, n, one);
  n = cut<&Vertex::x, true>(one, n, other);
  n = cut<&Vertex::y, true>(other, n, one);
  return cut<&Vertex::z, true>(one, n, out);
}

int slide_by_hand(Board &board, Move move) {
  auto &tile = board.tile;
  switch (move) {
  case move_left:
    return slide_lines([&](int r, int k) -> int & { return tile[r][k]; });
  case move_up:
    return slide_lines([&](int c, int k) -> int & { return tile[k][c]; });
  case move_right:
    return slide_lines([&](int r, int k) -> int & { return tile[r][3 - k]; });
  default:
    return slide_lines([&](int c, int k) -> int & { return tile[3 - k][c]; });
  }
}
