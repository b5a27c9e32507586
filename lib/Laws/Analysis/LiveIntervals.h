//===- LiveIntervals.h - Liveness by position -------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_ANALYSIS_LIVEINTERVALS_H
#define SYMFLAT_LIB_LAWS_ANALYSIS_LIVEINTERVALS_H

#include "symflat/IR/Stmt.h"

namespace symflat::laws {

/// Numbers the statements in source order, and finds the last position at which
/// each variable is used, as a linear-scan allocator does. Unlike Liveness, it
/// can answer for a statement that was copied or made after the numbering.
class LiveIntervals {
public:
  explicit LiveIntervals(const ir::Function &F);

  struct Span {
    unsigned Start = 0;
    /// The position of the last statement inside it.
    unsigned End = 0;
    /// Whether it holds code that must not be copied.
    bool IsUnique = false;
  };
  /// Nothing, for a statement that was made later.
  std::optional<Span> spanOf(const ir::Stmt &S) const;

  /// Whether the variable that holds \p Place may be used after \p Position.
  bool isLiveAfter(const ir::Expr *Place, unsigned Position) const;
  /// How many of the loops around \p S, or \p S itself, the variable that holds
  /// \p Place is older than. It may carry a value between their rounds.
  unsigned loopsOutlived(const ir::Stmt &S, const ir::Expr *Place) const;
  /// The position up to which a use of \p Place in \p S keeps it live: past the
  /// end of the outermost of those loops.
  unsigned reachOf(const ir::Stmt &S, const ir::Expr *Place) const;

private:
  struct Numbered : Span {
    /// The loops around it, and itself if it is one; outermost first.
    llvm::SmallVector<const ir::Stmt *, 2> Loops;
  };
  /// Where a variable is made anew.
  struct Birth {
    unsigned Position = 0;
    unsigned Loops = 0;
  };
  bool number(const ir::Block &Statements,
              llvm::ArrayRef<const ir::Stmt *> Loops);

  llvm::DenseMap<const ir::Stmt *, Numbered> Spans;
  llvm::DenseMap<const ir::Expr *, Birth> Births;
  llvm::DenseMap<const ir::Expr *, unsigned> LastUses;
  unsigned Count = 0;
};

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_ANALYSIS_LIVEINTERVALS_H
