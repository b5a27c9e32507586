// A clipper for every input, built on the flattened Nicholl-Lee-Nicholl one.
//
// That algorithm measures from the ends of the segment, so it loses accuracy as
// they move away, and its products can overflow or vanish. Such input is first
// restated as a short segment near a window of unit size.

#include "clippers.h"
#include "trivial.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace {

using Wide = long double;
static_assert(std::numeric_limits<Wide>::max_exponent >= 8 * 1024,
              "products of scaled doubles must not overflow");

// Products of differences of such values neither overflow nor underflow.
bool moderate(double value) {
  return value == 0 ||
         (std::abs(value) > 0x1p-256 && std::abs(value) < 0x1p256);
}

// The window's limits and the segment's ends along one axis.
template <typename T> struct Extent {
  T low, high, from, to;

  template <typename Function> auto map(Function f) const {
    return Extent<decltype(f(low))>{f(low), f(high), f(from), f(to)};
  }

  T size() const { return std::max(std::abs(low), std::abs(high)); }

  bool valid() const {
    return std::isfinite(low) && std::isfinite(high) && std::isfinite(from) &&
           std::isfinite(to) && low <= high;
  }

  // Whether the plain algorithm is accurate here.
  bool tame() const {
    return moderate(low) && moderate(high) && moderate(from) && moderate(to) &&
           std::max(std::abs(from), std::abs(to)) <= 1024 * size();
  }
};

// a * b - c * d with a small relative error, however much cancels (Kahan).
Wide difference_of_products(Wide a, Wide b, Wide c, Wide d) {
  const Wide cd = c * d;
  return std::fma(a, b, -cd) - std::fma(c, d, -cd);
}

// Cuts the segment down to |u| <= 4, for a window within |u|, |v| < 2. It is no
// longer in v than in u, so if it then reaches |v| = 16 it misses the window.
void shorten(Extent<Wide> &u, Extent<Wide> &v) {
  const Wide du = u.to - u.from, dv = v.to - v.from;
  const Wide offset = difference_of_products(u.to, v.from, u.from, v.to);
  const auto pull_in = [&](Wide &uend, Wide &vend) {
    if (std::abs(uend) > 4) {
      uend = std::copysign(Wide(4), uend);
      vend = (offset + dv * uend) / du;
    }
    vend = std::clamp<Wide>(vend, -16, 16);
  };
  pull_in(u.from, v.from);
  pull_in(u.to, v.to);
}

bool clip_tame(Extent<double> &x, Extent<double> &y) {
  return clip_flat(x.low, y.high, x.high, y.low, x.from, y.from, x.to, y.to);
}

Extent<Wide> scaled(const Extent<double> &extent, int exponent) {
  return extent.map([&](Wide value) { return std::ldexp(value, exponent); });
}

// Next to a window of unit size, a value that is not moderate is negligible.
double narrow(Wide value) {
  const auto rounded = static_cast<double>(value);
  return moderate(rounded) ? rounded : 0;
}

bool clip_wild(Extent<double> &x, Extent<double> &y) {
  constexpr double least = std::numeric_limits<double>::denorm_min();
  const int xexponent = std::ilogb(std::max(x.size(), least));
  const int yexponent = std::ilogb(std::max(y.size(), least));
  Extent<Wide> u = scaled(x, -xexponent), v = scaled(y, -yexponent);
  if (std::abs(u.to - u.from) >= std::abs(v.to - v.from))
    shorten(u, v);
  else
    shorten(v, u);

  Extent<double> xnear = u.map(narrow), ynear = v.map(narrow);
  const bool visible = clip_tame(xnear, ynear);
  x = xnear.map([&](double value) { return std::ldexp(value, xexponent); });
  y = ynear.map([&](double value) { return std::ldexp(value, yexponent); });
  return visible;
}

} // namespace

bool clip_guarded(double xleft, double ytop, double xright, double ybottom,
                  double &x1, double &y1, double &x2, double &y2) {
  Extent<double> x = {xleft, xright, x1, x2}, y = {ybottom, ytop, y1, y2};
  if (!x.valid() || !y.valid() ||
      beyond_same_edge(xleft, ytop, xright, ybottom, x1, y1, x2, y2))
    return false;
  if (!(x.tame() && y.tame() ? clip_tame(x, y) : clip_wild(x, y)))
    return false;

  if (!in_window(xleft, ytop, xright, ybottom, x1, y1)) {
    x1 = std::clamp(x.from, xleft, xright);
    y1 = std::clamp(y.from, ybottom, ytop);
  }
  if (!in_window(xleft, ytop, xright, ybottom, x2, y2)) {
    x2 = std::clamp(x.to, xleft, xright);
    y2 = std::clamp(y.to, ybottom, ytop);
  }
  return true;
}
