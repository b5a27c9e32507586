//===- Restraint.h - What is better not removed -----------------*- C++ -*-===//
//
// The laws can carry any transformation, but the result may be worse than the
// source. One attempt shows where, and the next holds back there.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_LAWS_PROPAGATE_RESTRAINT_H
#define SYMFLAT_LIB_LAWS_PROPAGATE_RESTRAINT_H

#include "Report/Tally.h"

#include "symflat/IR/Diagnostic.h"
#include "symflat/IR/Limits.h"

namespace symflat::laws {

/// What a run of all the passes leaves for the next.
class Restraint {
public:
  /// What must not be pending at a statement. Each includes those before it.
  enum class Barrier { None, NegatedCopies, ItsSigns, Anything };

  Barrier barrierAt(const ir::Stmt &S) const;
  /// \returns whether that is news.
  bool raise(const ir::Origin &At, Barrier Kind);

  bool holdsAnything() const {
    return Cases != caps::Cases || !Barriers.empty();
  }

  /// How many cases may be open at once.
  unsigned Cases = caps::Cases;
  /// Whether to suspend one fork where another would go inside it.
  bool Suspends = false;

private:
  std::map<CallPath, Barrier> Barriers;
};

/// The moves that are written where they stand, as any other store is. They
/// would displace cells, but nothing would come of it.
class PlainMoves {
public:
  /// The moves of a conditional that only exchanges cells.
  using Exchange = llvm::SmallVector<Site, 4>;

  bool contains(const ir::Stmt &S) const {
    return !Sites.empty() && Sites.contains(siteOf(S.From));
  }

  /// Adds those of \p Exchanges that nothing undoes, except by chance another
  /// of them. They sort, and are no symmetry. \returns whether there are any.
  bool addSorts(llvm::ArrayRef<Exchange> Exchanges, const Tally &Fates);
  /// Adds the moves that a walk only put off, and keeps that walk's \p Remarks.
  /// \returns whether there are any.
  bool addPostponed(const Tally &Fates, llvm::ArrayRef<ir::Diagnostic> Remarks);
  /// Adds what there is to say of these moves to the results of a later walk.
  void report(Tally &Fates, std::vector<ir::Diagnostic> &Remarks) const;

private:
  llvm::DenseSet<Site> Sites, Sorts;
  std::vector<ir::Diagnostic> Remainders;
  /// As Tally has them, from the walks that put the moves off.
  llvm::DenseSet<std::pair<Site, Site>> Stops;
};

/// Adds those of \p From that are about other statements than any in \p To.
void addNewRemarks(llvm::ArrayRef<ir::Diagnostic> From,
                   std::vector<ir::Diagnostic> &To);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_PROPAGATE_RESTRAINT_H
