//===- Expressions.h - Lowers expressions -----------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_LOWER_EXPRESSIONS_H
#define SYMFLAT_LIB_FRONTEND_LOWER_EXPRESSIONS_H

#include "Library/Library.h"
#include "State/Environment.h"

namespace symflat::frontend {

class CallLowerer;
class StmtLowerer;

/// Takes an expression apart into statements, which have its effects, and a
/// value or a place, which has none.
class ExprLowerer final : public OperandLowerer {
public:
  ExprLowerer(Builder &Build, Environment &Env, LibraryLowerer &Lib,
              CallLowerer &Calls, StmtLowerer &Stmts)
      : Build(Build), Env(Env), Lib(Lib), Calls(Calls), Stmts(Stmts) {}

  // In Values.cpp.
  const ir::Expr *value(const clang::Expr *E) override;
  /// Emits only the effects of \p E.
  void discard(const clang::Expr *E);

  // In Places.cpp.
  const ir::Expr *place(const clang::Expr *E) override;
  const ir::Expr *addressOf(const clang::Expr *E);
  /// The field or base class \p Part of \p Object.
  const ir::Expr *memberOf(const ir::Expr *Object, const clang::NamedDecl &Part,
                           const clang::Expr *Use);

  // In Objects.cpp.
  const ir::Expr *materialize(const clang::Expr *E,
                              llvm::StringRef Name) override;
  /// Gives \p Target, which nothing else can reach yet, the value of \p E.
  void initialize(const ir::Expr *Target, const clang::Expr *E);
  const ir::Expr *assignObject(const clang::Expr *Target,
                               const clang::Expr *Value);

  // In Optionals.cpp.
  /// Gives \p Bundle the value of \p E, unless that is a real std::optional.
  bool tryFill(const ir::Expr *Bundle, const clang::Expr *E);
  /// Lowers \p E if it calls a member of an opened std::optional. \returns its
  /// value or place; null for any other call.
  const ir::Expr *useOptional(const clang::CallExpr &E, bool IsUsed);
  /// The argument for the opened parameter \p To. \p MayCopy says whether a
  /// copy does as well as a constant reference.
  const ir::Expr *passOptional(const clang::Expr *E,
                               const clang::ParmVarDecl &To, bool MayCopy);
  /// Returns \p E from the entry, if it is an opened std::optional.
  bool returnOptional(const clang::Expr *E);

  // In Vectors.cpp.
  /// Gives the vector \p Target, which is empty, the value of \p E.
  void fillVector(const ir::Expr *Target, const clang::Expr *E);
  /// Lowers \p E if it assigns a temporary to a vector. \returns that vector;
  /// null for any other call.
  const ir::Expr *assignVector(const clang::CallExpr &E);
  /// The vector that the entry's "return" of \p E names.
  const ir::Expr *returnedVector(const clang::Expr *E);

private:
  void createVector(const ir::Expr *Target, const clang::Expr *E);
  /// Has \p Lower take \p E apart, if that is a full expression whose
  /// temporaries are vectors, and if it chooses a vector or a helper is
  /// inlined.
  bool tryOpen(const clang::Expr *E,
               llvm::function_ref<void(const clang::Expr *)> Lower);

  const ir::Expr *openedVariable(const clang::Expr *E) const;
  /// The bundle for \p E; null if that is no std::optional, or a real one.
  const ir::Expr *opened(const clang::Expr *E);
  void setEngaged(const ir::Expr *Bundle, bool IsEngaged);
  void fill(const ir::Expr *Bundle, const clang::Expr *E);
  /// Stores \p Bundle in \p Target as a \p Real, or returns it if that is null.
  void close(const ir::Expr *Bundle, const ir::Type &Real,
             const ir::Expr *Target);

  /// The value in the scalar place \p E.
  const ir::Expr *load(const clang::Expr *E);
  const ir::Expr *lowerValue(const clang::Expr *E);
  const ir::Expr *lowerLoad(const clang::Expr *E);
  const ir::Expr *lowerPlace(const clang::Expr *E);
  const ir::Expr *conversion(const clang::CastExpr &E);
  const ir::Expr *unary(const clang::UnaryOperator &E);
  const ir::Expr *binary(const clang::BinaryOperator &E);
  /// Evaluates just one of \p Arm(true) and \p Arm(false).
  const ir::Expr *choose(const clang::Expr *Test, const ir::Type &Ty,
                         llvm::function_ref<const ir::Expr *(bool)> Arm,
                         bool IsReference = false);
  void branch(const clang::Expr *Test, llvm::function_ref<void(bool)> Arm);

  /// The value of \p E, if that is one element of a vector type; or null.
  const ir::Expr *vectorElement(const clang::Expr *E);
  const ir::Expr *baseOf(const ir::Expr *Object, const clang::CastExpr &Cast);
  /// An assignment, plain or compound.
  const ir::Expr *store(const clang::BinaryOperator &E, bool IsUsed);
  /// An increment or a decrement.
  const ir::Expr *step(const clang::UnaryOperator &E, bool IsUsed);

  void initializeParts(const ir::Expr *Target, const clang::Expr *List,
                       llvm::ArrayRef<const clang::Expr *> Values,
                       const clang::Expr *Filler);
  void construct(const ir::Expr *Target, const clang::CXXConstructExpr &E);

  Builder &Build;
  Environment &Env;
  LibraryLowerer &Lib;
  CallLowerer &Calls;
  /// For GNU statement expressions.
  StmtLowerer &Stmts;
  CallTree &Tree = Build.Tree;
  ir::Context &Ctx = Build.Ctx;
  clang::ASTContext &AST = Build.AST;
};

/// \p E as a number in the author's spelling, if it is a literal, a named
/// constant or a constant of the compiler's; or null.
const ir::Expr *lowerConstant(Builder &Build, const clang::Expr *E);
/// The vector that each "return" of \p F hands over, if that is one variable,
/// which lives to the end of the body; or null.
const clang::VarDecl *soleReturnedVector(const clang::FunctionDecl &F);
/// Op::Verbatim for an operator that the IR does not have.
ir::Op operatorFor(clang::BinaryOperatorKind Kind);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_LOWER_EXPRESSIONS_H
