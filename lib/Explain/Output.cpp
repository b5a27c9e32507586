//===- Output.cpp - What each line of the output is -----------------------===//

#include "Output.h"
#include "Lines.h"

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
    // A template's original body; the labels, jumps and braces of a switch.
    const ir::Passage *In = Main.From.Text;
    if (!Main.KeepsLines || (In && In->Is != ir::Passage::Kind::Whole))
      return;
    unsigned Limit = Table.lineOf(End) - 1;
    if (In)
      Limit = std::min(Limit,
                       First + In->locate(In->Extent.End - 1).Line - From.Line);
    addUnchanged({Last + 1,
                  Limit,
                  {From.File, From.Line + Last + 1 - First},
                  In != nullptr});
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
      if (S.Value && S.From.At.File)
        Made.Folded.insert(Known.addLine(S.From.At));
    }
    Made.Folded.erase({Made.From.File, Made.From.Line});
  }

  /// Adds those lines of \p Most that read as their source lines begin. Outside
  /// the entries, only the first and the last can be in doubt: the others may
  /// have gained an attribute, but are never formatted anew.
  void addUnchanged(const Stretch &Most, bool IsOutsideEntries = false) {
    const std::vector<std::string> &Source = D.Files[Most.From.File].Lines;
    bool IsOpen = false;
    for (unsigned Line = Most.FirstLine, From = Most.From.Line;
         Line <= std::min<size_t>(Most.LastLine, D.Output.size()) &&
         From <= Source.size();
         ++Line, ++From) {
      const StringRef Is = StringRef(D.Output[Line - 1]).trim();
      const StringRef Was = StringRef(Source[From - 1]).trim();
      const bool IsSame =
          (Was.starts_with(Is) && Was.empty() == Is.empty()) ||
          (IsOutsideEntries && Line != Most.FirstLine && Line != Most.LastLine);
      if (IsSame && IsOpen)
        D.Unchanged.back().LastLine = Line;
      else if (IsSame)
        D.Unchanged.push_back(
            {Line, Line, {Most.From.File, From}, Most.IsInStatement});
      IsOpen = IsSame;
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
  return std::move(Reader.Positions);
}

} // namespace symflat::explain
