//===- Differential.cpp - Looking for a difference by running -------------===//

#include "Run/Differential.h"

#include <cmath>

using namespace llvm;

namespace symflat::check {

static constexpr int64_t BaseFuel = 20'000;
/// The other version may take this many times as many steps.
static constexpr int64_t OtherFuelFactor = 50;
/// If the original never ends in this many first tries, it gets more fuel.
static constexpr unsigned ImpatientTries = 20;
static constexpr double ShrinkSeconds = 3;
static constexpr unsigned RunsPerOverlap = 100;
static constexpr unsigned RunsWithIntrusion = 500;
static constexpr double OverlapSeconds = 0.5;

Differential::Differential(World &Inputs, Sampler &Cases, Runner &Original,
                           Runner &Other, Runner *Assumption, bool Exact)
    : Inputs(Inputs), Cases(Cases), Original(Original), Other(Other),
      Assumption(Assumption), Exact(Exact),
      Fuel(BaseFuel + 4 * Inputs.Slots.size()) {}

Differential::Result Differential::skip(StringRef Who, const Outcome &End) {
  SkipReason = {Who, End.Why};
  return Result::Skipped;
}

/// Whether no reasonable loop over the numbers in \p Input is a long one.
bool Differential::isSmall(const Case &Input) const {
  return all_of(relevantSlots(), [&](unsigned Index) {
    double Size =
        std::fabs(toDouble(Input.Values[Index], *Inputs.Slots[Index].Type));
    return Size == 0 || (Size >= 1 && Size <= 12);
  });
}

/// Whether the last runs read, or the original's showed, a signed minimum.
bool Differential::holdsMinimum(const Case &Input) const {
  auto IsMinimum = [](Bits Value, const Shape *Type) {
    return Type && Type->Signed && Type->Size >= sizeof(int) &&
           Value == Bits(1) << (8 * Type->Size - 1);
  };
  return any_of(Original.Observed,
                [&](const Observation &O) {
                  return IsMinimum(O.Value, O.Type);
                }) ||
         any_of(relevantSlots(), [&](unsigned Index) {
           return IsMinimum(Input.Values[Index], Inputs.Slots[Index].Type);
         });
}

Differential::Result Differential::compare(const Case &Input) {
  if (Assumption)
    if (Outcome End = Assumption->run(Input, Fuel); !End.finished())
      return skip("the input", {End.How, "is outside the assumptions"});
  unsigned Revision = Inputs.Revision;
  OriginalEnd = Original.run(Input, Fuel);
  bool Threw = OriginalEnd.How == Ending::Threw;
  if (!OriginalEnd.finished() && !Threw)
    return skip("the original", OriginalEnd);
  OtherEnd = Other.run(Input, Fuel * OtherFuelFactor);
  if (Revision != Inputs.Revision)
    return compare(Input);
  // What is thrown, and what destructors then do, is not followed.
  if (Threw && !OtherEnd.finished())
    return skip("the original", OriginalEnd);
  if (OtherEnd.How == Ending::Unmodelled ||
      (OtherEnd.How == Ending::Endless && !isSmall(Input)))
    return skip("the other version", OtherEnd);
  if (ExcusesMinimum && OtherEnd.Why.starts_with(OverflowReason) &&
      holdsMinimum(Input))
    return skip("the original", {.Why = "holds the minimum of a signed type"});
  return OtherEnd.How == OriginalEnd.How &&
                 !firstDifference(Original, Other, Exact)
             ? Result::Same
             : Result::Differs;
}

std::vector<unsigned> Differential::relevantSlots() const {
  std::vector<unsigned> Relevant;
  for (auto [Index, S] : enumerate(Inputs.Slots))
    if (!S.Target && (Original.wasRead(S.At) || Other.wasRead(S.At)))
      Relevant.push_back(Index);
  return Relevant;
}

bool Differential::tryCase(const Case &Input) {
  Result Found = compare(Input);
  if (Found == Result::Differs && ExcusesOverlap && !Input.Aliases.empty())
    Found = skip("the two", {.Why = "differ as compared pointers are equal"});
  if (Found == Result::Skipped) {
    if (++Skips[SkipReason] == ImpatientTries && !Compared &&
        OriginalEnd.How == Ending::Endless)
      Fuel *= 100;
    return false;
  }
  ++Compared;
  bool IsNew = false;
  const Runner *Versions[] = {&Original, &Other};
  for (auto [Seen, Version] : zip(Reached, Versions)) {
    Seen.resize(Version->Counts.size());
    for (auto [Index, Count] : enumerate(Version->Counts))
      if (Count && !Seen[Index])
        Seen[Index] = IsNew = true;
  }
  if (IsNew)
    Corpus.push_back({Input, relevantSlots()});
  if (Found == Result::Differs)
    Difference = Input;
  return found();
}

bool Differential::sample(uint64_t Count, Deadline Limit) {
  constexpr unsigned UnguidedFirst = 2000;
  for (uint64_t I = 0; I != Count && !found() && !Limit.passed(); ++I) {
    if (Corpus.empty() || I < UnguidedFirst || Cases.below(2)) {
      tryCase(Cases.fresh());
      continue;
    }
    const Seed &From = Corpus[Cases.below(Corpus.size())];
    tryCase(Cases.below(2) ? Cases.mutate(From.Input, From.Relevant)
                           : Cases.reorder(From.Input, From.Relevant));
  }
  return found();
}

bool Differential::searchNear(const Case &Hint, unsigned Count,
                              Deadline Limit) {
  if (found() || tryCase(Hint))
    return true;
  // The hint need not be a valid input, yet its runs show what is read.
  Original.run(Hint, Fuel);
  Other.run(Hint, Fuel);
  std::vector<unsigned> Relevant = relevantSlots();
  for (unsigned I = 0; I != Count && !found() && !Limit.passed(); ++I) {
    Case Near = I % 4 ? Cases.reorder(Hint, Relevant) : Hint;
    tryCase(I % 2 ? Near : Cases.mutate(Near, Relevant));
  }
  return found();
}

std::optional<std::pair<std::string, std::string>>
Differential::findHarmfulOverlap() {
  Deadline Limit(OverlapSeconds);
  std::vector<unsigned> Passed;
  for (auto [Region, O] : enumerate(Inputs.Objects))
    if (O.Is == Object::Target
            ? Inputs.Objects[regionOf(Inputs.Slots[O.Pointer].At)].Is ==
                  Object::Parameter
            : O.Is == Object::Variable && O.Public)
      Passed.push_back(Region);
  for (auto [Index, A] : enumerate(Passed))
    for (unsigned B : drop_begin(Passed, Index + 1)) {
      std::optional<Alias> Way = Inputs.aliasFor(addressOf(A), addressOf(B));
      for (unsigned I = 0; Way && I != RunsPerOverlap; ++I) {
        if (Limit.passed())
          return std::nullopt;
        Case Input = I % 2 && I / 2 < Corpus.size() ? Corpus[I / 2].Input
                                                    : Cases.fresh();
        Input.Aliases = {*Way};
        if (compare(Input) == Result::Differs)
          return std::pair(Inputs.Objects[A].Name, Inputs.Objects[B].Name);
      }
    }
  return std::nullopt;
}

bool Differential::findHarmfulIntrusion() {
  Deadline Limit(OverlapSeconds);
  for (unsigned I = 0; I != RunsWithIntrusion && !Limit.passed(); ++I) {
    Case Input =
        I % 2 && I / 2 < Corpus.size() ? Corpus[I / 2].Input : Cases.fresh();
    Input.Intrudes = Input.Meddles = true;
    if (compare(Input) == Result::Differs)
      return true;
  }
  return false;
}

/// Values that are simpler than \p Value, the simplest first.
static std::vector<Bits> simplerValues(Bits Value, const Shape &Type) {
  auto Cost = [&](Bits V) {
    double Number = toDouble(V, Type);
    std::string Text = formatNumber(V, Type);
    bool IsOrdinary = Text.find_first_of("eN") == std::string::npos;
    return std::tuple(!IsOrdinary, Text.size() - (Number < 0),
                      std::isnan(Number) ? HUGE_VAL : std::fabs(Number),
                      Number < 0);
  };
  double Old = toDouble(Value, Type);
  std::vector<double> Numbers = {-Old, std::trunc(Old / 2),
                                 std::trunc(Old * 0.9)};
  for (double Small : {0.0, 0.5, 1.0, 2.0, 3.0, 4.0, 5.0})
    Numbers.insert(Numbers.end(), {Small, 0 - Small});
  for (int Digits : {1, 2, 4, 8}) {
    char Text[32];
    std::snprintf(Text, sizeof Text, "%.*g", Digits, Old);
    Numbers.push_back(std::strtod(Text, nullptr));
  }
  std::vector<Bits> Values;
  for (double Number : Numbers)
    if (Bits New = fromDouble(Number, Type); Cost(New) < Cost(Value))
      Values.push_back(New);
  sort(Values, [&](Bits A, Bits B) { return Cost(A) < Cost(B); });
  return Values;
}

/// Shortens, at its front, the range that ends at the pointer in slot \p End.
static void dropFirstElement(const World &Inputs, Case &Input, unsigned End) {
  const Slot &Begin = Inputs.Slots[*Inputs.Slots[End].Follows];
  const Object &Array = Inputs.Objects[Begin.Target];
  auto Values = MutableArrayRef(Input.Values)
                    .slice(Array.FirstSlot, Array.EndSlot - Array.FirstSlot);
  // Pointers among the elements may be ends of ranges themselves.
  if (none_of(Inputs.slotsOf(Array), [](const Slot &S) { return S.Follows; }))
    std::shift_left(Values.begin(), Values.end(),
                    countScalars(*Begin.Type->Element));
  --Input.Values[End];
}

Case Differential::shrink(Case Input) {
  Deadline Limit(ShrinkSeconds);
  auto Attempt = [&](function_ref<void(Case &)> Change) {
    Case New = Input;
    Change(New);
    if (Limit.passed() || compare(New) != Result::Differs)
      return false;
    Input = std::move(New);
    return true;
  };
  Attempt([](Case &C) { C.Meddles = false; });
  for (auto Index = std::ssize(Input.Aliases); Index--;)
    Attempt([&](Case &C) { C.Aliases.erase(C.Aliases.begin() + Index); });
  for (ReplyKey Key : to_vector_of<ReplyKey>(make_first_range(Input.Chosen)))
    if (Key.second == ThrowReply)
      Attempt([&](Case &C) { C.Chosen.erase(Key); });
  Attempt([](Case &C) { C.Replies = {0}; }) ||
      Attempt([](Case &C) { C.Replies = {1}; }) ||
      Attempt([](Case &C) { C.Replies = {1, 2, 3}; });
  size_t Count = Input.Values.size();
  for (size_t Block = Count; Block > Count / 256; Block /= 2)
    for (size_t At = 0; At < Count && !Limit.passed(); At += Block)
      Attempt([&](Case &C) {
        std::fill_n(&C.Values[At], std::min(Block, Count - At), 0);
      });

  for (bool Progress = true; Progress && !Limit.passed();) {
    Progress = false;
    for (size_t Index = 0; Index != Count && !Limit.passed(); ++Index) {
      Bits Old = Input.Values[Index];
      const Shape &Type = *Inputs.Slots[Index].Type;
      if (Type.Is == Shape::Pointer && Old > InRange)
        Progress |=
            Attempt([&](Case &C) { --C.Values[Index]; }) ||
            Attempt([&](Case &C) { dropFirstElement(Inputs, C, Index); });
      if (!Old || Type.Is == Shape::Pointer)
        continue;
      // A tie survives only if all the equal numbers change together.
      auto ChangeAll = [&](Case &C, Bits New) {
        for (auto [S, Value] : zip(Inputs.Slots, C.Values))
          if (Value == Old && sameShape(*S.Type, Type))
            Value = New;
      };
      Progress |= any_of(simplerValues(Old, Type), [&](Bits New) {
        return Attempt([&](Case &C) { C.Values[Index] = New; }) ||
               Attempt([&](Case &C) { ChangeAll(C, New); });
      });
    }
  }
  return Input;
}

void Differential::report(VerifyReport &Report) {
  Report.Compared = Compared;
  Report.Skips.clear();
  for (const auto &[Reason, Count] : Skips)
    Report.Skips.push_back({(Reason.first + " " + Reason.second).str(), Count});
  sort(Report.Skips, [](const Skipped &A, const Skipped &B) {
    return std::tie(B.Inputs, A.Reason) < std::tie(A.Inputs, B.Reason);
  });
  auto Covered = [](std::vector<bool> Seen, const Runner &Version) {
    Seen.resize(Version.EndOfBranches);
    return Coverage{uint64_t(count(Seen, true)), Seen.size()};
  };
  Report.OriginalCoverage = Covered(Reached[0], Original);
  Report.OtherCoverage = Covered(Reached[1], Other);
  if (!Difference)
    return;
  Case Small = shrink(*Difference);
  compare(Small);
  Report.Result = Verdict::Different;
  Report.Reason.clear();
  Report.Difference = describeRuns(Inputs, Small, Original, OriginalEnd, Other,
                                   OtherEnd, Assumption, Exact);
}

} // namespace symflat::check
