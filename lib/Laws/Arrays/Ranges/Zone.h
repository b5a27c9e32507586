//===- Zone.h - Bounds on differences of integers ---------------*- C++ -*-===//
//
// The zone domain: facts of the forms "x - y <= c" and "x <= c", in a matrix
// that is kept closed under their sums. Forgetting a fact is always safe.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_LAWS_ARRAYS_RANGES_ZONE_H
#define SYMFLAT_LIB_LAWS_ARRAYS_RANGES_ZONE_H

#include "Arrays/Ranges/Linear.h"

namespace symflat::laws {

class Zone {
public:
  /// Stands for "no bound".
  static constexpr Wide Unbounded = Wide{1} << 100;

  /// Whether the facts contradict each other.
  bool isEmpty() const { return IsEmpty; }
  void makeEmpty() { IsEmpty = true; }
  /// The terms that it has facts about.
  llvm::ArrayRef<const ir::Expr *> terms() const {
    return llvm::ArrayRef(Terms).drop_front();
  }
  bool has(const ir::Expr *Term) const { return indexOf(Term) != 0; }

  Wide upper(const Linear &Sum) const;
  Wide lower(const Linear &Sum) const { return -upper(-Sum); }
  /// Adds what follows from \p Sum being at most 0.
  void limit(const Linear &Sum);
  /// Gives \p Term the value that \p Sum had before.
  void assign(const ir::Expr *Term, const Linear &Sum);
  void forget(llvm::function_ref<bool(const ir::Expr *)> Which);

  /// Keeps the facts that hold in \p Other too.
  void join(const Zone &Other);
  /// Gives up the bounds that are weaker than in \p Earlier, so that a loop
  /// comes to a fixed point. One on a single term first falls back on 0 or on
  /// the end of its type.
  void widen(const Zone &Earlier);
  bool operator==(const Zone &) const = default;

private:
  /// 0, which stands for the number zero, if it has no facts about \p Term.
  unsigned indexOf(const ir::Expr *Term) const;
  unsigned insert(const ir::Expr *Term);
  void tighten(unsigned Minuend, unsigned Subtrahend, Wide Bound);
  Wide pairUp(llvm::ArrayRef<unsigned> Added,
              llvm::MutableArrayRef<unsigned> Subtracted) const;
  Wide &at(unsigned I, unsigned J) { return Bounds[I * Terms.size() + J]; }
  Wide at(unsigned I, unsigned J) const { return Bounds[I * Terms.size() + J]; }

  std::vector<const ir::Expr *> Terms = {nullptr};
  /// Row I, column J bounds Terms[I] - Terms[J] from above.
  std::vector<Wide> Bounds = {0};
  bool IsEmpty = false;
};

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_ARRAYS_RANGES_ZONE_H
