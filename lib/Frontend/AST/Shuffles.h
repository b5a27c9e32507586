//===- Shuffles.h - Code that looks like a transformation -------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_AST_SHUFFLES_H
#define SYMFLAT_LIB_FRONTEND_AST_SHUFFLES_H

#include "AST/Search.h"

namespace symflat::frontend {

/// Guesses whether code that cannot be lowered hides a transformation. Only a
/// remark depends on the answer.
class Shuffles {
public:
  /// Whether \p S, or a function that it calls, negates an object or exchanges
  /// two.
  bool areIn(const clang::Stmt &S);
  bool areIn(const clang::FunctionDecl &F);

private:
  llvm::DenseMap<const clang::FunctionDecl *, bool> Known;
};

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_AST_SHUFFLES_H
