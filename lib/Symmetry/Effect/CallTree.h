//===- CallTree.h - What a function and its helpers touch -------*- C++ -*-===//

#ifndef SYMFLAT_SYMMETRY_EFFECT_CALLTREE_H
#define SYMFLAT_SYMMETRY_EFFECT_CALLTREE_H

#include "llvm/ADT/SetVector.h"

namespace clang {
class Decl;
class FunctionDecl;
class ParmVarDecl;
class Stmt;
class VarDecl;
} // namespace clang

namespace symflat::mirror {

struct CallTree {
  /// Of \p Roots and all that they may call.
  explicit CallTree(llvm::ArrayRef<const clang::FunctionDecl *> Roots);

  llvm::SetVector<const clang::FunctionDecl *> Defined;
  /// The functions that the file only declares, without the library's.
  llvm::SetVector<const clang::FunctionDecl *> Outside;
  /// The variables outside functions that are not constant.
  llvm::SetVector<const clang::VarDecl *> Globals;
  /// The static locals that are not.
  llvm::SetVector<const clang::VarDecl *> Statics;
  /// The members that are named.
  llvm::DenseSet<const clang::Decl *> Members;
  /// The records whose members may be reached other than by their names.
  llvm::DenseSet<const clang::Decl *> Punned;
  bool ComparesPointers = false;

private:
  void visit(const clang::Stmt &Node);
};

/// How many elements behind a pointer a function uses.
struct Extent {
  /// As far as constant subscripts or the declaration show.
  uint64_t Count = 1;
  /// Whether there may be more.
  bool IsOpen = false;
};

Extent extentOf(const clang::ParmVarDecl &Pointer);

} // namespace symflat::mirror

#endif // SYMFLAT_SYMMETRY_EFFECT_CALLTREE_H
