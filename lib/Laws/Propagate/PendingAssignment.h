//===- PendingAssignment.h - The moves not yet made -------------*- C++ -*-===//
//
// The source's variables and the output's have the same names but, while an
// assignment is pending, different contents. A cell of the source is *logical*
// and one of the output is *physical*. The pending assignment maps the first to
// the second: running it would make them equal.
//
// Between statements that compute, it is a signed permutation: each logical
// cell has one physical *home*. Statements that only move values are merged
// into it by law (b), and *settled* before the next computation. Their cycles
// become new homes, at no cost, and the rest are written out as plain copies.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_LAWS_PROPAGATE_PENDINGASSIGNMENT_H
#define SYMFLAT_LIB_LAWS_PROPAGATE_PENDINGASSIGNMENT_H

#include "HoareLaws.h"

#include "llvm/ADT/MapVector.h"

namespace symflat::laws {

class PendingAssignment {
public:
  /// A statement that awaits settling: a move to Cell, or else a comment.
  struct Unsettled {
    const ir::Expr *Cell;
    const ir::Stmt *Source;
    /// Whether it supersedes another move to Cell.
    bool IsRepeated = false;
  };
  using CellTest = llvm::function_ref<bool(const ir::Expr *)>;

  explicit PendingAssignment(ir::Context &Ctx) : Ctx(&Ctx) {}

  const SignedPermutation &homes() const { return Homes; }
  /// Replaces the whole assignment, unsettled moves included.
  void reset(SignedPermutation NewHomes);
  bool isSettled() const { return Moves.empty(); }

  /// Merges \p Next, which \p Source makes, by law (b).
  void merge(const ir::Stmt &Source, const ir::Move &Next);
  /// Keeps a comment in its place among the moves.
  void comment(const ir::Stmt &Source) { Moves.push_back({nullptr, &Source}); }
  /// Keeps a long run short, by dropping moves to cells that are dead.
  void prune(CellTest IsLive);

  const ir::Expr *valueOf(const ir::Expr *Place) const;
  /// The physical expression for the logical \p E.
  const ir::Expr *apply(const ir::Expr *E) const;
  /// Whether an unsettled move gives \p Cell a constant, or the value of a cell
  /// that keeps it.
  bool isOverwritten(const ir::Expr *Cell) const;
  /// Whether \p Test holds for any target.
  bool anyTarget(CellTest Test) const;
  /// All of it, for the trace.
  ir::Assignment snapshot() const;

  /// The last move to each cell, and the comments, in order.
  std::vector<Unsettled> unsettled() const;
  /// The unsettled moves that only pass values around among their own targets.
  /// \p SourceOf sees through the copies that the output has made already.
  ir::Assignment findCycles(ValueMap SourceOf) const;
  /// The homes, with \p Cycles in place of what they had for those targets.
  ir::Assignment homesWith(llvm::ArrayRef<ir::Move> Cycles) const;

private:
  struct Merged {
    const ir::Expr *Value;
    /// The position in Moves of the last move to the cell.
    size_t Last;
  };

  ir::Context *Ctx;
  SignedPermutation Homes;
  /// What the unsettled moves make of their targets.
  llvm::MapVector<const ir::Expr *, Merged> Values;
  std::vector<Unsettled> Moves;
  size_t SizeWhenPruned = 0;
};

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_PROPAGATE_PENDINGASSIGNMENT_H
