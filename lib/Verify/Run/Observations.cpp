//===- Observations.cpp - Comparing what two runs show --------------------===//

#include "Run/Differential.h"

using namespace llvm;

namespace symflat::check {

static bool sameFloat(const APFloat &X, const APFloat &Y, bool Strict) {
  return X.bitwiseIsEqual(Y) || (X.isNaN() && Y.isNaN()) ||
         (X.isZero() && Y.isZero() && !Strict);
}

static bool sameObservation(const Observation &A, const Observation &B,
                            bool Exact) {
  if (A.Type && B.Mark == Machine::GoneMark)
    return true;
  // A function that was renamed may stand for any of the other file's.
  if (!A.Type || !B.Type)
    return A.Type == B.Type &&
           (A.Mark == B.Mark ||
            (A.At && B.At && is_contained({A.Mark, B.Mark}, UnpairedSymbol)));
  // Where the original leaves no value, any will do.
  if (A.Unset || B.Unset)
    return A.Unset;
  if (A.Type->Semantics != B.Type->Semantics)
    return false;
  return A.Value == B.Value ||
         (A.Type->Semantics &&
          sameFloat(toAPFloat(A.Value, *A.Type), toAPFloat(B.Value, *B.Type),
                    Exact || A.FeedsBack));
}

/// The number that the integers at the front of \p Items spell, if they fill
/// just \p Size bytes; and then takes them off.
static std::optional<APFloat> takeFloat(ArrayRef<Observation> &Items,
                                        unsigned Size) {
  Bits Value = 0;
  uint64_t Filled = 0;
  for (auto [Index, O] : enumerate(Items)) {
    if (!O.Type || O.Type->Is != Shape::Integer || O.Unset ||
        O.At != Items.front().At + Filled || Filled > Size)
      break;
    Value |= O.Value << 8 * Filled;
    Filled += O.Type->Size;
    if (Filled == Size) {
      Items = Items.drop_front(Index + 1);
      return APFloat(Size == sizeof(float) ? APFloat::IEEEsingle()
                                           : APFloat::IEEEdouble(),
                     toAPInt(Value, 8 * Size));
    }
  }
  return std::nullopt;
}

/// Memory without a type, such as what malloc gives, is listed as bytes. Takes
/// those of an equal number off both lists, if one was stored there.
static bool takeSameFloat(ArrayRef<Observation> &A, ArrayRef<Observation> &B,
                          bool Exact) {
  unsigned Size = std::max(A.front().FloatSize, B.front().FloatSize);
  if (!Size)
    return false;
  ArrayRef<Observation> RestOfA = A;
  ArrayRef<Observation> RestOfB = B;
  std::optional<APFloat> X = takeFloat(RestOfA, Size);
  std::optional<APFloat> Y = takeFloat(RestOfB, Size);
  if (!X || !Y || !sameFloat(*X, *Y, Exact || A.front().FeedsBack))
    return false;
  A = RestOfA;
  B = RestOfB;
  return true;
}

std::optional<Parting> firstDifference(const Runner &Original,
                                       const Runner &Other, bool Exact) {
  ArrayRef<Observation> A = Original.Observed;
  ArrayRef<Observation> B = Other.Observed;
  while (true) {
    A = A.drop_while(std::mem_fn(&Observation::IsReply));
    B = B.drop_while(std::mem_fn(&Observation::IsReply));
    if (A.empty() && B.empty())
      return std::nullopt;
    if (A.empty() || B.empty())
      return Parting(A.empty() ? nullptr : A.data(),
                     B.empty() ? nullptr : B.data());
    if (takeSameFloat(A, B, Exact))
      continue;
    if (!sameObservation(A.front(), B.front(), Exact))
      return Parting(A.data(), B.data());
    A = A.drop_front();
    B = B.drop_front();
  }
}

} // namespace symflat::check
