// Only the plane x = -w is written. One transformation of order six brings each
// of the others there in turn.

#include "frustum.h"

static void next_plane(Vertex *p, int n) {
  for (int i = 0; i < n; i++) {
    const double x = p[i].x;
    p[i].x = p[i].y;
    p[i].y = p[i].z;
    p[i].z = -x;
  }
}

static int cut(const Vertex *in, int n, Vertex *out) {
  int m = 0;
  for (int i = 0, j = n - 1; i < n; j = i++) {
    const Vertex &a = in[j], &b = in[i];
    const double from = a.w + a.x, to = b.w + b.x;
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

int clip_triangle(const Vertex *triangle, Vertex *out) {
  Vertex one[max_vertices], other[max_vertices];
  int n = cut(triangle, 3, one);
  next_plane(one, n);
  for (int pair = 0; pair < 2; pair++) {
    n = cut(one, n, other);
    next_plane(other, n);
    n = cut(other, n, one);
    next_plane(one, n);
  }
  n = cut(one, n, out);
  next_plane(out, n);
  return n;
}
