//===- ZeroSign.h - Where the sign of a zero shows --------------*- C++ -*-===//
//
// By default the contract lets a zero result change its sign, but no other
// value may change. The sign rules and the kernels both decide that by this
// table.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_IR_ZEROSIGN_H
#define SYMFLAT_IR_ZEROSIGN_H

namespace symflat::ir {

/// What becomes of the sign of a value, if the value is zero.
enum class ZeroSign {
  FeedsBack, ///< It can change a number, as a divisor's does.
  Leaves,    ///< At most it changes the sign of a zero that the caller sees.
  Unseen,
};

/// The operations on floating-point values, by what they do with a zero's sign.
enum class FloatOperation {
  /// Sums, products, roots, roundings, conversions, minima, maxima and choices.
  Ordinary,
  Quotient,
  CopySign,
  /// Magnitudes, comparisons, and conversions to integers.
  Signless,
  Unknown,
};

/// What becomes of a zero's sign in operand \p I, given what becomes of it in
/// the \p Result.
constexpr ZeroSign zeroSignOfOperand(FloatOperation Operation, unsigned I,
                                     ZeroSign Result) {
  switch (Operation) {
  case FloatOperation::Ordinary:
    return Result;
  case FloatOperation::Quotient:
    return I == 1 ? ZeroSign::FeedsBack : Result;
  case FloatOperation::CopySign:
    return I == 1 ? ZeroSign::FeedsBack : ZeroSign::Unseen;
  case FloatOperation::Signless:
    return ZeroSign::Unseen;
  case FloatOperation::Unknown:
    break;
  }
  return ZeroSign::FeedsBack;
}

} // namespace symflat::ir

#endif // SYMFLAT_IR_ZEROSIGN_H
