//===- Match.h - Compares code with its source ------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_EMIT_MATCH_H
#define SYMFLAT_LIB_EMIT_MATCH_H

#include "symflat/IR/Print.h"

#include "llvm/ADT/MapVector.h"

namespace symflat::emit {

/// One attempt to see code as the text of a phrase, with other expressions in
/// place of the phrases inside it. Those are its *holes*.
class Match {
public:
  Match(const ir::Printer &P, const ir::Passage &In, const ir::Phrase &Text);

  /// Makes holes of the phrases inside those that \p Pattern lacks.
  bool openHolesFor(const ir::Block &Pattern);
  bool expression(const ir::Expr *E);
  /// Matches the first statements of \p Code, and drops them from it.
  bool passage(llvm::ArrayRef<ir::Stmt *> Pattern,
               llvm::ArrayRef<ir::Stmt *> &Code);
  /// Whether the text is right with the holes filled as they have matched.
  bool isComplete() const;
  /// Whether a macro in the text declares \p Name for itself.
  bool hides(llvm::StringRef Name) const;
  /// Whether \p E is written just as \p Pattern is.
  bool isSame(const ir::Expr *Pattern, const ir::Expr *E) const;

  /// What goes into \p Hole; null if the match does not depend on it.
  const ir::Expr *fillerOf(const ir::Phrase &Hole) const {
    return Bound.lookup(Hole.Meaning).Value;
  }

  const ir::Passage &In;
  const ir::Phrase &Text;
  /// In order.
  llvm::SmallVector<const ir::Phrase *, 4> Holes;
  /// What goes in place of Text.Operator, if anything.
  std::string Operator;
  /// How often each variable has matched one that the text does not show.
  llvm::SmallDenseMap<const ir::Variable *, unsigned> Unseen;
  /// The variables that the code declares, and how often it stores in each.
  llvm::SmallMapVector<const ir::Variable *, unsigned, 2> Declared;
  /// The head that has matched, and the statements in its gaps.
  const ir::Stmt *Head = nullptr;
  llvm::SmallVector<llvm::ArrayRef<ir::Stmt *>, 2> Gaps;

private:
  struct Binding {
    const ir::Expr *Value = nullptr;
    unsigned Count = 0;
  };

  void addHole(const ir::Phrase &Hole);
  bool unify(const ir::Expr *Pattern, const ir::Expr *E);
  bool unifyVariables(const ir::Expr *Pattern, const ir::Expr *E);
  bool unifyOperators(const ir::Expr *Pattern, const ir::Expr *E);
  bool readsInTime(const ir::Stmt &Pattern, const ir::Stmt &S);
  bool statement(const ir::Stmt &Pattern, const ir::Stmt &S);
  bool statements(llvm::ArrayRef<ir::Stmt *> Pattern,
                  llvm::ArrayRef<ir::Stmt *> &Code);
  bool block(llvm::ArrayRef<ir::Stmt *> Pattern,
             llvm::ArrayRef<ir::Stmt *> Code);
  void skipUnwritten(llvm::ArrayRef<ir::Stmt *> &Code);

  const ir::Printer &P;
  bool IsOwn;
  /// By the meaning of each hole.
  llvm::SmallDenseMap<const ir::Expr *, Binding> Bound;
  /// The variables that lowering made for the text, and what each has become.
  llvm::SmallDenseMap<const ir::Variable *, const ir::Variable *> Made;
  /// The stores of the current statement of the text, and what each has
  /// matched.
  llvm::SmallVector<std::pair<const ir::Stmt *, const ir::Stmt *>> Stores;
  /// The node that Text.Operator stands for.
  const ir::Expr *Reversible = nullptr;
};

} // namespace symflat::emit

#endif // SYMFLAT_LIB_EMIT_MATCH_H
