//===- Comments.h - Carries the author's comments along ---------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_LOWER_COMMENTS_H
#define SYMFLAT_LIB_FRONTEND_LOWER_COMMENTS_H

#include "AST/BodyText.h"
#include "State/Builder.h"

namespace symflat::frontend {

/// Goes through the comments of one function in step with its statements.
class CommentCursor {
public:
  CommentCursor(Builder &Build, llvm::ArrayRef<BodyText::Piece> Comments)
      : Build(Build), Rest(Comments) {}

  /// Emits those that precede \p At.
  void emitBefore(clang::SourceLocation At);
  /// Drops them.
  void skipBefore(clang::SourceLocation At) { (void)takeBefore(At); }
  /// Attaches the one that ends the line of \p S to the last statement made of
  /// it. The first is at \p FirstEmitted in the current block.
  void emitAfter(const clang::Stmt &S, size_t FirstEmitted);

private:
  llvm::ArrayRef<BodyText::Piece> takeBefore(clang::SourceLocation At);

  Builder &Build;
  llvm::ArrayRef<BodyText::Piece> Rest;
};

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_LOWER_COMMENTS_H
