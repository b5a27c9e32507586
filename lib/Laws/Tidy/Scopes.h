//===- Scopes.h - Where each variable can be declared -----------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_TIDY_SCOPES_H
#define SYMFLAT_LIB_LAWS_TIDY_SCOPES_H

#include "symflat/IR/Stmt.h"

namespace symflat::laws {

/// Some statements that use a variable, and share no value with its other uses.
struct VariableScope {
  const ir::Expr *Variable;
  /// The statement to declare it before; the last at that level to use it.
  ir::Stmt *First;
  ir::Stmt *Last;
  ir::Block Users;
  /// Whether it may also be used where it is not named.
  bool Escapes;
};

/// The smallest scopes that can hold the locals of \p F. Those of one variable
/// are next to each other.
std::vector<VariableScope> findScopes(const ir::Function &F);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_TIDY_SCOPES_H
