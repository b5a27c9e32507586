//===- Cursor.h - A point of the output, and what is pending -*- C++ -*-===//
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

#ifndef SYMFLAT_LIB_LAWS_CURSOR_H
#define SYMFLAT_LIB_LAWS_CURSOR_H

#include "Knowledge.h"
#include "Memory.h"
#include "Outlook.h"
#include "Overlap.h"
#include "Simplify.h"

namespace symflat::laws {

/// What all cursors of one walk over a function share.
struct Walk {
  ir::Context &Ctx;
  const Options &Opts;
  Memory &Mem;
  const Outlook &Ahead;
  Trace &Log;
  SignSimplifier Signs;
  /// The walk gives up once it has written more statements than this.
  uint64_t Budget;
  /// Not null in the walk that finds which objects must be disjoint.
  OverlapSurvey *Survey = nullptr;
  /// The source position that has been passed.
  unsigned Position = 0;
  unsigned StatementsWritten = 0;
  unsigned TransformationsMet = 0;
  unsigned TransformationsKept = 0;
  std::vector<ir::Diagnostic> Remainders;
  /// The conditionals that were specialised for a transformation which had to
  /// be made real all the same.
  std::vector<const ir::Stmt *> Futile;

  /// Whether the logical \p Cell can still be read.
  bool isLive(const ir::Expr *Cell) const {
    return Mem.isShared(Cell) || Ahead.isUsedAfter(Cell, Position);
  }
};

using CellTest = llvm::function_ref<bool(const ir::Expr *)>;

class Cursor {
public:
  Cursor(Walk &W, ir::Block &Out) : Out(&Out), W(&W) {}

  // Reading: these write nothing. Their arguments are logical.

  /// \p E with the subscripts, pointers and signs that are known filled in.
  const ir::Expr *resolve(const ir::Expr *E) const;
  const ir::Expr *resolvePlace(const ir::Expr *Place) const;
  /// The constant or fixed address that \p E equals, or null.
  const ir::Expr *constantOf(const ir::Expr *E) const;
  std::optional<bool> decide(const ir::Expr *Condition) const;
  /// What the homes will be once the moves are settled.
  ir::Assignment settledHomes() const;
  /// The logical cells that were last given a constant or a fixed address.
  std::vector<const ir::Expr *> cellsWithConstants() const;
  llvm::ArrayRef<ir::Move> homes() const { return Homes; }
  /// The logical cell that lives in the physical \p Cell.
  const ir::Expr *occupantOf(const ir::Expr *Cell) const;
  /// Whether a value in \p Place's variable is displaced, or known.
  bool isTracking(const ir::Expr *Place) const;

  // Writing.

  /// Merges the Assign \p S into the pending assignment, if it only moves.
  bool tryMove(const ir::Stmt &S);
  void comment(const ir::Stmt &S) { Moved.push_back({nullptr, &S}); }
  void settle();
  /// Writes an Assign that computes, an Evaluate, or a Return.
  void write(const ir::Stmt &S);
  /// The physical form of the test of the If or Loop \p S.
  const ir::Expr *test(const ir::Stmt &S);
  /// Appends a copy of \p Model, without its nested statements.
  ir::Stmt &emit(const ir::Stmt &Model, const ir::Expr *Target,
                 const ir::Expr *Value);
  void assume(const ir::Expr *PhysicalCondition, bool Truth);

  /// Puts the logical cells that pass \p Which back in their own storage. If
  /// that takes any code, \p Reason is reported, unless it is empty.
  void makeReal(CellTest Which, const ir::Origin &Where,
                llvm::StringRef Reason);
  /// Makes real whatever \p S could reach other than through a known cell.
  void makeReachableReal(const ir::Stmt &S);
  /// Writes the moves that make \p Wanted the homes.
  void rehome(llvm::ArrayRef<ir::Move> Wanted, const ir::Origin &Where,
              llvm::StringRef Reason);

  ir::Block *Out;
  Knowledge Known;
  /// The conditionals that this cursor specialises, innermost last, each with
  /// the cells whose homes it tells apart.
  std::vector<std::pair<const ir::Stmt *, std::vector<const ir::Expr *>>> Cases;

private:
  /// A statement that awaits settling: a move to Cell, or else a comment.
  struct Unsettled {
    const ir::Expr *Cell;
    const ir::Stmt *Source;
    /// Whether it supersedes another move to Cell.
    bool IsRepeated = false;
  };
  /// A move that was merged, and the pending assignment that came of it.
  struct Merge {
    const ir::Stmt *Source;
    ir::Move Next;
    ir::Assignment Result;
    unsigned Moment;
  };
  /// A physical assignment to write, or with no Target a comment.
  struct Transfer {
    const ir::Expr *Target;
    const ir::Expr *Value;
    const ir::Stmt *Model;
  };

  const ir::Expr *useKnown(const ir::Expr *Physical,
                           Knowledge::Strength AtLeast) const;
  const ir::Expr *useKnownInside(const ir::Expr *Physical,
                                 Knowledge::Strength AtLeast) const;
  /// Whether \p Place may overlap \p Cell, a target of the pending assignment,
  /// without being that cell. The laws then do not apply to it.
  bool collides(const ir::Expr *Cell, const ir::Expr *Place) const;
  /// Whether \p Place collides with any target.
  bool collides(const ir::Expr *Place) const;
  const ir::Expr *finish(const ir::Expr *Physical);
  ir::Assignment findCycles() const;
  void setHomes(ir::Assignment NewHomes);
  void prepareHome(const ir::Expr *Cell, const ir::Expr *Value);
  void transferAll(std::vector<Transfer> Transfers, bool Remember);
  void store(const ir::Stmt &Model, const ir::Expr *Target,
             const ir::Expr *Value, bool Remember);
  /// Makes the statements already written do the work of the physical \p Cycle,
  /// if they can. Only its targets in \p Live are read later.
  bool carryBack(llvm::ArrayRef<ir::Move> Cycle,
                 llvm::ArrayRef<const ir::Expr *> Live);
  void noteHiddenShuffle(const ir::Stmt &S, const ir::Expr *Target,
                         const ir::Expr *Value);

  // In CursorReport.cpp.
  void reportKnownValue(const ir::Expr *Before, const ir::Expr *After);
  void reportMerges(llvm::ArrayRef<ir::Move> Cycles);
  /// \returns the source of \p Copy, credited with the steps to \p Value.
  const ir::Stmt *reportCopy(const Unsettled &Copy, const ir::Expr *Value,
                             llvm::ArrayRef<unsigned> MergeSteps);
  /// Credits \p Model with splitting the homes into \p Owed and \p Wanted.
  void reportCarryOut(llvm::ArrayRef<ir::Move> Owed,
                      llvm::ArrayRef<ir::Move> Wanted, ir::Stmt &Model);

  Walk *W;
  llvm::ArrayRef<ir::Move> Homes;
  /// The homes, with the unsettled moves merged in.
  ir::Assignment Pending;
  std::vector<Unsettled> Moved;
  /// Every move since the last settling, if there is an observer.
  std::vector<Merge> Merges;
};

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_CURSOR_H
