//===- Labels.h - Where a goto can lead -------------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_AST_LABELS_H
#define SYMFLAT_LIB_FRONTEND_AST_LABELS_H

#include "clang/AST/Stmt.h"
#include "llvm/ADT/DenseMap.h"

namespace symflat::frontend {

/// The labels of one function, and the gotos that lead to them.
class Labels {
public:
  explicit Labels(const clang::Stmt *Body);

  /// Whether no goto enters or leaves \p Statements.
  bool areClosed(llvm::ArrayRef<const clang::Stmt *> Statements) const;
  /// How many of \p Statements it takes to have all of each label that the
  /// first has a part of; 0 if it has none. Labels that are not all there are
  /// left out.
  size_t stretchAt(llvm::ArrayRef<const clang::Stmt *> Statements) const;

private:
  /// How often each label is defined or used. Null stands for all whose address
  /// is taken.
  using Counts = llvm::SmallDenseMap<const clang::LabelDecl *, unsigned>;
  void count(const clang::Stmt *S, Counts &Into) const;

  Counts All;
  bool HasAddresses;
};

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_AST_LABELS_H
