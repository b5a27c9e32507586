//===- Maps.cpp - Loops that treat each element alike ---------------------===//
//
// A loop that turns or mirrors an array may be gone from the other version, so
// that there is nothing to keep it in step with. One round is executed, for an
// unknown round number and on unknown elements. If it depends on no other
// round, then by induction the loop does to each element what that round did to
// one.
//
//===----------------------------------------------------------------------===//

#include "Proof/Maps.h"
#include "Proof/States.h"

#include "llvm/IR/Operator.h"

using namespace llvm;

namespace symflat::check {

static constexpr uint64_t MostRoundsExecuted = 16;
/// No array has as many elements as two to this power.
static constexpr unsigned LongestArrayBits = 62;

namespace {

/// What one round reads and writes.
class Round final : public ArraySample {
public:
  Round(Stage &On, Executor &Version, Sum Ordinal, std::string Name)
      : S(On.S), Search(On.Search), Version(Version),
        Ordinal(std::move(Ordinal)), Name(std::move(Name)),
        Before(Version.save().Layered) {}

  Element read(Address Which, const Sum &Index, const Shape &Type) override;
  void write(Address Which, const Sum &Index, const Element &New) override;
  /// Has each of \p Count rounds write as this one did.
  void repeat(const Sum &Count);
  bool writes() const { return !Writes.empty(); }

private:
  /// The element of a lane that lies Shift places after the round's number.
  // NOLINTNEXTLINE(bugprone-exception-escape): Z3's moves cannot fail.
  struct Access {
    Address Which;
    Sum Shift;
    Number Value;
  };

  bool varies(const z3::expr &Term) const {
    return mentions(Term, Ordinal.Terms[0].Unknown->Term);
  }
  Sum shiftOf(const Sum &Index);
  /// The lane whose element at a round's number is what \p Read found.
  Lane sourceOf(const Access &Read) const;
  Lane floatsFor(const Real &Value) const;
  Lane integersFor(Sum Value) const;

  Symbols &S;
  Paths &Search;
  Executor &Version;
  Sum Ordinal;
  std::string Name;
  Lanes Before;
  std::vector<Access> Reads;
  std::map<Address, Access> Writes;
  /// The lanes that all rounds read at one place.
  std::set<Address> Shared;
};

} // namespace

Sum Round::shiftOf(const Sum &Index) {
  Sum Shift = Index - Ordinal;
  if (varies(S.Ints.term(Shift)))
    throw NotAMap();
  return Shift;
}

Element Round::read(Address Which, const Sum &Index, const Shape &Type) {
  Lane Old = Version.laneIn(Before, Which);
  if (!varies(S.Ints.term(Index))) {
    Shared.insert(Which);
    return Old.at(Index, &Search);
  }
  Sum Shift = shiftOf(Index);
  auto IsHere = [&](const Access &A) {
    return A.Which == Which && (A.Shift - Shift).isZero();
  };
  if (auto Own = Writes.find(Which); Own != Writes.end() && IsHere(Own->second))
    return {Own->second.Value, S.L.truth(true)};
  if (auto Again = find_if(Reads, IsHere); Again != Reads.end())
    return {Again->Value, S.L.truth(true)};
  if (Type.Is == Shape::Pointer ||
      Search.isPossible(S.L.negation(Old.at(Index, nullptr).IsSet)))
    throw NotAMap();
  Shape Any = Type;
  Any.Width = 8 * Any.Size;
  Reads.push_back(
      {Which, Shift,
       S.unknown(Name + "." + Twine(Reads.size()), Any, S.Ints.term(Ordinal))});
  return {Reads.back().Value, S.L.truth(true)};
}

void Round::write(Address Which, const Sum &Index, const Element &New) {
  Access Store{Which, shiftOf(Index), New.Value};
  auto [Last, IsFirst] = Writes.try_emplace(Which, Store);
  if (S.L.constant(New.IsSet) != true ||
      !(Last->second.Shift - Store.Shift).isZero())
    throw NotAMap();
  Last->second = Store;
}

Lane Round::sourceOf(const Access &Read) const {
  return Version.laneIn(Before, Read.Which)
      .mapped(Read.Shift, [](Element Same, const Sum &) { return Same; });
}

Lane Round::floatsFor(const Real &Value) const {
  if (!varies(Value.Core) && !varies(Value.IsNaN) && !varies(Value.MinusZero))
    return Lane::uniform({Value, S.L.truth(true)});
  for (const Access &Read : Reads) {
    if (identical({0, Value}, {0, Read.Value}))
      return sourceOf(Read);
    if (identical({0, Value}, {0, S.negate(Read.Value)}))
      return sourceOf(Read).mapped(0, [&S = S](Element Each, const Sum &) {
        return Element{S.negate(Each.Value), Each.IsSet};
      });
  }
  throw NotAMap();
}

Lane Round::integersFor(Sum Value) const {
  auto TakeOut = [&](const Sum &Unknown) {
    for (const Sum::Term &T : Value.Terms)
      if (T.Unknown == Unknown.Terms[0].Unknown) {
        APInt Factor = T.Factor;
        Value = Value - Unknown * Factor;
        return Factor;
      }
    return APInt::getZero(Sum::Width);
  };
  std::vector<std::pair<Lane, APInt>> Parts;
  unsigned Depth = 0;
  for (const Access &Read : Reads)
    if (const auto *Unknown = std::get_if<Sum>(&Read.Value))
      if (APInt Factor = TakeOut(*Unknown); !Factor.isZero()) {
        Parts.emplace_back(sourceOf(Read), Factor);
        Depth = std::max(Depth, Parts.back().first.depth());
      }
  APInt PerRound = TakeOut(Ordinal);
  if (varies(S.Ints.term(Value)))
    throw NotAMap();
  return Lane(
      [Value, PerRound, Parts, True = S.L.truth(true)](const Sum &At,
                                                       Paths *Search) {
        Sum Total = Value + At * PerRound;
        for (const auto &[Source, Factor] : Parts)
          Total = Total + std::get<Sum>(Source.at(At, Search).Value) * Factor;
        return Element{Total, True};
      },
      Depth + 1);
}

void Round::repeat(const Sum &Count) {
  for (const Access &Read : Reads)
    if (auto Own = Writes.find(Read.Which);
        Own != Writes.end() && !(Own->second.Shift - Read.Shift).isZero())
      throw NotAMap();
  for (const auto &[Which, Store] : Writes) {
    if (Shared.contains(Which))
      throw NotAMap();
    const auto *Float = std::get_if<Real>(&Store.Value);
    Lane ByRound =
        Float ? floatsFor(*Float) : integersFor(std::get<Sum>(Store.Value));
    Lane New =
        ByRound.mapped(-Store.Shift, [&S = S](Element Each, const Sum &) {
          return Element{Each.Value, S.L.truth(true)};
        });
    Version.setLane(Which,
                    Version.laneIn(Before, Which)
                        .with(S, {Store.Shift, Store.Shift + Count}, New));
  }
}

/// By how much a round seems to raise the counter, or zero.
static uint64_t stepOf(const LoopFacts &Loop) {
  if (!Loop.Counter->getType()->isPointerTy())
    return 1;
  for (Value *Next : Loop.Counter->incoming_values()) {
    APInt Offset(64, 0);
    auto *Step = dyn_cast<GEPOperator>(Next);
    if (Step && Step->getPointerOperand() == Loop.Counter &&
        Step->accumulateConstantOffset(
            Loop.Counter->getModule()->getDataLayout(), Offset) &&
        Offset.isStrictlyPositive())
      return Offset.getZExtValue();
  }
  return 0;
}

bool mayBeMap(const LoopFacts &Loop) {
  return Loop.TestsFirst &&
         hasSingleElement(Loop.Counter->getParent()->phis()) && stepOf(Loop);
}

/// How many rounds \p Loop seems to make. Should it make more, they follow.
static Sum roundsOf(Symbols &S, Executor &Version, const LoopFacts &Loop) {
  auto [Counted, Limit] = *Version.peek(Loop);
  if (Type *T = Loop.limit()->getType();
      T->isIntegerTy() && Loop.Test->isUnsigned()) {
    Counted = S.Ints.wrap(Counted, T->getIntegerBitWidth(), false);
    Limit = S.Ints.wrap(Limit, T->getIntegerBitWidth(), false);
  }
  auto [Count, Rest] = divideTerms(Limit - Counted, stepOf(Loop));
  if (!Rest.isZero())
    throw NotAMap();
  return Count + Loop.Test->isNonStrictPredicate();
}

bool applyMap(Stage &On, Executor &Version, const LoopFacts &Loop,
              const Twine &Name, ShapePool &Shapes) {
  Symbols &S = On.S;
  Paths &Search = On.Search;
  Sum Count = roundsOf(S, Version, Loop);
  // A pointer that starts beyond its limit never meets it.
  if (Loop.Test->isEquality() && Loop.Counter->getType()->isPointerTy() &&
      Search.decide(S.Ints.less(Count, 0)))
    Count = powerOfTwo(LongestArrayBits) + 1;
  if (Count.isConstant() && Count.Constant.sle(MostRoundsExecuted))
    return false;
  if (!Search.decide(S.Ints.less(0, Count)))
    return true;

  Pause Head{Pause::RepeatsLoop, Loop.Counter->getParent()};
  State Start(Version, Version.carried(Head), Shapes);
  auto CounterIn = [&](const State &At) {
    return std::get<Sum>(At.scalar(Version, S, At.registers()[0]).Value);
  };
  Type *Counter = Loop.Counter->getType();
  unsigned Width = Counter->isPointerTy() ? 64 : Counter->getIntegerBitWidth();
  auto CounterAfter = [&](const Sum &Rounds) {
    Sum Value = CounterIn(Start) + Rounds * APInt(Sum::Width, stepOf(Loop));
    return Counter->isIntegerTy() && Loop.Test->isUnsigned()
               ? S.Ints.wrap(Value, Width)
               : Value;
  };

  unsigned Bits = std::min(Width, LongestArrayBits);
  Sum Ordinal = std::get<Sum>(
      S.unknown(Name, {Shape::Integer, sizeof(check::Bits), Bits}));
  z3::expr Unknown = S.Ints.term(Ordinal);
  size_t Sights = Version.Sights.size();
  size_t Position = Search.position();
  // Decisions do not use the bounds of an unknown unless the path states them.
  Search.assume(S.L.both(Unknown >= 0, S.Ints.less(Ordinal, Count)));
  Version.setCarried(Head, Start.withValues(Number(CounterAfter(Ordinal))));
  Round Any(On, Version, Ordinal, Name.str());
  try {
    if (!Version.sampleRound(Loop, Any))
      throw NotAMap();
  } catch (const PathEnd &End) {
    // Then the first round ends so too.
    if (isExempt(End.How) && !Search.hasForkedOn(Unknown, Position))
      throw;
    throw NotAMap();
  }

  State End(Version, Version.carried(Head), Shapes);
  if (Version.Sights.size() != Sights ||
      Search.hasForkedOn(Unknown, Position) ||
      !End.since(Start, Version).Places.empty() ||
      Search.isPossible(S.L.negation(
          S.Ints.equal(CounterIn(End), CounterAfter(Ordinal + 1)))))
    throw NotAMap();
  Any.repeat(Count);
  // The round has stood for only so many. No array is long enough for more.
  z3::expr IsTooLong = S.Ints.less(powerOfTwo(Bits), Count);
  if (Bits == LongestArrayBits && Any.writes() &&
      Version.program().Plays == Program::Original &&
      !Search.assume(S.L.negation(IsTooLong)))
    throw PathEnd{Ending::Undefined, "runs past the end of an array"};
  if (Search.isPossible(IsTooLong))
    throw NotAMap();
  Version.setCarried(Head, Start.withValues(Number(CounterAfter(Count))));
  return true;
}

} // namespace symflat::check
