//===- Overlap.cpp - Runs that break the assumptions of a proof -----------===//

#include "Run/Differential.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace symflat::check {

static constexpr unsigned RunsPerOverlap = 40;
static constexpr unsigned RunsNearSharing = 200;
/// On how many of the inputs that reached new code conflicts are looked for.
static constexpr size_t MostFootprints = 16;
static constexpr unsigned RunsWithIntrusion = 500;
static constexpr unsigned IntrusionsPerSeed = 16;
static constexpr double OverlapSeconds = 0.5;

bool Differential::isUsualFor(Case Input, const Sharing &Ways) {
  Structure Seems = Cases.Links.structureIn(Original);
  // Whether a node is new shows only when it has a single route.
  erase_if(Input.Aliases,
           [&](const Alias &Way) { return is_contained(Ways, Way); });
  Original.run(Input, Fuel);
  Seems = std::max(Seems, Cases.Links.structureIn(Original));
  auto IsNew = [&](const Object &Node) {
    bool IsRead = false, IsSet = false;
    for (const Slot &S : Inputs.slotsOf(Node))
      if (S.Target && isLinked(*S.Type->Element)) {
        IsRead |= Original.wasRead(S.At);
        IsSet |= Original.wasWritten(S.At);
      }
    return IsSet && !IsRead;
  };
  return all_of(Ways, [&](const Alias &Way) {
    return isUsual(Inputs, Way, Seems, IsNew);
  });
}

bool Differential::trySharing(const Case &Input, const Sharing &Ways) {
  // An excuse on such an input says nothing about the others.
  SaveAndRestore Unchanged(Excused);
  if (compare(Input) != Result::Differs)
    return false;
  if (!ExcusesOverlap && !IsLenient && isUsualFor(Input, Ways))
    Difference = Input;
  else if (!is_contained(Harmful, Ways))
    Harmful.push_back(Ways);
  return true;
}

bool Differential::searchNear(const Case &Hint, const Sharing &Ways,
                              const Deadline &Limit) {
  setLimit(Limit);
  return found() ||
         anyNear(Hint, RunsNearSharing, Limit,
                 [&](const Case &Input) { return trySharing(Input, Ways); });
}

bool Differential::differsWith(const Alias &Way, const Deadline &Limit) {
  for (unsigned I = 0; I != RunsPerOverlap && !Limit.passed(); ++I) {
    Case Input =
        I % 2 && I / 2 < Corpus.size() ? Corpus[I / 2].Input : Cases.fresh();
    Input.Aliases = {Way};
    if (trySharing(Input, {Way}))
      return true;
  }
  return false;
}

std::set<Alias> Differential::conflictsInRuns(const Deadline &Limit) {
  std::set<Alias> Conflicts;
  if (!Inputs.HasNodes)
    return Conflicts;
  for (const Seed &From : ArrayRef(Corpus).take_front(MostFootprints)) {
    compare(From.Input);
    for (const Runner *Version : {&Original, &Other}) {
      Footprint Used(Inputs);
      for (const Slot &S : Inputs.Slots)
        if ((Version->wasRead(S.At) || Version->wasWritten(S.At)) &&
            !Limit.passed())
          Used.add(S, Version->wasWritten(S.At), Conflicts);
    }
  }
  return Conflicts;
}

void Differential::tryOverlap(const Deadline &Whole) {
  Deadline Limit = Whole.within(OverlapSeconds);
  setLimit(Limit);
  std::vector<unsigned> Passed;
  for (auto [Region, O] : enumerate(Inputs.Objects))
    if (O.Is == Object::Target
            ? Inputs.Objects[regionOf(Inputs.Slots[O.Pointer].At)].Is ==
                  Object::Parameter
            : O.Is == Object::Variable && O.Public)
      Passed.push_back(Region);
  for (auto [Index, A] : enumerate(Passed))
    for (unsigned B : drop_begin(Passed, Index + 1))
      if (auto Way = Inputs.aliasFor(addressOf(A), addressOf(B));
          Limit.passed() || (Way && differsWith(*Way, Limit)))
        return;
}

void Differential::trySharedNodes(const Deadline &Whole) {
  Deadline Limit = Whole.within(OverlapSeconds);
  setLimit(Limit);
  const std::set<Alias> Conflicts = conflictsInRuns(Limit.part(0.5));
  auto MayBeUsual = [&](const Alias &Way) {
    return isUsual(Inputs, Way, Structure::List,
                   [](const Object &) { return false; });
  };
  // Any of these may change the verdict. Of the others, one is named.
  for (const Alias &Way : make_filter_range(Conflicts, MayBeUsual))
    if (differsWith(Way, Limit) && found())
      return;
  for (const Alias &Way : make_filter_range(Conflicts, std::not_fn(MayBeUsual)))
    if (differsWith(Way, Limit))
      return;
}

std::optional<std::string>
Differential::findHarmfulCall(const Deadline &Whole) {
  // These runs decide the verdict, so they are made even if time is short.
  Deadline Limit(
      std::clamp(Whole.secondsLeft(), OverlapSeconds / 4, OverlapSeconds));
  setLimit(Limit);
  std::set<const OutsideCall *> Unreached = Inputs.Relinkers;
  size_t Count = RunsWithIntrusion + IntrusionsPerSeed * Corpus.size();
  for (size_t I = 0; I != Count && !Limit.passed(); ++I) {
    // The last seeds reach the code that is hardest to reach.
    Case Input = I % 2 || Corpus.empty()
                     ? Cases.fresh()
                     : Corpus.rbegin()[I / 2 % Corpus.size()].Input;
    Input.Intrudes = Input.Meddles = true;
    if (compare(Input) == Result::Differs)
      return "the two differ if an outside call uses an object of the caller's "
             "that it is not given";
    Input.Intrudes = false;
    Input.Meddles = I % 4 > 1;
    Input.Relinks = 1 + Cases.below(1 << 16);
    if (compare(Input) == Result::Differs)
      return "the two differ if an outside call sets a pointer that it can "
             "reach";
    for (const Observation &Seen : Original.Observed)
      if (Seen.Site)
        Unreached.erase(Seen.Site);
  }
  if (Unreached.empty())
    return std::nullopt;
  const std::string &Name = (*Unreached.begin())->Name;
  return "no run reached a call " +
         (Name.empty() ? "through a pointer" : "to '" + Name + "'") +
         ", which may set a pointer";
}

} // namespace symflat::check
