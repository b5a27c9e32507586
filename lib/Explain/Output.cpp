//===- Output.cpp - What each line of the output is -----------------------===//

#include "Output.h"
#include "Lines.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace symflat::explain {

static Role roleOf(const ir::Stmt &S) {
  if (S.Derived.CarriesOut)
    return Role::CarryOut;
  if (!S.is(ir::StmtKind::Declare) || S.Value)
    return Role::Copy;
  return S.declaredHere() || S.Target->variable().DeclaredAt ? Role::Declaration
                                                             : Role::Temporary;
}

namespace {
class OutputReader {
public:
  OutputReader(Derivation &D, Sources &Known, StringRef Text)
      : D(D), Known(Known), Text(Text), Table(Text) {
    D.Output = Table.lines();
  }

  /// Adds the text of \p Marks, which have one offset. The next are at \p End.
  void add(ArrayRef<emit::Mark> Marks, size_t End) {
    const emit::Mark &Main = Marks.front();
    const StringRef Code = Text.slice(Main.Offset, End);
    const unsigned First = Table.lineOf(Main.Offset);
    const Origin From = Known.addOrigin(Main.From);
    const ir::Stmt *S = Main.Statement;
    unsigned Last = First - 1;
    if (S && S->is(ir::StmtKind::Comment)) {
      Last = Table.lineOf(Main.Offset + endOfComments(Code));
      const ir::Passage *Own = S->From.Text;
      D.Comments.push_back(
          {First, Last, From, !Own || Own->Is != ir::Passage::Kind::Comment});
    } else if (S) {
      const bool IsHead = S->is(ir::StmtKind::If) || S->is(ir::StmtKind::Loop);
      Last = Table.lineOf(Main.Offset + endOfStatement(Code, IsHead));
      addStatement(Marks, {First,
                           Last,
                           From,
                           Known.addPending(S->Derived.Pending),
                           {},
                           roleOf(*S)});
    }
    if (!Main.KeepsLines)
      return;
    const Stretch Rest{Last + 1,
                       Table.lineOf(End) - 1,
                       {From.File, From.Line + Last + 1 - First}};
    const ir::Passage *In = Main.From.Text;
    if (!S)
      addUnchanged(Rest);
    else if (In && In->Is == ir::Passage::Kind::Whole && !D.Statements.empty())
      addJumps(Rest, In->locate(In->Extent.End - 1).Line, From.Call);
  }

  /// Adds the stretch of the input that starts at \p Next.
  void add(const emit::Resumption &Next) {
    const unsigned First = Table.lineOf(Next.Offset);
    if (Next.Offset < Text.size())
      addUnchanged({First,
                    First + Next.LastLine - Next.OriginalLine,
                    {0, Next.OriginalLine}},
                   /*IsOutsideEntries=*/true);
  }

  StatementPositions Positions;

private:
  void addStatement(ArrayRef<emit::Mark> Marks, Statement Next) {
    auto Key = [](const Statement &S) {
      return std::tie(S.FirstLine, S.From.File, S.From.Line, S.From.Call,
                      S.Pending, S.Is);
    };
    // What shares a line, both here and in the source, counts as one.
    if (!D.Statements.empty() && Key(D.Statements.back()) == Key(Next))
      D.Statements.back().LastLine = Next.LastLine;
    else
      D.Statements.push_back(std::move(Next));
    Statement &Made = D.Statements.back();
    for (const emit::Mark &Part : Marks) {
      if (!Part.Statement)
        continue;
      const ir::Stmt &S = *Part.Statement;
      Positions[&S].push_back(D.Statements.size() - 1);
      append_range(Made.Steps, S.Derived.Steps);
      for (const ir::Passage *Other : S.Derived.Merged)
        Made.Folded.insert(
            Known.addLine(Other->locate(Other->whole().Text.Begin)));
      // A declaration has the origin of the first statement that needs it.
      if (S.Value && Part.From.At.File)
        Made.Folded.insert(Known.addLine(Part.From.At));
      if (S.is(ir::StmtKind::Declare) && S.Value &&
          S.Target->variable().DeclaredAt)
        Made.Folded.insert(Known.addLine(S.Target->variable().DeclaredAt->At));
    }
    Made.Folded.erase({Made.From.File, Made.From.Line});
  }

  /// Whether line \p Line of the output reads as the line \p From begins.
  bool isCopy(unsigned Line, SourceLine From) const {
    const std::vector<std::string> &Source = D.Files[From.File].Lines;
    if (Line > D.Output.size() || From.Line > Source.size())
      return false;
    const StringRef Is = StringRef(D.Output[Line - 1]).trim();
    const StringRef Was = StringRef(Source[From.Line - 1]).trim();
    return Was.starts_with(Is) && Was.empty() == Is.empty();
  }

  /// Adds the lines of \p Most that are copies. Outside the entries, only the
  /// first and the last can be in doubt: the others may have gained an
  /// attribute, but are never formatted anew.
  void addUnchanged(const Stretch &Most, bool IsOutsideEntries = false) {
    SourceLine From = Most.From;
    bool IsOpen = false;
    for (unsigned Line = Most.FirstLine; Line <= Most.LastLine;
         ++Line, ++From.Line) {
      const bool IsSame =
          isCopy(Line, From) ||
          (IsOutsideEntries && Line != Most.FirstLine && Line != Most.LastLine);
      if (IsSame && IsOpen)
        D.Unchanged.back().LastLine = Line;
      else if (IsSame)
        D.Unchanged.push_back({Line, Line, From});
      IsOpen = IsSame;
    }
  }

  /// Adds the labels and jumps in \p Most, a part of a switch or the like that
  /// is copied whole and ends on line \p Limit. The IR has none of them.
  void addJumps(const Stretch &Most, unsigned Limit,
                std::optional<unsigned> Call) {
    SourceLine From = Most.From;
    for (unsigned Line = Most.FirstLine;
         Line <= Most.LastLine && From.Line <= Limit; ++Line, ++From.Line) {
      const StringRef Code = StringRef(D.Output[Line - 1]).trim();
      if (!isCopy(Line, From) || Code.empty() || !isAlpha(Code[0]) ||
          Code.starts_with("else"))
        continue;
      const auto Column = static_cast<unsigned>(
          D.Files[From.File].Lines[From.Line - 1].find(Code) + 1);
      D.Statements.push_back({Line,
                              Line,
                              {From.File, From.Line, Column, Call},
                              D.Statements.back().Pending});
    }
  }

  Derivation &D;
  Sources &Known;
  const StringRef Text;
  const LineTable Table;
};
} // namespace

StatementPositions addOutput(Derivation &D, Sources &Known,
                             const FlattenResult &Result) {
  OutputReader Reader(D, Known, Result.Text);
  ArrayRef<emit::Resumption> Resumptions = Result.Resumptions;
  auto ResumeUpTo = [&](size_t Offset) {
    for (; !Resumptions.empty() && Resumptions[0].Offset <= Offset;
         Resumptions = Resumptions.drop_front())
      Reader.add(Resumptions[0]);
  };
  for (ArrayRef<emit::Mark> Rest = Result.Marks; !Rest.empty();) {
    const ArrayRef<emit::Mark> Same = Rest.take_while(
        [&](const emit::Mark &M) { return M.Offset == Rest[0].Offset; });
    Rest = Rest.drop_front(Same.size());
    ResumeUpTo(Same[0].Offset);
    // A resumption follows the last statement of a body.
    const size_t End = Rest.empty() ? Result.Text.size() : Rest[0].Offset;
    Reader.add(Same, Resumptions.empty()
                         ? End
                         : std::min<size_t>(End, Resumptions[0].Offset));
  }
  ResumeUpTo(Result.Text.size());
  // A variable of symflat's belongs to the code that follows.
  for (size_t I = D.Statements.size(); I-- > 1;)
    if (D.Statements[I - 1].Is == Role::Temporary)
      D.Statements[I - 1].Pending = D.Statements[I].Pending;
  return std::move(Reader.Positions);
}

} // namespace symflat::explain
