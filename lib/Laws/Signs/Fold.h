//===- Fold.h - Folds the constants that substitution made ------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_SIGNS_FOLD_H
#define SYMFLAT_LIB_LAWS_SIGNS_FOLD_H

#include "symflat/IR/Context.h"

namespace symflat::laws {

/// Computes what can be computed in \p After, a node that was \p Before until
/// its operands were replaced. The author's own constants keep their spelling.
const ir::Expr *foldConstants(ir::Context &Ctx, const ir::Expr *Before,
                              const ir::Expr *After);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_SIGNS_FOLD_H
