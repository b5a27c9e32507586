//===- LineDirectives.cpp - Points compilers at the original --------------===//

#include "LineDirectives.h"

#include "symflat/IR/Passage.h"

#include "llvm/ADT/StringExtras.h"

#include <map>

using namespace llvm;

namespace symflat::emit {

namespace {
/// The start of a line that a directive can go before.
struct LineStart {
  unsigned Offset;
  unsigned FirstToken;
  unsigned Number;
  bool IsComment;
};

/// What __FILE__ and __LINE__ would be. The name is a string literal.
struct PresumedPlace {
  std::string Name;
  unsigned Line = 0;
};
} // namespace

/// Leaves out lines that start inside a token, a comment or a directive, or in
/// what may be the arguments of a macro.
static std::vector<LineStart> findLineStarts(StringRef Text) {
  std::vector<LineStart> Starts;
  size_t Done = Text.starts_with("\xEF\xBB\xBF") ? 3 : 0;
  unsigned Number = 1, Depth = 0;
  bool AfterName = false;
  forEachToken(Text, [&](const Token &Next) {
    StringRef Gap = Text.slice(Done, Next.Offset);
    Number += Gap.count('\n');
    bool StartsLine = Starts.empty() || (Next.StartsLine && Gap.contains('\n'));
    if (StartsLine && !Depth)
      Starts.push_back({static_cast<unsigned>(Done + Gap.rfind('\n') + 1),
                        static_cast<unsigned>(Next.Offset), Number,
                        Next.Text.starts_with("//")});
    // The branches of an #if need not balance their parentheses.
    if (StartsLine && Next.Kind == clang::tok::hash)
      Depth = 0;
    Depth += Next.Kind == clang::tok::l_paren && (Depth || AfterName);
    Depth -= Next.Kind == clang::tok::r_paren && Depth;
    AfterName =
        Next.Kind == clang::tok::raw_identifier &&
        !is_contained({"if", "for", "while", "switch", "return"}, Next.Text);
    Number += Next.Text.count('\n');
    Done = Next.Offset + Next.Text.size();
    return true;
  });
  return Starts;
}

static std::string asLiteral(StringRef Path) {
  std::string Literal = "\"";
  for (char C : Path) {
    if (C == '\\' || C == '"' || C == '\n')
      Literal += '\\';
    Literal += C == '\n' ? 'n' : C;
  }
  return Literal + '"';
}

namespace {
/// Follows the directives that a file has of its own, as generated code does.
class Numbering {
public:
  explicit Numbering(const ir::SourceFile &File) {
    Changes[1] = {asLiteral(File.Path), 1};
    for (const LineStart &Start : findLineStarts(File.Text)) {
      StringRef Rest = StringRef(File.Text).substr(Start.FirstToken);
      if (!Rest.consume_front("#"))
        continue;
      Rest = Rest.split('\n').first.ltrim();
      Rest.consume_front("line");
      Rest = Rest.ltrim();
      PresumedPlace Next = at(Start.Number);
      if (Rest.consumeInteger(10, Next.Line))
        continue;
      forEachToken(Rest, [&](const Token &Name) {
        if (Name.Kind == clang::tok::string_literal)
          Next.Name = Name.Text;
        return false;
      });
      Changes[Start.Number + 1] = Next;
    }
  }

  PresumedPlace at(unsigned Line) const {
    const auto &[From, Place] = *std::prev(Changes.upper_bound(Line));
    return {Place.Name, Place.Line + (Line - From)};
  }

private:
  std::map<unsigned, PresumedPlace> Changes;
};

/// Where the text from some offset on comes from.
struct Anchor {
  const ir::SourceFile *File;
  unsigned Line;
  /// Whether its lines are the original's. If not, all count as the first.
  bool KeepsLines;
};
} // namespace

std::vector<LineDirective> findLineDirectives(const Code &Edited,
                                              ArrayRef<Resumption> Resumptions,
                                              const ir::SourceFile &Original) {
  std::map<unsigned, Anchor> Anchors;
  for (const Resumption &R : Resumptions)
    Anchors[R.Offset] = {&Original, R.OriginalLine, true};
  for (const auto &[Offset, From, S, KeepsLines] : reverse(Edited.Marks)) {
    // A line that was copied may have been wrapped since.
    const ir::Passage *Text = From.Text;
    const bool WasOneLine = Text && !Text->slice(Text->Extent).contains('\n');
    if (From.At.File && !(S && S->is(ir::StmtKind::Comment)))
      Anchors[Offset] = {From.At.File, From.At.Line, KeepsLines && !WasOneLine};
  }

  std::map<const ir::SourceFile *, Numbering> Numberings;
  std::vector<LineDirective> Directives;
  PresumedPlace Presumed;
  unsigned Number = 0, Counted = 0, LinesSinceAnchor = 0;
  for (const LineStart &Start : findLineStarts(Edited.Text)) {
    Presumed.Line += Start.Number - std::exchange(Number, Start.Number);
    // In "} else if (p)" and "} while (p);", it is the test that counts.
    StringRef Code = StringRef(Edited.Text).substr(Start.FirstToken);
    Code = Code.ltrim("} \t");
    if (Code.consume_front("else "))
      Code = Code.ltrim(" \t");
    const unsigned Test = Edited.Text.size() - Code.size();
    const unsigned At = Anchors.contains(Test) ? Test : Start.FirstToken;
    const auto &[Offset, From] = *std::prev(Anchors.upper_bound(At));
    if (Offset > Counted) {
      Counted = Offset;
      LinesSinceAnchor = 0;
    }
    LinesSinceAnchor += StringRef(Edited.Text).slice(Counted, At).count('\n');
    Counted = At;
    if (Start.IsComment && !From.KeepsLines)
      continue;
    PresumedPlace Wanted =
        Numberings.try_emplace(From.File, *From.File)
            .first->second.at(From.Line +
                              (From.KeepsLines ? LinesSinceAnchor : 0));
    if (Wanted.Name != Presumed.Name || Wanted.Line != Presumed.Line)
      Directives.push_back(
          {Start.Offset,
           "#line " + utostr(Wanted.Line) +
               (Wanted.Name == Presumed.Name ? "" : " " + Wanted.Name)});
    Presumed = std::move(Wanted);
  }
  return Directives;
}

} // namespace symflat::emit
