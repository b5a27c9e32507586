//===- Overlap.h - When objects may be assumed disjoint ---------*- C++ -*-===//
//
// A transformation that is applied in place to the caller's memory can only be
// carried to its undo past a use of another object if the two do not overlap.
// That is the one reason for which the contract lets them be assumed disjoint.
// In "out = rotated(in)" nothing is transformed in place, so nothing is
// assumed.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_LAWS_ANALYSIS_OVERLAP_H
#define SYMFLAT_LIB_LAWS_ANALYSIS_OVERLAP_H

#include "Analysis/Memory.h"

namespace symflat::laws {

/// Finds the assumptions that a function's transformations need, by watching a
/// walk in which all objects count as disjoint.
class OverlapSurvey {
public:
  explicit OverlapSurvey(const Memory &Mem) : Mem(Mem) {}

  /// Notes that \p Place is used while a store to \p Cell is held back. Until
  /// the cell \p IsDisplaced, that store may yet turn out to be a copy.
  void notePassing(const ir::Expr *Cell, const ir::Expr *Place,
                   bool IsDisplaced);
  /// Notes that the stores to \p Cell that were held back are a transformation,
  /// after which the cell is back in its own storage or not.
  void noteTransformed(const ir::Expr *Cell, bool IsUndone);
  /// Notes that they are a plain copy, which is written out.
  void noteCopied(const ir::Expr *Cell) { Tentative.erase(Cell); }

  /// Lists what was found in F.Disjoint.
  void assumeIn(ir::Function &F) const;

private:
  const Memory &Mem;
  /// The pairs that each cell would need, if it is transformed and undone.
  llvm::DenseMap<const ir::Expr *, llvm::DenseSet<Memory::Pair>> Tentative,
      Carried;
  llvm::DenseSet<Memory::Pair> Needed;
};

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_ANALYSIS_OVERLAP_H
