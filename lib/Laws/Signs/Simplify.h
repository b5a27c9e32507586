//===- Simplify.h - Applies the sign rules ----------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_SIGNS_SIMPLIFY_H
#define SYMFLAT_LIB_LAWS_SIGNS_SIMPLIFY_H

#include "Trace.h"

#include "symflat/IR/ZeroSign.h"

namespace symflat::laws {

using ir::ZeroSign;

/// What becomes of a zero's sign in operand \p I of \p E, given what becomes of
/// it in the \p Result.
ZeroSign zeroSignOfOperand(const ir::Expr *E, unsigned I, ZeroSign Result);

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
  /// Variables that only ever hold zero, which the rules take for that
  /// constant. Set it before the first call.
  llvm::DenseSet<const ir::Expr *> Zeros;

private:
  const ir::Expr *applyRules(const ir::Expr *E, ZeroSign Use, Trace &Log,
                             Assumptions &Needed) const;

  ir::Context &Ctx;
  bool Exact;
  /// The search for variables to negate asks about the same ones many times.
  llvm::DenseMap<std::pair<const ir::Expr *, ZeroSign>, const ir::Expr *>
      Previews;
};

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_SIGNS_SIMPLIFY_H
