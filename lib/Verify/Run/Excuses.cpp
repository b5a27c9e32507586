//===- Excuses.cpp - Differences that are only rounding or a tie ----------===//
//
// Code that is right may still round in another order than its counterpart, or
// break a tie the other way. Such a difference is either small, or else it is
// confined to a boundary between two cases, and goes when the input is nudged.
//
//===----------------------------------------------------------------------===//

#include "Run/Differential.h"

#include "llvm/ADT/Sequence.h"
#include "llvm/IR/InstIterator.h"

#include <cmath>

using namespace llvm;

namespace symflat::check {

/// Beyond these, and beyond this ratio of two inputs, overflow and cancellation
/// can make a difference of any size.
static constexpr double LargestModerate = 1e9;
static constexpr double WidestModerateRatio = 1e6;
/// How many nudged inputs must all show the difference.
static constexpr unsigned Nudges = 8;
/// The most that a nudge adds to a floating-point number, as a share of it.
static constexpr double NudgeShare = 1.0 / 32;
/// Integers are spread this far apart, to make room between equal ones.
static constexpr int IntegerSpread = 16;

/// Gives each number that the other run shows the original's value, if at
/// least half their digits agree. Numbers below \p Scale count as that large.
static void forgiveRounding(const Runner &Original, Runner &Other, double Scale,
                            bool ComputesInFloats) {
  const double HalfTheDigits = ComputesInFloats ? 0x1p-12 : 0x1p-26;
  for (auto [Own, Its] : zip(Original.Observed, Other.Observed)) {
    if (!Own.Type || !Its.Type || !Own.Type->Semantics ||
        Own.Type->Semantics != Its.Type->Semantics)
      continue;
    double A = toDouble(Own.Value, *Own.Type);
    double B = toDouble(Its.Value, *Its.Type);
    if (std::isfinite(A) &&
        std::fabs(A - B) <= HalfTheDigits * std::max(std::fabs(A), Scale))
      Its.Value = Own.Value;
  }
}

std::optional<Excuse> Differential::findExcuse(const Case &Input) {
  const std::vector<unsigned> Relevant = relevantSlots();
  auto TypeOf = [&](unsigned Index) -> const Shape & {
    return *Inputs.Slots[Index].Type;
  };
  double Least = HUGE_VAL;
  double Most = 0;
  for (unsigned Index : Relevant) {
    if (TypeOf(Index).Is != Shape::Float)
      continue;
    double Size = std::fabs(toDouble(Input.Values[Index], TypeOf(Index)));
    if (Size == 0)
      continue;
    if (!(Size <= LargestModerate && Size >= 1 / LargestModerate))
      return Excuse::Extreme;
    Least = std::min(Least, Size);
    Most = std::max(Most, Size);
  }
  if (Most > WidestModerateRatio * Least ||
      OtherEnd.Why.starts_with(OverflowReason))
    return Excuse::Extreme;

  if (!ComputesInFloats)
    ComputesInFloats = any_of(*Original.program().IR, [](const Function &F) {
      return any_of(instructions(F), [](const Instruction &I) {
        Type *T = I.getType()->getScalarType();
        return T->isFloatTy() || T->is16bitFPTy();
      });
    });
  auto DiffersWidely = [&] {
    forgiveRounding(Original, Other, Most, *ComputesInFloats);
    return OtherEnd.How != OriginalEnd.How ||
           firstDifference(Original, Other, Exact);
  };
  if (!DiffersWidely())
    return Excuse::Rounding;
  auto Survives = [&](function_ref<void(Case &)> Nudge) {
    return all_of(seq(Nudges), [&](unsigned) {
      Case Near = Input;
      Nudge(Near);
      return compareStrictly(Near) == Result::Differs && DiffersWidely();
    });
  };
  auto Random = [&] { return double(Cases.below(2001)) / 1000 - 1; };

  // Zeros stay zeros and equal numbers equal, so tests for those still hold.
  if (Most != 0 && !Survives([&](Case &Near) {
        std::map<double, double> Factors;
        for (unsigned Index : Relevant) {
          if (TypeOf(Index).Is != Shape::Float)
            continue;
          double Old = toDouble(Near.Values[Index], TypeOf(Index));
          double Factor =
              Factors.emplace(std::fabs(Old), 1 + NudgeShare * Random())
                  .first->second;
          Near.Values[Index] = fromDouble(Old * Factor, TypeOf(Index));
        }
      }))
    return Excuse::Tie;

  bool FloatsTie = Original.metTie(true) || Other.metTie(true);
  bool IntegersTie = Original.metTie(false) || Other.metTie(false);
  if ((FloatsTie || IntegersTie) && !Survives([&](Case &Near) {
        for (unsigned Index : Relevant) {
          const Shape &Type = TypeOf(Index);
          if (Type.Is == Shape::Pointer)
            continue;
          double Old = toDouble(Near.Values[Index], Type);
          if (Type.Is == Shape::Float)
            Near.Values[Index] = fromDouble(
                Old + NudgeShare * Random() * (Most != 0 ? Least : 1), Type);
          else if (IntegersTie && Type.Width > 1 && Type.Labels.empty())
            Near.Values[Index] = fromDouble(
                std::round(IntegerSpread * (Old + Random() / 2)), Type);
        }
      }))
    return Excuse::Tie;
  return std::nullopt;
}

/// Whether both of the last runs ended, and showed only finite numbers.
bool Differential::werePlainRuns() const {
  return OtherEnd.finished() &&
         all_of(concat<Observation>(Original.Observed, Other.Observed),
                [](const Observation &O) {
                  return !O.Type || !O.Type->Semantics ||
                         std::isfinite(toDouble(O.Value, *O.Type));
                });
}

void Differential::preferPlainDifference() {
  constexpr unsigned Tries = 2000;
  constexpr double Seconds = 0.2;
  Deadline Limit(Seconds);
  setLimit(Limit);
  WantsPlainRuns = true;
  for (unsigned I = 0; I != Tries && !Limit.passed(); ++I)
    if (Case Input = I ? Cases.fresh() : *Difference;
        compare(Input) == Result::Differs) {
      Difference = std::move(Input);
      return;
    }
  WantsPlainRuns = false;
}

Differential::Result Differential::compare(const Case &Input) {
  Result Found = compareStrictly(Input);
  if (Found != Result::Differs || !IsLenient)
    return Found;
  if (WantsPlainRuns && !werePlainRuns())
    return Result::Skipped;
  std::optional<Excuse> Why = findExcuse(Input);
  if (Why && (!Excused || *Why < Excused->first) && !Sought)
    Excused.emplace(*Why, Input);
  if (Why != Sought)
    return Why ? skip("", {.Why = ExcuseReasons[unsigned(*Why)]})
               : Result::Skipped;
  // The caller looks at the last runs.
  return compareStrictly(Input);
}

} // namespace symflat::check
