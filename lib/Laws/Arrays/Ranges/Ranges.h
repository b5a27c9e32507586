//===- Ranges.h - What is known of integers ---------------------*- C++ -*-===//
//
// An abstract state for counters, subscripts and cursors. A cursor is a buffer
// and an offset in it. An integer whose type wraps around is described by some
// number that is congruent to it, so "n - 1" need not be shown to fit until
// something depends on its value.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_LAWS_ARRAYS_RANGES_RANGES_H
#define SYMFLAT_LIB_LAWS_ARRAYS_RANGES_RANGES_H

#include "Arrays/Ranges/Buffers.h"
#include "Arrays/Ranges/Zone.h"

namespace symflat::laws {

/// A position in a buffer.
struct Position {
  const ir::Expr *Buffer = nullptr;
  Linear Offset;
  /// The place there, as it was written, if one was asked about.
  const ir::Expr *Element = nullptr;
  explicit operator bool() const { return Buffer; }
};

class Ranges {
public:
  /// What holds on entry to the function.
  explicit Ranges(Buffers &World);

  bool isUnreachable() const { return Facts.isEmpty(); }
  void makeUnreachable() { Facts.makeEmpty(); }

  // A sum may have scratch terms, and so is only good until the next statement
  // or assumption.

  /// The value of the integer \p E.
  Linear valueOf(const ir::Expr *E);
  /// The same for the subscript of \p Step, given that it is used.
  Linear subscriptOf(Subscripting Step);
  Linear sizeOf(const ir::Expr *Container);
  /// Makes known what the types of the terms of \p Sum tell.
  void mention(const Linear &Sum);
  /// Where \p Pointer, or a span, points, if that is to an element of a buffer.
  Position pointee(const ir::Expr *Pointer);
  /// The element of a buffer that \p Place is, or lies in. With \p IsUsed, the
  /// place is taken to exist.
  Position locate(const ir::Expr *Place, bool IsUsed = true);

  const Zone &facts() const { return Facts; }
  bool provesAtMost(const Linear &A, const Linear &B) const {
    return isUnreachable() || Facts.upper(A - B) <= 0;
  }
  bool provesEqual(const Linear &A, const Linear &B) const {
    return provesAtMost(A, B) && provesAtMost(B, A);
  }
  std::optional<Wide> constantOf(const Linear &Sum) const;
  /// Whether \p Sum lies in the range of the integer type \p Ty.
  bool fits(const Linear &Sum, const ir::Type &Ty) const;

  void execute(const ir::Stmt &S);
  void assume(const ir::Expr *Condition, bool Truth);
  std::optional<bool> decide(const ir::Expr *Condition) const;
  /// Adds what the test of \p Loop says of its start, given that it ends.
  void assumeEnds(const ir::Stmt &Loop);
  void assign(const ir::Expr *Term, const Linear &Sum) {
    Facts.assign(Term, Sum);
  }
  /// Forgets what a store to \p Target may change.
  void clobber(const ir::Expr *Target);
  /// Forgets the terms, and all else about the places, that pass \p Which.
  void forget(llvm::function_ref<bool(const ir::Expr *)> Which);
  /// Forgets the integers in \p Variables, and the ghosts of their parts.
  void release(llvm::ArrayRef<const ir::Expr *> Variables);
  /// Calls \p Visit on each node of \p E, parents first, with what is known
  /// where it is evaluated. It returns whether to go on to the operands.
  void visit(const ir::Expr *E,
             llvm::function_ref<bool(const ir::Expr *, Ranges &)> Visit);

  void join(const Ranges &Other);
  void widen(const Ranges &Earlier) { Facts.widen(Earlier.Facts); }
  bool operator==(const Ranges &Other) const {
    return Facts == Other.Facts && Cursors == Other.Cursors &&
           Conditions == Other.Conditions;
  }

private:
  // In Values.cpp.
  bool isTracked(const ir::Expr *Place) const;
  Linear scratch();
  Linear between(Wide Least, Wide Most);
  Linear anyOf(const ir::Type &Ty);
  Linear congruent(const ir::Expr *E);
  Linear arithmetic(const ir::Expr *E);
  Linear chosen(const ir::Expr *Test, const ir::Expr *Then,
                const ir::Expr *Else);
  void dropScratch();

  // In Ranges.cpp.
  Ranges split(const ir::Expr *Condition);
  void narrow(const ir::Expr *Condition, bool Truth);
  void compare(const ir::Expr *Comparison, bool Truth);
  void store(const ir::Expr *Target, const ir::Expr *Value);
  void copyParts(const ir::Expr *Target, const ir::Expr *Source);
  void resize(const ir::Stmt &S);

  Buffers *World;
  Zone Facts;
  /// Each cursor that is known, with its buffer. Its offset is a term.
  std::vector<std::pair<const ir::Expr *, const ir::Expr *>> Cursors;
  /// Conditions that the zone cannot hold, with their outcomes.
  std::vector<std::pair<const ir::Expr *, bool>> Conditions;
  unsigned Scratch = 0;
};

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_ARRAYS_RANGES_RANGES_H
