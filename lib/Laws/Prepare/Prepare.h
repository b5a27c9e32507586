//===- Prepare.h - The passes before the laws -------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_PREPARE_PREPARE_H
#define SYMFLAT_LIB_LAWS_PREPARE_PREPARE_H

#include "Trace.h"

namespace symflat::laws {

struct Inlined {
  /// Has no Call and no Region.
  ir::Block Body;
  struct Call {
    const ir::Frame *Made;
    /// In terms of the result's variables.
    std::vector<const ir::Expr *> Arguments;
    bool IsOpaque = false;
  };
  /// Callers first.
  std::vector<Call> Calls;
  /// Of the entry's body and its helpers', each counted once.
  unsigned SourceLines = 0;
  std::vector<const ir::Premise *> Premises;
};

/// Inlines every call of \p Entry.
///
/// There is one strategy, and it is always right: each call gets fresh copies
/// of the callee's variables, and each argument is assigned to its parameter.
/// A reference or pointer that is never reseated is replaced by the place it
/// points to, with its subscripts fixed at the call, so that aliasing is exact.
///
/// For a trial, a helper that \p IsOpaque becomes an outside call with no text.
llvm::Expected<Inlined>
inlineCalls(ir::Context &Ctx, const ir::Function &Entry,
            const ir::Limits &Bounds, Trace &Log,
            llvm::function_ref<bool(const ir::Function &)> IsOpaque = nullptr);

/// Gives a temporary to each swap that is done by arithmetic.
void findSwaps(ir::Context &Ctx, ir::Function &F, Trace &Log);

/// Returns at once from each branch that has decided to.
void threadReturns(ir::Context &Ctx, ir::Function &F, Trace &Log);

/// Leaves only variables that can be declared. A bundle becomes its members. An
/// object with constant members is created at once, unless it will dissolve.
void createWholeObjects(ir::Context &Ctx, ir::Function &F);

/// Holds the stores to those locals of the entry that take no part in any
/// transformation, so that they come out as the author wrote them.
void holdLocals(ir::Function &F);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_PREPARE_PREPARE_H
