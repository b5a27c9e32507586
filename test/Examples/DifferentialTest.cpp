//===- DifferentialTest.cpp - Flattened examples against their originals --===//

#include "Forms.h"

#include <algorithm>
#include <gtest/gtest.h>

namespace symflat::examples {
namespace {

struct Forms {
  const char *Name;
  Runner Original, Flat, Exact;
};

void PrintTo(const Forms &F, std::ostream *OS) { *OS << F.Name; }

void expectAgreement(const Forms &F, const std::vector<Case> &Cases) {
  for (const Case &C : Cases) {
    Result Original = F.Original(C), Flat = F.Flat(C), Exact = F.Exact(C);
    ASSERT_TRUE(sameResult(Original, Flat, false) &&
                sameResult(Original, Exact, true))
        << C << "\n  original " << Original << "\n  default  " << Flat
        << "\n  --exact  " << Exact;
  }
}

class Differential : public testing::TestWithParam<Forms> {};

TEST_P(Differential, Grids) { expectAgreement(GetParam(), gridCases()); }
TEST_P(Differential, DegenerateWindows) {
  expectAgreement(GetParam(), degenerateCases());
}
TEST_P(Differential, Contacts) { expectAgreement(GetParam(), contactCases()); }
TEST_P(Differential, AMillionRandomCases) {
  expectAgreement(GetParam(), randomCases(1'000'000));
}
TEST_P(Differential, SpecialValues) {
  expectAgreement(GetParam(), specialCases());
}

#define FORMS(Name, Entry)                                                     \
  Forms { Name, runner<Entry>, runner<Entry##_flat>, runner<Entry##_exact> }

INSTANTIATE_TEST_SUITE_P(
    Examples, Differential,
    testing::Values(FORMS("NLN", clip), FORMS("NLNOverFloats", clip_float),
                    FORMS("NLNInC", clip_line),
                    FORMS("NLNOverPoints", geometry::clip_segment),
                    FORMS("Adaptive", clip_adaptive),
                    FORMS("Shear", clip_shear), FORMS("Ortho", clip_ortho)),
    testing::PrintToStringParamName());

TEST(DifferentialIntegers, OrthoLength) {
  for (auto *Cases : {gridCases, degenerateCases, wideIntegerCases})
    expectAgreement(FORMS("OrthoInt", clip_ortho_int), Cases());
}

template <typename Function> void expectSameHits(Function Draw) {
  for (int I = 0; I < 300'000; ++I) {
    auto [R, Box] = drawRayAndBox(Draw);
    Hit Expected = {7, {7, 7, 7}};
    const Hit Initial = Expected;
    bool Hits = hit_box(R, Box, Expected);
    for (bool Exact : {false, true}) {
      Hit Actual = Initial;
      auto Same = [&](double A, double B) { return sameValue(A, B, Exact); };
      ASSERT_TRUE((Exact ? hit_box_exact : hit_box_flat)(R, Box, Actual) ==
                      Hits &&
                  Same(Actual.t, Expected.t) &&
                  std::ranges::equal(Actual.point, Expected.point, Same))
          << "draw " << I << (Exact ? " with --exact" : "");
    }
  }
}

TEST(DifferentialRayBox, SmallIntegers) {
  Random Source;
  expectSameHits([&] { return Source.integer(-2, 2); });
}

TEST(DifferentialRayBox, RandomValues) {
  Random Source;
  expectSameHits([&] { return Source.real(-10, 10); });
}

TEST(DifferentialRayBox, SpecialValues) {
  Random Source;
  expectSameHits([&] { return Source.special(); });
}

} // namespace
} // namespace symflat::examples
