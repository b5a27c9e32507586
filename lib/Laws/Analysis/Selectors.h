//===- Selectors.h - Values that will select a case -------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_ANALYSIS_SELECTORS_H
#define SYMFLAT_LIB_LAWS_ANALYSIS_SELECTORS_H

#include "Analysis/LiveIntervals.h"

namespace symflat::laws {

/// Finds the flags, case codes and stored signs that later code uses to pick a
/// transformation. Specialising on one pays only while such a use lies ahead.
class Selectors {
public:
  Selectors(const ir::Block &Body, const LiveIntervals &Intervals);

  /// Whether \p Place will select a transformation: as a flag, a case code or
  /// the number of an axis.
  bool selectsAfter(const ir::Expr *Place, unsigned Position) const;
  /// Whether \p Place will be a factor, as a stored sign is.
  bool scalesAfter(const ir::Expr *Place, unsigned Position) const;
  /// Whether it is one more than once on some run. A single product is cheaper
  /// than cases, and has nothing to cancel against.
  bool scalesRepeatedly(const ir::Expr *Place) const;

private:
  using LastUses = llvm::DenseMap<const ir::Expr *, unsigned>;
  void scan(const ir::Block &Statements, bool IsRepeating);
  bool isMagnitude(const ir::Expr *Product) const;
  void noteScaling(const ir::Expr *Factor, const ir::Stmt &S, bool IsMagnitude);
  void noteStore(const ir::Stmt &S);
  void scanNode(const ir::Expr *Node, const ir::Stmt &S);
  void note(LastUses &Uses, const ir::Expr *Place, const ir::Stmt &S);
  void noteOperand(LastUses &Uses, const ir::Expr *E, const ir::Stmt &S);
  bool occursAfter(const LastUses &Uses, const ir::Expr *Place,
                   unsigned Position) const;

  const LiveIntervals &Intervals;
  LastUses Selections, Scalings;
  /// The arrays and pointers that stand for all their elements in those.
  llvm::DenseSet<const ir::Expr *> Tables;
  /// The variables that a loop changes, which no specialising can follow.
  llvm::DenseSet<const ir::Expr *> Varying;
  std::vector<const ir::Stmt *> Copies;
  /// How many products each variable is a factor in. One in a loop counts
  /// twice.
  llvm::DenseMap<const ir::Expr *, unsigned> Products;
  /// As far as the scan has come: the value in each temporary, the comparison
  /// that has chosen each sign, and the sign that was last taken of each place.
  llvm::DenseMap<const ir::Expr *, const ir::Expr *> Temporaries, SignTests,
      SignOf;
};

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_ANALYSIS_SELECTORS_H
