// Checks, and then times, each form of the examples that transform whole
// arrays. A benchmark is named WORKLOAD/FORM, and an iteration is one call.

#include "expanded.h"

#include <benchmark/benchmark.h>

#include <array>
#include <cmath>
#include <cstdio>
#include <numbers>
#include <random>
#include <string>
#include <vector>

namespace {

// Too many for the branch predictor to learn, and few enough that it does.
constexpr std::pair<const char *, int> sizes[] = {{"random", 8192},
                                                  {"repeated", 16}};

double draw(double low, double high) {
  static std::mt19937_64 source(1); // NOLINT(cert-msc*): runs are to be alike.
  return std::uniform_real_distribution(low, high)(source);
}

struct Polygon {
  std::array<Corner, max_corners> corners;
  int n;
};

// A regular polygon about as large as the window, anywhere near it.
Polygon draw_polygon(int n) {
  Polygon made = {{}, n};
  const double x = draw(-1.2, 1.2), y = draw(-1.2, 1.2),
               radius = draw(0.3, 1.2), start = draw(0, 7);
  for (int i = 0; i < n; i++) {
    const double angle = start + 2 * std::numbers::pi * i / n;
    made.corners[i] = {x + radius * std::cos(angle),
                       y + radius * std::sin(angle)};
  }
  return made;
}

std::array<Vertex, 3> draw_triangle() {
  std::array<Vertex, 3> made;
  for (Vertex &v : made)
    v = {draw(-2, 2), draw(-2, 2), draw(-2, 2), draw(0.5, 2), draw(0, 1)};
  return made;
}

std::pair<Board, Move> draw_board() {
  Board made;
  for (auto &row : made.tile)
    for (int &tile : row)
      tile = draw(0, 1) < 0.4 ? 0 : static_cast<int>(draw(1, 5));
  return {made, static_cast<Move>(static_cast<int>(draw(0, 4)))};
}

// Each run calls one form on one input. Asked to, it sums up the result.

double run(decltype(clip_polygon) *clip, const Polygon &in, bool sums) {
  Corner out[max_clipped_corners];
  const int n = clip(-1, 1, 1, -1, in.corners.data(), in.n, out);
  double area = 0;
  for (int i = 0, j = n - 1; sums && i < n; j = i++)
    area += out[j].x * out[i].y - out[i].x * out[j].y;
  return area;
}

double run(decltype(clip_triangle) *clip, const std::array<Vertex, 3> &in,
           bool sums) {
  Vertex out[max_vertices];
  const int n = clip(in.data(), out);
  double sum = 0;
  for (int i = 0; sums && i < n; i++)
    sum += (i + 1) *
           (out[i].x + 2 * out[i].y + 3 * out[i].z + out[i].w + out[i].shade);
  return sum;
}

double run(decltype(slide) *move, std::pair<Board, Move> in, bool sums) {
  double sum = move(in.first, in.second);
  if (sums)
    for (const auto &row : in.first.tile)
      for (const auto tile : row)
        sum = sum * 3 + tile;
  return sum;
}

template <typename Function>
using Forms = std::vector<std::pair<std::string, Function *>>;

// Returns whether all forms agree with the first.
template <typename Function, typename Draw>
bool add(const std::string &name, Draw draw_input,
         const Forms<Function> &forms) {
  for (auto [kind, count] : sizes) {
    std::vector<decltype(draw_input())> inputs;
    inputs.reserve(count);
    for (int i = 0; i < count; i++)
      inputs.push_back(draw_input());
    for (const auto &[form, function] : forms) {
      const std::string title =
          std::string(name).append(", ").append(kind).append("/").append(form);
      for (const auto &input : inputs)
        if (std::abs(run(function, input, true) -
                     run(forms[0].second, input, true)) > 1e-9) {
          std::fprintf(stderr, "error: %s is wrong\n", title.c_str());
          return false;
        }
      benchmark::RegisterBenchmark(title.c_str(), [inputs, function = function](
                                                      benchmark::State &state) {
        while (state.KeepRunningBatch(inputs.size()))
          for (const auto &input : inputs)
            benchmark::DoNotOptimize(run(function, input, false));
      })->MinTime(0.01);
    }
  }
  return true;
}

} // namespace

int main(int argc, char **argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv))
    return 2;
  const Forms<decltype(clip_polygon)> clippers = {
      {"source", clip_polygon},
      {"flat", clip_polygon_flat},
      {"by hand", clip_polygon_by_hand},
      {"AGG", clip_polygon_agg}};
  if (!add(
          "4 corners", [] { return draw_polygon(4); }, clippers) ||
      !add(
          "16 corners", [] { return draw_polygon(16); }, clippers) ||
      !add<decltype(clip_triangle)>("frustum", draw_triangle,
                                    {{"source", clip_triangle},
                                     {"flat", clip_triangle_flat},
                                     {"by hand", clip_triangle_by_hand}}) ||
      !add<decltype(slide)>("board", draw_board,
                            {{"source", slide},
                             {"flat", slide_flat},
                             {"by hand", slide_by_hand}}))
    return 1;
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
