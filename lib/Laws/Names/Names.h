//===- Names.h - Names that stay true under a transformation ----*- C++ -*-===//
//
// Under "x, y := y, x" the author's "dx = x1 - x0" becomes "dx = y1 - y0",
// which is right but misleads. These passes call it dy. They change nothing but
// names, so a wrong guess cannot make the code wrong.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_LAWS_NAMES_NAMES_H
#define SYMFLAT_LIB_LAWS_NAMES_NAMES_H

#include "Names/Vocabulary.h"

#include "symflat/IR/Context.h"

#include "llvm/ADT/DenseMap.h"

namespace symflat::laws {

// In Views.cpp.

/// Sets the View of each statement. \p F must still have the copies that
/// propagation has made needless, which are among \p Dead.
void findViews(ir::Context &Ctx, ir::Function &F,
               const llvm::DenseSet<const ir::Stmt *> &Dead);
/// Whether \p View changes the sign of anything.
bool mirrorsAny(llvm::ArrayRef<ir::Move> View);

// In CellNames.cpp.

inline constexpr llvm::StringLiteral AxisLetters = "xyz";

/// The axis that \p Cell seems to lie on, in a space of at most \p Most axes.
std::optional<int> axisOf(const ir::Expr *Cell, unsigned Most);
/// "p_x" for p.x, and "v_0" for v[0].
std::string nameOfCell(const ir::Expr *Cell);
/// The words that \p Cell is written with, and its axis if only a subscript
/// tells that.
Phrase wordsOfCell(const ir::Expr *Cell, const Vocabulary &Known);
/// The words of the names in \p F, which has its views.
Vocabulary vocabularyOf(const ir::Function &F);

// In Propose.cpp.

/// Finds the views, and notes on each store to a local what its target would
/// best be called there. \p Source is the entry's body before inlining.
void proposeNames(ir::Context &Ctx, ir::Function &F, const ir::Block &Source);

// In Rename.cpp.

/// Gives each local the name on which its stores agree.
void renameLocals(ir::Context &Ctx, ir::Function &F);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_NAMES_NAMES_H
