//===- BresenhamTest.cpp - The eight-octant line --------------------------===//

#include "Forms.h"

#include <gtest/gtest.h>

using Pixels = std::vector<std::pair<int, int>>;

static Pixels Plotted;

void plot(int X, int Y) { Plotted.emplace_back(X, Y); }

namespace symflat::examples {
namespace {

using Line = std::array<int, 4>;

Pixels pixelsOf(LineDrawer *Draw, const Line &L) {
  Draw(L[0], L[1], L[2], L[3]);
  return std::exchange(Plotted, {});
}

/// Every short line near the origin, and long ones far from it.
std::vector<Line> lines() {
  std::vector<Line> Lines;
  for (int X : {-3, 0, 2})
    for (int Y : {-1, 0, 4})
      for (int DX = -12; DX <= 12; ++DX)
        for (int DY = -12; DY <= 12; ++DY)
          Lines.push_back({X, Y, X + DX, Y + DY});
  Random Source;
  for (int I = 0; I < 5000; ++I) {
    int X = Source.integer(-2'000'000'000, 2'000'000'000);
    int Y = Source.integer(-2'000'000'000, 2'000'000'000);
    Lines.push_back(
        {X, Y, X + Source.integer(-500, 500), Y + Source.integer(-500, 500)});
  }
  return Lines;
}

TEST(Bresenham, PlotsTheNearestPixelAtEachStep) {
  for (const Line &L : lines()) {
    SCOPED_TRACE(testing::PrintToString(L));
    int DX = L[2] - L[0], DY = L[3] - L[1];
    int Steps = std::max(std::abs(DX), std::abs(DY));
    Pixels Drawn = pixelsOf(draw_line, L);
    ASSERT_EQ(std::ssize(Drawn), Steps + 1);
    ASSERT_EQ(Drawn.front(), std::pair(L[0], L[1]));
    for (int Step = 0; Step <= Steps; ++Step) {
      // Within half a pixel of the point Step / Steps of the way along.
      auto [X, Y] = Drawn[Step];
      ASSERT_LE(2 * std::abs((X - L[0]) * Steps - DX * Step), Steps);
      ASSERT_LE(2 * std::abs((Y - L[1]) * Steps - DY * Step), Steps);
    }
  }
}

TEST(Bresenham, FlattenedFormsPlotTheSamePixelsInOrder) {
  for (const Line &L : lines()) {
    SCOPED_TRACE(testing::PrintToString(L));
    Pixels Expected = pixelsOf(draw_line, L);
    ASSERT_EQ(pixelsOf(draw_line_flat, L), Expected);
    ASSERT_EQ(pixelsOf(draw_line_exact, L), Expected);
  }
}

} // namespace
} // namespace symflat::examples
