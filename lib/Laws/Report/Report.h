//===- Report.h - What the result has, and still has ------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_REPORT_REPORT_H
#define SYMFLAT_LIB_LAWS_REPORT_REPORT_H

#include "Report/Census.h"

#include "symflat/Laws/Laws.h"

namespace symflat::laws {

/// Counts all but the lines of \p F, which has no Call.
Size measure(const ir::Function &F);

/// About how many lines \p F has when it is printed. With \p Once, the copies
/// of one statement of the source count as one.
unsigned estimateLines(const ir::Function &F, bool Once = false);

/// The work that the author would notice the loss of.
struct Work {
  unsigned Negations = 0;
  unsigned Tests = 0;
  unsigned Stores = 0;
  /// Runs of moves that negate or swap.
  unsigned Shuffles = 0;
  /// Conditionals that only choose between arrangements of the same values.
  unsigned Choices = 0;

  /// Whether it is less in any way but the number of shuffles.
  bool isAnyLessThan(const Work &Other) const;
};
Work measureWork(ir::Function &F);

/// Finds the transformations that are done and undone on copies, around outside
/// code. Each outside call must still be a statement of its own.
std::vector<ir::Diagnostic> findCopyRemainders(const ir::Function &F);

/// What the finished function has of the transformations of its source, apart
/// from those that were carried out, which have their remarks already.
struct Leftovers {
  /// Negations that only the weaker contract of the default mode might remove.
  std::vector<ir::Diagnostic> Negations;
  /// Moves, reflections and shears.
  std::vector<ir::Diagnostic> Others;
  /// The runs of moves that those belong to.
  llvm::DenseSet<unsigned> Runs;
};
Leftovers findLeftovers(ir::Context &Ctx, const ir::Function &F,
                        const Census &Source, const Tally &Fates);

/// Gives each of \p Remainders that names no statement those that \p F has for
/// its place: the moves that could not pass it, or else the code itself.
void findStatements(const ir::Function &F, const Tally &Fates,
                    llvm::MutableArrayRef<ir::Diagnostic> Remainders);

/// Says which transformation a statement was written under, by a pending
/// assignment or by its helper's arguments; empty for none.
std::string describeCase(const ir::Provenance &Derived);

/// Drops the comments whose code is gone, and drops or marks those that a
/// transformation makes false. \p Source is the entry's body before inlining.
void reviewComments(ir::Context &Ctx, ir::Function &F, const ir::Block &Source);
/// Heads each case with a comment.
void headCases(ir::Context &Ctx, ir::Function &F);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_REPORT_REPORT_H
