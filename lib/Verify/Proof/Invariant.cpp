//===- Invariant.cpp - Weakening an invariant until it holds --------------===//

#include "Proof/Invariant.h"

#include <numeric>

using namespace llvm;

namespace symflat::check {

static constexpr size_t MostVariables = 160;
static constexpr size_t MostGrids = 12;

Invariant::Invariant(Stage &On, Versions Of, Both<State> Start)
    : On(On), S(On.S), Start(std::move(Start)) {
  for (unsigned Side : {0, 1})
    for (const Place &Register : this->Start[Side].registers())
      addVariable(Of, Side, Register, /*IsFlag=*/false);
}

void Invariant::addLimit(unsigned Side, const LoopFacts &Loop,
                         const Sum &Limit) {
  Address At = State::addressOfRegister(std::distance(
      Loop.Counter->getParent()->begin(), Loop.Counter->getIterator()));
  for (Variable &V : Variables)
    if (V.Side == Side && V.Where.At == At && !V.is(Shape::Float)) {
      V.IsUnsigned = V.is(Shape::Integer) && Loop.Test->isUnsigned();
      V.Limit = V.IsUnsigned
                    ? S.Ints.wrap(Limit,
                                  Loop.limit()->getType()->getIntegerBitWidth(),
                                  false)
                    : Limit;
    }
}

Element Invariant::valueOf(const Variable &V, Versions Of,
                           const Both<State> &In) {
  Executor &Version = *Of[V.Side];
  if (V.Where.IsLane)
    return In[V.Side].lane(Version, V.Where).at(S.anyIndex(), nullptr);
  Element Found = In[V.Side].scalar(Version, S, V.Where);
  if (V.IsFlag)
    Found.Value = S.Ints.choose(Found.IsSet, 1, 0);
  else if (V.is(Shape::Integer))
    Version.requireNoAddress(std::get<Sum>(Found.Value), *V.Where.Type);
  return Found;
}

Invariant::Values Invariant::valuesIn(Versions Of, const Both<State> &In) {
  Values All;
  for (const Variable &V : Variables)
    All.push_back(valueOf(V, Of, In));
  return All;
}

bool Invariant::addVariable(Versions Of, unsigned Side, const Place &Where,
                            bool IsFlag) {
  if (any_of(Variables, [&](const Variable &V) {
        return V.Side == Side && V.Where.At == Where.At && V.IsFlag == IsFlag;
      }))
    return false;
  if (Variables.size() == MostVariables)
    unsupported("changes too many variables in a loop");
  Variable New{Side, Where, IsFlag};
  if (Where.IsLane)
    New.Array = Of[Side]->partAt(Where.At, 1);
  else
    New.First = valueOf(New, Of, Start).Value;
  Variables.push_back(std::move(New));
  return true;
}

/// Both versions number their loans alike, since they make the same calls.
bool Invariant::addLoans(const Both<State> &Now) {
  bool Added = false;
  for (unsigned Side : {0, 1})
    for (unsigned Index : Now[Side].dealings().Kept) {
      const Machine::Loan &Own = Now[Side].dealings().Loans[Index];
      const Machine::Dealings &First = Start[Side].dealings();
      if (any_of(First.Kept,
                 [&](unsigned I) { return First.Loans[I] == Own; }) ||
          any_of(Lent, [&](const auto &Pair) { return Pair[Side] == Own; }))
        continue;
      Both<Machine::Loan> Pair;
      for (unsigned Each : {0, 1}) {
        ArrayRef<Machine::Loan> Loans = Now[Each].dealings().Loans;
        if (Index >= Loans.size() ||
            !Start[Each].has(regionOf(Loans[Index].From)))
          unsupported("gives an outside call a new local in each round");
        Pair[Each] = Loans[Index];
      }
      Lent.push_back(Pair);
      Added = true;
    }
  return Added;
}

/// The greatest common divisor of \p Stride and the factors in \p Value.
static uint64_t commonStride(uint64_t Stride, const Sum &Value) {
  for (const Sum::Term &T : Value.Terms) {
    if (T.Factor.abs().uge(addressOf(1) / 8))
      unsupported("moves a pointer very far");
    Stride = std::gcd(Stride, T.Factor.abs().getZExtValue());
  }
  return Stride;
}

bool Invariant::addGrids(Versions Of, Variable &Pointer, const Sum &Value) {
  size_t Before = Pointer.Grids.size();
  Of[Pointer.Side]->forEachTarget(Value, [&](const Sum &Target) {
    Address Near = constantPart(Target);
    unsigned Region = regionOf(Near);
    if (!Start[Pointer.Side].has(Region) || (!Region && !Target.isZero()))
      unsupported("carries a pointer of unknown origin, or to a new local");
    Grid New{Near, commonStride(0, Target)};
    if (S.Layout->isEndless(Region))
      New.Stride =
          std::gcd(New.Stride,
                   S.Layout->partsOf(Region, *On.Inputs.Objects[Region].Type)[0]
                       .stride());
    if (none_of(Pointer.Grids, [&](const Grid &Old) {
          uint64_t Apart = AbsoluteDifference(Old.Anchor, New.Anchor);
          return regionOf(Old.Anchor) == Region &&
                 std::gcd(std::gcd(Old.Stride, New.Stride), Apart) ==
                     Old.Stride;
        }))
      Pointer.Grids.push_back(New);
  });
  if (Pointer.Grids.size() > MostGrids)
    unsupported("carries a pointer to too many objects");
  return Pointer.Grids.size() != Before;
}

bool Invariant::widen(Versions Of, Variable &Pointer, const Sum &Now) {
  const Sum &First = std::get<Sum>(*Pointer.First);
  Sum Moved = Now - First;
  bool StaysInRegion = Moved.Constant.abs().ult(addressOf(1) / 8) &&
                       none_of(Moved.Terms, [](const Sum::Term &T) {
                         return T.Unknown->IsNullFlag || T.Unknown->Between;
                       });
  if (Pointer.Grids.empty() && StaysInRegion) {
    uint64_t Stride = std::gcd(commonStride(Pointer.Stride, Moved),
                               Moved.Constant.abs().getZExtValue());
    return std::exchange(Pointer.Stride, Stride) != Stride;
  }
  Pointer.Stride = 0;
  return addGrids(Of, Pointer, Now);
}

bool Invariant::addChanges(Versions Of, const Both<State> &Now) {
  bool Added = addLoans(Now);
  for (unsigned Side : {0, 1}) {
    State::Changes Found = Now[Side].since(Start[Side], *Of[Side]);
    for (unsigned Local : Found.Lifetimes)
      Added |= Unsteady[Side].insert(Local).second;
    for (const Place &Where : Found.Places) {
      Added |= addVariable(Of, Side, Where, /*IsFlag=*/false);
      auto IsSet = [&](const State &In) {
        return S.L.constant(In.scalar(*Of[Side], S, Where).IsSet) == true;
      };
      if (!Where.IsLane && !(IsSet(Start[Side]) && IsSet(Now[Side])))
        Added |= addVariable(Of, Side, Where, /*IsFlag=*/true);
    }
  }
  for (Variable &V : Variables)
    if (V.is(Shape::Pointer))
      Added |= widen(Of, V, std::get<Sum>(valueOf(V, Of, Now).Value));
  return Added;
}

bool Invariant::dropBroken(Versions Of, const Both<State> &Now,
                           const Both<State> *Before) {
  Values First = valuesIn(Of, Start);
  Values New = valuesIn(Of, Now);
  Values Old = Before ? valuesIn(Of, *Before) : Values();
  std::vector<std::pair<Guess, z3::expr>> Open;
  for (const Guess &G : guesses()) {
    z3::expr Broken = S.L.negation(holds(G, New, First));
    // The path knows all about scalars, but about a lane only what built it.
    if (Before && Variables[G.Of].Where.IsLane)
      Broken = S.L.both(Broken, holds(G, Old, First));
    if (On.Search.known(Broken) != false)
      Open.emplace_back(G, Broken);
  }

  size_t Count = Dropped.size();
  auto Drop = [&](function_ref<bool(const z3::expr &)> IsBroken) {
    return std::erase_if(Open, [&](const auto &Each) {
      return IsBroken(Each.second) && Dropped.insert(Each.first).second;
    });
  };
  while (!Open.empty()) {
    z3::expr_vector Any(S.L.Z);
    for (const auto &Each : Open)
      Any.push_back(Each.second);
    Paths::Answer Found = On.Search.find(z3::mk_or(Any), /*Realistic=*/false);
    if (!Found.Possible)
      break;
    if (!Found.Models.empty() && Drop([&](const z3::expr &Broken) {
          return Found.Models[0].eval(Broken, true).is_true();
        }))
      continue;
    Drop([&](const z3::expr &Broken) {
      return On.Search.find(Broken, /*Realistic=*/false).Possible;
    });
    break;
  }
  return Dropped.size() != Count;
}

void Invariant::establish(Versions Of) {
  for (Variable &V : Variables)
    if (!V.Grids.empty())
      addGrids(Of, V, std::get<Sum>(*V.First));
  dropBroken(Of, Start, nullptr);
}

bool Invariant::weaken(Versions Of, const Both<State> &Now,
                       const Both<State> *Before) {
  bool Added = addChanges(Of, Now);
  return dropBroken(Of, Now, Before) || Added;
}

} // namespace symflat::check
