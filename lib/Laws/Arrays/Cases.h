//===- Cases.h - Writes code out once for each case -------------*- C++ -*-===//
//
// These only give the code another shape, in which each statement has one pose.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_LAWS_ARRAYS_CASES_H
#define SYMFLAT_LIB_LAWS_ARRAYS_CASES_H

#include "Arrays/Ranges/Flow.h"

namespace symflat::laws {

/// The block of \p Body that has \p S in it.
ir::Block &blockOf(ir::Block &Body, const ir::Stmt &S);
/// Whether \p Statements may stand twice, each time in a block of their own.
bool canCopy(llvm::ArrayRef<ir::Stmt *> Statements);
/// A copy of \p Statements, part of \p Body, with variables of its own for
/// those that begin and end in them.
ir::Block copyOf(ir::Context &Ctx, const ir::Block &Body,
                 llvm::ArrayRef<ir::Stmt *> Statements);

/// Puts \p Value for each read of \p Variable, which \p Statements leave alone.
/// What is then constant is folded in turn: operators, tests, and the locals of
/// \p World that are set once.
void substituteConstant(Buffers &World, ir::Block &Statements,
                        const ir::Expr *Variable, const ir::Expr *Value);

/// Reads each integer and cursor that only copies a variable where it came
/// from, if that stays as it is. So for any cursor into one of the \p Grids,
/// whose subscripts are then in plain sight.
void forwardCopies(Buffers &World, ir::Block &Body,
                   llvm::ArrayRef<const ir::Expr *> Grids = {});

/// Replaces \p Loop by its rounds, if \p Before shows them to be few. A round
/// that may not run is under its test. \returns their number, if it did.
std::optional<unsigned> unrollLoop(Buffers &World, ir::Block &Body,
                                   const ir::Stmt &Loop, Ranges Before);

/// Replaces each If whose test has an \p Outcome by the branch that it takes.
void dropDecidedTests(
    ir::Block &Body,
    llvm::function_ref<std::optional<bool>(const ir::Stmt &)> Outcome);

/// Law (e): moves what follows the If \p Fork into both of its branches, up to
/// the last statement that has one for which \p Matters holds. If none follows,
/// it does so for the If around. \returns the If that it did it for, or null.
ir::Stmt *absorbFollowers(ir::Context &Ctx, ir::Block &Body,
                          const ir::Stmt &Fork,
                          llvm::function_ref<bool(const ir::Stmt &)> Matters);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_ARRAYS_CASES_H
