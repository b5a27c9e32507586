//===- Simplify.h - Simplifies signs and constants --------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_SIMPLIFY_H
#define SYMFLAT_LIB_LAWS_SIMPLIFY_H

#include "Trace.h"

namespace symflat::laws {

/// What becomes of the sign of a value, if the value is zero.
enum class ZeroSign {
  FeedsBack, ///< It can change a number, as a divisor's does.
  Leaves,    ///< At most it changes the sign of a zero that the caller sees.
  Unseen,
};

/// The same for operand \p I of \p E, given \p Whole for \p E itself.
ZeroSign zeroSignOfOperand(const ir::Expr *E, unsigned I, ZeroSign Whole);

/// Applies the sign rules that the contract allows.
class SignSimplifier {
public:
  SignSimplifier(ir::Context &Ctx, bool Exact) : Ctx(Ctx), Exact(Exact) {}

  /// \p E with fewer signs if the rules can remove any, and as it is otherwise.
  const ir::Expr *simplify(const ir::Expr *E, ZeroSign Use, Trace &Log);
  /// The same result, with nothing reported and nothing assumed.
  const ir::Expr *preview(const ir::Expr *E, ZeroSign Use);

  /// What the results of simplify have relied on.
  Assumptions Assumes;

private:
  ir::Context &Ctx;
  bool Exact;
  /// The search for variables to negate asks about the same ones many times.
  llvm::DenseMap<std::pair<const ir::Expr *, ZeroSign>, const ir::Expr *>
      Previews;
};

/// Computes what can be computed in \p After, a node that was \p Before until
/// its operands were replaced. The author's own constants keep their spelling.
const ir::Expr *foldConstants(ir::Context &Ctx, const ir::Expr *Before,
                              const ir::Expr *After);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_SIMPLIFY_H
