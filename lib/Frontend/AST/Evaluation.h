//===- Evaluation.h - What evaluating a construct involves ------*- C++ -*-===//
//
// Much of what C++ runs is not written where it runs, and is not among the
// children of any node. Every analysis of effects goes through this file, which
// finds that code, and lists the constructs whose effects are known. A
// construct that is not listed may read, write and throw.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_FRONTEND_AST_EVALUATION_H
#define SYMFLAT_LIB_FRONTEND_AST_EVALUATION_H

#include "AST/Search.h"

namespace symflat::frontend {

/// The parts of \p Node that its evaluation may evaluate, in order. They
/// include default arguments, default member initializers and array fillers,
/// but neither the body of a lambda nor the operand of sizeof.
llvm::SmallVector<const clang::Stmt *, 4>
evaluatedChildren(const clang::Stmt &Node);

/// Whether \p Test holds for \p S or for any part that it may evaluate.
bool anyEvaluated(const clang::Stmt *S, NodeTest Test);
/// The same for the body of \p Definition and its member initializers.
bool anyEvaluated(const clang::FunctionDecl &Definition, NodeTest Test);

/// What one node does, apart from evaluating its children.
struct NodeEffect {
  /// If so, it calls nothing but Callee, and touches only Variable and what
  /// its operands refer to.
  bool IsKnown = false;
  const clang::FunctionDecl *Callee = nullptr;
  /// The variable that it names, or that a structured binding is a part of.
  const clang::VarDecl *Variable = nullptr;
};
NodeEffect effectOf(const clang::Stmt &Node);

/// The definition of \p F, if a call does exactly what that says; or null.
const clang::FunctionDecl *certainDefinition(const clang::FunctionDecl &F);
/// The function that \p Call is sure to run, or null.
const clang::FunctionDecl *certainCallee(const clang::CallExpr &Call);
/// Whether \p F is known to be declared not to throw.
bool isNoexcept(const clang::FunctionDecl &F);

/// Whether naming \p V may run initializers, as for some thread_local ones.
bool isInitializedOnUse(const clang::VarDecl &V);
/// Whether \p Node writes a type that has a size to evaluate.
bool hasVariableSize(const clang::Stmt &Node);
/// Whether all of the attributes of \p D are known not to change what it does.
bool hasOnlyHarmlessAttributes(const clang::Decl &D);

/// Whether the standard function \p F comes to run a swap, a constructor or an
/// operator that belongs to the type that it works on.
bool runsAuthorsCode(const clang::FunctionDecl &F);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_AST_EVALUATION_H
