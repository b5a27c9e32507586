//===- Statements.h - Lowers statements -------------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_LOWER_STATEMENTS_H
#define SYMFLAT_LIB_FRONTEND_LOWER_STATEMENTS_H

#include "Lower/Comments.h"
#include "Lower/Declarations.h"

#include "clang/AST/StmtCXX.h"

namespace symflat::frontend {

/// Lowers control flow, scopes and jumps. It also recovers from obstacles: a
/// statement of the entry that has one is kept as written.
class StmtLowerer {
public:
  StmtLowerer(Builder &Build, Environment &Env, ExprLowerer &Exprs,
              LibraryLowerer &Lib, DeclLowerer &Decls,
              llvm::ArrayRef<BodyText::Piece> Comments)
      : Build(Build), Env(Env), Exprs(Exprs), Lib(Lib), Decls(Decls),
        Comments(Build, Comments) {}

  /// Lowers the function's body.
  void body();
  /// Lowers \p S alone: with no scope, comments or recovery of its own.
  void dispatch(const clang::Stmt *S);

private:
  using Action = Builder::Action;

  // In Statements.cpp.
  void statement(const clang::Stmt *S);
  /// Runs \p Lower in a scope of its own.
  void scoped(Action Lower);
  ir::Block block(const clang::Stmt *S);
  void ifStatement(const clang::IfStmt &S);
  void returnStatement(const clang::ReturnStmt &S);

  // In Switch.cpp.
  struct SwitchArm;
  void switchStatement(const clang::SwitchStmt &S);
  const ir::Expr *matches(const ir::Expr *Selector,
                          llvm::ArrayRef<SwitchArm> Arms);
  void copyArms(llvm::ArrayRef<SwitchArm> Arms);
  void guardArms(const ir::Expr *Selector, llvm::ArrayRef<SwitchArm> Arms);

  // In Loops.cpp.
  struct LoopParts;
  void loop(const clang::Stmt &S, const LoopParts &Parts);
  void loopStatement(const clang::Stmt &S);
  void rangeLoop(const clang::CXXForRangeStmt &S);
  void region(unsigned Label, Action Lower);
  void jump(const clang::Stmt &S);

  Builder &Build;
  Environment &Env;
  ExprLowerer &Exprs;
  LibraryLowerer &Lib;
  DeclLowerer &Decls;
  CommentCursor Comments;
  CallTree &Tree = Build.Tree;
  ir::Context &Ctx = Build.Ctx;
  clang::ASTContext &AST = Build.AST;

  unsigned Depth = 0;
  /// How many times the switches around it lower the current statement.
  size_t Copies = 1;
  /// Whether the current scope has a declaration that is kept as written.
  bool ScopeIsPinned = false;
  /// Where a jump goes: nowhere, to a loop of the IR, or to the end of a
  /// region.
  struct JumpTarget {
    bool Exists = false;
    unsigned Label = 0;
  };
  JumpTarget Break, Continue;
  unsigned ReturnLabel = 0;
  bool HasReturned = false;
};

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_LOWER_STATEMENTS_H
