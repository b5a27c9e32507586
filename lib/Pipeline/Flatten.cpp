//===- Flatten.cpp - Flattening a file ------------------------------------===//

#include "FlattenEntry.h"
#include "UnusedHelpers.h"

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

/// Makes \p Edits to \p Input, puts the text in \p Result, and parses it.
static Error applyAndCheck(const Source &Input, const FlattenOptions &Options,
                           std::vector<emit::Edit> Edits,
                           FlattenResult &Result) {
  bool IsChanged = !Edits.empty();
  emit::EditedFile Edited =
      emit::applyEdits(Input.Text, std::move(Edits),
                       {Input.Path, Input.Directory, Options.LineDirectives});
  Result.Text = std::move(Edited.Text);
  Result.Marks = std::move(Edited.Marks);
  for (auto [Entry, Report] : zip_equal(Result.Lowered.Entries, Result.Reports))
    if (Report.IsRewritten)
      Report.After.Lines = Edited.Lines.lookup(Entry.Body.Begin);
  Source Flat = Input;
  Flat.Text = Result.Text;
  return IsChanged ? frontend::checkSyntax(Flat, Options.Bounds)
                   : Error::success();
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

  std::vector<emit::Edit> Shortened = Edits;
  append_range(Shortened, removeUnusedHelpers(Input.Text, Result, StillNamed));
  bool RemovesAny = Shortened.size() != Edits.size();
  Error Failure = applyAndCheck(Input, Options, std::move(Shortened), Result);
  if (!Failure)
    return Result;
  const ir::Origin Where{Result.Lowered.Entries.front().At};
  // The file may need a helper in some way that was not seen.
  if (RemovesAny) {
    Result.Reports.front().Warnings.push_back(
        {Where, "the unused helpers stay, because the result would not compile "
                "without them: " +
                    toString(std::move(Failure))});
    Failure = applyAndCheck(Input, Options, std::move(Edits), Result);
    if (!Failure)
      return Result;
  }
  return ir::refuse(Where, "cannot flatten '" + join(Result.Entries, "', '") +
                               "' because the result would not compile: " +
                               toString(std::move(Failure)));
}

} // namespace symflat
