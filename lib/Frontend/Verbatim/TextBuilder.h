//===- TextBuilder.h - Writes an expression as text with holes --*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_VERBATIM_TEXTBUILDER_H
#define SYMFLAT_LIB_FRONTEND_VERBATIM_TEXTBUILDER_H

#include "State/Operands.h"

namespace symflat::frontend {

/// Spells an expression that is not lowered so that it means the same in the
/// entry. Each operand that can be lowered becomes a hole.
class TextBuilder {
public:
  TextBuilder(Builder &Build, OperandLowerer &Exprs)
      : Build(Build), Exprs(Exprs), HoleOperands(Build) {}

  /// Writes \p E itself, whatever it is.
  void print(const clang::Expr *E,
             ir::Precedence Needs = ir::Precedence::Comma);
  bool printFunctionPointer(const clang::Expr &E);
  /// Writes \p E as a hole if it can be one.
  void operand(const clang::Expr *E,
               ir::Precedence Needs = ir::Precedence::Assignment);
  void write(const llvm::Twine &Piece) { Made.Pieces.back() += Piece.str(); }
  const ir::Expr *finish(const ir::Type &Ty);

  ir::Text Made{.Pieces = {""}};
  /// Whether what is written next runs after an effect, or may not run, so that
  /// no part of it can be moved before the whole.
  bool IsLate = false;

private:
  /// How a call treats its arguments.
  struct Callee {
    const clang::FunctionDecl *Function = nullptr;
    /// Whether another type of argument could select another function.
    bool IsOverloaded = true;
    /// Whether it only reads the objects that it is given, and no overload
    /// tells an lvalue from an rvalue.
    bool OnlyReads = false;
    /// Whether the object's being constant selects between overloads.
    bool HasConstOverload = false;
  };

  // In TextBuilder.cpp.
  ir::Precedence printNode(const clang::Expr *E, ir::Precedence Needs);
  ir::Precedence printCast(const clang::CastExpr &E, ir::Precedence Needs);
  ir::Precedence printOperator(const clang::Expr *E);
  void printType(clang::QualType T, const clang::Expr *Use);
  /// Makes a hole of what \p Lower gives, unless that needs statements which
  /// would run too early.
  bool tryHole(const clang::Expr *E, ir::Text::Hole Hole,
               llvm::function_ref<const ir::Expr *()> Lower);
  bool placeHole(const clang::Expr *E, ir::Precedence Needs, bool KeepsConst,
                 ir::Text::Use How = ir::Text::Use::Place);
  void noteEffect(ir::Effect Effect);

  // In CallText.cpp.
  ir::Precedence printCall(const clang::CallExpr &E);
  ir::Precedence printOverloadedOperator(const clang::CXXOperatorCallExpr &E,
                                         const Callee &To);
  void printFunctionName(const clang::DeclRefExpr &Name);
  void printConstruct(const clang::CXXConstructExpr &E);
  void printArguments(llvm::ArrayRef<const clang::Expr *> Arguments,
                      const Callee &To);
  void argument(const clang::Expr *E, const Callee &To,
                ir::Precedence Needs = ir::Precedence::Assignment);
  void object(const clang::Expr *E, const Callee &To);
  Callee examine(const clang::FunctionDecl *Function,
                 const clang::NamedDecl *Found, const clang::Expr &Site);
  void noteCall(const clang::FunctionDecl *Function, const clang::Expr &Site,
                bool IsCertain);
  /// Accounts for \p E, if any, which the text evaluates without showing it.
  void noteImplicit(const clang::Expr *E);

  Builder &Build;
  OperandLowerer &Exprs;
  CallTree &Tree = Build.Tree;
  ir::Context &Ctx = Build.Ctx;
  clang::ASTContext &AST = Build.AST;
  Operands HoleOperands;
  /// Whether the text is given the address of anything.
  bool HasAddress = false;
  std::optional<ir::Diagnostic> Remark;
};

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_VERBATIM_TEXTBUILDER_H
