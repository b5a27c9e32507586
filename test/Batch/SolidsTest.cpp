//===- SolidsTest.cpp - The 3D kernels against their originals ------------===//

#include "Columns.h"
#include "Forms.h"

#include "box_3d_kernel.h"
#include "ray_box_kernel.h"

namespace symflat::examples {
namespace {

struct Values {
  const char *Name;
  double (*Draw)(Random &);
};

void PrintTo(const Values &V, std::ostream *OS) { *OS << V.Name; }

class SolidKernels : public testing::TestWithParam<Values> {
protected:
  /// Calls \p Check with a box and with rays, for every count of rays up to
  /// more than a block.
  template <typename Function> static void forEachScene(Function Check) {
    onEachTarget([&] {
      Random Source;
      auto Next = [&] {
        return drawRayAndBox([&] { return GetParam().Draw(Source); });
      };
      for (size_t N = 0; N != 530 && !HasFailure(); ++N) {
        std::vector<Ray> Rays(N);
        std::vector<Column<double>> Given;
        for (Ray &R : Rays)
          R = Next().first;
        for (size_t K = 0; K != 6; ++K) {
          Given.emplace_back(N, K);
          for (size_t I = 0; I != N; ++I)
            Given[K][I] = (K < 3 ? Rays[I].origin : Rays[I].direction)[K % 3];
        }
        Check(Next().second, Rays, Given);
      }
    });
  }

  static bool same(double A, double B) {
    return sameValue(A, B, /*Exact=*/false);
  }
};

TEST_P(SolidKernels, RayBox) {
  forEachScene([](const Bounds &B, const std::vector<Ray> &Rays, auto &In) {
    const size_t N = Rays.size();
    const Column<double> T(N, 0), Point[] = {{N, 1}, {N, 2}, {N, 3}};
    const Column<bool> Hits(N, 1);
    ray_box_kernel(N, In[0], In[1], In[2], In[3], In[4], In[5], B.low[0],
                   B.low[1], B.low[2], B.high[0], B.high[1], B.high[2], T,
                   Point[0], Point[1], Point[2], Hits);
    for (size_t I = 0; I != N; ++I) {
      Hit Expected = {};
      bool Agrees =
          hit_box(Rays[I], B, Expected) == Hits[I] && same(Expected.t, T[I]);
      for (size_t K = 0; K != 3; ++K)
        Agrees &= same(Expected.point[K], Point[K][I]);
      ASSERT_TRUE(Agrees) << "element " << I << " of " << N;
    }
  });
}

// A ray's two triples serve as the ends of a segment.
TEST_P(SolidKernels, LiangBarsky) {
  forEachScene([](const Bounds &B, const std::vector<Ray> &Rays, auto &In) {
    const size_t N = Rays.size();
    const Column<bool> Visible(N, 1);
    box_3d_kernel(N, B.low[0], B.low[1], B.low[2], B.high[0], B.high[1],
                  B.high[2], In[0], In[1], In[2], In[3], In[4], In[5], Visible);
    for (size_t I = 0; I != N; ++I) {
      auto [P, Q] = Rays[I];
      bool Agrees = clip_liang_barsky_3d(B.low, B.high, P, Q) == Visible[I];
      for (size_t K = 0; K != 3; ++K)
        Agrees &= same(P[K], In[K][I]) && same(Q[K], In[3 + K][I]);
      ASSERT_TRUE(Agrees) << "element " << I << " of " << N;
    }
  });
}

constexpr Values AllValues[] = {
    {"SmallIntegers", [](Random &R) -> double { return R.integer(-2, 2); }},
    {"RandomValues", [](Random &R) { return R.real(-10, 10); }},
    {"SpecialValues", [](Random &R) { return R.special(); }}};

INSTANTIATE_TEST_SUITE_P(Examples, SolidKernels, testing::ValuesIn(AllValues),
                         testing::PrintToStringParamName());

} // namespace
} // namespace symflat::examples
