//===- Lanes.h - The contents of an array, as a function --------*- C++ -*-===//
//
// A lane is one scalar member of all the elements of an array: a function from
// the subscript to a value. A store, or a whole loop of them, lays a new
// function over a part of the old one. The solver never sees an array or a
// quantifier, only the values at the subscripts that were asked for.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_VERIFY_PROOF_LANES_H
#define SYMFLAT_VERIFY_PROOF_LANES_H

#include "Proof/Paths.h"
#include "Proof/Symbols.h"

#include <functional>
#include <memory>

namespace symflat::check {

/// A scalar that may have no value.
// NOLINTNEXTLINE(bugprone-exception-escape): Z3's noexcept moves cannot fail.
struct Element {
  Number Value;
  z3::expr IsSet;
};

/// Whether \p B has the value of \p A, wherever that has one.
z3::expr refines(Symbols &S, const Element &A, const Element &B,
                 bool EvenInSignOfZero);

/// The subscripts from First up to, but not including, End.
struct Span {
  Sum First;
  Sum End;

  z3::expr contains(Symbols &S, const Sum &Index) const {
    return S.L.both(S.Ints.nonNegative(Index - First), S.Ints.less(Index, End));
  }
};

class Lane {
public:
  using Reader = std::function<Element(const Sum &Index, Paths *Search)>;

  explicit Lane(Reader Read, unsigned Depth = 0);
  static Lane uniform(Element Each);

  /// With \p Search, the path decides which store the value comes from.
  /// Without, the value is a choice between them.
  Element at(const Sum &Index, Paths *Search) const {
    return (*Read)(Index, Search);
  }
  /// This lane, but \p Top within \p Range.
  Lane with(Symbols &S, const Span &Range, const Lane &Top) const;
  /// The lane that has at each subscript what \p Change makes of the element
  /// that this one has \p Shift places later.
  Lane mapped(const Sum &Shift,
              std::function<Element(Element, const Sum &Index)> Change) const;

  unsigned depth() const { return Depth; }
  /// Whether the two are copies of one lane.
  bool operator==(const Lane &Other) const { return Read == Other.Read; }

private:
  std::shared_ptr<const Reader> Read;
  /// How many lanes a read may pass through.
  unsigned Depth;
};

/// By the address of the member in the first element.
using Lanes = std::map<Address, Lane>;

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_PROOF_LANES_H
