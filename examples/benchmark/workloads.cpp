#include "workloads.h"

#include <cmath>
#include <random>

namespace {

// Half the window's width: small enough for SDL2's 32-bit products.
constexpr double half = 1200;
// Too many segments for a branch predictor to learn, and few enough for it.
constexpr int many = 1 << 17, few = 256;

class Generator {
public:
  // Ends uniform in a square that is spread times as wide as the window.
  std::vector<Segment> scattered(int count, double spread) {
    std::vector<Segment> segments(count);
    const auto draw = [&] { return uniform(-spread * half, spread * half); };
    for (Segment &segment : segments)
      segment = {draw(), draw(), draw(), draw()};
    return segments;
  }

  // Ends in opposite corner regions, so that all four boundaries are crossed.
  std::vector<Segment> diagonal(int count) {
    std::vector<Segment> segments(count);
    const auto draw = [&] { return uniform(half, 2 * half); };
    for (Segment &segment : segments) {
      const double x = std::copysign(1, uniform(-1, 1));
      const double y = std::copysign(1, uniform(-1, 1));
      segment = {x * draw(), y * draw(), -x * draw(), -y * draw()};
    }
    return segments;
  }

  // A curve of short steps that wanders in and out of the window.
  std::vector<Segment> polyline(int count) {
    std::vector<Segment> segments(count);
    double x = 0, y = 0, heading = 0;
    for (Segment &segment : segments) {
      if (std::hypot(x, y) > 2 * half)
        heading = std::atan2(-y, -x);
      heading += uniform(-0.5, 0.5);
      const double step = uniform(0, half / 10);
      segment = {x, y, x + step * std::cos(heading),
                 y + step * std::sin(heading)};
      x = segment.x2;
      y = segment.y2;
    }
    return segments;
  }

private:
  double uniform(double low, double high) {
    return std::uniform_real_distribution(low, high)(engine);
  }

  std::mt19937_64 engine{1987};
};

} // namespace

const std::vector<Workload> &workloads() {
  constexpr Window window = {-half, half, half, -half};
  static Generator generator;
  static const std::vector<Workload> all = {
      {"large window", window, generator.scattered(many, 1.5)},
      {"small window", window, generator.scattered(many, 5)},
      {"diagonal", window, generator.diagonal(many)},
      {"repeated", window, generator.scattered(few, 3)},
      {"polyline", window, generator.polyline(many)}};
  return all;
}
