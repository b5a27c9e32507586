//===- Arrays.h - The laws for whole arrays and offsets ---------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_ARRAYS_ARRAYS_H
#define SYMFLAT_LIB_LAWS_ARRAYS_ARRAYS_H

#include "Report/Tally.h"
#include "Trace.h"

namespace symflat::laws {

/// What one of these passes has done.
struct Lifted {
  unsigned Removed = 0;
  /// The cases that are each for one value of a variable.
  unsigned Cases = 0;
  /// The statements of each transformation that is gone, and of each that
  /// stays.
  std::vector<ir::Origin> Gone, Left;
  /// Whether the source has a transformation that is undone, or that went.
  bool IsPromising = false;
  /// The calls that have to be inlined for the same to happen again, and those
  /// that have to be unless they only read their arguments.
  llvm::DenseSet<const ir::Frame *> Needed, Exposed;
  std::vector<ir::Diagnostic> Remainders;
  Assumptions Assumes;

  Lifted &operator+=(const Lifted &Other);
};

/// Has one variable serve for a vector and for the one that it is moved to, as
/// when a helper returns it.
void elideMoves(ir::Context &Ctx, ir::Function &F);

/// Removes the loops that transform whole arrays, where their side conditions
/// can be shown. Each of the others is held, so that it stays as it is written.
Lifted removeMaps(ir::Context &Ctx, ir::Function &F, const Options &Opts,
                  Trace &Log);

/// Removes each "x = c - x" on an integer that is undone, with its undo.
Lifted removeReflections(ir::Context &Ctx, ir::Function &F, const Options &Opts,
                         Trace &Log);

/// Writes "p[n - 1 - m++] = v" as one statement again. The counter then seems
/// to escape, so no pass that follows its value may come later.
void restoreSteps(ir::Context &Ctx, ir::Function &F);

/// Writes a case for each value of the variables that \p Opts names.
Lifted specialize(ir::Context &Ctx, ir::Function &F, const Options &Opts,
                  Trace &Log);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_ARRAYS_ARRAYS_H
