//===- Flatten.cpp - Flattening a file ------------------------------------===//

#include "FlattenEntry.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace symflat {

/// The comment that goes above \p Entry, if it relies on anything.
static std::optional<emit::Edit>
stateAssumptions(StringRef Text, const frontend::Entry &Entry,
                 ArrayRef<std::string> Assumptions) {
  constexpr size_t Width = 80;
  StringRef Above = Text.take_front(Entry.Start).rtrim(" \t");
  bool StartsLine =
      Above.empty() || Above.ends_with("\n") || Above == "\xEF\xBB\xBF";
  std::string Indent =
      StartsLine ? Text.slice(Above.size(), Entry.Start).str() : "";
  std::string Comment = StartsLine ? "//" : "\n//";
  size_t Column = Indent.size() + 2;
  std::string Sentence = "Flattened by symflat. Assumes that " +
                         join(Assumptions, ", and that ") + ".";
  for (StringRef Word : split(Sentence, ' ')) {
    Column += 1 + Word.size();
    if (Column > Width) {
      Comment += "\n" + Indent + "//";
      Column = Indent.size() + 3 + Word.size();
    }
    Comment += " " + Word.str();
  }
  Comment += "\n" + Indent;
  if (Assumptions.empty() || Text.take_front(Entry.Start).ends_with(Comment))
    return std::nullopt;
  return emit::Edit{Entry.Start, Entry.Start, {Comment}};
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

/// Edits that remove the internals which only the old bodies used.
/// \p StillNamed has the names in the new body of each entry.
static std::vector<emit::Edit> removeUnused(const FlattenResult &Result,
                                            ArrayRef<StringSet<>> StillNamed) {
  ArrayRef<frontend::Internal> Internals = Result.Lowered.Internals;
  BitVector WasUsed(Internals.size()), Stays(Internals.size());
  std::vector<BitVector> UsedBy(StillNamed.size(), WasUsed);
  for (auto [I, Candidate] : enumerate(Internals)) {
    Stays[I] = Candidate.IsNeeded;
    for (unsigned Entry : Candidate.UsedByEntries)
      UsedBy[Entry].set(I);
  }
  // A name in a new body can only mean something that the old one reached.
  for (auto [Used, Names, Report] : zip(UsedBy, StillNamed, Result.Reports)) {
    close(Internals, Used);
    WasUsed |= Used;
    for (unsigned I : Used.set_bits())
      if (!Report.IsRewritten || Names.contains(Internals[I].Name))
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

/// Adds to \p Removals the unnamed namespaces that they leave empty.
static void removeEmptied(StringRef Text,
                          ArrayRef<frontend::Enclosure> Enclosures,
                          std::vector<emit::Edit> &Removals) {
  BitVector Gone(Text.size());
  for (const emit::Edit &Removal : Removals)
    Gone.set(Removal.Begin, Removal.End);
  for (const auto &[Whole, Inside] : Enclosures) {
    if (Gone.find_first_in(Inside.Begin, Inside.End) < 0 ||
        any_of(seq(Inside.Begin, Inside.End),
               [&](unsigned At) { return !Gone[At] && !isSpace(Text[At]); }))
      continue;
    erase_if(Removals, [Whole = Whole](const emit::Edit &Removal) {
      return Whole.Begin <= Removal.Begin && Removal.End <= Whole.End;
    });
    Removals.push_back({Whole.Begin, Whole.End});
    Gone.set(Whole.Begin, Whole.End);
  }
}

static Error checkNewName(const frontend::Module &Lowered, StringRef Name) {
  if (Name.empty())
    return Error::success();
  if (isDigit(Name[0]) || any_of(Name, [](char C) {
        return isASCII(C) && !isAlnum(C) && C != '_';
      }))
    return createStringError("--name needs a plain identifier, not '" + Name +
                             "'");
  if (Lowered.Entries.size() != 1)
    return createStringError("--name needs exactly one entry");
  if (Lowered.Entries[0].Mentions.empty())
    return ir::refuse({Lowered.Entries[0].At},
                      "cannot rename '" + Lowered.Entries[0].Name + "'");
  return Error::success();
}

Expected<FlattenResult> flatten(const Source &Input,
                                const FlattenOptions &Options) {
  // Clang takes a lone CR for a line end, but all that follows looks for LF.
  if (StringRef Text = Input.Text;
      Text.contains('\r') && !Text.contains('\n')) {
    Source Converted = Input;
    std::replace(Converted.Text.begin(), Converted.Text.end(), '\r', '\n');
    Expected<FlattenResult> Result = flatten(Converted, Options);
    if (Result)
      std::replace(Result->Text.begin(), Result->Text.end(), '\n', '\r');
    return Result;
  }
  Expected<frontend::Module> Lowered = frontend::lower(
      Input, {Options.Entries, Options.Keep, Options.NewName, Options.Bounds});
  if (Error Failure = Lowered ? checkNewName(*Lowered, Options.NewName)
                              : Lowered.takeError())
    return Failure;
  FlattenResult Result{.Lowered = std::move(*Lowered)};
  std::vector<emit::Edit> Edits;
  std::vector<StringSet<>> StillNamed;
  unsigned StepsTaken = 0;
  for (const frontend::Entry &Entry : Result.Lowered.Entries) {
    Result.Entries.push_back(Entry.Name);
    EntryReport &Report = Result.Reports.emplace_back(EntryReport{Entry.Name});
    Expected<emit::Code> Body =
        flattenEntry(Result.Lowered, Entry, Options, StepsTaken, Report);
    if (!Body)
      return Body.takeError();
    StringSet<> &Names = StillNamed.emplace_back();
    if (Report.IsRewritten) {
      emit::forEachName(Body->Text,
                        [&](StringRef Name) { Names.insert(Name); });
      if (std::optional<emit::Edit> Comment =
              stateAssumptions(Input.Text, Entry, Report.Assumptions))
        Edits.push_back(*Comment);
      Edits.push_back({Entry.Body.Begin, Entry.Body.End, std::move(*Body),
                       /*IsFormatted=*/true});
    }
    if (!Options.NewName.empty())
      for (frontend::Range Mention : Entry.Mentions)
        Edits.push_back({Mention.Begin, Mention.End, {Options.NewName}});
  }

  // Should the file need a helper in some way that was not seen, they all stay.
  std::vector<emit::Edit> Removals = removeUnused(Result, StillNamed);
  removeEmptied(Input.Text, Result.Lowered.Enclosures, Removals);
  for (;; Removals.clear()) {
    std::vector<emit::Edit> All = Edits;
    append_range(All, Removals);
    emit::Code Edited =
        emit::applyEdits(Input.Text, std::move(All),
                         {Input.Path, Input.Directory, Options.LineDirectives});
    Result.Text = std::move(Edited.Text);
    Result.Marks = std::move(Edited.Marks);
    Error Failure = Edits.empty()
                        ? Error::success()
                        : frontend::checkSyntax({Input.Path, Result.Text,
                                                 Input.Flags, Input.Directory},
                                                Options.Bounds);
    if (!Failure)
      return Result;
    std::string Cause = toString(std::move(Failure));
    const frontend::Entry &First = Result.Lowered.Entries.front();
    if (Removals.empty())
      return ir::refuse({First.At},
                        "cannot flatten '" + join(Result.Entries, "', '") +
                            "' because the result would not compile: " + Cause);
  }
}

} // namespace symflat
