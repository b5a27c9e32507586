//===- States.cpp - One version's state at a pause ------------------------===//

#include "Proof/States.h"

using namespace llvm;

namespace symflat::check {

State::State(Executor &Version, const std::vector<Carried> &Values,
             ShapePool &Shapes)
    : Memory(Version.save()), Outside(Version.dealings()) {
  for (const auto &[Type, Value] : Values) {
    Address Begin = addressOfRegister(Types.size());
    const Shape &Layout =
        Shapes.of(Type, Version.program().IR->getDataLayout());
    if (Layout.Size > Spacing)
      unsupported("carries a very large value from round to round");
    Types.push_back(Type);
    forEachScalar(Layout, [&](uint64_t Offset, const Shape &Scalar) {
      Scalars.push_back({Begin + Offset, &Scalar});
    });
    for (const auto &[Offset, Part] : Value)
      Registers.emplace(Begin + Offset, Part);
  }
}

Element State::scalar(Executor &Version, Symbols &S, const Place &Which) const {
  unsigned Names = S.L.FreshNames;
  Cells Parts = S.slice(Which.isRegister()
                            ? Registers
                            : Version.contentsIn(Memory, regionOf(Which.At)),
                        offsetOf(Which.At), Which.Type->bytes());
  // Whether a register has a value is in another register.
  if (Parts.empty())
    return {S.constant(0, *Which.Type), S.L.truth(Which.isRegister())};
  const std::optional<z3::expr> &OnlyIf = Parts.begin()->second.OnlyIf;
  if (Parts.size() > 1 &&
      any_of(Parts, [](const auto &P) { return P.second.OnlyIf.has_value(); }))
    unsupported("computes with bytes that may have no value");
  Number Value = S.assemble(Parts, *Which.Type);
  // Fresh names must come out the same whether or not a path looks at a state.
  if (S.L.FreshNames != Names)
    unsupported("carries the bits of a floating-point number");
  return {Value, OnlyIf.value_or(S.L.truth(true))};
}

std::vector<Carried> State::withValues(ArrayRef<Number> Values) const {
  std::vector<Carried> All;
  for (Type *Each : Types)
    All.push_back({Each});
  for (auto [Which, Value] : zip_equal(Scalars, Values))
    All[Which.At / Spacing].Value.emplace(Which.At % Spacing,
                                          Cell{Which.Type->bytes(), Value});
  return All;
}

/// Adds the scalars of a \p Type at \p Base that overlap a cell of \p Own which
/// \p Other lacks.
static void addChangedScalars(const Cells &Own, const Cells &Other,
                              Address Base, const Shape &Type,
                              std::map<Address, const Shape *> &Found) {
  for (const auto &[Begin, Part] : Own) {
    if (auto Its = Other.find(Begin);
        Its != Other.end() && identical(Part, Its->second))
      continue;
    uint64_t Start = Begin;
    uint64_t End = Begin + Part.Size;
    uint64_t Covered = 0;
    forEachScalar(
        Type,
        [&](uint64_t Offset, const Shape &Scalar) {
          if (Offset + Scalar.bytes() <= Start)
            return;
          Found.emplace(Base + Offset, &Scalar);
          Covered +=
              std::min(End, Offset + Scalar.bytes()) - std::max(Start, Offset);
        },
        Start - std::min<uint64_t>(Start, sizeof(Bits)), End);
    if (Covered < Part.Size)
      unsupported("changes padding from round to round");
  }
}

State::Changes State::since(const State &Earlier, Executor &Version) const {
  if (Outside.PointersReturned != Earlier.Outside.PointersReturned)
    unsupported("takes a new pointer from an outside call in each round");
  Changes Result;
  for (unsigned Index = 1; Earlier.has(Index); ++Index) {
    const Machine::Region &Now = Memory.Regions[Index];
    const Machine::Region &Before = Earlier.Memory.Regions[Index];
    if (Now.Alive != Before.Alive || Now.MayBeAlive != Before.MayBeAlive) {
      if (!Version.isLocal(Index))
        unsupported("frees memory");
      Result.Lifetimes.push_back(Index);
      continue;
    }
    if (!Now.Alive || !Now.Writable)
      continue;
    for (const ArrayPart &Part : Version.partsOf(Index))
      forEachScalar(*Part.Element, [&](uint64_t Offset, const Shape &Scalar) {
        auto Own = Memory.Layered.find(Part.Begin + Offset);
        auto Old = Earlier.Memory.Layered.find(Part.Begin + Offset);
        bool HasOwn = Own != Memory.Layered.end();
        if (HasOwn != (Old != Earlier.Memory.Layered.end()) ||
            (HasOwn && Own->second != Old->second))
          Result.Places.push_back({Part.Begin + Offset, &Scalar, true});
      });
    if (!Memory.Changed.contains(Index) &&
        !Earlier.Memory.Changed.contains(Index))
      continue;
    Cells Own = Version.contentsIn(Memory, Index);
    Cells Old = Version.contentsIn(Earlier.Memory, Index);
    std::map<Address, const Shape *> Found;
    addChangedScalars(Own, Old, addressOf(Index), *Now.Type, Found);
    addChangedScalars(Old, Own, addressOf(Index), *Now.Type, Found);
    for (auto [At, Type] : Found)
      Result.Places.push_back({At, Type});
  }
  return Result;
}

} // namespace symflat::check
