// Private helpers, constant references to negated temporaries, and references
// into what an outside call returns.
//
// RUN: %flatten %s %t --entry=clip --require-flat | FileCheck %s

#include <cassert>
#include <cstdio>

struct Point { double x, y; };
struct Line {
  Point ends[2];
  Point *points();
};

class Clipper {
public:
  bool clip(Line &line);

private:
  void turn(double &x, double &y) const { double t = x; x = y; y = -t; }
  void unturn(double &x, double &y) const { double t = x; x = -y; y = t; }
  bool from_left(const double &edge, double &x1, double &y1, double x2, double y2) {
    assert(x1 < edge);
    if (x2 < edge)
      return false;
    y1 += (y2 - y1) * (edge - x1) / (x2 - x1);
    x1 = edge;
    return true;
  }
  double xmin = -1, ymin = -1, xmax = 1;
};

bool Clipper::clip(Line &line) {
  double &x1 = line.points()[0].x, &y1 = line.points()[0].y;
  double &x2 = line.points()[1].x, &y2 = line.points()[1].y;
  if (x1 < xmin)
    return from_left(xmin, x1, y1, x2, y2);
  bool visible = true;
  if (x1 > xmax) {
    x1 = -x1, x2 = -x2;
    visible = from_left(-xmax, x1, y1, x2, y2);
    x1 = -x1, x2 = -x2;
  } else if (y1 < ymin) {
    turn(x1, y1), turn(x2, y2);
    visible = from_left(ymin, x1, y1, x2, y2);
    unturn(x1, y1), unturn(x2, y2);
  }
  return visible;
}

// The definition is out of symflat's sight.
asm(".set _ZN4Line6pointsEv, ends_of");
extern "C" Point *ends_of(Line *line) { return line->ends; }

int main() {
  for (int n = 0; n < 625; ++n) {
    Line line{{{n % 5 - 2.0, n / 5 % 5 - 2.0}, {n / 25 % 5 - 2.0, n / 125 - 2.0}}};
    bool visible = Clipper().clip(line);
    std::printf("%d %a %a\n", visible, line.ends[0].x + 0, line.ends[0].y + 0);
  }
}

// CHECK:      results of calls overlap nothing
// CHECK:      double &x1 = line.points()[0].x, &y1 = line.points()[0].y;
// CHECK:      if (x2 < xmin)
// CHECK-NEXT:   return false;
// CHECK:      // from_left, x mirrored
// CHECK-NEXT: assert(x1 > xmax);
// CHECK-NEXT: if (x2 > xmax)
// CHECK:      // from_left, rotated 90 degrees
// CHECK:      y1 = ymin;
