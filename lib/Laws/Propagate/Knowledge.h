//===- Knowledge.h - What is known at one point of the output ---*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_PROPAGATE_KNOWLEDGE_H
#define SYMFLAT_LIB_LAWS_PROPAGATE_KNOWLEDGE_H

#include "symflat/IR/Context.h"

namespace symflat::laws {

/// Facts about the memory of the flattened code: which cells hold a copy or a
/// constant, and how the tests on the way here came out.
class Knowledge {
public:
  enum class Strength {
    Tested, ///< Follows from a test; good for deciding other tests.
    Stored, ///< The cell's name reads better than the value.
    Alias,  ///< The value is to be used in place of the cell.
  };
  struct Copy {
    const ir::Expr *Cell;
    const ir::Expr *Value;
    Strength How;
  };

  /// Whether \p Condition is small enough to be remembered and asked about as
  /// a whole. Of a longer chain of "&&" or "||", only the links are.
  static bool isTracked(const ir::Expr *Condition);

  /// Notes that \p Cell, about which nothing is known, equals \p Value.
  void noteCopy(const ir::Expr *Cell, const ir::Expr *Value, Strength How);
  /// The value of \p Cell if it is known at least as \p AtLeast; else the cell.
  const ir::Expr *valueOf(const ir::Expr *Cell, Strength AtLeast) const;
  llvm::ArrayRef<Copy> copies() const { return Copies; }

  /// Notes that \p Cell was just given \p Value. If that is a test's result, a
  /// later test of the cell also says how that test came out.
  void noteFlag(const ir::Expr *Cell, const ir::Expr *Value);

  void assume(ir::Context &Ctx, const ir::Expr *Condition, bool Truth,
              llvm::function_ref<bool(const ir::Expr *)> IsCell);
  std::optional<bool> decide(const ir::Expr *Condition) const;

  /// Drops everything that depends on a place for which \p Changes holds.
  void forget(llvm::function_ref<bool(const ir::Expr *)> Changes);
  /// Drops what is known of the cells for which \p IsDead holds.
  void prune(llvm::function_ref<bool(const ir::Expr *)> IsDead);
  /// Keeps only what \p Other knows too.
  void intersect(const Knowledge &Other);

private:
  /// The ways in which Left may compare with Right, or with zero if that is
  /// null, as a set of bits.
  struct Relation {
    const ir::Expr *Left;
    const ir::Expr *Right;
    unsigned Possible;
  };
  /// A cell that is nonzero just when a condition holds.
  struct Flag {
    const ir::Expr *Cell;
    const ir::Expr *Condition;
    bool operator==(const Flag &) const = default;
  };
  static Relation relationOf(const ir::Expr *Condition);
  unsigned possible(const Relation &Asked) const;
  /// The condition behind the flag that \p R compares with zero, or null.
  const ir::Expr *conditionBehind(const Relation &R) const;

  std::vector<Copy> Copies;
  std::vector<Relation> Relations;
  std::vector<Flag> Flags;
};

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_PROPAGATE_KNOWLEDGE_H
