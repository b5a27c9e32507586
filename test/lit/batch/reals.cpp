// Operations on real numbers keep every bit, on every target. g++ fuses
// multiply-adds wherever it may, so this also shows that it may not.
//
// RUN: bash %S/Inputs/run.sh "g++ -O2" %s %t --exact | FileCheck %s
// CHECK-DAG: fused_batch: 1 comparison, {{.*}}; double lanes
// CHECK-DAG: roundings_float_batch: {{.*}}; float lanes
// CHECK-DAG: mixed_batch: {{.*}}; double lanes
// CHECK-COUNT-11: agrees

#include <algorithm>
#include <cmath>
#include <limits>

#define ENTRY [[clang::annotate("symflat")]]

// A compiler can see a product in each of these.
ENTRY void fused(double &a, double &b, double &c, double &d, double &e) {
  const double x = a, y = b;
  a = x * y + c;
  b = c - x / 2;
  d = (x + x) - d;
  e = std::fabs(y * y) + e;
  c = (x < y ? -(x * c) : x * c) + y;
}

template <typename T> static void round_each(T &a, T &b, T &c, T &d, T &e, T &f) {
  a = std::floor(a);
  b = std::ceil(b);
  c = std::trunc(c);
  d = std::round(d);
  e = std::nearbyint(e);
  f = std::sqrt(f);
}
ENTRY void roundings(double &a, double &b, double &c, double &d, double &e, double &f) {
  round_each(a, b, c, d, e, f);
}
ENTRY void roundings_float(float &a, float &b, float &c, float &d, float &e, float &f) {
  round_each(a, b, c, d, e, f);
}

ENTRY void extremes(double &a, double &b, double &c, double &d) {
  const double x = a, y = b;
  a = std::min(x, y);
  b = std::max(-x, -y);
  // The library may take either of two zeros; adding one hides which.
  c = std::fmin(c, x) + 0.0;
  d = std::fmax(y, d) + 0.0;
}

ENTRY int classes(double &x, float &y) {
  return std::isnan(x) + 2 * std::isfinite(y) + 4 * std::isinf(x) + 8 * std::signbit(y) +
         16 * (x == std::numeric_limits<double>::max()) + 32 * (y > -INFINITY) +
         64 * !(x >= y);
}

ENTRY double zeros(double &a, double &b, double &c) {
  const double x = a, y = b;
  a = -(x - y);
  b = 1 / (y - x) + 1 / -(x - y);
  c = std::isnan(c) ? 0 : std::copysign(x, -c);
  return -x + -y;
}

// Each compares a number with itself, but for a change to the sign bit.
ENTRY bool own_sign(double &x) { return x == -x; }
ENTRY bool own_sign_float(float &x) { return x != -x; }
ENTRY bool own_magnitude(double &x) { return std::fabs(x) == x; }

ENTRY float mixed(float scale, float &a, double &b) {
  const float narrow = static_cast<float>(b);
  b = b * a + narrow * scale;
  a = a / narrow + 0.1;
  return std::sqrt(a * scale) - 0.1f;
}

ENTRY bool constant(double, double &, float &out) {
  out = 1 / 3.0;
  return true;
}

#ifdef HARNESS
int main() {
  COMPARE(fused);
  COMPARE(roundings);
  COMPARE(roundings_float);
  COMPARE(extremes);
  COMPARE(classes);
  COMPARE(zeros);
  COMPARE(own_sign);
  COMPARE(own_sign_float);
  COMPARE(own_magnitude);
  COMPARE(mixed);
  COMPARE(constant);
}
#endif
