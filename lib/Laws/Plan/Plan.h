//===- Plan.h - Finds the calls that are worth inlining ---------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_PLAN_PLAN_H
#define SYMFLAT_LIB_LAWS_PLAN_PLAN_H

#include "Prepare/Prepare.h"
#include "Propagate/Propagate.h"
#include "Report/Census.h"

namespace symflat::laws {

using Frames = llvm::DenseSet<const ir::Frame *>;

/// The effect of a call of \p Helper, if that only reads its arguments, and
/// Outside otherwise.
ir::Effect effectAsReader(ir::Context &Ctx, const ir::Function &Helper);

/// Whether \p Helper reads no floating-point number but in its own variables,
/// and calls nothing.
bool isFloatBlind(const ir::Function &Helper);

/// The calls in which the source transforms in one way.
struct Involved {
  Frames Calls;
  /// Whether there is such a transformation, if only in the entry itself.
  bool Exists = false;
};

/// Finds the transformations that are made on copies, as in "-f(-x)", with the
/// calls that make, use or undo them.
Involved findTransformedCopies(const ir::Function &F, const Census &Source);

/// Finds the calls whose constant argument picks a sign or an arrangement, and
/// whose helper is also given another, as in "side(1)" and "side(-1)".
Involved findConstantChoices(llvm::ArrayRef<Inlined::Call> Calls);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_PLAN_PLAN_H
