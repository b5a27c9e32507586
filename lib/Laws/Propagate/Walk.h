//===- Walk.h - What one walk over a function shares ------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_PROPAGATE_WALK_H
#define SYMFLAT_LIB_LAWS_PROPAGATE_WALK_H

#include "Analysis/Memory.h"
#include "Analysis/Overlap.h"
#include "Analysis/Selectors.h"
#include "Propagate/Contacts.h"
#include "Propagate/Restraint.h"
#include "Report/Ledger.h"
#include "Signs/Simplify.h"

namespace symflat::laws {

/// Where a transformation had to be carried out, and why.
using Setback = std::pair<ir::Location, std::string>;

struct Walk {
  ir::Context &Ctx;
  const ir::Function &F;
  const Options &Opts;
  Memory &Mem;
  const LiveIntervals &Intervals;
  const Selectors &Ahead;
  const Restraint &Holds;
  const PlainMoves &Plain;
  Trace &Log;
  SignSimplifier Signs;
  /// The walk gives up once it has written more statements than this.
  uint64_t Budget;
  /// Not null in the walk that finds which objects must be disjoint.
  OverlapSurvey *Survey = nullptr;
  /// Present in a rehearsal.
  std::optional<ContactLog> Contacts;

  /// The source position that has been passed.
  unsigned Position = 0;
  unsigned StatementsWritten = 0;
  /// The most cases that were open at once.
  unsigned MostCases = 1;
  /// How many unrolled loops the walk is in.
  unsigned Unrolling = 0;
  /// The variables that inlined code has stored in.
  llvm::DenseSet<const ir::Variable *> SetByHelpers;
  Tally Fates;
  /// Kept only if the result may be given up for its cost.
  std::optional<Ledger> Costs;
  /// The conditionals that exchange cells, and that no later code asks about.
  std::vector<PlainMoves::Exchange> Exchanges;
  std::vector<ir::Diagnostic> Remainders;
  /// The conditionals that were specialised for a transformation which had to
  /// be carried out all the same.
  std::vector<std::pair<const ir::Stmt *, Setback>> Futile;
  /// Those of them for which the cause was a barrier to signs.
  llvm::DenseSet<const ir::Stmt *> Costly;

  /// Whether the logical \p Cell can still be read.
  bool isLive(const ir::Expr *Cell) const {
    return Mem.isShared(Cell) || Intervals.isLiveAfter(Cell, Position);
  }
  /// Whether the contract forbids writing to a cell that lives in \p Home.
  bool isRisky(SignedCell Home) const {
    return Opts.Exact && Home.mayOverflow();
  }
};

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_PROPAGATE_WALK_H
