//===- Declarations.h - Lowers variables and lambdas ------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_LOWER_DECLARATIONS_H
#define SYMFLAT_LIB_FRONTEND_LOWER_DECLARATIONS_H

#include "Lower/Expressions.h"

namespace symflat::frontend {

class DeclLowerer {
public:
  DeclLowerer(Builder &Build, Environment &Env, ExprLowerer &Exprs)
      : Build(Build), Env(Env), Exprs(Exprs) {}

  void declare(const clang::DeclStmt &S);
  void declare(const clang::VarDecl &D);
  /// Notes what the lambda \p E captures, so that its calls can be inlined.
  void makeClosure(const clang::Expr *E, llvm::StringRef Name);

private:
  /// Declares \p D as a bundle, if it is a std::optional that can be opened.
  bool declareOptional(const clang::VarDecl &D);
  /// \p Subject is what a remark calls \p D.
  const ir::Expr *bindPart(const clang::BindingDecl &Part, bool IsShared);
  void declareObject(const clang::VarDecl &D, llvm::StringRef Subject);

  Builder &Build;
  Environment &Env;
  ExprLowerer &Exprs;
  CallTree &Tree = Build.Tree;
  ir::Context &Ctx = Build.Ctx;
};

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_LOWER_DECLARATIONS_H
