//===- Flatten.cpp - Flattening a file ------------------------------------===//

#include "Directions.h"
#include "FlattenEntry.h"
#include "PlanCalls.h"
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

/// Adds to \p Edits the guards of \p Premises that \p Text does not have yet.
static void addGuards(StringRef Text, ArrayRef<const ir::Premise *> Premises,
                      std::vector<emit::Edit> &Edits) {
  for (const ir::Premise *Next : Premises) {
    const unsigned At = Next->At.value_or(0);
    const std::string Lines = Next->Guard.Lines + "\n";
    if (!Text.take_front(At).contains(Lines) &&
        none_of(Edits, [&](const emit::Edit &Other) {
          return Other.Begin == At && Other.With.Text == Lines;
        }))
      Edits.push_back({At, At, {Lines}});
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

/// Makes \p Edits to \p Input, and puts the text in \p Result.
static void makeEdits(const Source &Input, const FlattenOptions &Options,
                      std::vector<emit::Edit> Edits, FlattenResult &Result) {
  emit::EditedFile Edited =
      emit::applyEdits(Input.Text, std::move(Edits),
                       {Input.Path, Input.Directory, Options.LineDirectives});
  Result.Text = std::move(Edited.Text);
  Result.Marks = std::move(Edited.Marks);
  Result.Resumptions = std::move(Edited.Resumptions);
  for (auto [Entry, Report] : zip_equal(Result.Lowered.Entries, Result.Reports))
    if (Report.IsRewritten)
      Report.After.Lines = Edited.Lines.lookup(Entry.Body.Begin);
}

/// The same, and parses the text.
static Error applyAndCheck(const Source &Input, const FlattenOptions &Options,
                           std::vector<emit::Edit> Edits,
                           FlattenResult &Result) {
  makeEdits(Input, Options, Edits, Result);
  if (Edits.empty())
    return Error::success();
  StringSet<> Unused;
  if (Error Failure = frontend::checkSyntax(Input, Result.Text, Options.Bounds,
                                            Result.Lowered.Tried, Unused))
    return Failure;
  std::vector<emit::Edit> Shorter =
      removeUnusedOperators(Result.Lowered, Unused);
  erase_if(Shorter, [&](const emit::Edit &Removal) {
    return any_of(Edits, [&](const emit::Edit &Other) {
      return Other.Begin < Removal.End && Removal.Begin < Other.End;
    });
  });
  if (!Shorter.empty()) {
    append_range(Shorter, Edits);
    if (!errorToBool(applyAndCheck(Input, Options, std::move(Shorter), Result)))
      return Error::success();
    makeEdits(Input, Options, Edits, Result);
  }
  // Code that is only compiled on demand, such as a member's initializer, may
  // name something that has to stay and that nothing needs any more.
  const size_t Count = Edits.size();
  for (const frontend::Internal &Left : Result.Lowered.Internals) {
    const unsigned At = Left.UnusedAttributeAt;
    if (Unused.contains(Left.Name) && !Left.UnusedAttribute.empty() &&
        none_of(Edits, [&](const emit::Edit &Other) {
          return Other.Begin == At || (Other.Begin < At && At < Other.End);
        }))
      Edits.push_back({At, At, {Left.UnusedAttribute}});
  }
  if (Edits.size() != Count)
    makeEdits(Input, Options, std::move(Edits), Result);
  return Error::success();
}

/// Refuses the first entry with which the file stops compiling. The entries up
/// to each have made as many of \p Edits as \p Counts says, and all of those
/// fail with \p Message. The error itself may lie far from its cause.
static Error blameEntry(const Source &Input, const FlattenOptions &Options,
                        ArrayRef<emit::Edit> Edits, ArrayRef<size_t> Counts,
                        std::string Message, FlattenResult &Result) {
  const size_t *Culprit =
      partition_point(Counts.drop_back(), [&](size_t Count) {
        Error Failure =
            applyAndCheck(Input, Options, Edits.take_front(Count), Result);
        if (!Failure)
          return true;
        Message = toString(std::move(Failure));
        return false;
      });
  const frontend::Entry &Entry =
      Result.Lowered.Entries[Culprit - Counts.begin()];
  return ir::refuse({Entry.At},
                    "cannot flatten '" + Entry.Name +
                        "' because the result would not compile: " + Message);
}

/// The edit that gives \p Entry its new body. Without "if constexpr", a type
/// that keeps the original text must compile the flat one too, so that may ask
/// nothing more of it.
static emit::Edit replaceBody(const Source &Input, const frontend::Entry &Entry,
                              NewBody Body, EntryReport &Report) {
  emit::Edit Change{Entry.Body.Begin, Entry.Body.End, std::move(Body.Code),
                    /*IsFormatted=*/true};
  if (!Body.SharesFlatText)
    return Change;
  std::string Demand = frontend::findNewDemand(Input, Entry, Change.With.Text);
  if (!Demand.empty() && Body.Extended)
    Change.With = std::move(*Body.Extended);
  else if (!Demand.empty())
    Report.Warnings.push_back(
        {{Entry.At},
         "without 'if constexpr', every type for '" + Entry.Name +
             "' has to compile the flat text too, which adds " + Demand});
  return Change;
}

static Expected<FlattenResult> rewriteFile(const Source &Input,
                                           const FlattenOptions &Options,
                                           Expected<frontend::Module> Lowered) {
  if (Error Failure = Lowered ? checkNewName(*Lowered, Options.NewName)
                              : Lowered.takeError())
    return Failure;
  FlattenResult Result{.Lowered = std::move(*Lowered)};
  std::vector<emit::Edit> Edits;
  std::vector<size_t> EditCounts;
  std::vector<NewNames> StillNamed;
  unsigned StepsTaken = 0;
  for (const frontend::Entry &Entry : Result.Lowered.Entries) {
    Result.Entries.push_back(Entry.Name);
    EntryReport &Report = Result.Reports.emplace_back(EntryReport{Entry.Name});
    Expected<NewBody> Body = flattenEntry(Result.Lowered, Entry, Input.Text,
                                          Options, StepsTaken, Report);
    if (!Body)
      return Body.takeError();
    StillNamed.push_back(Report.IsRewritten && !Body->KeepsOriginal
                             ? NewNames(Body->Flat)
                             : NewNames());
    if (Report.IsRewritten) {
      if (std::optional<emit::Edit> Comment =
              stateAssumptions(Input.Text, Entry, Report.Assumptions))
        Edits.push_back(*Comment);
      addGuards(Input.Text, Body->Premises, Edits);
      Edits.push_back(replaceBody(Input, Entry, std::move(*Body), Report));
    }
    if (!Options.NewName.empty())
      for (frontend::Range Mention : Entry.Mentions)
        Edits.push_back({Mention.Begin, Mention.End, {Options.NewName}});
    EditCounts.push_back(Edits.size());
  }

  std::vector<emit::Edit> Shortened = Edits;
  append_range(Shortened, removeUnusedHelpers(Input.Text, Result, StillNamed));
  bool RemovesAny = Shortened.size() != Edits.size();
  Error Failure = applyAndCheck(Input, Options, std::move(Shortened), Result);
  if (!Failure)
    return Result;
  // The file may need a helper in some way that was not seen.
  if (RemovesAny) {
    Result.Reports.front().Warnings.push_back(
        {{Result.Lowered.Entries.front().At},
         "the unused helpers stay, because the result would not compile "
         "without them: " +
             toString(std::move(Failure))});
    Failure = applyAndCheck(Input, Options, Edits, Result);
    if (!Failure)
      return Result;
  }
  return blameEntry(Input, Options, Edits, EditCounts,
                    toString(std::move(Failure)), Result);
}

frontend::Request requestFor(const FlattenOptions &Options) {
  frontend::Request Wanted{Options.Entries, Options.Keep, Options.NewName,
                           Options.Bounds};
  Wanted.Positions = Options.Positions;
  Wanted.IsForKernels = Wanted.IsBranchFree = Options.BranchFree;
  // Some of the passes alone are no way to judge a call.
  if (Options.Inlines == Inlining::Needed && !Options.BranchFree &&
      Options.Debug.Passes.empty())
    Wanted.PlansCalls = [&](ir::Context &Ctx, const ir::Function &Whole,
                            frontend::Relowering Lower) {
      return planCalls(Ctx, Whole, Lower, Options);
    };
  return Wanted;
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
  Expected<FlattenResult> Result =
      rewriteFile(Input, Options, frontend::lower(Input, requestFor(Options)));
  if (Error Failure = Result ? copyRecursiveHelpers(Input, Options, *Result)
                             : Error::success())
    return Failure;
  return Result;
}

} // namespace symflat
