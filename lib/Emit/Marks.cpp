//===- Marks.cpp - Which statement each part of the text is ---------------===//

#include "Marks.h"

#include <map>

using namespace llvm;
using namespace symflat::ir;

namespace symflat::emit {

/// Where the text of \p Next was written. That need not be where its statement
/// was: a switch is a chain of tests, and a declaration is made for its users.
static Origin originOf(const Piece &Next) {
  const Stmt &S = *Next.Statement;
  const Passage *In = Next.In;
  if (In && (Next.IsQuoted || In->Is == Passage::Kind::Head ||
             In->Is == Passage::Kind::Whole)) {
    const unsigned Start = Next.File && In->Separator.empty()
                               ? Next.From.Begin
                               : In->whole().Text.Begin;
    // The library's code has no text, but the call of it has.
    const Frame *Call = S.From.Call;
    return {In->locate(Start), Call && Call->Text == In ? Call->Caller : Call,
            In};
  }
  const Origin *Declared = S.is(StmtKind::Declare) && !S.Value
                               ? S.Target->variable().DeclaredAt
                               : nullptr;
  return Declared && !S.declaredHere() ? *Declared : S.From;
}

/// Where \p S starts, in bytes, if it has text of its own in \p Whole.
static unsigned startIn(const Passage &Whole, const Stmt &S) {
  const Passage *Own = S.From.Text;
  if (!Own || Own->File != Whole.File || !Whole.Extent.contains(Own->Extent))
    return Whole.Extent.Begin;
  if (S.Written != Form::Case || S.From.At.File != Own->File)
    return Own->Separator.empty() ? Own->Extent.Begin : Own->whole().Text.Begin;
  // A label has no passage but that of its switch.
  size_t Line = Own->slice({0, Own->Extent.Begin}).rfind('\n') + 1;
  for (unsigned Number = Own->Line; Number < S.From.At.Line; ++Number)
    Line = Own->File->Text.find('\n', Line) + 1;
  return std::clamp<size_t>(Line + S.From.At.Column - 1, Own->Extent.Begin,
                            Own->Extent.End - 1);
}

/// Gives each statement of \p Found, the text of a whole switch or the like,
/// its own place in \p Made.
static void addWhole(Piece &Made, const Quotation &Found) {
  const Passage &In = *Made.In;
  Seams Resumes = {{In.Extent.Begin, 0}};
  append_range(Resumes, Found.Resumes);
  std::multimap<unsigned, Mark> InOrder;
  forEachStmt(Found.Code.vec(), [&](Stmt &S) {
    const unsigned Start = startIn(In, S);
    const auto *Next = partition_point(
        Resumes, [&](const auto &Seam) { return Seam.first <= Start; });
    const unsigned Offset = std::min<size_t>(
        Next[-1].second + Start - Next[-1].first,
        Next == Resumes.end() ? Made.Text.size() - 1 : Next->second);
    const Passage &Own = Start != In.Extent.Begin ? *S.From.Text : In;
    if (Offset || !S.is(StmtKind::Comment))
      InOrder.insert({Offset,
                      {Offset,
                       {Own.locate(Start), S.From.Call, &In},
                       &S,
                       /*KeepsLines=*/true}});
  });
  append_range(Made.Parts, make_second_range(InOrder));
}

void addParts(Piece &Made, ArrayRef<Stmt *> Code,
              const std::optional<Quotation> &Found) {
  if (!Made.Statement)
    return;
  if (Found && Made.In && Made.In->Is == Passage::Kind::Whole)
    return addWhole(Made, *Found);
  auto Add = [&](const Stmt &S) {
    if (&S != Made.Statement && !S.is(StmtKind::Comment))
      Made.Parts.push_back({0, S.From, &S});
  };
  for (Stmt *S : Code)
    if (S == Made.Statement && S->is(StmtKind::Loop))
      forEachStmt(S->Else, Add);
    else if (S != Made.Statement || (Found && !Found->Head))
      forEachStmt(Block{S}, Add);
}

void addDeclarator(Piece &Made, const Passage &In, ArrayRef<Stmt *> Code) {
  for (const Stmt *S : reverse(Code))
    Made.Parts.push_back({static_cast<unsigned>(Made.Text.size()),
                          {In.locate(In.whole().Text.Begin), S->From.Call, &In},
                          S,
                          /*KeepsLines=*/true});
}

void addMarks(const Piece &Next, StringRef Text, unsigned Offset,
              std::vector<Mark> &Marks) {
  // The first line of a whole switch stands for its first test.
  const auto First = find_if(Next.Parts, [&](const Mark &Part) {
    return Next.In && Next.In->Is == Passage::Kind::Whole &&
           !Part.Statement->is(StmtKind::Comment);
  });
  Marks.push_back(
      {Offset, originOf(Next),
       First == Next.Parts.end() ? Next.Statement : First->Statement,
       Next.IsQuoted});
  // Laying out changes only white space.
  StringRef Old = Next.Text, New = Text;
  for (Mark Part : Next.Parts) {
    while (Next.Text.size() - Old.size() < Part.Offset && !Old.empty()) {
      Old = Old.drop_front().ltrim();
      New = New.substr(1).ltrim();
    }
    Part.Offset = Offset + Text.size() - New.size();
    Marks.push_back(Part);
  }
}

} // namespace symflat::emit
