//===- Liveness.h - Backward data flow over cells ---------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_ANALYSIS_LIVENESS_H
#define SYMFLAT_LIB_LAWS_ANALYSIS_LIVENESS_H

#include "Analysis/Memory.h"

#include "llvm/ADT/SparseBitVector.h"

namespace symflat::laws {

/// Finds the cells that are live at each point of a function. The client says
/// what a use is: any read, say, or one that can tell the sign of a zero.
class Liveness {
public:
  /// Numbers below FirstCell are free for the client's own facts.
  using Set = llvm::SparseBitVector<>;
  static constexpr unsigned FirstCell = 2;
  /// Turns what is live after a statement's own expressions into what is live
  /// before them.
  using Transfer = llvm::function_ref<void(const ir::Stmt &, Set &)>;

  /// Follows the cells that \p F assigns, and the \p Extra ones.
  Liveness(const ir::Function &F, const Memory &Mem,
           llvm::ArrayRef<const ir::Expr *> Extra = {});

  /// Calls \p Visit on each statement until nothing changes, so the last call
  /// for a statement is the one that counts.
  void solve(const Set &AtExit, Transfer Visit);

  /// Adds every cell that \p Place may overlap.
  void add(Set &Live, const ir::Expr *Place) const;
  /// Removes what a store to \p Target overwrites. \returns whether any was
  /// live.
  bool kill(Set &Live, const ir::Expr *Target) const;
  /// Adds what \p S reads: its operands, and shared memory if it runs outside
  /// code.
  void addUses(Set &Live, const ir::Stmt &S) const;
  const Set &shared() const { return Shared; }
  const ir::Expr *cell(unsigned Number) const {
    return Cells[Number - FirstCell];
  }
  /// Whether the body of \p Loop needs \p Cell from before it starts.
  bool isCarried(const ir::Stmt &Loop, const ir::Expr *Cell) const;

  /// Whether \p Loop, or what follows it, needs \p Cell from before it starts.
  bool isLiveBefore(const ir::Stmt &Loop, const ir::Expr *Cell) const;

private:
  struct Exits {
    const Set *Return, *Break, *Continue;
    Transfer Visit;
    /// The innermost Scope that a jump leaves, if any.
    const ir::Stmt *Scope = nullptr;
  };
  void addInObject(Set &Live, const ir::Expr *Place) const;
  /// The cells of other objects that \p Place may overlap.
  const Set &aliasesOf(const ir::Expr *Place) const;
  void flow(const ir::Block &Statements, Set &Live, const Exits &To);
  void flowLoop(const ir::Stmt &Loop, Set &Live, const Exits &To);

  const ir::Function &F;
  const Memory &Mem;
  std::vector<const ir::Expr *> Cells;
  llvm::DenseMap<const ir::Expr *, unsigned> Numbers;
  llvm::DenseMap<const ir::Expr *, std::vector<const ir::Expr *>> ByObject;
  std::map<const ir::Stmt *, Set> LiveInBody;
  std::map<const ir::Stmt *, Set> LiveInLoop;
  Set Shared;
  /// The same cells by object, and by whether they are behind it or in it.
  llvm::DenseMap<std::pair<const ir::Expr *, unsigned>, Set> SharedObjects;
  mutable llvm::DenseMap<const ir::Expr *, Set> Aliases;
};

/// Solves for ordinary liveness. \returns the stores whose values nothing uses.
llvm::DenseSet<const ir::Stmt *> findDeadStores(Liveness &Solver,
                                                const Memory &Mem);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_ANALYSIS_LIVENESS_H
