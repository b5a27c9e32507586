//===- Tally.h - What became of each transformation -------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_REPORT_TALLY_H
#define SYMFLAT_LIB_LAWS_REPORT_TALLY_H

#include "SignedPermutation.h"

namespace symflat::laws {

/// An Origin as a key. Copies of one statement have the same.
using Site =
    std::tuple<const ir::Frame *, const ir::SourceFile *, unsigned, unsigned>;
inline Site siteOf(const ir::Origin &From) {
  return {From.Call, From.At.File, From.At.Line, From.At.Column};
}

/// The lines and columns of a statement and of the calls that lead to it.
/// Unlike a Site, it is the same each time that the calls are inlined.
using CallPath = llvm::SmallVector<unsigned, 8>;
CallPath pathOf(const ir::Origin &From);

/// The moves that transform in place, by what became of them on any path.
struct Tally {
  /// With how often each was made before its undo, as in an unrolled loop.
  llvm::DenseMap<Site, unsigned> Undone = decltype(Undone)();
  /// Each of those, with a statement that undid it.
  llvm::DenseSet<std::pair<Site, Site>> Undoings;
  llvm::DenseSet<Site> CarriedOut;
  /// Merged with another, or made without code.
  llvm::DenseSet<Site> Lightened;
  /// Left as they are, because they sort.
  llvm::DenseSet<Site> Sorts;
  /// Where the output has the moves that carry one out.
  llvm::DenseSet<Site> CarriedOutAt;
  /// Each move that was carried out, with the place that it could not pass.
  llvm::DenseSet<std::pair<Site, Site>> Stops;
};

/// The moves that have displaced a cell on one path, and await their undo.
class OpenTransformations {
public:
  void add(const ir::Expr *Cell, const ir::Origin &Move, Tally &Fates);
  /// Counts as undone, by the latest, those whose cells are no longer displaced
  /// in \p Homes.
  void closeUndone(const SignedPermutation &Homes, Tally &Fates);
  /// Counts as carried out those whose cells it took code to move at \p Where,
  /// and forgets all whose cells are no longer displaced in \p Homes.
  void closeCarriedOut(const SignedPermutation &Homes,
                       llvm::function_ref<bool(const ir::Expr *)> TookCode,
                       const ir::Origin &Where, Tally &Fates);
  /// Counts as undone those of \p Cells, though these stay displaced.
  void noteAnswered(llvm::ArrayRef<const ir::Expr *> Cells, Tally &Fates) const;
  /// Adds those of a path that joins this one, which goes on with \p Homes.
  void include(const OpenTransformations &Other,
               const SignedPermutation &Homes);

private:
  std::vector<std::pair<const ir::Expr *, Site>> Moves;
};

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_REPORT_TALLY_H
