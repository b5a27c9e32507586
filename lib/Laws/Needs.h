//===- Needs.h - Backward data flow over cells ------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_NEEDS_H
#define SYMFLAT_LIB_LAWS_NEEDS_H

#include "Memory.h"

#include "llvm/ADT/SparseBitVector.h"

namespace symflat::laws {

/// Finds, for each point of a function, the cells of which later code needs
/// something: their values, say, or the signs of their zeros.
class NeedSolver {
public:
  /// Numbers below FirstCell are free for the client's own needs.
  using Set = llvm::SparseBitVector<>;
  static constexpr unsigned FirstCell = 2;
  /// Turns the needs after a statement's own expressions into those before.
  using Transfer = llvm::function_ref<void(const ir::Stmt &, Set &)>;

  /// Follows the cells that \p F assigns, and the \p Extra ones.
  NeedSolver(const ir::Function &F, const Memory &Mem,
             llvm::ArrayRef<const ir::Expr *> Extra = {});

  /// Calls \p Visit on each statement until nothing changes, so the last call
  /// for a statement is the one that counts.
  void solve(const Set &AtExit, Transfer Visit);

  /// Adds every cell that \p Place may overlap.
  void add(Set &Needs, const ir::Expr *Place) const;
  /// Removes what a store to \p Target satisfies. \returns whether it did any.
  bool satisfy(Set &Needs, const ir::Expr *Target) const;
  const Set &shared() const { return Shared; }
  const ir::Expr *cell(unsigned Number) const {
    return Cells[Number - FirstCell];
  }
  /// Whether the body of \p Loop needs \p Cell from before it starts.
  bool isCarried(const ir::Stmt &Loop, const ir::Expr *Cell) const;

  /// Whether \p Loop, or what follows it, needs \p Cell from before it starts.
  bool isNeededBefore(const ir::Stmt &Loop, const ir::Expr *Cell) const;

private:
  struct Exits {
    const Set *Return, *Break, *Continue;
    Transfer Visit;
    /// The innermost Scope that a jump leaves, if any.
    const ir::Stmt *Scope = nullptr;
  };
  void addInObject(Set &Needs, const ir::Expr *Place) const;
  /// The cells of other objects that \p Place may overlap.
  const Set &aliasesOf(const ir::Expr *Place) const;
  void flow(const ir::Block &Statements, Set &Needs, const Exits &To);
  void flowLoop(const ir::Stmt &Loop, Set &Needs, const Exits &To);

  const ir::Function &F;
  const Memory &Mem;
  std::vector<const ir::Expr *> Cells;
  llvm::DenseMap<const ir::Expr *, unsigned> Numbers;
  llvm::DenseMap<const ir::Expr *, std::vector<const ir::Expr *>> ByObject;
  std::map<const ir::Stmt *, Set> BodyNeeds;
  std::map<const ir::Stmt *, Set> LoopNeeds;
  Set Shared;
  /// The same cells by object, and by whether they are behind it or in it.
  llvm::DenseMap<std::pair<const ir::Expr *, unsigned>, Set> SharedObjects;
  mutable llvm::DenseMap<const ir::Expr *, Set> Aliases;
};

/// Solves for the cells whose values are needed.
/// \returns the assignments that give no needed value.
llvm::DenseSet<const ir::Stmt *> findDeadStores(NeedSolver &Solver,
                                                const Memory &Mem);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_NEEDS_H
