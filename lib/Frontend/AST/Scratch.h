//===- Scratch.h - Finds static variables that are only scratch -*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_AST_SCRATCH_H
#define SYMFLAT_LIB_FRONTEND_AST_SCRATCH_H

#include "AST/Effects.h"

namespace symflat::frontend {

/// The static variables that carry nothing from one call to another: each
/// function writes them before it reads them. Each function can then have a
/// local instead. \returns their first declarations.
llvm::DenseSet<const clang::VarDecl *> findScratch(const Index &Code,
                                                   Effects &Calls);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_AST_SCRATCH_H
