//===- Census.h - The transformations that the source has -------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_REPORT_CENSUS_H
#define SYMFLAT_LIB_LAWS_REPORT_CENSUS_H

#include "Report/Tally.h"

namespace symflat::laws {

/// What is known of each statement of an inlined function, before the laws.
///
/// A transformation is a run of moves that swaps or negates in place, or one
/// that makes a rearranged copy which is later arranged back. A lone rearranged
/// copy, such as a perpendicular, is a formula like any other.
class Census {
public:
  enum class Role { None, InPlace, OnCopy };
  struct Entry {
    /// The part that the statement has in a transformation.
    Role Part = Role::None;
    /// The number of its run of moves, from 1; 0 if it is no move.
    unsigned Run = 0;
    /// The negations that it would have with no transformation: its own, and
    /// those of the copies and temporaries that it reads.
    unsigned OwnNegations = 0;
    /// A transformation of one of the values that it uses, if there is any.
    std::optional<ir::Origin> Transformed;
  };

  Census() = default;
  Census(ir::Context &Ctx, const ir::Function &F);

  /// The statements that were written at \p From.
  Entry lookup(const ir::Origin &From) const {
    return Entries.lookup(siteOf(From));
  }
  /// Leaves out the transformation that \p Statements make, as it is accounted
  /// for in another way.
  void forget(llvm::ArrayRef<ir::Origin> Statements);
  /// Whether the run of \p Move is undone, or undoes, by the look of the
  /// source.
  bool isPaired(const Entry &Move) const { return Paired.contains(Move.Run); }
  /// The same, for a swap between objects. That alone does not show it runs.
  bool isExchanged(const Entry &Move) const {
    return Exchanged.contains(Move.Run);
  }

  /// How many transformations met their undo, and were nowhere carried out. The
  /// undo counts too. \p Left has the runs of which a move is still there.
  unsigned countRemoved(const Tally &Fates,
                        const llvm::DenseSet<unsigned> &Left) const;

private:
  class Taker;
  llvm::DenseMap<Site, Entry> Entries;
  /// The runs that are undone, or that undo, by the look of the source alone.
  llvm::DenseSet<unsigned> Paired;
  llvm::DenseSet<unsigned> Exchanged;
};

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_REPORT_CENSUS_H
