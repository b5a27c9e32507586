//===- Text.h - Prepares for copying the author's text ----------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_TEXT_TEXT_H
#define SYMFLAT_LIB_LAWS_TEXT_TEXT_H

#include "symflat/IR/Context.h"

namespace symflat::laws {

/// Counts of what is left to wish for in a result. In each, less is better.
using Shortfall = std::array<int64_t, 4>;

/// \p Entry, with all in F.Unresolved that \p Try shows the laws not to need.
///
/// Inlining takes *liberties* with text that may have nothing to do with a
/// transformation. It replaces a reference of the entry's by its target. At the
/// cost of a guard, it uses the value of a constant that varies, and passes by
/// an inactive arm that writes a variable.
ir::Function withFewestLiberties(
    const ir::Function &Entry,
    llvm::function_ref<std::optional<Shortfall>(const ir::Function &)> Try);

/// Puts the statements of each block that stood alone in the entry into a
/// Scope.
void restoreBlocks(ir::Context &Ctx, ir::Function &F);

/// Moves the sign of each converted constant to where the author would write
/// it.
void tidyConstants(ir::Context &Ctx, ir::Function &F);

/// Adds to F.Premises the type of each macro that varies, and that \p F uses
/// otherwise than \p Uninlined and its helpers do.
void guardMacros(ir::Context &Ctx, ir::Function &F, const ir::Block &Uninlined);

/// Fills F.Patterns for the passages that \p F's statements come from. If
/// \p FoldsCalls, an inlined call of the library may be written as a call
/// again.
void findPatterns(ir::Context &Ctx, ir::Function &F, bool FoldsCalls);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_TEXT_TEXT_H
