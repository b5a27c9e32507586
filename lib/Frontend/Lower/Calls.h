//===- Calls.h - Lowers calls, to inline or to keep -------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_LOWER_CALLS_H
#define SYMFLAT_LIB_FRONTEND_LOWER_CALLS_H

#include "Lower/Declarations.h"

namespace symflat::frontend {

/// Decides whether a call is modelled, inlined or kept, and lowers it so.
class CallLowerer {
public:
  CallLowerer(Builder &Build, ExprLowerer &Exprs, LibraryLowerer &Lib,
              DeclLowerer &Decls)
      : Build(Build), Exprs(Exprs), Lib(Lib), Decls(Decls) {}

  /// The result of \p E: its value, its place, or null if it is void. An
  /// aggregate is made in \p Target.
  const ir::Expr *call(const clang::CallExpr &E,
                       const ir::Expr *Target = nullptr, bool IsUsed = true);
  /// Runs the constructor of \p E on \p Target.
  void callConstructor(const clang::CXXConstructExpr &E,
                       const ir::Expr *Target);

private:
  struct CallParts {
    /// Null unless it is certain.
    const clang::FunctionDecl *Callee;
    const clang::Expr *Object;
    llvm::ArrayRef<const clang::Expr *> Arguments;
  };
  /// In Algorithms.cpp. \returns whether \p E has become a loop.
  bool algorithm(const clang::CallExpr &E);
  CallParts takeApart(const clang::CallExpr &E) const;
  /// \p Callee lowered, or null if it stays a call.
  const Helper *inlinable(const clang::FunctionDecl *Callee,
                          llvm::ArrayRef<const clang::Expr *> Arguments);
  /// The helper lowered for what \p Arguments designate, if that gains
  /// anything.
  const Helper *variantOf(const clang::FunctionDecl &Definition,
                          llvm::ArrayRef<const clang::Expr *> Arguments);
  /// Writes \p Site as a call, if the plan says so and the entry can write it.
  /// \returns what lowerVerbatim does.
  std::optional<const ir::Expr *> tryKeep(const clang::Expr &Site,
                                          const Helper &Callee,
                                          const ir::Expr *Target, bool IsUsed);
  void emitCall(const Helper &Callee, const ir::Expr *Self,
                llvm::ArrayRef<const clang::Expr *> Arguments,
                const ir::Expr *Target, const clang::Expr &Site);

  Builder &Build;
  ExprLowerer &Exprs;
  LibraryLowerer &Lib;
  DeclLowerer &Decls;
  CallTree &Tree = Build.Tree;
  ir::Context &Ctx = Build.Ctx;
};

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_LOWER_CALLS_H
