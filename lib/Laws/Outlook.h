//===- Outlook.h - What the code ahead will do ------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_OUTLOOK_H
#define SYMFLAT_LIB_LAWS_OUTLOOK_H

#include "symflat/IR/Stmt.h"

#include "llvm/ADT/DenseSet.h"

namespace symflat::laws {

/// Statements in source order, and the last of them at which each place is
/// used in each way. A use in a loop counts until that loop's end.
class Outlook {
public:
  explicit Outlook(const ir::Block &Body);

  struct Span {
    unsigned Start = 0;
    /// The position of the last statement inside it.
    unsigned End = 0;
    /// Whether it holds code that is kept as written and must not be copied.
    bool IsUnique = false;
  };
  /// Nothing, for a statement that was made later.
  std::optional<Span> spanOf(const ir::Stmt &S) const;

  /// Whether the variable that holds \p Place may be used after \p Position.
  bool isUsedAfter(const ir::Expr *Place, unsigned Position) const;
  /// Whether \p Place will select a transformation: as a flag, a case code or
  /// the number of an axis.
  bool selectsAfter(const ir::Expr *Place, unsigned Position) const;
  /// Whether \p Place will be a factor, as a stored sign is.
  bool scalesAfter(const ir::Expr *Place, unsigned Position) const;

private:
  using LastUses = llvm::DenseMap<const ir::Expr *, unsigned>;
  bool number(const ir::Block &Statements);
  void scan(const ir::Block &Statements);
  void scanExpression(const ir::Expr *E, const ir::Stmt &S);
  void note(LastUses &Uses, const ir::Expr *Place, const ir::Stmt &S);
  void noteOperand(LastUses &Uses, const ir::Expr *E, const ir::Stmt &S);
  bool occursAfter(const LastUses &Uses, const ir::Expr *Place,
                   unsigned Position) const;

  llvm::DenseMap<const ir::Stmt *, Span> Spans;
  LastUses Mentions, Selections, Scalings;
  /// The arrays and pointers that stand for all their elements in those.
  llvm::DenseSet<const ir::Expr *> Tables;
  /// How many loops surround the statement that makes each variable anew.
  llvm::DenseMap<const ir::Expr *, unsigned> LoopsAround;
  /// The variables that a loop changes, which no specialising can follow.
  llvm::DenseSet<const ir::Expr *> Varying;
  std::vector<const ir::Stmt *> Loops;
  /// Whether the innermost of them only repeats a transformation.
  bool IsTurning = false;
  std::vector<const ir::Stmt *> Copies;
  unsigned Count = 0;
};

/// Whether \p E is a place or a constant, with or without a sign.
bool isAtom(const ir::Expr *E);
/// Whether \p Statements, not counting those nested in them, negate or swap.
bool shuffles(const ir::Block &Statements);
/// Whether \p S is "if (p) break".
bool isExit(const ir::Stmt *S);
/// Whether the If \p S chooses between arrangements of the same values.
bool selectsArrangement(const ir::Stmt &S);
/// The one integer that \p Condition depends on; null if there is no such.
const ir::Expr *flagOf(const ir::Expr *Condition);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_OUTLOOK_H
