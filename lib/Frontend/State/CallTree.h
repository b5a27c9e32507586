//===- CallTree.h - What an entry and its helpers share ---------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_STATE_CALLTREE_H
#define SYMFLAT_LIB_FRONTEND_STATE_CALLTREE_H

#include "AST/Hazards.h"
#include "State/Unit.h"

namespace symflat::frontend {

using PlaceMap = llvm::DenseMap<const clang::Decl *, const ir::Expr *>;

/// A function that the entry calls, as far as it has been lowered.
struct Helper {
  const clang::FunctionDecl *Source = nullptr;
  /// Null if it has to stay a call.
  const ir::Function *Code = nullptr;
  Obstacle Why;
  bool IsInProgress = false;
  bool IsRecursive = false;
  bool MayThrow = false;
  /// The parameters that only designate something, and that Code does without.
  std::vector<const clang::ParmVarDecl *> Omitted;
};

/// What a lambda's body finds under the names that it captures.
struct Closure {
  std::string Name;
  PlaceMap Copies = PlaceMap();
  const ir::Expr *This = nullptr;
};

/// The function or member that a variable is sure to name.
struct Designation {
  const clang::ValueDecl *Designee = nullptr;
  /// Whether the variable has no value in the IR.
  bool IsOnlyName = false;
};

/// The state of one attempt at lowering an entry and its helpers. All of their
/// code ends up in the entry, so all is named and typed as the entry sees it.
struct CallTree {
  CallTree(Unit &File, const clang::FunctionDecl &Root,
           llvm::DenseSet<const clang::Decl *> &Pinned,
           const ir::CallPlan *Plan = nullptr);

  /// Whether the plan has the call of \p Callee at \p Site stay a call.
  bool keeps(const clang::Expr &Site, const clang::FunctionDecl &Callee) const;
  /// The effect of \p Callee, if the plan says that it only reads its
  /// arguments.
  std::optional<ir::Effect>
  effectAsReader(const clang::FunctionDecl &Callee) const;
  /// Whether \p Call is sure to read no floating-point number but its operands.
  bool isFloatBlind(const clang::CallExpr &Call) const;
  /// Whether the author is to hear that \p Code stays as it is. Unless all is
  /// to be inlined, that is news only if it may hide a transformation.
  template <typename T> bool isWorthRemark(const T &Code) const {
    return !File.Wanted.PlansCalls || File.Suspects.areIn(Code);
  }

  /// Why \p Callee, a function of the author's, could not be lowered.
  std::optional<Obstacle> whyKept(const clang::FunctionDecl &Callee) const;
  /// Whether \p F calls a function object that the entry, a template, is given.
  bool isCallback(const clang::FunctionDecl &F) const;
  /// Whether it is known what the lambda \p Class captures.
  bool knowsCaptures(const clang::CXXRecordDecl *Class);
  /// The one copy of \p Pure. Equal calls without effects are one expression
  /// only if they share their text.
  ir::Text &intern(const ir::Text &Pure);
  /// Makes \p D keep its declaration in the next attempt.
  void pin(const clang::Decl &D);

  // In Designators.cpp.
  /// The function or member that \p E, which then has no effects, is sure to
  /// name; or null.
  const clang::ValueDecl *designee(const clang::Expr *E) const;
  /// The same for a variable of \p Owner that starts as \p Init.
  const clang::ValueDecl *designee(const clang::VarDecl &V,
                                   const clang::Expr *Init,
                                   const clang::FunctionDecl &Owner) const;
  /// Makes \p V a name for \p Designee, or an ordinary variable if that is
  /// null.
  /// \returns whether \p V then needs no value in the IR.
  bool designate(const clang::VarDecl &V, const clang::ValueDecl *Designee,
                 bool KeepsPointer);

  Unit &File;
  /// The entry.
  const clang::FunctionDecl &Root;
  Names Scope;
  Types Typing;
  /// The entry's locals that code kept as written names, and that therefore
  /// keep their declarations. Root stands for its declarations of other things.
  /// If an attempt adds any, another one follows.
  llvm::DenseSet<const clang::Decl *> &Pinned;
  /// Null if every call is to be inlined.
  const ir::CallPlan *Plan;
  /// The calls that the plan would keep, but that the entry cannot write.
  llvm::DenseSet<const clang::Expr *> Unwritable;
  PlaceMap Places;
  std::map<const clang::CXXRecordDecl *, Closure> Closures;
  llvm::DenseMap<const clang::Decl *, Designation> Designees;
  std::map<const clang::FunctionDecl *, Helper> Helpers;
  /// Helpers, lowered again for what their parameters designate.
  std::map<std::pair<const clang::FunctionDecl *,
                     std::vector<const clang::ValueDecl *>>,
           Helper>
      Variants;
  /// The helpers that can change what their caller has already read.
  llvm::DenseSet<const ir::Function *> Writers;
  bool KeptAnyStatement = false;
  /// The premise for the value of each constant that varies.
  llvm::StringMap<const ir::Premise *> Values;
  /// How many guards have needed a name.
  unsigned Guards = 0;
  /// Where the code passes the limit on nesting.
  std::optional<clang::SourceLocation> TooDeep;

private:
  std::map<std::vector<std::string>, ir::Text *> PureTexts;
};

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_STATE_CALLTREE_H
