//===- UnusedHelpers.cpp - Removes what only the old bodies used ----------===//

#include "UnusedHelpers.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace symflat {

NewNames::NewNames(StringRef Body) : KeepsOriginal(false) {
  emit::forEachName(Body, [&](StringRef Name) { Bare.insert(Name); });
  emit::forEachToken(Body, [&](const emit::Token &Next) {
    if (Next.Kind == clang::tok::raw_identifier)
      All.insert(Next.Text);
    return true;
  });
}

static bool mayUse(const NewNames &Names, const frontend::Internal &Used) {
  return Names.KeepsOriginal || Used.IsOperator ||
         (Used.IsMember ? Names.All : Names.Bare).contains(Used.Name) ||
         any_of(Used.Macros,
                [&](StringRef Macro) { return Names.All.contains(Macro); });
}

/// Adds to \p Reached all that its internals use.
static void close(ArrayRef<frontend::Internal> Internals, BitVector &Reached) {
  std::vector<unsigned> Work(Reached.set_bits_begin(), Reached.set_bits_end());
  while (!Work.empty()) {
    const frontend::Internal &User = Internals[Work.back()];
    Work.pop_back();
    for (unsigned Used : User.Uses)
      if (!Reached.test(Used))
        Reached.set(Work.emplace_back(Used));
  }
}

static std::vector<emit::Edit> findRemovals(const FlattenResult &Result,
                                            ArrayRef<NewNames> StillNamed) {
  ArrayRef<frontend::Internal> Internals = Result.Lowered.Internals;
  BitVector WasUsed(Internals.size()), Stays(Internals.size());
  std::vector<BitVector> UsedBy(StillNamed.size(), WasUsed);
  for (auto [I, Candidate] : enumerate(Internals)) {
    Stays[I] = Candidate.IsNeeded;
    for (unsigned Entry : Candidate.UsedByEntries)
      UsedBy[Entry].set(I);
  }
  // A name in a new body can only mean something that the old one reached.
  for (auto [Used, Names] : zip(UsedBy, StillNamed)) {
    close(Internals, Used);
    WasUsed |= Used;
    for (unsigned I : Used.set_bits())
      if (mayUse(Names, Internals[I]))
        Stays.set(I);
  }
  close(Internals, Stays |= WasUsed.flip());
  std::vector<emit::Edit> Edits;
  // What only another configuration may use must draw no warning in this one.
  for (auto [I, Candidate] : enumerate(Internals))
    if (Candidate.MayBeNeeded && !Stays[I]) {
      Stays.set(I);
      Edits.push_back({Candidate.UnusedAttributeAt,
                       Candidate.UnusedAttributeAt,
                       {Candidate.UnusedAttribute}});
    }
  close(Internals, Stays);
  for (unsigned I : Stays.flip().set_bits())
    for (frontend::Range Text : Internals[I].Text)
      Edits.push_back({Text.Begin, Text.End});
  return Edits;
}

/// Adds to \p Removals the enclosures that they leave empty.
static void removeEmptied(StringRef Text,
                          ArrayRef<frontend::Enclosure> Enclosures,
                          std::vector<emit::Edit> &Removals) {
  BitVector Gone(Text.size());
  for (const emit::Edit &Removal : Removals)
    Gone.set(Removal.Begin, Removal.End);
  for (const auto &[Outside, Inside] : Enclosures) {
    if (Gone.find_first_in(Inside.Begin, Inside.End) < 0 ||
        any_of(seq(Inside.Begin, Inside.End),
               [&](unsigned At) { return !Gone[At] && !isSpace(Text[At]); }))
      continue;
    erase_if(Removals, [Outside = Outside](const emit::Edit &Removal) {
      return Outside.Begin <= Removal.Begin && Removal.End <= Outside.End;
    });
    Removals.push_back({Outside.Begin, Outside.End});
    Gone.set(Outside.Begin, Outside.End);
  }
}

std::vector<emit::Edit> removeUnusedOperators(const frontend::Module &Lowered,
                                              const StringSet<> &Unused) {
  auto IsTemplate = [&](unsigned User) {
    return !Lowered.Entries[User].Instances.front().Arguments.empty();
  };
  std::vector<emit::Edit> Removals;
  for (const frontend::Internal &Left : Lowered.Internals)
    if (Left.IsOperator && Unused.contains(Left.Name) && !Left.IsNeeded &&
        !Left.MayBeNeeded && none_of(Left.UsedByEntries, IsTemplate) &&
        count_if(Lowered.Internals, [&](const frontend::Internal &Other) {
          return Other.Name == Left.Name;
        }) == 1)
      for (frontend::Range Text : Left.Text)
        Removals.push_back({Text.Begin, Text.End});
  return Removals;
}

std::vector<emit::Edit> removeUnusedHelpers(StringRef Text,
                                            const FlattenResult &Result,
                                            ArrayRef<NewNames> StillNamed) {
  std::vector<emit::Edit> Removals = findRemovals(Result, StillNamed);
  removeEmptied(Text, Result.Lowered.Enclosures, Removals);
  return Removals;
}

} // namespace symflat
