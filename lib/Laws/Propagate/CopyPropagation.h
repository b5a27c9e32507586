//===- CopyPropagation.h - Reads a value where it came from -----*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_PROPAGATE_COPYPROPAGATION_H
#define SYMFLAT_LIB_LAWS_PROPAGATE_COPYPROPAGATION_H

#include "Analysis/Memory.h"
#include "Propagate/Knowledge.h"

namespace symflat::laws {

/// Fills the copies, constants and decided tests that are known into physical
/// expressions.
class CopyPropagator {
public:
  CopyPropagator(ir::Context &Ctx, const Memory &Mem, const Knowledge &Known,
                 Knowledge::Strength AtLeast)
      : Ctx(Ctx), Mem(Mem), Known(Known), AtLeast(AtLeast) {}

  const ir::Expr *inValue(const ir::Expr *E) const;
  /// Leaves \p E itself, which may be a target, and does its operands.
  const ir::Expr *inOperands(const ir::Expr *E) const;

private:
  ir::Context &Ctx;
  const Memory &Mem;
  const Knowledge &Known;
  Knowledge::Strength AtLeast;
};

/// Updates \p Known for the physical \p Store. If that is a copy, it is
/// remembered only if \p MayPropagate.
void noteStore(Knowledge &Known, const Memory &Mem, const ir::Move &Store,
               bool MayPropagate, bool IsHeld = false);

/// Whether the author gave the constant \p Value a name by storing it in \p
/// Cell.
bool namesConstant(const ir::Expr *Cell, const ir::Expr *Value);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_PROPAGATE_COPYPROPAGATION_H
