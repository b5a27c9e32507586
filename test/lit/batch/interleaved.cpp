// Arrays of structs of each shape, under the sanitizers.
//
// RUN: bash %S/Inputs/run.sh "clang++ -fsanitize=address,undefined -fno-sanitize-recover=all" \
// RUN:   %s %t --interleaved | FileCheck %s
// CHECK-COUNT-8: agrees
// RUN: FileCheck %s --check-prefix=HEADER < %t.h
// HEADER: struct Segment;
// HEADER: void dense_batch(size_t n, Segment *s, bool *result);
// HEADER: namespace shapes { template <typename, int> class Point; }
// HEADER: void measure_batch(size_t n, const Tagged *s, double *result);
// HEADER: void grow_batch(size_t n, Disc *self, float *result);
//
// A caller that sees another layout does not compile.
// RUN: not g++ -fsyntax-only -w -DSHIFTED -include %t.h %s 2>&1 | FileCheck %s --check-prefix=LAYOUT
// LAYOUT: tagged_batch was generated for another layout of Tagged

#define ENTRY [[clang::annotate("symflat")]]

// Enough logic to be sliced and screened.
template <typename T> static bool cut(T &x1, T &y1, T &x2, T &y2) {
  const T dx = x2 - x1, dy = y2 - y1;
  const bool left = x1 < -1, right = x1 > 1, below = y1 < -1, above = y1 > 1;
  if ((left && x2 < -1) || (right && x2 > 1) || (below && y2 < -1) || (above && y2 > 1))
    return false;
  if (left || right) {
    const T edge = left ? -1 : 1;
    const T across = left ? y1 + dy * (-1 - x1) / dx : y1 + dy * (1 - x1) / dx;
    if (across > 1 || across < -1)
      return false;
    x1 = edge, y1 = across;
  } else if (below || above) {
    x1 = below ? x1 + dx * (-1 - y1) / dy : x1 + dx * (1 - y1) / dy;
    y1 = below ? -1 : 1;
  } else if (x2 > 1 || y2 > 1) {
    (x2 > y2 ? x2 : y2) = 1;
  }
  return true;
}

struct Segment {
  double x1, y1, x2, y2;
};
ENTRY bool dense(Segment &s) { return cut(s.x1, s.y1, s.x2, s.y2); }

struct Tagged {
  const char *name;
#ifdef SHIFTED
  long more;
#endif
  double x1, y1;
  long long id;
  double x2, spare, y2;
  short cuts;
  bool visible;
};
ENTRY bool tagged(Tagged &s) {
  s.visible = cut(s.x1, s.y1, s.x2, s.y2);
  s.cuts = s.visible ? s.cuts / 2 : 0;
  return s.visible;
}

struct Header {
  char kind;
};
struct Floats : Header {
  float ends[2][2];
  float width;
};
ENTRY bool floats(Floats &s) { return cut(s.ends[0][0], s.ends[0][1], s.ends[1][0], s.ends[1][1]); }

#pragma pack(push, 1)
struct Packed {
  char kind;
  double x, y;
};
#pragma pack(pop)
ENTRY double packed(Packed &s) {
  const double x = s.x;
  s.x = x < s.y ? x : s.y;
  s.y = x < s.y ? s.y : x;
  return x;
}

namespace shapes {
template <typename T, int N> class Point {
public:
  T &operator[](int i) { return coordinates[i]; }

private:
  T coordinates[N];
};
} // namespace shapes
using Point2 = shapes::Point<double, 2>;
using Point3 = shapes::Point<float, 3>;
ENTRY double flat(Point2 &p) {
  p[0] = p[0] < p[1] ? p[0] : 1;
  return p[1] = -p[1];
}
ENTRY float solid(Point3 &p) {
  for (int i = 0; i < 3; ++i)
    p[i] = p[i] < 0 ? 0 : p[i] * 2;
  return p[2];
}

ENTRY double measure(const Tagged &s) { return s.x1 < s.x2 ? s.y2 : s.spare; }

struct Disc {
  int id;
  float radius;
  ENTRY float grow() { return radius = radius < 1 ? 1 : radius * 2; }
};

#ifdef HARNESS
#include "Inputs/structs.h"
float grown(Disc &s) { return s.grow(); }
constexpr auto grown_batch = grow_batch;
double measured(Tagged &s) { return measure(s); }
void measured_batch(size_t n, Tagged *s, double *result) { measure_batch(n, s, result); }

int main() {
#define ENDS NUMBER(s.x1), NUMBER(s.y1), NUMBER(s.x2), NUMBER(s.y2)
  COMPARE_STRUCTS(dense, Segment, ENDS);
  COMPARE_STRUCTS(tagged, Tagged, ENDS, NUMBER(s.cuts));
  COMPARE_STRUCTS(floats, Floats, for (auto &end : s.ends) NUMBER(end[0]), NUMBER(end[1]));
  COMPARE_STRUCTS(packed, Packed, NUMBER(s.x), NUMBER(s.y));
  COMPARE_STRUCTS(flat, Point2, NUMBER(s[0]), NUMBER(s[1]));
  COMPARE_STRUCTS(solid, Point3, NUMBER(s[0]), NUMBER(s[1]), NUMBER(s[2]));
  COMPARE_STRUCTS(measured, Tagged, ENDS, NUMBER(s.spare));
  COMPARE_STRUCTS(grown, Disc, NUMBER(s.radius));
}
#endif
