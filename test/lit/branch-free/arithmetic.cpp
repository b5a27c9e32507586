// Numbers of each type, the library's functions, and results of each kind.
//
// RUN: cp %S/Inputs/numbers.h $(dirname %t)
// RUN: cp %s %t.cpp && bash %S/Inputs/run.sh %t.cpp %t | FileCheck %s

#include "numbers.h"

#define ENTRY [[clang::annotate("symflat")]] __attribute__((noinline))

// Little logic is blended, and the author's names stay.
// CHECK-LABEL: double free_ramp(
// CHECK-NOT: decisions
// CHECK: const double2 share =
// CHECK: #else
// CHECK: const double share =
ENTRY double free_ramp(double low, double high, double x) {
  if (x < low)
    return 0;
  const double share = (x - low) / (high - low);
  return share * share;
}

// CHECK: it may store an unchanged value
// CHECK-LABEL: void free_floats(
// CHECK: float4
ENTRY void free_floats(float limit, float (&p)[2]) {
  for (float &each : p)
    if (each > limit)
      each = limit - each / 3;
    else if (each < -limit)
      each = -limit - each / 3;
}

// A float is rounded as one, even between doubles.
ENTRY double free_mixed(float a, double b) {
  const float near = static_cast<float>(b * 0.1);
  if (near < a)
    return near * a + b;
  return a == near ? near : a / 3 - 0.1;
}

ENTRY double free_whole(double x, double kind) {
  if (kind < 0)
    return kind < -2 ? floor(x) : ceil(x);
  return kind < 1 ? trunc(x) : kind < 3 ? round(x) : rint(x);
}

ENTRY float free_whole_float(float x, float kind) {
  return kind < 0 ? floorf(x) : kind < 2 ? ceilf(x) : truncf(x);
}

ENTRY double free_library(double x, double y) {
  if (isnan(x) || isinf(y))
    return fmax(x, 1.25);
  if (fabs(y) == y || x == -x)
    return sqrt(y) + copysign(x, x - 1);
  return signbit(x) ? fmin(y, -1.25) : fabs(y);
}

// The division is made for a zero too, and must not trap.
ENTRY int free_quotient(int a, int b) {
  if (b == 0 || b == -1)
    return a & 0xff;
  return a / b + a % b * (a >> 28);
}

ENTRY unsigned free_wrapping(unsigned a, unsigned char b) {
  return a < b ? a * 2654435761u - b : (a ^ b << 9) | 3;
}

// Much logic is looked up. A digit can be the result itself.
// CHECK-LABEL: Side free_side(
// CHECK: // The branches, as a table.
// CHECK: static const unsigned decisions[] = {
// CHECK-NOT: candidates[
// CHECK: return static_cast<Side>(answer & 15);
enum class Side { Inside, Left, Right, Below, Above, Corner };
ENTRY Side free_side(double limit, double x, double y) {
  const bool beside = x < -limit || x > limit;
  if (y < -limit || y > limit)
    return beside ? Side::Corner : y < -limit ? Side::Below : Side::Above;
  return x < -limit ? Side::Left : x > limit ? Side::Right : Side::Inside;
}

class Span {
public:
  Span(double from, double to) : low(from), high(to) {}
  double getLow() const { return low; }
  double getHigh() const { return high; }
  void setLow(double to) { low = to; }
  void setHigh(double to) { high = to; }

private:
  double low, high;
};

// CHECK-LABEL: bool free_order(
// CHECK: span.setLow(
ENTRY bool free_order(Span &span) {
  const double low = span.getLow();
  if (!(span.getHigh() < low))
    return false;
  span.setLow(span.getHigh());
  span.setHigh(low);
  return true;
}

struct Nearest {
  double distance;
  unsigned long index;
  bool found;
};

// The entry's names are not taken for the body's own.
ENTRY Nearest free_nearest(double result, double candidates, double decisions) {
  if (result <= candidates && result <= decisions)
    return {result, 0, true};
  if (candidates <= decisions)
    return {candidates, 1, true};
  return {decisions, 20, decisions < result};
}

template <typename T> ENTRY T free_clamp(T low, T high, T x) {
  return x < low ? low : x > high ? high : x;
}

int main() {
  for (unsigned i = 0; i != 1500; ++i) {
    const double a = pick(i, 0), b = pick(i, 1), c = pick(i, 2);
    const auto f = static_cast<float>(a), g = static_cast<float>(b);
    const unsigned bits = i * 2654435761u;
    show(free_ramp(a, b, c));
    float p[] = {f, g};
    free_floats(static_cast<float>(c), p);
    show(p[0]), show(p[1]);
    show(free_mixed(f, b));
    show(free_whole(a, b)), show(free_whole(c - 0.5, b));
    show(free_whole_float(f, g));
    show(free_library(a, b));
    show(free_quotient(static_cast<int>(bits) / 2, static_cast<int>(i % 9) - 4));
    show(free_wrapping(bits >> i % 32, static_cast<unsigned char>(i)));
    show(static_cast<int>(free_side(a, b, c)));
    Span span(a, b);
    show(free_order(span)), show(span.getLow()), show(span.getHigh());
    const Nearest nearest = free_nearest(a, b, c);
    show(nearest.distance), show(nearest.index), show(nearest.found);
    show(free_clamp(a, b, c)), show(free_clamp(f, g, 1.0f));
  }
}
