//===- BranchTest.cpp - The test inputs reach all of the generated code ---===//
//
// The generated files are compiled here once more, with a probe in each `if`.
//
//===----------------------------------------------------------------------===//

#include "Forms.h"
#include "trivial.h"

// What the generated files include must be read before `if` is redefined.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <deque>
#include <gtest/gtest.h>
#include <utility>

namespace {

struct Branch {
  std::string_view File;
  int Line;
  bool Went[2] = {false, false};

  bool record(bool Condition) {
    Went[Condition] = true;
    return Condition;
  }
};

std::deque<Branch> &branches() {
  static std::deque<Branch> All;
  return All;
}

/// Initialised before main, so a branch is listed even if it is never reached.
template <typename Site> Branch &Probe = branches().emplace_back(Site()());

} // namespace

#ifdef __clang__
#pragma clang diagnostic ignored "-Wkeyword-macro"
#endif
// clang-format off
#define if(...) \
  if (Probe<decltype([] { return Branch{__FILE__, __LINE__}; })>.record(__VA_ARGS__))
// clang-format on
#include "adaptive_flat.cpp"
#include "bresenham_flat.cpp"
#include "nln_c_flat.c"
#include "nln_exact.cpp"
#include "nln_flat.cpp"
#include "nln_point_flat.cpp"
#include "ortho_flat.cpp"
#include "ortho_int_flat.cpp"
#include "ray_box_flat.cpp"
#include "shear_flat.cpp"
#undef if

void plot(int, int) {}

namespace symflat::examples {
namespace {

void expectEveryBranchWentBothWays(const std::string &File) {
  int Count = 0;
  for (const Branch &B : branches()) {
    if (!B.File.ends_with("/" + File))
      continue;
    ++Count;
    EXPECT_TRUE(B.Went[true]) << B.File << ':' << B.Line << " is never true";
    EXPECT_TRUE(B.Went[false]) << B.File << ':' << B.Line << " is never false";
  }
  EXPECT_GT(Count, 0);
}

void expectGridsCover(Runner Clip, const std::string &File) {
  for (const Case &C : gridCases())
    Clip(C);
  expectEveryBranchWentBothWays(File);
}

/// Here the source has tests that only a NaN or an inverted window can fail.
void expectAllInputsCover(Runner Clip, const std::string &File) {
  for (auto *Cases : {degenerateCases, contactCases, specialCases})
    for (const Case &C : Cases())
      Clip(C);
  expectGridsCover(Clip, File);
}

TEST(Branches, NLN) { expectGridsCover(runner<clip_flat>, "nln_flat.cpp"); }
TEST(Branches, NLNExact) {
  expectGridsCover(runner<clip_exact>, "nln_exact.cpp");
}
TEST(Branches, NLNInC) {
  expectAllInputsCover(runner<clip_line_flat>, "nln_c_flat.c");
}
TEST(Branches, NLNOverPoints) {
  expectAllInputsCover(runner<geometry::clip_segment_flat>,
                       "nln_point_flat.cpp");
}
TEST(Branches, Adaptive) {
  expectAllInputsCover(runner<clip_adaptive_flat>, "adaptive_flat.cpp");
}
TEST(Branches, Shear) {
  expectAllInputsCover(runner<clip_shear_flat>, "shear_flat.cpp");
}
TEST(Branches, Ortho) {
  expectAllInputsCover(runner<clip_ortho_flat>, "ortho_flat.cpp");
}
TEST(Branches, OrthoInt) {
  expectGridsCover(runner<clip_ortho_int_flat>, "ortho_int_flat.cpp");
}

TEST(Branches, Bresenham) {
  for (int X = -3; X <= 3; ++X)
    for (int Y = -3; Y <= 3; ++Y)
      draw_line_flat(0, 0, X, Y);
  expectEveryBranchWentBothWays("bresenham_flat.cpp");
}

TEST(Branches, RayBox) {
  Random Source;
  for (int I = 0; I < 300'000; ++I) {
    auto [R, Box] = drawRayAndBox([&] { return Source.integer(-2, 2); });
    Hit Where;
    hit_box_flat(R, Box, Where);
  }
  expectEveryBranchWentBothWays("ray_box_flat.cpp");
}

} // namespace
} // namespace symflat::examples
