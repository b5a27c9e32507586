//===- SignRules.h - The algebra of signs, rule by rule ---------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_SIGNS_SIGNRULES_H
#define SYMFLAT_LIB_LAWS_SIGNS_SIGNRULES_H

#include "symflat/IR/Context.h"

namespace symflat::laws {

/// When the two sides of a rule are equal.
enum class Holds {
  Always,
  UpToZeroSign,  ///< One side may be -0.0 where the other is +0.0.
  UnlessMinimum, ///< If no value in the pattern is its type's minimum.
  Never,
};

/// The passes that use a rule. The first gathers signs at the top of an
/// expression, where they cancel; the second hides those that are left.
enum class Direction { Outward, Inward, Both };

/// An equation, read from left to right. In its sides, a, b and c stand for
/// anything, k for a constant, n for a constant other than zero, z for a
/// variable that is always zero, d for what can take a sign for free, such as a
/// difference, and e for a d or a negation.
struct SignRule {
  llvm::StringRef Name;
  Direction Pass;
  llvm::StringRef Equation;
  Holds ForFloats;
  Holds ForIntegers;
};

llvm::ArrayRef<SignRule> signRules();

/// One side of an equation.
struct Pattern {
  enum class Shape {
    Operator,
    Unknown,
    Constant,
    Resize,
    ToFloat,
    ToInteger,
    Abs,
    Min,
    Max
  };
  Shape Kind = Shape::Operator;
  ir::Op Operator = ir::Op::Negate;
  /// An unknown's letter, or a constant's digit.
  char Letter = 0;
  std::vector<Pattern> Operands;
};

/// A rule, ready to apply.
class CompiledRule {
public:
  explicit CompiledRule(const SignRule &Source);

  /// How far the rule holds for \p E, given that it matches.
  Holds holdsFor(const ir::Expr *E) const;
  /// The right side, if \p E is the left, or null. \p Fits tells what d, e and
  /// z match, and \p Finish is applied to each new node, operands first.
  const ir::Expr *
  apply(ir::Context &Ctx, const ir::Expr *E,
        llvm::function_ref<bool(char Letter, const ir::Expr *)> Fits,
        llvm::function_ref<const ir::Expr *(const ir::Expr *)> Finish) const;

  SignRule Rule;
  Pattern Left;
  Pattern Right;
};

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_SIGNS_SIGNRULES_H
