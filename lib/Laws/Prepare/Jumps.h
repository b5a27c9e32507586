//===- Jumps.h - Turns jumps into structure ---------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_PREPARE_JUMPS_H
#define SYMFLAT_LIB_LAWS_PREPARE_JUMPS_H

#include "symflat/IR/Context.h"

namespace symflat::laws {

/// Rewrites \p Statements without any Region or Leave. What follows a jump
/// moves into the branch that does not jump; where that would copy much, or the
/// jump is in a loop, a flag guards it instead. New flags join \p Flags.
/// If \p Statements is a helper's body, \p Result is where it leaves its
/// result.
void removeRegions(ir::Context &Ctx, ir::Block &Statements,
                   std::vector<const ir::Variable *> &Flags,
                   const ir::Variable *Result = nullptr);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_PREPARE_JUMPS_H
