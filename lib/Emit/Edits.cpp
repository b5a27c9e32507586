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
  Code Edited;
  std::vector<Resumption> Resumptions;
  std::vector<clang::tooling::Range> ToFormat;
  /// Where each of those began in the original.
  std::vector<unsigned> Begins;
  /// Those of them that have no layout yet.
  std::vector<clang::tooling::Range> Raw;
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
    Text.append(File.Edited.Text, Done, Change.getOffset() - Done);
    Text += Change.getReplacementText();
    Done = Change.getOffset() + Change.getLength();
  }
  File.Edited.Text = Text.append(File.Edited.Text, Done);
  Shifter ForMarks(Changes), ForResumptions(Changes);
  for (Mark &M : File.Edited.Marks)
    ForMarks.move(M.Offset);
  for (Resumption &R : File.Resumptions)
    ForResumptions.move(R.Offset);
  Shifter ForKept(Changes);
  for (ir::Span &Part : File.Edited.Kept) {
    ForKept.move(Part.Begin);
    ForKept.move(Part.End);
  }
}

static Code withLineEnds(Code Plain, StringRef LineEnd) {
  Draft Converted{std::move(Plain)};
  std::vector<clang::tooling::Replacement> Changes;
  if (LineEnd != "\n")
    for (auto [Offset, C] : enumerate(Converted.Edited.Text))
      if (C == '\n')
        Changes.emplace_back("", Offset, 1, LineEnd);
  change(Converted, Changes);
  return std::move(Converted.Edited);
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
    File.Edited.Text += Original.slice(Done, Next.Begin);
    Code New = withLineEnds(std::move(Next.With), LineEnd);
    if (Next.IsFormatted) {
      File.ToFormat.emplace_back(File.Edited.Text.size() + 1,
                                 New.Text.size() - 2);
      File.Begins.push_back(Next.Begin);
      if (!New.IsLaidOut)
        File.Raw.push_back(File.ToFormat.back());
    }
    File.Edited.append(New);
    File.Resumptions.back().LastLine =
        Line + Original.slice(Done, Next.Begin).count('\n');
    Line += Original.slice(Done, Next.End).count('\n');
    if (StringRef(New.Text).contains('\n') ||
        Original.slice(Next.Begin, Next.End).contains('\n'))
      File.Resumptions.push_back(
          {static_cast<unsigned>(File.Edited.Text.size()) - Next.IsFormatted,
           Line});
    Done = Next.End;
  }
  File.Edited.Text += Original.substr(Done);
  File.Resumptions.back().LastLine = Line + Original.substr(Done).count('\n');
  return File;
}

/// What to give the formatter, so that it takes linear time and space.
static std::vector<clang::tooling::Range>
rangesToFormat(StringRef Text, std::vector<clang::tooling::Range> Wanted) {
  std::vector<clang::tooling::Range> Ranges;
  // It tests each line against each range.
  if (Wanted.size() > caps::FormattedRanges)
    Wanted = {{0, static_cast<unsigned>(Text.size())}};
  // It searches through the ways to break a statement.
  for (clang::tooling::Range R : Wanted) {
    unsigned Begin = R.getOffset(), End = Begin + R.getLength();
    for (StringRef Line : split(Text.slice(Begin, End), '\n')) {
      if (Line.size() <= caps::FormattedLineLength)
        continue;
      unsigned Start = Line.data() - Text.data();
      if (Start > Begin)
        Ranges.emplace_back(Begin, Start - 1 - Begin);
      Begin = Start + Line.size() + 1;
    }
    if (Begin <= End)
      Ranges.emplace_back(Begin, End - Begin);
  }
  return Ranges;
}

static void format(Draft &File, const EditOptions &Options, StringRef LineEnd) {
  namespace Format = clang::format;
  auto [Style, IsGiven, Warnings] = findStyle(Options);
  const std::vector<clang::tooling::Range> &Wanted =
      IsGiven ? File.ToFormat : File.Raw;
  if (Wanted.empty())
    return;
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

  std::vector<clang::tooling::Replacement> Inside;
  // The bodies that are not indented as the style has it. They stay consistent.
  DenseSet<unsigned> Unruly;
  auto BodyOf = [&](unsigned Offset) {
    return partition_point(Wanted,
                           [&](clang::tooling::Range R) {
                             return R.getOffset() <= Offset;
                           }) -
           Wanted.begin();
  };
  for (const clang::tooling::Replacement &Change : Format::reformat(
           Style, File.Edited.Text, rangesToFormat(File.Edited.Text, Wanted))) {
    const ir::Span Old{Change.getOffset(),
                       Change.getOffset() + Change.getLength()};
    const unsigned Body = BodyOf(Old.Begin);
    if (!Body || !Wanted[Body - 1].contains({Old.Begin, Change.getLength()}))
      continue;
    auto Kept = partition_point(
        File.Edited.Kept, [&](ir::Span Part) { return Part.End <= Old.Begin; });
    const bool Touches =
        Kept != File.Edited.Kept.end() && Kept->Begin <= Old.End;
    const StringRef Was = StringRef(File.Edited.Text).slice(Old.Begin, Old.End);
    const StringRef Is = Change.getReplacementText();
    if (Touches && Old.Begin <= Kept->Begin && Was.contains('\n') &&
        Is.contains('\n') && Was.rsplit('\n').second != Is.rsplit('\n').second)
      Unruly.insert(Body);
    else if (!Touches || !Kept->contains(Old))
      Inside.push_back(Change);
  }
  erase_if(Inside, [&](const clang::tooling::Replacement &Change) {
    return Unruly.contains(BodyOf(Change.getOffset()));
  });
  change(File, Inside);
  Shifter ForRanges(Inside);
  for (clang::tooling::Range &R : File.ToFormat) {
    unsigned Open = R.getOffset() - 1, Close = R.getOffset() + R.getLength();
    ForRanges.move(Open);
    ForRanges.move(Close);
    R = {Open + 1, Close - Open - 1};
  }
}

static void addLineDirectives(Draft &File, const ir::SourceFile &Original,
                              StringRef LineEnd) {
  std::vector<clang::tooling::Replacement> Changes;
  for (const auto &[Offset, Text] :
       findLineDirectives(File.Edited, File.Resumptions, Original))
    Changes.emplace_back("", Offset, 0, Text + LineEnd.str());
  change(File, Changes);
}

EditedFile applyEdits(StringRef Original, std::vector<Edit> Edits,
                      const EditOptions &Options) {
  StringRef LineEnd =
      2 * Original.count("\r\n") > Original.count('\n') ? "\r\n" : "\n";
  Draft File = splice(Original, std::move(Edits), LineEnd);
  if (!File.ToFormat.empty())
    format(File, Options, LineEnd);
  DenseMap<unsigned, unsigned> Lines;
  for (auto [Begin, R] : zip_equal(File.Begins, File.ToFormat))
    Lines[Begin] = StringRef(File.Edited.Text)
                       .substr(R.getOffset(), R.getLength())
                       .count('\n') +
                   1;
  if (Options.LineDirectives)
    addLineDirectives(File, {Options.Path, Original.str()}, LineEnd);
  return {std::move(File.Edited), std::move(Lines),
          std::move(File.Resumptions)};
}

} // namespace symflat::emit
