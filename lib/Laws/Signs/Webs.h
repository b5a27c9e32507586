//===- Webs.h - The values of a variable that share a sign ------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_SIGNS_WEBS_H
#define SYMFLAT_LIB_LAWS_SIGNS_WEBS_H

#include "Signs/Simplify.h"

namespace symflat::laws {

/// Gives each web of the scalar \p Locals a variable of its own. A web is a set
/// of stores with the reads that they reach. A read that is blind to the sign,
/// as in "x * x", does not tie its stores together, and keeps the old variable.
///
/// So the result only serves to choose signs, and must be undone by joinWebs.
/// \returns the old variable for each new one.
llvm::DenseMap<const ir::Expr *, const ir::Expr *>
splitWebs(ir::Context &Ctx, ir::Function &F,
          const llvm::DenseSet<const ir::Expr *> &Locals,
          SignSimplifier &Signs);

void joinWebs(ir::Context &Ctx, ir::Function &F,
              const llvm::DenseMap<const ir::Expr *, const ir::Expr *> &Owners);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_SIGNS_WEBS_H
