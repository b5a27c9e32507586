//===- Environment.h - What the names in a function stand for ---*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_STATE_ENVIRONMENT_H
#define SYMFLAT_LIB_FRONTEND_STATE_ENVIRONMENT_H

#include "State/Builder.h"

namespace symflat::frontend {

/// Maps the variables of one function to places.
class Environment {
public:
  explicit Environment(Builder &Build) : Build(Build) {}

  /// Makes a variable for \p D, and the name stand for it. If it is a
  /// std::optional, \p Opens makes it a bundle.
  const ir::Expr *bind(const clang::VarDecl &D, ir::Storage Kind,
                       bool Opens = false);
  /// The place that \p Use means by \p D. A global is bound on its first use.
  const ir::Expr *placeOf(const clang::ValueDecl &D, const clang::Expr *Use);
  /// Whether the static local \p D holds only constants, and is only read, so
  /// that an ordinary local does as well.
  bool isConstantTable(const clang::VarDecl &D) const;

  const ir::Expr *This = nullptr;
  /// What Variable::Declaration is to be for a new local.
  unsigned Declaration = 0;
  /// The places that only this function has for a name: those of by-copy
  /// captures and of scratch variables.
  PlaceMap OwnPlaces;
  /// The place of the element in each range-based loop.
  llvm::DenseMap<const clang::Expr *, const ir::Expr *> Elements;

private:
  void fillTable(ir::Variable &V, const clang::VarDecl &D);

  Builder &Build;
  CallTree &Tree = Build.Tree;
  ir::Context &Ctx = Build.Ctx;
  clang::ASTContext &AST = Build.AST;
};

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_STATE_ENVIRONMENT_H
