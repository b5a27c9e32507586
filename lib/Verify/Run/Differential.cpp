//===- Differential.cpp - Looking for a difference by running -------------===//

#include "Run/Differential.h"
#include "Run/Provenance.h"

#include "llvm/ADT/Sequence.h"

#include <cmath>

using namespace llvm;

namespace symflat::check {

static constexpr int64_t BaseFuel = 20'000;
/// The other version may take this many times as many steps.
static constexpr int64_t OtherFuelFactor = 50;
/// If the original never ends in this many first tries, it gets more fuel.
static constexpr unsigned ImpatientTries = 20;
static constexpr double ShrinkSeconds = 3;
static constexpr double LeastShrinkSeconds = 0.3;
static constexpr double ShareForShrinking = 0.6;

Differential::Differential(World &Inputs, Sampler &Cases, Runner &Original,
                           Runner &Other, Runner *Assumption, bool Exact)
    : Inputs(Inputs), Cases(Cases), Original(Original), Other(Other),
      Assumption(Assumption), Exact(Exact),
      Fuel(BaseFuel + 4 * Inputs.Slots.size()) {}

Differential::Result Differential::skip(StringRef Who, const Outcome &End) {
  SkipReason = {Who, End.Why};
  return Result::Skipped;
}

void Differential::setLimit(std::optional<Deadline> Limit) {
  for (Runner *Version : {&Original, &Other, Assumption})
    if (Version)
      Version->Limit = Limit;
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

Differential::Result Differential::compareStrictly(const Case &Input) {
  if (Assumption)
    if (Outcome End = Assumption->run(Input, Fuel); !End.finished())
      return Assumption->InSetup
                 ? skip("the setup", End)
                 : skip("the input", {End.How, "is outside the assumptions"});
  unsigned Revision = Inputs.Revision;
  OriginalEnd = Original.run(Input, Fuel);
  if (Original.InSetup)
    return skip("the setup", OriginalEnd);
  bool Threw = OriginalEnd.How == Ending::Threw;
  if (!OriginalEnd.finished() && !Threw)
    return skip("the original", OriginalEnd);
  OtherEnd = Other.run(Input, Fuel * OtherFuelFactor);
  if (Revision != Inputs.Revision)
    return compareStrictly(Input);
  // What is thrown, and what destructors then do, is not followed.
  if (Threw && !OtherEnd.finished())
    return skip("the original", OriginalEnd);
  if (OtherEnd.How == Ending::Unmodelled ||
      (OtherEnd.How == Ending::Endless && !isSmall(Input)))
    return skip("the other version", OtherEnd);
  if (ExcusesMinimum && OtherEnd.Why.starts_with(OverflowReason) &&
      holdsMinimum(Input))
    return skip("the original", {.Why = "holds the minimum of a signed type"});
  if (OtherEnd.How != OriginalEnd.How ||
      firstDifference(Original, Other, Exact))
    return Result::Differs;
  if (!Other.Strays || Original.Strays)
    return Result::Same;
  OtherEnd = {Ending::Undefined, StrayReason};
  return Result::Differs;
}

std::vector<unsigned> Differential::relevantSlots() const {
  std::vector<unsigned> Relevant;
  for (auto [Index, S] : enumerate(Inputs.Slots))
    if ((!S.Target || (S.IsLink && S.Type->Nullable)) && !S.Always &&
        !Original.wasMade(S.At) &&
        (Original.wasRead(S.At) || Other.wasRead(S.At)))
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
  if (Input.Aliases.empty() && !Inputs.Seed)
    Cases.Links.learn(Original);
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
  setLimit(Limit);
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

bool Differential::anyNear(const Case &Hint, unsigned Count,
                           const Deadline &Limit,
                           function_ref<bool(const Case &)> Try) {
  if (Try(Hint))
    return true;
  if (!Count)
    return false;
  // The hint need not be a valid input, yet its runs show what is read.
  Original.run(Hint, Fuel);
  Other.run(Hint, Fuel);
  std::vector<unsigned> Relevant = relevantSlots();
  for (unsigned I = 0; I != Count && !Limit.passed(); ++I) {
    Case Near = I % 4 ? Cases.reorder(Hint, Relevant) : Hint;
    if (Try(I % 2 ? Near : Cases.mutate(Near, Relevant)))
      return true;
  }
  return false;
}

bool Differential::searchNear(const Case &Hint, unsigned Count,
                              Deadline Limit) {
  setLimit(Limit);
  return found() || anyNear(Hint, Count, Limit,
                            [&](const Case &Input) { return tryCase(Input); });
}

bool Differential::hasReachedAllBranches() const {
  auto IsCovered = [](const std::vector<bool> &Seen, const Runner &Version) {
    return std::all_of(Seen.begin(), Seen.begin() + Version.EndOfBranches,
                       std::identity());
  };
  return Compared && IsCovered(Reached[0], Original) &&
         IsCovered(Reached[1], Other);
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

Case Differential::shrink(Case Input, Deadline Limit) {
  setLimit(Limit);
  auto Attempt = [&](function_ref<void(Case &)> Change) {
    Case New = Input;
    Change(New);
    if (Limit.passed() || compare(New) != Result::Differs)
      return false;
    Input = std::move(New);
    return true;
  };
  Attempt([](Case &C) { C.Meddles = false; });
  // Most aliases and links lie where the code never gets.
  compare(Input);
  auto IsTouched = [&](unsigned Index) {
    Address At = Inputs.Slots[Index].At;
    return Original.wasRead(At) || Other.wasRead(At) ||
           Original.wasWritten(At) || Other.wasWritten(At);
  };
  Attempt([&](Case &C) {
    erase_if(C.Aliases,
             [&](const Alias &Way) { return !IsTouched(Way.Pointer); });
  });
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
      if (any_of(seq(At, std::min(At + Block, Count)), [&](size_t Index) {
            return Input.Values[Index] && !Inputs.Slots[Index].IsLink;
          }))
        Attempt([&](Case &C) {
          for (size_t Index = At; Index != std::min(At + Block, Count); ++Index)
            if (!Inputs.Slots[Index].IsLink)
              C.Values[Index] = 0;
        });
  compare(Input);
  SmallVector<unsigned> Links;
  for (auto [Index, S] : enumerate(Inputs.Slots))
    if (S.IsLink && S.Type->Nullable && IsTouched(Index) &&
        Inputs.Objects[regionOf(S.At)].Is != Object::Parameter)
      Links.push_back(Index);
  for (unsigned Index : Links)
    Attempt([&](Case &C) { C.Values[Index] = Null; });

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

/// Runs both versions once more, with a trace.
Error Differential::locate(Counterexample &Found) {
  std::unique_ptr<Runner> Traced[2];
  for (Runner *Version : {&Original, &Other}) {
    std::unique_ptr<Runner> &New = Traced[Version->program().Plays];
    if (Error Failure =
            Runner::create(Inputs, Version->program(), 0, /*Traces=*/true)
                .moveInto(New))
      return Failure;
    New->run(Shrunk, Version == &Other ? Fuel * OtherFuelFactor : Fuel);
  }
  locateDifference(*Traced[0], *Traced[1],
                   firstDifference(*Traced[0], *Traced[1], Exact), Found);
  return Error::success();
}

static Coverage coverageOf(std::vector<bool> Seen, const Runner &Version) {
  Seen.resize(Version.EndOfBranches);
  Coverage Result{uint64_t(count(Seen, true)), Seen.size()};
  for (auto [Index, Place] : enumerate(Version.destinations()))
    if (!Seen[Index] && !Place.empty() && !is_contained(Result.NeverRun, Place))
      Result.NeverRun.push_back(Place);
  sort(Result.NeverRun,
       [](StringRef A, StringRef B) { return A.compare_numeric(B) < 0; });
  return Result;
}

void Differential::report(VerifyReport &Report, const Deadline &Whole) {
  Report.Compared = Compared;
  Report.Skips.clear();
  for (const auto &[Reason, Count] : Skips)
    Report.Skips.push_back(
        {StringRef((Reason.first + " " + Reason.second).str()).ltrim().str(),
         Count});
  sort(Report.Skips, [](const Skipped &A, const Skipped &B) {
    return std::tie(B.Inputs, A.Reason) < std::tie(A.Inputs, B.Reason);
  });
  Report.OriginalCoverage = coverageOf(Reached[0], Original);
  Report.OtherCoverage = coverageOf(Reached[1], Other);
  if (!Difference && !Excused)
    return;
  Sought = Difference ? std::nullopt : std::optional(Excused->first);
  Report.Result = Sought ? Verdict::Tested : Verdict::Different;
  Report.Reason = Sought ? ExcuseReasons[unsigned(*Sought)] : "";
  if (!Explains)
    return;
  if (IsLenient && Difference)
    preferPlainDifference();
  Shrunk = shrink(Difference ? *Difference : Excused->second,
                  Deadline(std::clamp(ShareForShrinking * Whole.secondsLeft(),
                                      LeastShrinkSeconds, ShrinkSeconds)));
  setLimit(std::nullopt);
  compareStrictly(Shrunk);
  Report.Difference = describeRuns(Inputs, Shrunk, Original, OriginalEnd, Other,
                                   OtherEnd, Assumption, Exact);
}

} // namespace symflat::check
