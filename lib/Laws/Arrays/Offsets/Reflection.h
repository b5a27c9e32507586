//===- Reflection.h - How "n - 1 - x" is written ----------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_ARRAYS_OFFSETS_REFLECTION_H
#define SYMFLAT_LIB_LAWS_ARRAYS_OFFSETS_REFLECTION_H

#include "symflat/IR/Context.h"

namespace symflat::laws {

/// "Axis - Operand".
struct Reflection {
  const ir::Expr *Axis = nullptr;
  const ir::Expr *Operand = nullptr;
  /// Whether it is written as "n - x - 1" is, so that Axis is a new sum that
  /// could overflow.
  bool IsRegrouped = false;
  explicit operator bool() const { return Axis; }
  /// Whether it is "n - 1 - x" in some order, which is hardly a mere distance.
  bool mirrorsIndex() const {
    return Axis->is(ir::Op::Subtract) && ir::equalsInteger(Axis->operand(1), 1);
  }
};

/// \p E as a reflection. In "n - x - w" and "n - (x + w)", x has to be \p Own
/// unless w is 1.
Reflection asReflection(ir::Context &Ctx, const ir::Expr *E,
                        const ir::Expr *Own = nullptr);
/// Whether \p Made, which \p S stores, is meant as a change of frame even if no
/// store undoes it.
bool isDeliberate(const ir::Stmt &S, const Reflection &Made);
/// The reflection that \p S stores in place, or as the first value of a local.
Reflection reflectionBy(ir::Context &Ctx, const ir::Stmt &S);
bool reflectsInPlace(ir::Context &Ctx, const ir::Stmt &S);

/// Brings each reflection that an If makes together with its undo, which comes
/// after the If. \returns whether there was any. In Forks.cpp.
bool bringTogether(ir::Context &Ctx, ir::Function &F);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_ARRAYS_OFFSETS_REFLECTION_H
