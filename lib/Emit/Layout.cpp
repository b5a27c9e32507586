//===- Layout.cpp - Sets lines of code as the author does -----------------===//

#include "Layout.h"
#include "Marks.h"

#include "symflat/IR/Limits.h"

#include "clang/Format/Format.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::emit {

static constexpr StringLiteral Blanks = " \t";

static size_t widthOf(StringRef Line) {
  constexpr size_t TabWidth = 8;
  size_t Width = 0;
  for (char C : Line)
    Width += C == '\t' ? TabWidth - Width % TabWidth : 1;
  return Width;
}

static StringRef indentOf(StringRef Line) {
  return Line.take_front(Line.find_first_not_of(Blanks));
}

StringRef indentAt(const SourceFile &File, unsigned Offset) {
  StringRef Text = File.Text;
  return indentOf(Text.substr(Text.take_front(Offset).rfind('\n') + 1));
}

bool startsLine(const SourceFile &File, unsigned Offset) {
  return StringRef(File.Text).take_front(Offset).rtrim(Blanks).ends_with("\n");
}

std::string shifted(StringRef Indent, StringRef From, StringRef To) {
  if (From == To)
    return Indent.str();
  if (Indent.consume_front(From))
    return (To + Indent).str();
  const size_t Wanted =
      std::max(widthOf(Indent) + widthOf(To), widthOf(From)) - widthOf(From);
  while (widthOf(To) > Wanted)
    To = To.drop_back();
  return To.str() + std::string(Wanted - widthOf(To), ' ');
}

bool hasBlankLine(StringRef Text) {
  for (size_t End = Text.find('\n'); End != StringRef::npos;
       End = Text.find('\n', End + 1))
    if (Text.substr(End + 1).ltrim(" \t\r").starts_with("\n"))
      return true;
  return false;
}

bool endsLine(StringRef Text) {
  if (!Text.contains("//") && !Text.contains('#'))
    return false;
  bool InDirective = false, InComment = false;
  forEachToken(Text, [&](const Token &Next) {
    if (Next.StartsLine || !Next.Offset)
      InDirective = Next.Kind == clang::tok::hash;
    InComment = Next.Text.starts_with("//");
    return true;
  });
  return InDirective || InComment;
}

Habits::Habits(const Function &Entry) {
  if (!Entry.Text)
    return;
  const SourceFile &File = *Entry.Text->File;
  const Arm &Body = Entry.Text->Arms[0];
  // A function of one line learns from those around it.
  constexpr unsigned Reach = 2000;
  StringRef Near = StringRef(File.Text).slice(
      std::max(Body.Open.Begin, Reach) - Reach, Body.Close.End + Reach);
  int Braces = 0, Elses = 0;
  StringRef Previous;
  std::optional<std::string> Step;
  for (StringRef Line : split(Near, '\n')) {
    StringRef Code = Line.trim();
    bool IsUnderHead = any_of(
        std::array{"if", "for", "while", "else", "} else"},
        [&](StringRef Word) { return Previous.ltrim().starts_with(Word); });
    if (IsUnderHead)
      Braces += (Code == "{") - Previous.rtrim().ends_with("{");
    Elses += (Code.starts_with("else") && Previous.trim() == "}") -
             Code.starts_with("} else");
    if (!Step && !Code.empty() && Previous.rtrim().ends_with("{") &&
        indentOf(Line).size() > indentOf(Previous).size() &&
        Line.starts_with(indentOf(Previous)))
      Step = indentOf(Line).drop_front(indentOf(Previous).size());
    if (!Code.empty())
      Previous = Line;
  }
  WrapsBraces = Braces > 0;
  WrapsElse = WrapsBraces || Elses > 0;

  Outer = indentAt(File, startsLine(File, Body.Close.Begin) ? Body.Close.Begin
                                                            : Body.Open.Begin);
  Unit = Step.value_or(Unit);
  Inner = Outer + Unit;
  if (Body.First && startsLine(File, Body.First))
    Inner = indentAt(File, Body.First);
  if (widthOf(Inner) > widthOf(Outer))
    Unit = shifted(Inner, Outer, "");
  for (StringRef Line : split(Entry.Text->slice(Entry.Text->Extent), '\n'))
    Columns = std::max(Columns, widthOf(Line));
}

/// The white space that precedes \p P in the source.
static StringRef spaceBefore(const Piece &P) {
  StringRef Before = StringRef(P.File->Text).take_front(P.From.Begin);
  return Before.drop_front(Before.rtrim().size());
}

bool follows(const Piece &Previous, const Piece &Next) {
  return Next.File && Next.File == Previous.File &&
         Previous.From.End + spaceBefore(Next).size() == Next.From.Begin;
}

static std::string withoutReturns(StringRef Text) {
  return join(split(Text, "\r\n"), "\n");
}

/// \p Text with each line but the first moved from \p From to \p To.
static std::string moved(StringRef Text, StringRef From, StringRef To) {
  // White space is part of a raw string, and may be of a spliced line.
  if (From == To || Text.contains("R\"") || Text.contains("\\\n"))
    return Text.str();
  auto [First, Others] = Text.split('\n');
  std::string Result = First.str();
  for (StringRef Line : split(Others, '\n')) {
    StringRef Rest = Line.ltrim(Blanks);
    Result += '\n';
    Result += !Rest.empty() && Rest[0] != '#'
                  ? shifted(indentOf(Line), From, To) + Rest.str()
                  : Line.str();
  }
  return Result;
}

/// \p Text, a statement or a head, broken as clang-format would to fit \p
/// Width.
static std::string wrapped(StringRef Text, StringRef Indent, size_t Width) {
  constexpr StringLiteral Opening = "void f() {\n";
  clang::format::FormatStyle Style = clang::format::getLLVMStyle();
  Style.ColumnLimit = Width;
  Style.IndentWidth = 0;
  Style.AllowShortFunctionsOnASingleLine = Style.SFS_None;
  Style.BreakStringLiterals = false;
  const std::string Whole =
      (Opening + Text + (Text.ends_with(";") ? "" : " {}") + "\n}").str();
  std::string Result;
  size_t Done = 0;
  for (const clang::tooling::Replacement &Change :
       clang::format::reformat(Style, Whole, {{0, unsigned(Whole.size())}})) {
    const size_t At = Change.getOffset() - Opening.size();
    if (Change.getOffset() <= Opening.size() || At >= Text.size() ||
        !Change.getReplacementText().starts_with("\n"))
      continue;
    Result += (Text.slice(Done, At) + "\n" + Indent +
               Change.getReplacementText().ltrim('\n'))
                  .str();
    Done = At + Change.getLength();
  }
  return Result + Text.substr(Done).str();
}

/// The white space between \p Previous and \p Next.
static std::string spaceBetween(const Piece &Previous, const Piece &Next) {
  const bool MustBreak = Previous.EndsLine || Next.StartsLine;
  if (Next.File &&
      (follows(Previous, Next) || Next.Before == Piece::Lead::AsWritten)) {
    StringRef Space = spaceBefore(Next);
    if (Space.contains('\n'))
      return withoutReturns(Space.take_front(Space.rfind('\n') + 1)) +
             Next.Indent;
    if (!MustBreak)
      return Space.str();
  }
  if (Next.Before == Piece::Lead::Space && !MustBreak)
    return " ";
  return (Next.StartsParagraph ? "\n\n" : "\n") + Next.Indent;
}

Code layOut(ArrayRef<Piece> Pieces, const Habits &Style) {
  constexpr size_t NarrowestWrap = 40;
  Code Result{.IsLaidOut = true};
  const Piece *Previous = nullptr;
  StringRef LineIndent = Style.Outer;
  bool KeepsLine = true;
  for (const Piece &Next : Pieces) {
    if (Next.Text.empty())
      continue;
    const auto Start = static_cast<unsigned>(Result.Text.size());
    const std::string Space = Previous ? spaceBetween(*Previous, Next) : "";
    Result.Text += Space;
    const bool IsFirst = StringRef(Space).contains('\n');
    if (IsFirst)
      LineIndent = Next.Indent;

    std::string Text = withoutReturns(Next.Text);
    StringRef Written =
        Next.File
            ? StringRef(Next.File->Text).slice(Next.From.Begin, Next.From.End)
            : "";
    StringRef WasIndent =
        Next.File ? indentAt(*Next.File, Next.From.Begin) : "";
    const size_t Margin = widthOf(LineIndent);
    if (StringRef(Text).contains('\n'))
      Text = moved(Text, WasIndent, Text[0] == '#' ? WasIndent : LineIndent);
    else if (IsFirst && Next.Text != Written &&
             (Next.IsCode ||
              (Next.Statement && !Next.Statement->is(StmtKind::Comment))) &&
             Text[0] != '#' && Margin + Text.size() > Style.Columns &&
             Text.size() <= caps::FormattedLineLength)
      Text = wrapped(Text, LineIndent,
                     std::max(Style.Columns, Margin + NarrowestWrap) - Margin);
    const auto Offset = static_cast<unsigned>(Result.Text.size());
    if (Next.Statement)
      addMarks(Next, Text, Offset, Result.Marks);
    Result.Text += Text;

    KeepsLine = IsFirst ? LineIndent == WasIndent : KeepsLine;
    if (Next.IsOwn && KeepsLine && Next.Text == Written)
      Result.Kept.push_back(
          {Previous && follows(*Previous, Next) ? Start : Offset,
           static_cast<unsigned>(Result.Text.size())});
    Previous = &Next;
  }
  return Result;
}

} // namespace symflat::emit
