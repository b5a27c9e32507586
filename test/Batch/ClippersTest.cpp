//===- ClippersTest.cpp - The clippers' kernels against their originals ---===//

#include "Columns.h"
#include "Forms.h"

#include "adaptive_kernel.h"
#include "cyrus_beck_kernel.h"
#include "liang_barsky_kernel.h"
#include "nln_c_kernel.h"
#include "nln_exact_kernel.h"
#include "nln_float_kernel.h"
#include "nln_kernel.h"
#include "nln_point_kernel.h"
#include "ortho_kernel.h"
#include "shear_kernel.h"

#include <algorithm>
#include <span>
#include <utility>

namespace symflat::examples {
namespace {

/// Runs \p Kernel on \p Cases, which have one window.
template <typename T, typename Flag>
std::vector<Result> runKernel(void (*Kernel)(size_t, T, T, T, T, T *, T *, T *,
                                             T *, Flag *),
                              std::span<const Case> Cases) {
  const size_t N = Cases.size();
  const Column<T> Ends[] = {{N, N % 3}, {N, N % 5}, {N, N % 7}, {N, N % 16}};
  const Column<Flag> Visible(N, N % 11);
  for (size_t I = 0; I != N; ++I)
    for (size_t K = 0; K != 4; ++K)
      Ends[K][I] = Cases[I].Ends[K];
  const Window W = N ? Cases[0].Win : Window{};
  Kernel(N, W.Left, W.Top, W.Right, W.Bottom, Ends[0], Ends[1], Ends[2],
         Ends[3], Visible);
  std::vector<Result> Results(N);
  for (size_t I = 0; I != N; ++I)
    Results[I] = {Visible[I] != 0,
                  {Ends[0][I], Ends[1][I], Ends[2][I], Ends[3][I]}};
  return Results;
}

void pointKernel(size_t N, double Left, double Top, double Right, double Bottom,
                 double *X1, double *Y1, double *X2, double *Y2,
                 bool *Visible) {
  geometry::nln_point_kernel(N, Left, Bottom, Right, Top, X1, Y1, X2, Y2,
                             Visible);
}

struct Subject {
  const char *Name;
  Runner Scalar;
  std::vector<Result> (*Batch)(std::span<const Case>);
  bool Exact;
};

void PrintTo(const Subject &S, std::ostream *OS) { *OS << S.Name; }

template <auto Scalar, auto Kernel>
Subject subject(const char *Name, bool Exact = false) {
  return {Name, runner<Scalar>,
          [](std::span<const Case> Cases) { return runKernel(Kernel, Cases); },
          Exact};
}

class Kernels : public testing::TestWithParam<Subject> {
protected:
  static void expectAgreementInOneCall(std::span<const Case> Cases) {
    const Subject &S = GetParam();
    const std::vector<Result> Actual = S.Batch(Cases);
    for (size_t I = 0; I != Cases.size(); ++I)
      if (Result Expected = S.Scalar(Cases[I]);
          !sameResult(Expected, Actual[I], S.Exact))
        FAIL() << Cases[I] << ", element " << I << " of " << Cases.size()
               << "\n  scalar " << Expected << "\n  kernel " << Actual[I];
  }

  /// Makes one call for each run of \p Cases that has one window.
  static void expectAgreement(const std::vector<Case> &Cases) {
    onEachTarget([&] {
      for (auto First = Cases.begin(); First != Cases.end() && !HasFailure();) {
        auto Last = std::find_if(First, Cases.end(), [&](const Case &C) {
          return !sameResult({true, sidesOf(C)}, {true, sidesOf(*First)},
                             /*Exact=*/true);
        });
        expectAgreementInOneCall({std::exchange(First, Last), Last});
      }
    });
  }

private:
  static Segment sidesOf(const Case &C) {
    return {C.Win.Left, C.Win.Top, C.Win.Right, C.Win.Bottom};
  }
};

/// Gives each run of \p Length cases the window of its first.
std::vector<Case> sharingWindows(std::vector<Case> Cases, size_t Length) {
  for (size_t I = 0; I != Cases.size(); ++I)
    Cases[I].Win = Cases[I - I % Length].Win;
  return Cases;
}

TEST_P(Kernels, GridsAndContacts) {
  for (auto *Cases : {gridCases, degenerateCases, contactCases})
    expectAgreement(Cases());
}

TEST_P(Kernels, AMillionRandomCases) {
  expectAgreement(sharingWindows(randomCases(1'000'000), 1237));
}

TEST_P(Kernels, SpecialValues) {
  expectAgreement(sharingWindows(specialCases(), 19));
}

// The largest block, of floats under AVX-512, has 512 elements.
TEST_P(Kernels, EveryLength) {
  std::vector<Case> Cases = randomCases(1040);
  for (Case &C : Cases)
    C.Win = {-40, 50, 30, -45};
  onEachTarget([&] {
    for (size_t N = 0; N <= Cases.size() && !HasFailure(); ++N)
      expectAgreementInOneCall(std::span(Cases).last(N));
  });
}

// On long arrays a block prefetches the next.
TEST_P(Kernels, LongArrays) {
  for (size_t N : {16'384, 17'003})
    expectAgreement(sharingWindows(randomCases(N), N));
}

INSTANTIATE_TEST_SUITE_P(
    Examples, Kernels,
    testing::Values(
        subject<clip, nln_kernel>("NLN"),
        subject<clip, nln_exact_kernel>("NLNExact", /*Exact=*/true),
        subject<clip_float, nln_float_kernel>("NLNOverFloats"),
        subject<clip_line, nln_c_kernel>("NLNInC"),
        subject<geometry::clip_segment, pointKernel>("NLNOverPoints"),
        subject<clip_adaptive, adaptive_kernel>("Adaptive"),
        subject<clip_cyrus_beck, cyrus_beck_kernel>("CyrusBeck"),
        subject<clip_liang_barsky, liang_barsky_kernel>("LiangBarsky"),
        subject<clip_ortho, ortho_kernel>("Ortho"),
        subject<clip_shear, shear_kernel>("Shear")),
    testing::PrintToStringParamName());

} // namespace
} // namespace symflat::examples
