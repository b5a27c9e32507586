//===- SignedPermutation.cpp - Swaps and negations, as a group ------------===//

#include "SignedPermutation.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

using EntryList = std::vector<SignedPermutation::Entry>;

SignedPermutation::SignedPermutation(std::vector<Entry> All)
    : Entries(std::move(All)) {
  assert(isPermutation(Entries));
  erase_if(Entries,
           [](const Entry &E) { return E.Source == SignedCell{E.Target}; });
  sort(Entries, [](const Entry &A, const Entry &B) {
    return A.Target->id() < B.Target->id();
  });
}

static EntryList entriesOf(ArrayRef<Move> Moves) {
  EntryList All;
  for (const Move &M : Moves)
    All.push_back({M.Target, SignedCell::of(M.Value)});
  return All;
}

SignedPermutation::SignedPermutation(ArrayRef<Move> Moves)
    : SignedPermutation(entriesOf(Moves)) {}

bool SignedPermutation::isPermutation(ArrayRef<Entry> All) {
  SmallDenseSet<const Expr *, 16> Unread;
  return all_of(
             All,
             [&](const Entry &E) { return Unread.insert(E.Target).second; }) &&
         all_of(All,
                [&](const Entry &E) { return Unread.erase(E.Source.Cell); });
}

SignedCell SignedPermutation::operator[](const Expr *Target) const {
  auto Found = partition_point(
      Entries, [&](const Entry &E) { return E.Target->id() < Target->id(); });
  return Found != Entries.end() && Found->Target == Target ? Found->Source
                                                           : SignedCell{Target};
}

const Expr *SignedPermutation::targetOf(const Expr *Source) const {
  const Expr *Target = Source;
  while ((*this)[Target].Cell != Source)
    Target = (*this)[Target].Cell;
  return Target;
}

SignedPermutation SignedPermutation::then(const SignedPermutation &Next) const {
  std::vector<Entry> All;
  for (const auto &[Target, Source] : Next.Entries)
    All.push_back({Target, (*this)[Source.Cell].negatedIf(Source.IsNegated)});
  copy_if(Entries, std::back_inserter(All),
          [&](const Entry &E) { return !Next.changes(E.Target); });
  return SignedPermutation(std::move(All));
}

SignedPermutation SignedPermutation::inverse() const {
  std::vector<Entry> All;
  for (const auto &[Target, Source] : Entries)
    All.push_back({Source.Cell, {Target, Source.IsNegated}});
  return SignedPermutation(std::move(All));
}

EntryList SignedPermutation::cycleOf(const Expr *Target) const {
  std::vector<Entry> Cycle = {{Target, (*this)[Target]}};
  for (const Expr *Next; (Next = Cycle.back().Source.Cell) != Target;)
    Cycle.push_back({Next, (*this)[Next]});
  return Cycle;
}

SignedPermutation
SignedPermutation::withoutCycles(function_ref<bool(const Expr *)> Drops) const {
  SmallDenseSet<const Expr *, 16> Dropped;
  for (const Entry &E : Entries)
    if (Drops(E.Target) && !Dropped.contains(E.Target))
      for (const Entry &Member : cycleOf(E.Target))
        Dropped.insert(Member.Target);
  SignedPermutation Rest = *this;
  erase_if(Rest.Entries,
           [&](const Entry &E) { return Dropped.contains(E.Target); });
  return Rest;
}

SignedPermutation
SignedPermutation::withoutSigns(function_ref<bool(const Entry &)> Drops) const {
  std::vector<Entry> All = Entries;
  for (Entry &E : All)
    E.Source.IsNegated = E.Source.IsNegated && !Drops(E);
  return SignedPermutation(std::move(All));
}

std::vector<const Expr *>
SignedPermutation::differences(const SignedPermutation &Other) const {
  std::vector<const Expr *> Targets;
  for (const Entry &E : Entries)
    if (Other[E.Target] != E.Source)
      Targets.push_back(E.Target);
  for (const Entry &E : Other.Entries)
    if (!changes(E.Target))
      Targets.push_back(E.Target);
  return Targets;
}

const Expr *SignedPermutation::apply(Context &Ctx, const Expr *E) const {
  return isIdentity() ? E : Ctx.substitute(E, [&](const Expr *Place) {
    return (*this)[Place].expr(Ctx);
  });
}

Assignment asAssignment(Context &Ctx, ArrayRef<SignedPermutation::Entry> All) {
  Assignment Moves;
  for (const auto &[Target, Source] : All)
    Moves.push_back({Target, Source.expr(Ctx)});
  return Moves;
}

} // namespace symflat::laws
