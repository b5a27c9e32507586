//===- Edits.cpp - Edits and formats a file -------------------------------===//

#include "LineDirectives.h"
#include "Style.h"

#include "symflat/IR/Limits.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace symflat::emit {

namespace {
/// The edited file, and where each stretch of the original resumes in it.
struct Draft {
  Code Whole;
  std::vector<Resumption> Resumptions;
  std::vector<clang::tooling::Range> ToFormat;
};

/// Follows rising offsets through replacements.
class Shifter {
public:
  explicit Shifter(ArrayRef<clang::tooling::Replacement> Changes)
      : Changes(Changes) {}
  void move(unsigned &Offset) {
    for (; !Changes.empty() &&
           Changes[0].getOffset() + Changes[0].getLength() <= Offset;
         Changes = Changes.drop_front())
      Shift += Changes[0].getReplacementText().size() - Changes[0].getLength();
    Offset += Shift;
  }

private:
  ArrayRef<clang::tooling::Replacement> Changes;
  unsigned Shift = 0;
};
} // namespace

/// Makes \p Changes, which are in order, and keeps the offsets right.
static void change(Draft &File, ArrayRef<clang::tooling::Replacement> Changes) {
  std::string Text;
  unsigned Done = 0;
  for (const clang::tooling::Replacement &Change : Changes) {
    Text.append(File.Whole.Text, Done, Change.getOffset() - Done);
    Text += Change.getReplacementText();
    Done = Change.getOffset() + Change.getLength();
  }
  File.Whole.Text = Text.append(File.Whole.Text, Done);
  Shifter ForMarks(Changes), ForResumptions(Changes);
  for (Mark &M : File.Whole.Marks)
    ForMarks.move(M.Offset);
  for (Resumption &R : File.Resumptions)
    ForResumptions.move(R.Offset);
}

static Code withLineEnds(Code Plain, StringRef LineEnd) {
  Draft Converted{std::move(Plain)};
  std::vector<clang::tooling::Replacement> Changes;
  if (LineEnd != "\n")
    for (auto [Offset, C] : enumerate(Converted.Whole.Text))
      if (C == '\n')
        Changes.emplace_back("", Offset, 1, LineEnd);
  change(Converted, Changes);
  return std::move(Converted.Whole);
}

static Draft splice(StringRef Original, std::vector<Edit> Edits,
                    StringRef LineEnd) {
  // An insertion goes before the replacement that starts with it.
  sort(Edits, [](const Edit &A, const Edit &B) {
    return std::tie(A.Begin, A.End) < std::tie(B.Begin, B.End);
  });
  Draft File{
      .Resumptions = {{Original.starts_with("\xEF\xBB\xBF") ? 3U : 0U, 1}}};
  unsigned Done = 0, Line = 1;
  for (Edit &Next : Edits) {
    if (Next.End <= Done && Next.Begin < Done)
      continue;
    File.Whole.Text += Original.slice(Done, Next.Begin);
    Code New = withLineEnds(std::move(Next.With), LineEnd);
    if (Next.IsFormatted)
      File.ToFormat.emplace_back(File.Whole.Text.size() + 1,
                                 New.Text.size() - 2);
    File.Whole.append(New);
    Line += Original.slice(Done, Next.End).count('\n');
    if (StringRef(New.Text).contains('\n') ||
        Original.slice(Next.Begin, Next.End).contains('\n'))
      File.Resumptions.push_back(
          {static_cast<unsigned>(File.Whole.Text.size()) - Next.IsFormatted,
           Line});
    Done = Next.End;
  }
  File.Whole.Text += Original.substr(Done);
  return File;
}

static void format(Draft &File, const EditOptions &Options, StringRef LineEnd) {
  namespace Format = clang::format;
  Format::FormatStyle Style = findStyle(Options).Style;
  Style.LineEnding = LineEnd == "\n" ? Format::FormatStyle::LE_LF
                                     : Format::FormatStyle::LE_CRLF;
  // Each of these costs a pass over the file, and only concerns declarations.
  Style.FixNamespaceComments = false;
  Style.SortUsingDeclarations = Format::FormatStyle::SUD_Never;
  // A line can only have one number.
  if (Options.LineDirectives) {
    Style.AllowShortBlocksOnASingleLine = Format::FormatStyle::SBS_Never;
    Style.AllowShortCaseLabelsOnASingleLine = false;
    Style.AllowShortFunctionsOnASingleLine = Format::FormatStyle::SFS_None;
    Style.AllowShortIfStatementsOnASingleLine = Format::FormatStyle::SIS_Never;
    Style.AllowShortLoopsOnASingleLine = false;
  }

  // The formatter tests each line against each range.
  std::vector<clang::tooling::Range> Ranges = File.ToFormat;
  if (Ranges.size() > caps::FormattedRanges)
    Ranges = {{0, static_cast<unsigned>(File.Whole.Text.size())}};
  std::vector<clang::tooling::Replacement> Inside;
  for (const clang::tooling::Replacement &Change :
       Format::reformat(Style, File.Whole.Text, Ranges)) {
    auto After = partition_point(File.ToFormat, [&](clang::tooling::Range R) {
      return R.getOffset() <= Change.getOffset();
    });
    if (After != File.ToFormat.begin() &&
        std::prev(After)->contains({Change.getOffset(), Change.getLength()}))
      Inside.push_back(Change);
  }
  change(File, Inside);
}

static void addLineDirectives(Draft &File, const ir::SourceFile &Original,
                              StringRef LineEnd) {
  std::vector<clang::tooling::Replacement> Changes;
  for (const auto &[Offset, Text] :
       findLineDirectives(File.Whole, File.Resumptions, Original))
    Changes.emplace_back("", Offset, 0, Text + LineEnd.str());
  change(File, Changes);
}

Code applyEdits(StringRef Original, std::vector<Edit> Edits,
                const EditOptions &Options) {
  StringRef LineEnd =
      2 * Original.count("\r\n") > Original.count('\n') ? "\r\n" : "\n";
  Draft File = splice(Original, std::move(Edits), LineEnd);
  if (!File.ToFormat.empty())
    format(File, Options, LineEnd);
  if (Options.LineDirectives)
    addLineDirectives(File, {Options.Path, Original.str()}, LineEnd);
  return std::move(File.Whole);
}

} // namespace symflat::emit
