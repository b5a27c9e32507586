//===- Effects.h - What a call can reach ------------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_AST_EFFECTS_H
#define SYMFLAT_LIB_FRONTEND_AST_EFFECTS_H

#include "AST/Evaluation.h"

#include "symflat/IR/Expr.h"

#include "llvm/ADT/DenseSet.h"

#include <map>

namespace symflat::frontend {

/// What running some code can reach, with all that it calls.
struct Footprint {
  /// Whether it may do anything. The other fields are then incomplete.
  bool IsUnknown = false;
  /// The variables of static storage duration that it names, but for constant
  /// numbers.
  llvm::DenseSet<const clang::VarDecl *> Statics;
  /// Whether it may store an address that it is given.
  bool StoresPointers = false;
};

/// Interprocedural side-effect analysis.
class Effects {
public:
  explicit Effects(const Index &Code);

  const Footprint &footprintOf(const clang::FunctionDecl &Callee);
  Footprint footprintOf(const clang::Expr &E);

  /// What a call of \p Callee can do, apart from what its arguments point to,
  /// as far as \p Entry can tell.
  ir::Effect ofCalling(const clang::FunctionDecl &Callee,
                       const clang::FunctionDecl &Entry);
  /// The same for \p E, which has no operands that the entry supplies: a
  /// default argument, say.
  ir::Effect ofEvaluating(const clang::Expr &E,
                          const clang::FunctionDecl &Entry);

  /// Whether \p E may give one value while compiling and another at run time,
  /// by std::is_constant_evaluated or "if consteval".
  bool dependsOnConstantEvaluation(const clang::Expr &E);
  /// Whether \p V is initialized while compiling, by such an expression.
  bool dependsOnConstantEvaluation(const clang::VarDecl &V);

  /// Whether another build may give a function other code than this one does.
  std::function<bool(const clang::FunctionDecl &)> Varies;

private:
  /// Adds to \p Result what the functions in \p Work can reach.
  void addCallees(std::vector<const clang::FunctionDecl *> Work,
                  Footprint &Result) const;
  bool usesErrno(const clang::FunctionDecl &Entry);

  std::map<const clang::FunctionDecl *, Footprint> Footprints;
  bool FileUsesErrno;
  llvm::DenseMap<const clang::FunctionDecl *, bool> UsesErrno;
  /// The functions that are known not to depend on constant evaluation.
  llvm::DenseSet<const clang::FunctionDecl *> Independent;
};

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_AST_EFFECTS_H
