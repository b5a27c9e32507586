// Integers, aggregates, pointers and control flow, under the sanitizers.
//
// RUN: bash %S/Inputs/run.sh "clang++ -fsanitize=address,undefined -fno-sanitize-recover=all" \
// RUN:   %s %t --varying=limit --shared=box | FileCheck %s
// CHECK-COUNT-14: agrees

#include <cmath>
#include <utility>

#define ENTRY [[clang::annotate("symflat")]]

ENTRY void wrapping(unsigned &a, unsigned &b, unsigned char &c, short &d) {
  const unsigned x = a;
  a = x * b - (x >> 3);
  b = (~b ^ x << 7) | (x & 0xF0F0);
  c += 200;
  d = static_cast<short>(x);
}

ENTRY double signed_parts(int &a, int &b) {
  if (b == 0 || b == -1)
    return 1 / static_cast<double>(b * (a & 1));
  const int x = a;
  a = x / b;
  b = (x % b) ^ (x >> 2);
  return 1 / static_cast<double>(a);
}

ENTRY int truncated(double &x, float &back) {
  const int whole = std::fabs(x) < 2e9 ? static_cast<int>(x) : 0;
  back = 1 / static_cast<float>(whole);
  return whole;
}

enum Side { Inside = 0, Left = 1, Right = 2, Below = 4, Above = 8 };
static int outcode(double limit, double x, double y) {
  return (x < -limit ? Left : x > limit ? Right : Inside) |
         (y < -limit ? Below : y > limit ? Above : Inside);
}
ENTRY int cases(double limit, double &x, double &y) {
  static constexpr double weights[] = {0.5, 2, -3};
  const int code = outcode(limit, x, y);
  switch (code) {
  case Left | Below:
    std::swap(x, y);
    [[fallthrough]];
  case Right:
    x = -x;
    break;
  case Above:
    return -1;
  default:
    y *= weights[code & 3];
  }
  return code;
}

// Which variable is written depends on the element.
ENTRY void aliased(double *a, double *b, bool &flipped) {
  double *larger = *a < *b ? b : a;
  double &first = flipped ? *b : *a;
  *larger -= 1;
  first *= *larger;
  flipped = &first == larger;
}

ENTRY double unrolled(float &a, float &b, float &c) {
  float values[3] = {a, b, c};
  int least = 0;
  for (int i = 1; i < 3; ++i)
    if (values[i] < values[least])
      least = i;
  values[least] = 0;
  a = values[0], b = values[1], c = values[2];
  return least;
}

ENTRY int jumps(double &x, double &y) {
  int i = 0;
  for (; i < 3 && x != 1; ++i) {
    int j = 0;
    do {
      if (x < y)
        continue;
      x -= 1;
      if (x < 0)
        break;
      if (y > 2)
        return -j;
      y += 0.5;
    } while (++j < 2);
    if (y == 0)
      continue;
    if (x == y)
      break;
    y = -y;
  }
  return i;
}

// Even by default, the sign of a zero does not reach a divisor or copysign.
ENTRY void poles(double &a, double &b, double &c) {
  const double x = a, y = b;
  a = 1 / (x - y);
  b = 1 / -(y - x);
  c = std::isfinite(x - y) ? std::copysign(1, -(y - x)) : (y - x) * c;
}

// Here the tests rule a zero out on some paths, but not on all.
ENTRY double guarded_poles(double edge, double &x, double &y) {
  if (x < edge && !(y < edge))
    return 1 / (x - y);
  if (x <= edge && y >= edge)
    return 1 / -(y - x);
  return 2 / (y - x);
}

struct Point {
  double x, y;
};
struct Box {
  Point low, high;
};
ENTRY Point clamped(const Box &box, Point &p) {
  const Point old = p;
  p = {p.x < box.low.x ? box.low.x : p.x, p.y > box.high.y ? box.high.y : p.y};
  return old.x < old.y ? old : box.high;
}

double gain = 1;
struct Filter {
  double bias;
  ENTRY void apply(double &x) const { x = x < bias ? x * gain : bias; }
};

// The kernel uses these names itself.
ENTRY void names(double n, double &count, double &at, double &d, double &v1, double &result) {
  result = count < n ? at : d + v1;
}

ENTRY double looked_up(int &month, double &x) {
  static const int days[12] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  double sums[2][3] = {};
  if (month < 1 || month > 12)
    return -1;
  sums[month % 2][month % 3] = x;
  return days[month - 1] + sums[1][0] - 2 * sums[0][2];
}

// The language does not allow it, but compilers do.
ENTRY double walks_on(double &x, double &y) {
  double grid[2][2] = {{1, x}, {y, 4}}, sum = 0;
  const double *cell = grid[0];
  for (int i = 0; i != 4; ++i)
    sum = 2 * sum + cell[i];
  return sum;
}

#ifdef HARNESS
static void clamp_parts(double x0, double y0, double x1, double y1, double &x, double &y,
                        double &rx, double &ry) {
  Point p = {x, y};
  const Point result = clamped({{x0, y0}, {x1, y1}}, p);
  x = p.x, y = p.y, rx = result.x, ry = result.y;
}
static void apply_parts(double bias, double &x, double given_gain) {
  gain = given_gain;
  Filter{bias}.apply(x);
}
int main() {
  COMPARE(wrapping);
  COMPARE(signed_parts);
  COMPARE(truncated);
  COMPARE(cases);
  COMPARE(aliased);
  COMPARE(unrolled);
  COMPARE(jumps);
  COMPARE(poles);
  COMPARE(guarded_poles);
  COMPARE(names);
  COMPARE(looked_up);
  COMPARE(walks_on);
  harness::compare("clamped", clamp_parts, clamped_batch);
  harness::compare("apply", apply_parts, apply_batch);
}
#endif
