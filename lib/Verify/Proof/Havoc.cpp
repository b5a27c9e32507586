//===- Havoc.cpp - Any state that an invariant allows ---------------------===//
//
// A variable that a guess ties to an earlier one is given that one's terms, and
// not an unknown of its own. So the two versions go on to build the same terms,
// and most of what they must agree in needs no solver.
//
//===----------------------------------------------------------------------===//

#include "Proof/Invariant.h"

using namespace llvm;

namespace symflat::check {

class Invariant::Havoc {
public:
  Havoc(Invariant &Of, Versions Executors, const Twine &Name)
      : Of(Of), S(Of.S), Executors(Executors), Name(Name.str()),
        Guesses(Of.guesses()),
        Now(Of.Variables.size(), {Sum(0), S.L.truth(true)}),
        Steps(Of.Variables.size(), 0) {}

  Both<std::vector<Carried>> apply();

private:
  std::string nameOf(unsigned Index) const {
    return Name + "." + std::to_string(Index);
  }
  /// The strongest guess of that kind about the variable.
  const Guess *best(unsigned Index, Guess::Kind Is) const;
  Real anyFloat(unsigned Index);
  Sum anyInteger(unsigned Index);
  Sum anyPointer(unsigned Index);
  Lane anyElements(unsigned Index);
  Lane anyLane(unsigned Index);
  void chooseScalars();

  Invariant &Of;
  Symbols &S;
  Versions Executors;
  std::string Name;
  std::vector<Guess> Guesses;
  Values Now;
  /// For an integer or a pointer, how many of its units it has moved.
  std::vector<Sum> Steps;
  std::map<unsigned, Lane> Chosen;
  z3::expr Assumed = S.L.truth(true);
};

const Invariant::Guess *Invariant::Havoc::best(unsigned Index,
                                               Guess::Kind Is) const {
  const Guess *Best = nullptr;
  auto Weakness = [&](const Guess &G) {
    // A counter that never moves passes nothing, and one that falls may not.
    bool IsIdle =
        Is != Guess::Unchanged && G.Counter &&
        (Steps[*G.Counter].isZero() || !best(*G.Counter, Guess::Rises));
    return std::tuple(IsIdle, G.Counter.has_value(), G.Loose);
  };
  for (const Guess &G : Guesses)
    if (G.Of == Index && G.Is == Is &&
        (Is != Guess::InStep || Of.Variables[G.With].unit()) &&
        (!Best || Weakness(G) < Weakness(*Best)))
      Best = &G;
  return Best;
}

/// \p Value, with any sign if it is zero.
static Real withAnySignOfZero(Symbols &S, Real Value, const Twine &Name,
                              ArrayRef<z3::expr> Arguments) {
  Value.MinusZero = S.L.apply(Name + ".sign", Arguments, S.L.Z.bool_sort());
  if (Value.Known && Value.Known->isZero())
    Value.Known.reset();
  return Value;
}

Real Invariant::Havoc::anyFloat(unsigned Index) {
  const Guess *Tie = best(Index, Guess::Equal);
  if (!Tie)
    return std::get<Real>(
        S.unknown(nameOf(Index), *Of.Variables[Index].Where.Type));
  Real Its = std::get<Real>(Now[Tie->With].Value);
  if (Tie->Opposite)
    Its = S.Reals.negate(Its);
  return Tie->Loose ? withAnySignOfZero(S, Its, nameOf(Index), {}) : Its;
}

Sum Invariant::Havoc::anyInteger(unsigned Index) {
  const Variable &V = Of.Variables[Index];
  const Sum &First = std::get<Sum>(*V.First);
  // Memory may hold any bits, whatever it is declared as.
  unsigned Width = V.IsFlag               ? 1
                   : V.Where.isRegister() ? V.Where.Type->Width
                                          : 8 * V.Where.Type->Size;
  const Guess *Tie = best(Index, Guess::InStep);
  Sum Value =
      Tie ? First + (Tie->Opposite ? -Steps[Tie->With] : Steps[Tie->With])
          : std::get<Sum>(S.unknown(nameOf(Index), {Shape::Integer,
                                                    divideCeil(Width, 8), Width,
                                                    /*Signed=*/Width > 1}));
  auto [Low, High] = *boundsOfType(Width, Width > 1);
  Assumed = S.L.both(Assumed, Span{Low, High + 1}.contains(S, Value));
  Steps[Index] = Value - First;
  return Value;
}

Sum Invariant::Havoc::anyPointer(unsigned Index) {
  const Variable &V = Of.Variables[Index];
  const Sum &First = std::get<Sum>(*V.First);
  if (V.Grids.empty()) {
    const Guess *Tie = best(Index, Guess::InStep);
    Steps[Index] = !Tie            ? S.anyInteger(nameOf(Index))
                   : Tie->Opposite ? -Steps[Tie->With]
                                   : Steps[Tie->With];
    Sum Moved = Steps[Index] * APInt(Sum::Width, V.Stride);
    if (Moved.Constant.abs().uge(addressOf(1) / 8) || asChoice(Moved))
      unsupported("moves a pointer very far");
    return First + Moved;
  }
  if (const Guess *Tie = best(Index, Guess::Equal))
    return std::get<Sum>(Now[Tie->With].Value);
  std::optional<Sum> Any;
  std::vector<Grid> Grids = V.Grids;
  // Null comes first in the choice, as in a pointer of the input.
  sort(Grids, [](const Grid &A, const Grid &B) { return A.Anchor > B.Anchor; });
  for (auto [Number, G] : enumerate(Grids)) {
    std::string Each = nameOf(Index) + "." + std::to_string(Number);
    Sum One = Sum(G.Anchor) + S.anyInteger(Each) * APInt(Sum::Width, G.Stride);
    Any = Any ? S.Ints.choose(S.L.variable(Each + ".is", S.L.Z.bool_sort()),
                              One, *Any)
              : One;
  }
  return *Any;
}

void Invariant::Havoc::chooseScalars() {
  for (bool Pointers : {false, true})
    for (auto [Index, V] : enumerate(Of.Variables)) {
      if (V.Where.IsLane || V.is(Shape::Pointer) != Pointers)
        continue;
      Now[Index].Value = best(Index, Guess::Unchanged) ? *V.First
                         : Pointers           ? Number(anyPointer(Index))
                         : V.is(Shape::Float) ? Number(anyFloat(Index))
                                              : Number(anyInteger(Index));
    }
  for (const Guess &G : Guesses)
    if (!Of.Variables[G.Of].Where.IsLane)
      Assumed = S.L.both(Assumed, Of.holdsOfScalar(G, Now));
  // After an overflow in the other version, a value may be outside its type. To
  // assume otherwise would drop just the inputs that show the overflow.
  Paths &Search = Of.On.Search;
  z3::expr &Obligation = Executors[Program::Other]->Obligation;
  if (!Search.isPossible(S.L.negation(Obligation)))
    Obligation = S.L.truth(true);
  if (!Search.assume(S.L.either(S.L.negation(Obligation), Assumed)))
    throw PathEnd{Ending::Excluded};
}

/// Any values, which in a local may be missing where no guess says otherwise.
Lane Invariant::Havoc::anyElements(unsigned Index) {
  const Variable &V = Of.Variables[Index];
  Lane Any = Executors[V.Side]->unknownLane(nameOf(Index), V.Where.At,
                                            /*IsInput=*/false);
  if (!Executors[V.Side]->isLocal(regionOf(V.Where.At)))
    return Any;
  const Guess *Filled = best(Index, Guess::Filled);
  if (Filled && !Filled->Counter)
    return Any;
  Lane Patchy = Any.mapped(
      0, [&S = S, Name = nameOf(Index) + ".set"](Element Each, const Sum &At) {
        Each.IsSet = S.L.apply(Name, S.Ints.term(At), S.L.Z.bool_sort());
        return Each;
      });
  return Filled ? Patchy.with(S, Of.passedBy(*Filled, Now), Any) : Patchy;
}

Lane Invariant::Havoc::anyLane(unsigned Index) {
  const Variable &V = Of.Variables[Index];
  Lane First = Of.Start[V.Side].lane(*Executors[V.Side], V.Where);
  const Guess *Frame = best(Index, Guess::Unchanged);
  if (Frame && !Frame->Counter)
    return First;
  Lane Any = anyElements(Index);
  if (Frame)
    Any = First.with(S, Of.passedBy(*Frame, Now), Any);
  const Guess *Tie = best(Index, Guess::Equal);
  if (!Tie)
    return Any;

  const Lane &Source = Chosen.at(Tie->With);
  auto Copy = [&S = S, Source, Any, G = *Tie,
               Name = nameOf(Index)](const Sum &At, Paths *Search) -> Element {
    Element Its = Source.at(At, Search);
    if (G.Opposite)
      Its.Value = S.negate(Its.Value);
    if (G.Loose)
      Its.Value = withAnySignOfZero(S, std::get<Real>(Its.Value), Name,
                                    S.Ints.term(At));
    if (Search ? Search->decide(Its.IsSet) : S.L.constant(Its.IsSet) == true)
      return {Its.Value, S.L.truth(true)};
    Element Own = Any.at(At, Search);
    if (Search)
      return Own;
    return {S.choose(Its.IsSet, Its.Value, Own.Value),
            S.L.either(Its.IsSet, Own.IsSet)};
  };
  Lane Tied(Copy, std::max(Source.depth(), Any.depth()) + 1);
  return Tie->Counter ? Any.with(S, Of.passedBy(*Tie, Now), Tied) : Tied;
}

Both<std::vector<Carried>> Invariant::Havoc::apply() {
  chooseScalars();
  Both<std::vector<Carried>> Registers;
  for (unsigned Side : {0, 1}) {
    Executor &Version = *Executors[Side];
    Of.Start[Side].revert(Version);
    std::vector<Number> Carries;
    std::map<Address, z3::expr> IsSet;
    for (auto [V, Each] : zip(Of.Variables, Now))
      if (V.Side == Side && V.IsFlag)
        IsSet.emplace(V.Where.At, S.Ints.less(0, std::get<Sum>(Each.Value)));
    for (auto [Index, V] : enumerate(Of.Variables)) {
      if (V.Side != Side || V.IsFlag)
        continue;
      if (V.Where.IsLane) {
        Version.setLane(V.Where.At,
                        Chosen.emplace(Index, anyLane(Index)).first->second);
      } else if (V.Where.isRegister()) {
        Carries.push_back(Now[Index].Value);
      } else {
        auto Flag = IsSet.try_emplace(V.Where.At, S.L.truth(true)).first;
        Version.setScalar(V.Where.At, *V.Where.Type,
                          {Now[Index].Value, Flag->second});
      }
    }
    for (const Both<Machine::Loan> &Pair : Of.Lent)
      Version.lend(Pair[Side]);
    for (unsigned Local : Of.Unsteady[Side])
      Version.doubtLifetime(Local);
    Registers[Side] = Of.Start[Side].withValues(Carries);
  }
  return Registers;
}

Both<std::vector<Carried>> Invariant::assume(Versions Of, const Twine &Name) {
  return Havoc(*this, Of, Name).apply();
}

} // namespace symflat::check
