//===- Creations.h - Variables that need an initializer ---------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_LOWER_CREATIONS_H
#define SYMFLAT_LIB_FRONTEND_LOWER_CREATIONS_H

#include "symflat/IR/Stmt.h"

namespace symflat::frontend {

/// A variable that \p Statements bring into being, and that the output would
/// have no way to declare; or null.
const ir::Variable *findUncreatable(llvm::ArrayRef<ir::Stmt *> Statements);
/// The obstacle that such a variable is.
std::string whyUncreatable(const ir::Variable &V);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_LOWER_CREATIONS_H
