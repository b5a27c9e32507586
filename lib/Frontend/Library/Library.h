//===- Library.h - What symflat knows of the library ------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_LIBRARY_LIBRARY_H
#define SYMFLAT_LIB_FRONTEND_LIBRARY_LIBRARY_H

#include "State/Operands.h"

namespace symflat::frontend {

/// Whether \p T is a std::vector or a std::span, with real elements in a row.
bool isSequence(clang::QualType T);
/// Whether the library function \p F is simple enough to inline like a helper.
bool isLibraryHelper(const clang::FunctionDecl &F);

/// Lowers calls of standard functions by what they are specified to do. Given
/// any other call, a method emits nothing, and returns null or false.
class LibraryLowerer {
public:
  LibraryLowerer(Builder &Build, OperandLowerer &Exprs)
      : Build(Build), Exprs(Exprs) {}

  // In Library.cpp.
  const ir::Expr *lowerPlace(const clang::CallExpr &E);
  const ir::Expr *lowerValue(const clang::CallExpr &E);
  /// Element \p Subscript of a std::vector or std::span.
  const ir::Expr *elementOf(const ir::Expr *Container,
                            const ir::Expr *Subscript, clang::QualType Element);
  const ir::Expr *sizeOf(const ir::Expr *Container);
  /// Declares \p Vector, by Create, Copy or Move.
  void createVector(const ir::Expr *Vector, ir::Text::Access How,
                    const ir::Expr *Operand = nullptr);
  /// Changes \p Vector, by Append, Copy or Move.
  void changeVector(const ir::Expr *Vector, ir::Text::Access How,
                    const ir::Expr *Operand);

  // In Tuple.cpp.
  /// Gives the tuple \p Target the values of \p Arguments, or of the parts of
  /// the only one, as \p Maker would.
  bool makeTuple(const ir::Expr *Target, const clang::FunctionDecl &Maker,
                 llvm::ArrayRef<const clang::Expr *> Arguments);
  bool assignTied(const clang::CallExpr &E);

  // In Permutation.cpp.
  /// Spells out a call that only moves a few values around.
  bool permute(const clang::CallExpr &E);

private:
  /// The text of a call to \p Callee, which has "min" or "max" at \p WordAt.
  const ir::Text &extremum(llvm::StringRef Callee, size_t WordAt,
                           bool PicksAnyZero);
  const ir::Expr *clamped(const clang::CallExpr &E);

  Builder &Build;
  OperandLowerer &Exprs;
  CallTree &Tree = Build.Tree;
  ir::Context &Ctx = Build.Ctx;
  clang::ASTContext &AST = Build.AST;
};

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_LIBRARY_LIBRARY_H
