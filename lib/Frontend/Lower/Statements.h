//===- Statements.h - Lowers statements -------------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_LOWER_STATEMENTS_H
#define SYMFLAT_LIB_FRONTEND_LOWER_STATEMENTS_H

#include "AST/Conditionals.h"
#include "Lower/Declarations.h"
#include "Text/Passages.h"

#include "clang/AST/StmtCXX.h"

namespace symflat::frontend {

/// Lowers control flow, scopes and jumps. It also recovers from obstacles: a
/// statement of the entry that has one is kept as written.
class StmtLowerer {
public:
  StmtLowerer(Builder &Build, Environment &Env, ExprLowerer &Exprs,
              LibraryLowerer &Lib, DeclLowerer &Decls)
      : Build(Build), Env(Env), Exprs(Exprs), Lib(Lib), Decls(Decls) {}

  /// Lowers the function's body.
  void body();
  /// Lowers \p S alone: with no scope, comments or recovery of its own.
  void dispatch(const clang::Stmt *S);

private:
  using Action = Builder::Action;

  // In Statements.cpp.
  void helperBody(const clang::CompoundStmt &Body);
  /// Lowers \p S as a part of the passage that is being recorded.
  void statement(const clang::Stmt *S);
  /// Lowers \p Statements by \p Lower, or else keeps them as written.
  void attempt(const Group &Lowered, Action Lower);
  void inScope(const clang::Stmt *S);
  /// Runs \p Lower in a scope of its own.
  void scoped(Action Lower);
  ir::Block block(const clang::Stmt *S);
  void ifStatement(const clang::IfStmt &S);
  void returnStatement(const clang::ReturnStmt &S);

  // In Sequence.cpp.
  using Statements = llvm::ArrayRef<const clang::Stmt *>;
  void arm(const clang::Stmt *S);
  void compound(const clang::CompoundStmt &S);
  /// Lowers \p All, and whatever else there is in the text \p Around them.
  void sequence(Statements All, ir::Span Around);
  /// What is left of a sequence.
  struct Cursor {
    Statements Rest;
    ir::Span Text;

    /// Takes the text up to \p End, with the statements that start in it.
    Group take(const BodyText &Body, unsigned End);
  };
  void passage(const Group &Next);
  void lowerGroup(const Group &Next);
  void comment(const RawToken &Word);
  void attachTrailer(const RawToken &Word, size_t FirstEmitted);

  // In Directives.cpp.
  /// Deals with the text at \p At, which the parser did not see.
  void unparsed(Cursor &At);
  void directive(Cursor &At, llvm::ArrayRef<RawToken> Line);
  void pragma(Cursor &At, llvm::ArrayRef<RawToken> Line);
  void conditional(Cursor &At, const Conditional &Group);
  std::optional<Obstacle> lowerArms(Cursor At, const Conditional &Group,
                                    size_t First);
  void inert(ir::Span Part);
  std::optional<Obstacle> unparsedStatements(ir::Span Part, bool IsArm = false);
  /// Keeps the text from \p At up to \p End as written, and as much more as it
  /// takes to end with a statement.
  void keepFrom(Cursor &At, unsigned End, const Obstacle &Why);
  /// Fails if \p Part has a directive or a pragma that has not been handled.
  void checkDirectives(ir::Span Part);

  // In Gotos.cpp.
  void stretch(const Group &All);
  void lowerUpTo(const Group &All, size_t Count);
  void gotoStatement(const clang::GotoStmt &S);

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
  CallTree &Tree = Build.Tree;
  ir::Context &Ctx = Build.Ctx;
  clang::ASTContext &AST = Build.AST;
  const BodyText &Text = Build.Text;

  /// The comments that have been attached to a statement.
  llvm::DenseSet<const RawToken *> Trailers;

  const std::vector<llvm::ArrayRef<RawToken>> Directives =
      Text.tokens().directives();
  /// The region that ends at each label ahead.
  llvm::DenseMap<const clang::LabelDecl *, unsigned> Ahead;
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
  /// For a helper that returns a vector: the variable that every "return"
  /// names; or else whether the result is created at the start.
  const clang::VarDecl *Handed = nullptr;
  bool ResultExists = false;
};

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_LOWER_STATEMENTS_H
