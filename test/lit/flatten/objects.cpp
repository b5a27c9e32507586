// Structs, arrays and classes; templates and lambdas as helpers.
//
// RUN: %flatten %s %t --require-flat | FileCheck %s

#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

#define FLAT [[clang::annotate("symflat")]]
void put(int x, int y);

namespace detail {
struct Point { double x, y; };
inline Point turned(Point p) { return {p.y, -p.x}; }
inline Point unturned(const Point &p) { return {-p.y, p.x}; }
template <class F> void around(int x, int y, F visit) {
  for (int i = 0; i < 4; ++i) {
    visit(x, y);
    std::tie(x, y) = std::make_pair(-y, x);
  }
}
} // namespace detail

// CHECK-LABEL: detail::Point by_value(
// CHECK-NOT: turned
// CHECK: return detail::Point{p.x, {{.*}}};
FLAT detail::Point by_value(detail::Point p, double step) {
  detail::Point q = detail::turned(p);
  q.x += step;
  return unturned(q);
}

// CHECK-LABEL: void with_lambda(
// CHECK-NEXT: put(cx + x, cy + y);
// CHECK-NEXT: put(cx - y, cy + x);
FLAT void with_lambda(int cx, int cy, int x, int y) {
  detail::around(x, y, [&](int u, int v) { put(cx + u, cy + v); });
}

// CHECK-LABEL: double by_copy(
// CHECK-NEXT: return {{a - a \* b|a - b \* a}};
FLAT double by_copy(double a, double b) {
  auto offset = [a](double v) { return a + v; };
  a = -a;
  return offset(a * b);
}

class Vector {
public:
  double x() const { return x_; }
  double y() const { return y_; }
  void set_x(double value) { x_ = value; }
  void set_y(double value) { y_ = value; }
  void transpose() { std::swap(x_, y_); }
  void stretch(double k) { x_ *= k; }

private:
  double x_, y_;
};

// CHECK-LABEL: void by_accessor(
// CHECK-NEXT: v.set_y(v.y() * k);
// CHECK-NEXT: }
FLAT void by_accessor(Vector &v, double k) {
  v.transpose();
  v.stretch(k);
  v.transpose();
}

// CHECK-LABEL: void each_axis(
// CHECK-NEXT: v[0] = std::min(v[0], top);
// CHECK-NEXT: v[1] = std::min(v[1], top);
// CHECK-NEXT: v[2] = std::min(v[2], top);
// CHECK-NEXT: }
FLAT void each_axis(std::array<double, 3> &v, double top) {
  for (double &c : v)
    c = -c;
  for (std::size_t i = 0; i < v.size(); ++i)
    v[i] = std::max(v[i], -top);
  for (double &c : v)
    c = -c;
}

static std::pair<double, double> mirrored(double x, double y) { return {-x, y}; }

// A result that is transformed only after it is computed.
// CHECK-LABEL: void afterwards(
// CHECK-NEXT: out.y = x + y * y;
// CHECK-NEXT: out.x = x * y;
// CHECK-NEXT: }
FLAT void afterwards(double x, double y, detail::Point &out) {
  auto [u, v] = mirrored(x, y);
  out.x = u - v * v;
  out.y = u * v;
  out = {-out.y, -out.x};
}

static bool find_gap(double &x, double limit) {
  for (int tries = 0; tries < 100; ++tries) {
    if (x > limit)
      return true;
    x += 1;
  }
  return false;
}

// A helper's early return is the entry's again.
// CHECK-LABEL: bool early(
// CHECK-NOT: done
// CHECK: return true;
// CHECK-NOT: done
// CHECK: return false;
FLAT bool early(double &x, double limit) {
  x = -x;
  bool found = find_gap(x, -limit);
  x = -x;
  return found;
}
