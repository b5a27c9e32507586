//===- Zone.cpp - Bounds on differences of integers -----------------------===//

#include "Arrays/Ranges/Zone.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

/// The sum of two upper bounds. A large one is as good as none.
static Wide addBounds(Wide A, Wide B) {
  constexpr Wide Large = Zone::Unbounded >> 20;
  return A > Large || B > Large ? Zone::Unbounded : std::max(A + B, -Large);
}

unsigned Zone::indexOf(const Expr *Term) const {
  for (unsigned I = 1, Count = Terms.size(); I != Count; ++I)
    if (Terms[I] == Term)
      return I;
  return 0;
}

unsigned Zone::insert(const Expr *Term) {
  if (unsigned Known = indexOf(Term))
    return Known;
  const size_t Count = Terms.size();
  std::vector<Wide> Larger((Count + 1) * (Count + 1), Unbounded);
  for (size_t I = 0; I != Count; ++I)
    std::copy_n(&Bounds[I * Count], Count, &Larger[I * (Count + 1)]);
  Larger.back() = 0;
  Bounds = std::move(Larger);
  Terms.push_back(Term);
  return Count;
}

void Zone::forget(function_ref<bool(const Expr *)> Which) {
  SmallVector<unsigned, 16> Kept = {0};
  for (unsigned I = 1; I != Terms.size(); ++I)
    if (!Which(Terms[I]))
      Kept.push_back(I);
  if (Kept.size() == Terms.size())
    return;
  // Both move towards the front, so nothing is overwritten before it is read.
  Wide *Next = Bounds.data();
  for (unsigned I : Kept)
    for (unsigned J : Kept)
      *Next++ = at(I, J);
  for (auto [To, From] : enumerate(Kept))
    Terms[To] = Terms[From];
  Terms.resize(Kept.size());
  Bounds.resize(Kept.size() * Kept.size());
}

/// The best bound that any pairing of the two lists gives.
Wide Zone::pairUp(ArrayRef<unsigned> Added,
                  MutableArrayRef<unsigned> Subtracted) const {
  Wide Best = Added.empty() ? 0 : Unbounded;
  for (unsigned &Partner : Subtracted) {
    std::swap(Partner, Subtracted[0]);
    Best = std::min(
        Best, addBounds(at(Added[0], Subtracted[0]),
                        pairUp(Added.drop_front(), Subtracted.drop_front())));
    std::swap(Partner, Subtracted[0]);
  }
  return Best;
}

Wide Zone::upper(const Linear &Sum) const {
  constexpr size_t MostPairs = 3;
  SmallVector<unsigned, MostPairs> Added, Subtracted;
  Wide Rest = Sum.Constant;
  for (auto [Term, Factor] : Sum.Terms) {
    const unsigned I = indexOf(Term);
    if (!I)
      return Unbounded;
    auto &List = Factor > 0 ? Added : Subtracted;
    const int Times = std::abs(Factor);
    const Wide Alone = Factor > 0 ? at(I, 0) : at(0, I);
    if (List.size() + Times <= MostPairs)
      List.append(Times, I);
    else
      Rest = addBounds(Rest, Alone == Unbounded ? Alone : Alone * Times);
  }
  // A term without a partner is paired with zero.
  const size_t Pairs = std::max(Added.size(), Subtracted.size());
  Added.resize(Pairs);
  Subtracted.resize(Pairs);
  return addBounds(Rest, pairUp(Added, Subtracted));
}

void Zone::tighten(unsigned Minuend, unsigned Subtrahend, Wide Bound) {
  if (Bound >= at(Minuend, Subtrahend))
    return;
  IsEmpty |= addBounds(at(Subtrahend, Minuend), Bound) < 0;
  if (IsEmpty)
    return;
  const size_t Count = Terms.size();
  const Wide *Onward = &at(Subtrahend, 0);
  for (unsigned I = 0; I != Count; ++I) {
    Wide *Row = &at(I, 0);
    const Wide Through = addBounds(Row[Minuend], Bound);
    if (Through < Row[Subtrahend])
      for (unsigned J = 0; J != Count; ++J)
        Row[J] = std::min(Row[J], addBounds(Through, Onward[J]));
  }
}

void Zone::limit(const Linear &Sum) {
  IsEmpty |= lower(Sum) > 0;
  SmallVector<const Expr *, 4> Added = {nullptr}, Subtracted = {nullptr};
  for (auto [Term, Factor] : Sum.Terms)
    (Factor > 0 ? Added : Subtracted).push_back(Term);
  auto Single = [](const Expr *Term) { return Term ? Linear::of(Term) : 0; };
  for (const Expr *Minuend : Added)
    for (const Expr *Subtrahend : Subtracted) {
      const Wide Bound = upper(Single(Minuend) - Single(Subtrahend) - Sum);
      if (Minuend == Subtrahend || Bound == Unbounded)
        continue;
      const unsigned I = Minuend ? insert(Minuend) : 0;
      tighten(I, Subtrahend ? insert(Subtrahend) : 0, Bound);
    }
}

void Zone::assign(const Expr *Term, const Linear &Sum) {
  for (const Expr *Read : make_first_range(Sum.Terms))
    insert(Read);
  const unsigned Own = insert(Term);
  const bool IsShift = Sum.Terms.size() == 1 && Sum.Terms[0].second == 1;
  const unsigned Like = IsShift ? indexOf(Sum.Terms[0].first) : 0;
  SmallVector<std::pair<Wide, Wide>, 16> New;
  for (unsigned I = 0; I != Terms.size(); ++I) {
    if (IsShift || Sum.isConstant()) {
      New.emplace_back(addBounds(at(Like, I), Sum.Constant),
                       addBounds(at(I, Like), -Sum.Constant));
      continue;
    }
    const Linear Difference = I ? Sum - Linear::of(Terms[I]) : Sum;
    New.emplace_back(upper(Difference), upper(-Difference));
  }
  for (auto [I, Both] : enumerate(New))
    std::tie(at(Own, I), at(I, Own)) = Both;
  at(Own, Own) = 0;
}

void Zone::join(const Zone &Other) {
  if (IsEmpty)
    *this = Other;
  if (Other.IsEmpty)
    return;
  forget([&](const Expr *Term) { return !Other.has(Term); });
  SmallVector<unsigned, 16> There;
  for (const Expr *Term : Terms)
    There.push_back(Other.indexOf(Term));
  Wide *Bound = Bounds.data();
  for (unsigned I : There)
    for (unsigned J : There) {
      *Bound = std::max(*Bound, Other.at(I, J));
      ++Bound;
    }
}

void Zone::widen(const Zone &Earlier) {
  for (unsigned I = 0; I != Terms.size(); ++I)
    for (unsigned J = 0; J != Terms.size(); ++J) {
      Wide &Bound = at(I, J);
      if (Bound <=
          Earlier.at(Earlier.indexOf(Terms[I]), Earlier.indexOf(Terms[J])))
        continue;
      const Type &Ty = Terms[I ? I : J]->type();
      const Wide End = (I && J) || !isCountable(Ty) ? 0
                       : I                          ? maximumOf(Ty)
                                                    : -minimumOf(Ty);
      Bound = Bound <= 0 ? 0 : Bound <= End ? End : Unbounded;
    }
}

} // namespace symflat::laws
