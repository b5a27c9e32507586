//===- ArraysTest.cpp - The examples that transform whole arrays ----------===//

#include "board.h"
#include "frustum.h"
#include "polygon.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <gmpxx.h>
#include <gtest/gtest.h>
#include <random>
#include <vector>

// NOLINTBEGIN(readability-identifier-naming): the examples' own names.
decltype(clip_polygon) clip_polygon_flat, clip_polygon_exact;
decltype(clip_triangle) clip_triangle_flat, clip_triangle_exact;
decltype(slide) slide_flat, slide_exact;
// NOLINTEND(readability-identifier-naming)

namespace symflat::examples {
namespace {

using Point = std::vector<double>;
using Points = std::vector<Point>;
using ExactPoint = std::vector<mpq_class>;
/// The half-space in which the product with a point, and then 1, is not
/// negative.
using Plane = std::vector<double>;

/// Clips in rational arithmetic, with no transformation and no special case.
std::vector<ExactPoint> clipExactly(const Points &Given,
                                    const std::vector<Plane> &Planes) {
  std::vector<ExactPoint> In;
  for (const Point &Next : Given)
    In.emplace_back(Next.begin(), Next.end());
  for (const Plane &Side : Planes) {
    auto Distance = [&](const ExactPoint &P) {
      mpq_class Sum = Side.back();
      for (size_t I = 0; I != P.size(); ++I)
        Sum += P[I] * Side[I];
      return Sum;
    };
    std::vector<ExactPoint> Out;
    for (size_t I = 0; I != In.size(); ++I) {
      const ExactPoint &A = In[(I + In.size() - 1) % In.size()], &B = In[I];
      const mpq_class From = Distance(A), To = Distance(B);
      if ((From < 0) != (To < 0)) {
        ExactPoint &Cut = Out.emplace_back(A);
        for (size_t J = 0; J != A.size(); ++J)
          Cut[J] += From / (From - To) * (B[J] - A[J]);
      }
      if (To >= 0)
        Out.push_back(B);
    }
    In = std::move(Out);
  }
  return In;
}

void expectNear(const Points &Actual, const std::vector<ExactPoint> &Expected) {
  ASSERT_EQ(Actual.size(), Expected.size());
  for (size_t I = 0; I != Actual.size(); ++I)
    for (size_t J = 0; J != Actual[I].size(); ++J)
      ASSERT_NEAR(Actual[I][J], Expected[I][J].get_d(), 1e-9);
}

bool haveSameBits(const Points &A, const Points &B) {
  return std::ranges::equal(A, B, [](const Point &P, const Point &Q) {
    return std::memcmp(P.data(), Q.data(), P.size() * sizeof(double)) == 0;
  });
}

/// Every other set lies on a grid, which gives ties and zeros.
Points drawPoints(std::mt19937 &Source, int Trial, size_t Count, size_t Parts) {
  Points All(Count, Point(Parts));
  for (Point &Next : All)
    for (double &Part : Next)
      Part = Trial % 2 ? std::uniform_int_distribution(-3, 3)(Source)
                       : std::uniform_real_distribution(-3.0, 3.0)(Source);
  return All;
}

Points clipped(decltype(clip_polygon) *Clip, const Points &In) {
  std::vector<Corner> From, To(max_clipped_corners);
  for (const Point &Next : In)
    From.push_back({Next[0], Next[1]});
  To.resize(Clip(-1, 2, 0, -2, From.data(), static_cast<int>(From.size()),
                 To.data()));
  Points Out;
  for (auto [X, Y] : To)
    Out.push_back({X, Y});
  return Out;
}

Points clipped(decltype(clip_triangle) *Clip, const Points &In) {
  std::vector<Vertex> From, To(max_vertices);
  for (const Point &Next : In)
    From.push_back({Next[0], Next[1], Next[2], Next[3], Next[4]});
  To.resize(Clip(From.data(), To.data()));
  Points Out;
  for (auto [X, Y, Z, W, Shade] : To)
    Out.push_back({X, Y, Z, W, Shade});
  return Out;
}

/// \returns how many of the trials left anything.
template <typename Function>
int checkClipper(std::array<Function *, 3> Forms,
                 const std::vector<Plane> &Planes, size_t Fewest, size_t Most) {
  std::mt19937 Source(1); // NOLINT(cert-msc*): runs are to be alike.
  int Visible = 0;
  for (int Trial = 0; Trial != 2000 && !testing::Test::HasFailure(); ++Trial) {
    SCOPED_TRACE(Trial);
    const Points In =
        drawPoints(Source, Trial, Fewest + Trial / 2 % (Most - Fewest + 1),
                   Planes[0].size() - 1);
    const Points Original = clipped(Forms[0], In);
    EXPECT_EQ(clipped(Forms[1], In), Original);
    EXPECT_TRUE(haveSameBits(clipped(Forms[2], In), Original));
    // Rounding may break a tie either way.
    if (Trial % 2 == 0)
      expectNear(Original, clipExactly(In, Planes));
    Visible += !Original.empty();
  }
  return Visible;
}

TEST(Polygon, EachFormAgreesWithExactArithmetic) {
  EXPECT_GT(checkClipper(
                std::array{clip_polygon, clip_polygon_flat, clip_polygon_exact},
                {{1, 0, 1}, {0, 1, 2}, {-1, 0, 0}, {0, -1, 2}}, 0, max_corners),
            1000);
}

TEST(Frustum, EachFormAgreesWithExactArithmetic) {
  std::vector<Plane> Planes;
  for (double Sign : {1, -1})
    for (int Axis : {0, 1, 2}) {
      Planes.push_back({0, 0, 0, 1, 0, 0});
      Planes.back()[Axis] = Sign;
    }
  EXPECT_GT(checkClipper(std::array{clip_triangle, clip_triangle_flat,
                                    clip_triangle_exact},
                         Planes, 3, 3),
            300);
}

/// The rules of the game, on lists of tiles.
int slideByRules(Board &Tiles, Move Towards) {
  int Score = 0;
  for (int Line = 0; Line != 4; ++Line) {
    std::vector<int *> Places;
    std::vector<int> Values;
    for (int K = 0; K != 4; ++K) {
      const int Along = Towards == move_left || Towards == move_up ? K : 3 - K;
      Places.push_back(Towards == move_left || Towards == move_right
                           ? &Tiles.tile[Line][Along]
                           : &Tiles.tile[Along][Line]);
      if (*Places.back())
        Values.push_back(*Places.back());
    }
    for (size_t I = 0; I + 1 < Values.size(); ++I)
      if (Values[I] == Values[I + 1]) {
        Score += 1 << ++Values[I];
        Values.erase(Values.begin() + I + 1);
      }
    Values.resize(4);
    for (int K = 0; K != 4; ++K)
      *Places[K] = Values[K];
  }
  return Score;
}

TEST(Board, EachFormFollowsTheRules) {
  std::mt19937 Source(1); // NOLINT(cert-msc*): runs are to be alike.
  for (int Trial = 0; Trial != 8000; ++Trial) {
    Board Start;
    for (auto &Row : Start.tile)
      for (int &Tile : Row)
        Tile = std::uniform_int_distribution(0, 3)(Source);
    const auto Towards = static_cast<Move>(Trial % 4);
    Board Expected = Start;
    const int Score = slideByRules(Expected, Towards);
    for (auto *Form : {slide, slide_flat, slide_exact}) {
      Board Actual = Start;
      ASSERT_EQ(Form(Actual, Towards), Score) << Trial;
      ASSERT_EQ(std::memcmp(&Actual, &Expected, sizeof Actual), 0) << Trial;
    }
  }
}

} // namespace
} // namespace symflat::examples
