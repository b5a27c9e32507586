//===- Guesses.cpp - What an invariant may say, and what that means -------===//

#include "Proof/Invariant.h"

using namespace llvm;

namespace symflat::check {

/// With more pairs of lanes than this, a lane is compared only with its like.
static constexpr size_t MostPairsOfLanes = 36;

static bool sameScalar(const Shape &A, const Shape &B) {
  return A.Is == B.Is && A.Size == B.Size && A.Semantics == B.Semantics;
}

/// The With of an equation is always a variable that gets its value before Of
/// does: numbers come before pointers, and otherwise they go in order.
void Invariant::guessAtScalar(unsigned Index, std::vector<Guess> &All) const {
  const Variable &V = Variables[Index];
  All.push_back({Guess::Unchanged, Index});
  for (auto [Number, U] : enumerate(Variables)) {
    auto With = unsigned(Number);
    bool IsEarlier = With < Index;
    if (V.is(Shape::Pointer) && U.is(Shape::Pointer) && IsEarlier)
      All.push_back({.Is = Guess::Equal, .Of = Index, .With = With});
    if (V.is(Shape::Integer) && !V.IsFlag && !V.Limit && U.Side == V.Side &&
        U.is(Shape::Integer) && U.Limit)
      All.push_back({.Is = Guess::Trails, .Of = Index, .With = With});
    bool MayStep =
        V.is(Shape::Pointer)
            ? V.Grids.empty() && U.Grids.empty() &&
                  (U.is(Shape::Integer) || (U.is(Shape::Pointer) && IsEarlier))
            : V.is(Shape::Integer) && U.is(Shape::Integer) && IsEarlier;
    for (bool Opposite : {false, true}) {
      if (MayStep)
        All.push_back({Guess::InStep, Index, {}, false, With, Opposite});
      if (V.is(Shape::Float) && U.is(Shape::Float) && IsEarlier &&
          sameScalar(*V.Where.Type, *U.Where.Type))
        for (bool Loose : {false, true})
          All.push_back({Guess::Equal, Index, {}, Loose, With, Opposite});
    }
  }
  if (V.is(Shape::Float) || V.IsFlag || !V.Grids.empty())
    return;
  All.push_back({Guess::Rises, Index});
  All.push_back({Guess::Falls, Index});
  if (V.Limit)
    for (Guess::Kind Is : {Guess::UpToLimit, Guess::DownToLimit})
      for (bool Loose : {false, true})
        All.push_back({Is, Index, {}, Loose});
}

void Invariant::guessAtLane(unsigned Index, std::vector<Guess> &All) const {
  const Variable &V = Variables[Index];
  SmallVector<std::optional<unsigned>> Counters = {std::nullopt};
  Both<SmallVector<unsigned>> Lanes;
  for (auto [Number, U] : enumerate(Variables))
    if (U.Where.IsLane)
      Lanes[U.Side].push_back(Number);
    else if (U.Side == V.Side && U.is(Shape::Integer) && !U.IsFlag &&
             U.Where.Type->Width > 1)
      Counters.push_back(Number);
  for (auto [Number, U] : enumerate(Variables))
    if (U.Side == V.Side && U.is(Shape::Pointer) && U.Stride &&
        regionOf(constantPart(unlessNull(std::get<Sum>(*U.First)))) ==
            regionOf(V.Where.At))
      Counters.push_back(Number);

  bool IsLocal = regionOf(V.Where.At) >= On.Inputs.Objects.size();
  bool TriesAll = Lanes[0].size() * Lanes[1].size() <= MostPairsOfLanes;
  for (std::optional<unsigned> Counter : Counters) {
    All.push_back({Guess::Unchanged, Index, Counter});
    if (IsLocal)
      All.push_back({Guess::Filled, Index, Counter});
    for (unsigned With : V.Side ? ArrayRef(Lanes[0]) : ArrayRef<unsigned>()) {
      const Place &Its = Variables[With].Where;
      if (!sameScalar(*V.Where.Type, *Its.Type) ||
          (!TriesAll && offsetOf(Its.At) != offsetOf(V.Where.At)))
        continue;
      for (bool Loose : {false, true})
        for (bool Opposite : {false, true})
          if ((!Loose || Its.Type->Is == Shape::Float) &&
              (!Opposite || Its.Type->Is != Shape::Pointer))
            All.push_back(
                {Guess::Equal, Index, Counter, Loose, With, Opposite});
    }
  }
}

std::vector<Invariant::Guess> Invariant::guesses() const {
  std::vector<Guess> All;
  for (unsigned Index = 0; Index != Variables.size(); ++Index)
    if (Variables[Index].Where.IsLane)
      guessAtLane(Index, All);
    else
      guessAtScalar(Index, All);
  std::erase_if(All, [&](const Guess &G) { return Dropped.contains(G); });
  return All;
}

Span Invariant::passedBy(const Guess &G, const Values &Now) const {
  const Variable &V = Variables[*G.Counter];
  const ArrayPart &Array = *Variables[G.Of].Array;
  auto Subscript = [&](const Number &Value) {
    const Sum &Plain = std::get<Sum>(Value);
    if (V.is(Shape::Pointer))
      return divideTerms(unlessNull(Plain) - Sum(Array.Begin), Array.stride())
          .first;
    return V.IsUnsigned && V.Where.Type->Size < sizeof(Address)
               ? S.Ints.wrap(Plain, V.Where.Type->Width, false)
               : Plain;
  };
  return {Subscript(*V.First), Subscript(Now[*G.Counter].Value)};
}

z3::expr Invariant::holdsOfScalar(const Guess &G, const Values &Now) {
  const Variable &V = Variables[G.Of];
  const Number &Value = Now[G.Of].Value;
  if (G.Is == Guess::Unchanged)
    return S.same(Value, *V.First, /*EvenInSignOfZero=*/true);
  if (G.Is == Guess::Equal)
    return S.same(Value,
                  G.Opposite ? S.negate(Now[G.With].Value) : Now[G.With].Value,
                  !G.Loose);

  auto Moved = [&](unsigned Index) {
    return std::get<Sum>(Now[Index].Value) -
           std::get<Sum>(*Variables[Index].First);
  };
  Sum Own = Moved(G.Of);
  if (G.Is == Guess::InStep) {
    Sum Its = Moved(G.With) * APInt(Sum::Width, V.unit());
    return S.Ints.equal(Own * APInt(Sum::Width, Variables[G.With].unit()),
                        G.Opposite ? -Its : Its);
  }
  if (G.Is == Guess::Trails) {
    Span Passed{std::get<Sum>(*Variables[G.With].First),
                std::get<Sum>(Now[G.With].Value)};
    return S.L.either(S.Ints.equal(Own, 0),
                      Passed.contains(S, std::get<Sum>(Value)));
  }
  if (G.Is == Guess::Rises || G.Is == Guess::Falls)
    return S.Ints.nonNegative(G.Is == Guess::Rises ? Own : -Own);
  Sum Left = *V.Limit - (V.IsUnsigned ? S.Ints.wrap(std::get<Sum>(Value),
                                                    V.Where.Type->Width, false)
                                      : std::get<Sum>(Value));
  return S.L.either(
      S.Ints.equal(Own, 0),
      S.Ints.nonNegative((G.Is == Guess::UpToLimit ? Left : -Left) +
                         Sum(G.Loose ? V.unit() : 0)));
}

z3::expr Invariant::holds(const Guess &G, const Values &Now,
                          const Values &First) {
  if (!Variables[G.Of].Where.IsLane)
    return holdsOfScalar(G, Now);
  const Element &Own = Now[G.Of];
  z3::expr Passed = G.Counter ? passedBy(G, Now).contains(S, S.anyIndex())
                              : S.L.truth(G.Is != Guess::Unchanged);
  if (G.Is == Guess::Unchanged)
    return S.L.either(
        Passed, S.L.both(S.L.negation(S.L.differ(Own.IsSet, First[G.Of].IsSet)),
                         refines(S, First[G.Of], Own, true)));
  if (G.Is == Guess::Filled)
    return S.L.either(S.L.negation(Passed), Own.IsSet);
  Element Its = Now[G.With];
  if (G.Opposite)
    Its.Value = S.negate(Its.Value);
  return S.L.either(S.L.negation(Passed), refines(S, Its, Own, !G.Loose));
}

} // namespace symflat::check
