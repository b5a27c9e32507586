//===- IntegerTest.cpp - The integer ortho-length clipper -----------------===//

#include "Exact.h"
#include "Forms.h"

namespace symflat::examples {
namespace {

double roundHalfUp(const mpq_class &Value) {
  mpq_class Shifted = Value + mpq_class(1, 2);
  mpz_class Floor;
  mpz_fdiv_q(Floor.get_mpz_t(), Shifted.get_num_mpz_t(),
             Shifted.get_den_mpz_t());
  return Floor.get_d();
}

void expectExactRounded(const std::vector<Case> &Cases) {
  for (const Case &C : Cases) {
    Result Actual = run(clip_ortho_int, C);
    std::optional<ExactSegment> Exact = clipExactly(C);
    ASSERT_EQ(Actual.Visible, Exact.has_value()) << C;
    for (int I = 0; Exact && I < 4; ++I)
      ASSERT_EQ(Actual.Ends[I], roundHalfUp((*Exact)[I])) << C;
  }
}

TEST(OrthoInt, Grids) { expectExactRounded(gridCases()); }
TEST(OrthoInt, DegenerateWindows) { expectExactRounded(degenerateCases()); }
TEST(OrthoInt, AllOf32Bits) { expectExactRounded(wideIntegerCases()); }

TEST(OrthoInt, HardSegments) {
  auto IsInt = [](double Value) {
    return std::abs(Value) < 0x1p31 && Value == std::trunc(Value);
  };
  std::vector<Case> Cases;
  for (const auto &[Kind, C] : hardCases())
    if (IsInt(C.Win.Left) && std::ranges::all_of(C.Ends, IsInt))
      Cases.push_back(C);
  ASSERT_EQ(Cases.size(), 5u);
  expectExactRounded(Cases);
}

TEST(OrthoInt, ReproducesThePapersTables) {
  for (const Row &R : orthoTables()) {
    Case C = {OrthoWindow, R.segment()};
    Result Actual = run(clip_ortho_int, C);
    ASSERT_EQ(Actual.Visible, R.number("visible") != 0) << C;
    if (!Actual.Visible)
      continue;
    // One row is misprinted, and its exact ends are whole numbers.
    const char *Columns = R.number("printed_ok") != 0 ? "printed_" : "exact_";
    EXPECT_EQ(Actual.Ends, R.segment(Columns)) << C;
  }
}

} // namespace
} // namespace symflat::examples
