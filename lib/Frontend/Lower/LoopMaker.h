//===- LoopMaker.h - Writes loops that count --------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_LOWER_LOOPMAKER_H
#define SYMFLAT_LIB_FRONTEND_LOWER_LOOPMAKER_H

#include "Lower/Expressions.h"

namespace symflat::frontend {

/// \p E without the copies and conversions of a class object.
const clang::Expr *withoutCopies(const clang::Expr *E);

/// Emits the loops that stand for algorithms of the library.
class LoopMaker {
public:
  LoopMaker(Builder &Build, ExprLowerer &Exprs, LibraryLowerer &Lib)
      : Build(Build), Exprs(Exprs), Lib(Lib) {}

  /// A container, or a pointer that does not change.
  struct Sequence {
    const ir::Expr *Base = nullptr;
    clang::QualType Item;
  };

  /// The type of what \p Iterator leads to, if it starts a sequence of plain
  /// values.
  clang::QualType itemOf(const clang::Expr *Iterator) const;
  Sequence start(const clang::Expr *Iterator);
  /// The length of \p All, which \p First starts and \p Last ends; or null.
  const ir::Expr *lengthOf(const Sequence &All, const clang::Expr *First,
                           const clang::Expr *Last);
  const ir::Expr *element(const Sequence &All, const ir::Expr *Subscript);

  /// "for (i = 0; i < Count; ++i) Body(i)".
  void count(const ir::Expr *Count,
             llvm::function_ref<void(const ir::Expr *)> Body);
  void reverse(const Sequence &All, const ir::Expr *Length);
  /// Copies \p From to \p To, and loops over them if they are arrays.
  void copy(const ir::Expr *To, const ir::Expr *From);

  /// Calls \p Callee on \p Element. \returns its result, if any.
  const ir::Expr *call(const Helper &Callee, const ir::Expr *Element,
                       const clang::CallExpr &Site);
  /// Makes a call of \p Body, which like a lambda uses its caller's variables.
  void callAs(const clang::FunctionDecl &Callee, const clang::CallExpr &Site,
              Builder::Action Body);

private:
  clang::QualType pointeeOf(const clang::Expr *Iterator) const;
  void emitCall(const ir::Function &Callee, const clang::CallExpr &Site,
                const ir::Expr *Result = nullptr,
                llvm::ArrayRef<const ir::Expr *> Arguments = {});

  Builder &Build;
  ExprLowerer &Exprs;
  LibraryLowerer &Lib;
  ir::Context &Ctx = Build.Ctx;
};

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_LOWER_LOOPMAKER_H
