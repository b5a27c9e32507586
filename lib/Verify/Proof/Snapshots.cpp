//===- Snapshots.cpp - Saving memory, and merging two states of it --------===//

#include "Proof/Memory.h"

using namespace llvm;

namespace symflat::check {

SymbolicMemory::Snapshot SymbolicMemory::save() {
  std::erase_if(Changed, [&](const auto &Entry) {
    return isLocal(Entry.first) && !Regions[Entry.first].Alive;
  });
  return {Changed, Layered, Regions, Live, Frames, Kept};
}

void SymbolicMemory::revertTo(const Snapshot &Saved) {
  Changed.erase(Changed.begin(), Changed.lower_bound(Saved.Regions.size()));
  Changed.insert(Saved.Changed.begin(), Saved.Changed.end());
  Layered.erase(Layered.begin(),
                Layered.lower_bound(addressOf(Saved.Regions.size())));
  Layered.insert(Saved.Layered.begin(), Saved.Layered.end());
  llvm::copy(Saved.Regions, Regions.begin());
}

Cells SymbolicMemory::contentsIn(const Snapshot &Saved, unsigned Index) {
  auto Found = Saved.Changed.find(Index);
  return Found == Saved.Changed.end() ? firstContents(Index) : Found->second;
}

void SymbolicMemory::setScalar(Address At, const Shape &Type,
                               const Element &New) {
  const Cells &Before = contents(regionOf(At));
  Cells &All = Changed.try_emplace(regionOf(At), Before).first->second;
  Cells Old = S.slice(All, offsetOf(At), Type.bytes());
  S.overwrite(All, offsetOf(At), Type.bytes(),
              {{0, {Type.bytes(), New.Value}}});
  Cell &Put = All.at(offsetOf(At));
  Put.IsOld = any_of(Old, [](const auto &Part) { return Part.second.IsOld; });
  if (S.L.constant(New.IsSet) != true)
    Put.OnlyIf = New.IsSet;
}

void SymbolicMemory::doubtLifetime(unsigned Local) {
  Regions[Local].Alive = false;
  Regions[Local].MayBeAlive = true;
}

void SymbolicMemory::restore(Snapshot Saved) {
  Changed = std::move(Saved.Changed);
  Layered = std::move(Saved.Layered);
  Live = std::move(Saved.Live);
  Frames = std::move(Saved.Frames);
  Kept = std::move(Saved.Kept);
  // The locals of later calls keep their numbers, so that none has two
  // meanings.
  for (Region &Later : drop_begin(Regions, Saved.Regions.size()))
    Later.Alive = Later.MayBeAlive = false;
  llvm::copy(Saved.Regions, Regions.begin());
}

Cells SymbolicMemory::mergeRegion(const z3::expr &If, Cells A, Cells B,
                                  bool IsScratch) {
  // What one side has not written is a copy of the other's that does not count.
  auto Complete = [&](Cells &To, const Cells &From) {
    for (const auto &[Offset, Part] : From) {
      if (To.contains(Offset))
        continue;
      if (!S.slice(To, Offset, Part.Size).empty())
        throw CannotMerge();
      To.emplace(Offset, Part).first->second.OnlyIf = S.L.truth(false);
    }
  };
  Complete(A, B);
  Complete(B, A);
  std::optional<Cells> Result = S.choose(If, A, B);
  if (!Result)
    throw CannotMerge();
  for (auto &[Offset, Part] : *Result) {
    const Cell &Other = B.at(Offset);
    // Whether the old value is ever read decides whether it is compared.
    if (IsScratch && Part.IsOld != Other.IsOld)
      throw CannotMerge();
    if (Part.OnlyIf || Other.OnlyIf)
      Part.OnlyIf = S.L.choose(If, Part.OnlyIf.value_or(S.L.truth(true)),
                               Other.OnlyIf.value_or(S.L.truth(true)));
  }
  return std::move(*Result);
}

SymbolicMemory::Snapshot SymbolicMemory::merge(const z3::expr &If, Snapshot A,
                                               Snapshot B) {
  if (A.Live != B.Live || A.Frames != B.Frames || A.Kept != B.Kept)
    throw CannotMerge();
  // Only the regions of calls that have returned can be missing from one.
  for (auto [First, Second] : zip(A.Regions, B.Regions)) {
    First.MayBeAlive |= Second.MayBeAlive || First.Alive != Second.Alive;
    First.Alive &= Second.Alive;
  }

  auto Complete = [&](Snapshot &To, const Snapshot &From) {
    for (unsigned Index : make_first_range(From.Changed))
      if (!To.Changed.contains(Index))
        To.Changed.emplace(Index, firstContents(Index));
  };
  Complete(A, B);
  Complete(B, A);
  for (auto &[Index, Parts] : A.Changed)
    Parts = mergeRegion(If, std::move(Parts), std::move(B.Changed.at(Index)),
                        isScratch(Index));
  return A;
}

} // namespace symflat::check
