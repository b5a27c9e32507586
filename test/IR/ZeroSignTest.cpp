//===- ZeroSignTest.cpp - Checks the table by evaluation ------------------===//

#include "symflat/IR/ZeroSign.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

namespace symflat::ir {
namespace {

using Operation = double (*)(double, double);

/// The most that the sign of a zero in operand \p I does to a result.
ZeroSign observe(Operation Apply, unsigned I) {
  ZeroSign Most = ZeroSign::Unseen;
  for (double Other : {0.0, -0.0, 1.0, -2.5, HUGE_VAL}) {
    double A = I ? Apply(Other, 0.0) : Apply(0.0, Other);
    double B = I ? Apply(Other, -0.0) : Apply(-0.0, Other);
    if (std::isnan(A) && std::isnan(B))
      continue;
    if (A != B)
      return ZeroSign::FeedsBack;
    if (std::signbit(A) != std::signbit(B))
      Most = ZeroSign::Leaves;
  }
  return Most;
}

TEST(ZeroSigns, ShowNoMoreThanTheTableSays) {
  using enum FloatOperation;
  const std::pair<FloatOperation, Operation> Operations[] = {
      {Ordinary, [](double A, double B) { return A + B; }},
      {Ordinary, [](double A, double B) { return A - B; }},
      {Ordinary, [](double A, double B) { return A * B; }},
      {Ordinary, [](double A, double B) { return std::min(A, B); }},
      {Ordinary, [](double A, double) { return std::sqrt(A); }},
      {Ordinary, [](double A, double) { return std::floor(A); }},
      {Quotient, [](double A, double B) { return A / B; }},
      {CopySign, [](double A, double B) { return std::copysign(A, B); }},
      {Signless, [](double A, double) { return std::fabs(A); }},
      {Signless, [](double A, double B) { return A < B ? 1.0 : 0.0; }},
      {Unknown, [](double A, double B) { return std::atan2(A, B); }}};
  for (auto [Kind, Apply] : Operations)
    for (unsigned I : {0, 1})
      EXPECT_GE(observe(Apply, I),
                zeroSignOfOperand(Kind, I, ZeroSign::Leaves));
  EXPECT_EQ(observe(Operations[6].second, 1), ZeroSign::FeedsBack);
}

} // namespace
} // namespace symflat::ir
