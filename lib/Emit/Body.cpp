//===- Body.cpp - Puts a body together ------------------------------------===//

#include "Layout.h"
#include "Marks.h"
#include "Naming.h"
#include "Quoter.h"
#include "Statements.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::emit {

/// The passages that lead to \p S, from the entry's to its own.
static SmallVector<const Passage *, 4> trailOf(const Stmt &S) {
  SmallVector<const Passage *, 4> Trail = {S.From.Text};
  for (const Frame *Call = S.From.Call; Call; Call = Call->Caller)
    Trail.insert(Trail.begin(), Call->Text);
  return Trail;
}

/// Whether the author left a line empty on the way from \p A to \p B.
static bool areApart(const Stmt &A, const Stmt &B) {
  constexpr unsigned FarApart = 4096;
  for (auto [First, Second] : zip(trailOf(A), trailOf(B))) {
    if (First == Second)
      continue;
    if (!First || !Second || First->File != Second->File ||
        First->Extent.End > Second->Extent.Begin)
      return false;
    return hasBlankLine(First->slice({First->Extent.End, Second->Extent.Begin})
                            .take_back(FarApart));
  }
  return false;
}

/// The head that \p S has come from, for the sake of its braces; or null.
static const Passage *headOf(const Stmt &S) {
  const Passage *Source = S.From.Text;
  return Source && Source->Is == Passage::Kind::Head &&
                 S.Written != Form::Expression &&
                 S.testsLast() != Source->Keyword.empty()
             ? Source
             : nullptr;
}

namespace {
/// Turns statements into pieces. Each is quoted if it can be, and else spelled.
class BodyPrinter {
public:
  BodyPrinter(Context &Ctx, const Function &Flat, const Surroundings &Around)
      : Ctx(Ctx), Flat(Flat), Around(Around), P(makePrinter(Ctx, Flat, Around)),
        Spell(Ctx, P, Uses, Around) {}

  Code run();

private:
  /// What a block came to, as far as its braces depend on that.
  struct Contents {
    unsigned Statements = 0;
    /// The last of them, and its text if that was quoted.
    const Stmt *Last = nullptr;
    const Passage *Quoted = nullptr;
    bool HasComments = false;
    /// Whether an "else" after it would be taken for its own.
    bool IsOpen = false;
  };
  /// An arm, whose braces are still to be decided.
  struct Nested {
    const Passage *Head;
    const Arm *Written;
    size_t Open, Close;
    Contents Has;
  };

  Piece &add(std::string Text, StringRef Indent) {
    return Pieces.emplace_back(Piece{std::move(Text), Indent.str()});
  }
  Piece &add(std::string Text, StringRef Indent, const Passage *In, Span From);
  Piece &statement(const Stmt &S, const Passage *In, std::string Text,
                   StringRef Indent);
  void trailer(ArrayRef<Stmt *> Code, const Passage *In, StringRef Indent);
  void declarator(const Passage &In, const Quotation &Found, StringRef Indent);
  std::optional<Quotation> quoteHead(ArrayRef<Stmt *> Code);
  const Passage *wholeAround(const Stmt &S) const;

  Contents block(ArrayRef<Stmt *> Code, StringRef Indent);
  void next(ArrayRef<Stmt *> &Code, StringRef Indent, Contents &Has);
  Nested nest(ArrayRef<Stmt *> Code, const Passage *Head, unsigned Which,
              StringRef Indent, std::optional<Piece::Lead> Before = {});
  bool needsBraces(const Nested &Part, bool PrecedesElse) const;
  void enclose(const Nested &Part, bool HasBraces);
  bool conditional(const Stmt &First, std::optional<Quotation> Found,
                   StringRef Indent);
  bool loop(const Stmt &S, const Passage *Head, std::string Text,
            ArrayRef<Stmt *> Body, StringRef Indent);
  void cases(const Switch &Found, StringRef Indent);
  void directive(const Stmt &First, StringRef Indent);
  void guards();
  bool isVoided(const Variable &V) const;

  Context &Ctx;
  const Function &Flat;
  const Surroundings &Around;
  const Usage Uses{Flat};
  const Habits Style{Flat};
  Printer P;
  Quoter Quotes{P, Flat, Uses};
  const StatementPrinter Spell;
  std::vector<Piece> Pieces;
  /// The declarator that the last piece ends with, if it does.
  const Passage *LastDeclarator = nullptr;
  /// The passages around the current statement that could not be quoted.
  SetVector<std::pair<const Passage *, const Frame *>> TakenApart;
};
} // namespace

Piece &BodyPrinter::add(std::string Text, StringRef Indent, const Passage *In,
                        Span From) {
  Piece &Made = add(std::move(Text), Indent);
  if (In) {
    Made.File = In->File;
    Made.In = In;
    Made.From = From;
    Made.IsOwn = In->IsOfEntry;
  }
  return Made;
}

/// Adds \p Text in place of that of \p In, in a block at \p Indent.
Piece &BodyPrinter::statement(const Stmt &S, const Passage *In,
                              std::string Text, StringRef Indent) {
  const Span From = !In                             ? Span()
                    : !In->Keyword.empty()          ? In->Keyword
                    : In->Is == Passage::Kind::Head ? In->whole().Text
                                                    : In->Extent;
  Piece &Made = add(std::move(Text), Indent, In, From);
  if (In && In->BlockStart && startsLine(*In->File, From.Begin) &&
      startsLine(*In->File, In->BlockStart))
    Made.Indent = shifted(indentAt(*In->File, From.Begin),
                          indentAt(*In->File, In->BlockStart), Indent);
  Made.Statement = &S;
  Made.StartsLine = Around.BreaksLines && !S.is(StmtKind::Comment);
  if (StringRef(Made.Text).starts_with("#")) {
    Made.Indent = In && In->slice(From).starts_with("#")
                      ? indentAt(*In->File, From.Begin)
                      : "";
    Made.StartsLine = true;
  }
  Made.EndsLine = endsLine(Made.Text);
  LastDeclarator = nullptr;
  return Made;
}

void BodyPrinter::trailer(ArrayRef<Stmt *> Code, const Passage *In,
                          StringRef Indent) {
  for (const Stmt *S : Code) {
    if (S->Comment.empty() || S->is(StmtKind::Comment) ||
        (In && S->From.Text != In))
      continue;
    Piece &Made = add(withoutSplices(S->Comment), Indent,
                      In && !In->Trailer.empty() ? In : nullptr,
                      In ? In->Trailer : Span());
    Made.Before = Made.File ? Piece::Lead::AsWritten : Piece::Lead::Space;
    Made.EndsLine = endsLine(Made.Text);
    LastDeclarator = nullptr;
  }
}

/// Joins the declarators of one declaration again, as long as they are
/// together.
void BodyPrinter::declarator(const Passage &In, const Quotation &Found,
                             StringRef Indent) {
  StringRef End = In.slice({In.whole().Text.End, In.Extent.End});
  if (End.trim() != ";")
    End = ";";
  if (LastDeclarator && LastDeclarator->File == In.File &&
      LastDeclarator->Extent == In.Extent &&
      LastDeclarator->whole().Text.End <= In.whole().Text.Begin) {
    Pieces.back().Text.pop_back();
    Pieces.back().Text += In.slice(In.Separator);
    addDeclarator(Pieces.back(), In, Found.Code);
    Pieces.back().Text += (Found.Text + End).str();
  } else {
    StringRef Type = In.slice(In.Specifiers);
    bool RunsOn = isAlnum(Type.back()) &&
                  (isAlpha(Found.Text[0]) || Found.Text[0] == '_');
    statement(*Found.Code.back(), &In,
              (Type + (RunsOn ? " " : "") + Found.Text + End).str(), Indent)
        .IsQuoted = true;
  }
  LastDeclarator = &In;
}

BodyPrinter::Nested BodyPrinter::nest(ArrayRef<Stmt *> Code,
                                      const Passage *Head, unsigned Which,
                                      StringRef Indent,
                                      std::optional<Piece::Lead> Before) {
  const Arm *Written =
      Head && Head->Arms[Which].Exists ? &Head->Arms[Which] : nullptr;
  std::string Inner = (Indent + Style.Unit).str();
  auto AsWritten = [&](unsigned Offset) {
    return shifted(indentAt(*Head->File, Offset),
                   indentAt(*Head->File, Head->Extent.Begin), Indent);
  };
  if (Written && Head->IsOfEntry && Written->First &&
      startsLine(*Head->File, Written->First))
    Inner = AsWritten(Written->First);
  auto Brace = [&](StringRef Text, Span Arm::*Part) {
    bool IsWritten = Written && !Written->Open.empty();
    Piece &Made = IsWritten ? add(Head->slice(Written->*Part).str(), Indent,
                                  Head, Written->*Part)
                            : add(Text.str(), Indent);
    if (IsWritten && startsLine(*Head->File, Made.From.Begin))
      Made.Indent = AsWritten(Made.From.Begin);
    if (Part == &Arm::Open)
      Made.Before = Before.value_or(IsWritten           ? Piece::Lead::AsWritten
                                    : Style.WrapsBraces ? Piece::Lead::Line
                                                        : Piece::Lead::Space);
    LastDeclarator = nullptr;
    return Pieces.size() - 1;
  };
  Nested Result{Head, Written, Brace("{", &Arm::Open)};
  bool IsScope =
      Code.size() == 1 && Code[0]->is(StmtKind::Scope) &&
      !(Code[0]->From.Text && Code[0]->From.Text->Is == Passage::Kind::Block);
  Result.Has = block(IsScope ? ArrayRef(Code[0]->Body) : Code, Inner);
  Result.Close = Brace("}", &Arm::Close);
  return Result;
}

bool BodyPrinter::needsBraces(const Nested &Part, bool PrecedesElse) const {
  const Contents &Has = Part.Has;
  if (Has.Statements != 1 || (Part.Written && !Part.Written->Open.empty()) ||
      (Has.Last->is(StmtKind::Declare) && !Has.Quoted) ||
      isDirective(*Has.Last) || declaresAsWritten(*Has.Last) ||
      (PrecedesElse && Has.IsOpen && !isAsWritten(*Has.Last)))
    return true;
  // The author's own statement may stay as bare as it was.
  if (const Passage *Own = Has.Quoted ? Has.Quoted : Has.Last->From.Text;
      Part.Written && Own && Own->BlockStart == Part.Written->First &&
      Own->File == Part.Head->File &&
      (!PrecedesElse ||
       (Part.Head->Arms[1].Exists &&
        (!Has.IsOpen || Part.Written == Part.Head->Arms.data()))))
    return false;
  return Has.HasComments || isAsWritten(*Has.Last) ||
         (Has.Quoted && (Has.Quoted->Is != Passage::Kind::Statement ||
                         Has.Quoted->whole().Is == Phrase::Kind::Macro)) ||
         is_contained({StmtKind::If, StmtKind::Loop, StmtKind::Scope},
                      Has.Last->Kind);
}

void BodyPrinter::enclose(const Nested &Part, bool HasBraces) {
  Piece &Open = Pieces[Part.Open], &Close = Pieces[Part.Close];
  if (!HasBraces) {
    Open.Text.clear();
    Close.Text.clear();
    return;
  }
  // A block stays on one line only if it has the statements that it had.
  MutableArrayRef<Piece> Inside =
      MutableArrayRef(Pieces).slice(Part.Open + 1, Part.Close - Part.Open);
  if (Open.File && Close.File && startsLine(*Close.File, Close.From.Begin))
    return;
  const Piece *Previous = &Open;
  bool IsWhole = true;
  for (const Piece &Next : Inside)
    if (!Next.Text.empty())
      IsWhole &= follows(*std::exchange(Previous, &Next), Next);
  if (IsWhole)
    return;
  Close.StartsLine = true;
  for (Piece &Next : Inside)
    if (Next.Statement && !Next.Statement->is(StmtKind::Comment) &&
        Next.Before == Piece::Lead::Line && Next.Indent == Inside[0].Indent)
      Next.StartsLine = true;
}

/// The outermost passage around \p S that is still to be tried as a whole.
const Passage *BodyPrinter::wholeAround(const Stmt &S) const {
  const Passage *Found = nullptr;
  for (const Passage *Next = S.From.Text; Next; Next = Next->Outer)
    if (Next->Is == Passage::Kind::Whole &&
        !TakenApart.contains({Next, S.From.Call}))
      Found = Next;
  return Found;
}

/// The text of the If or Loop that \p Code starts with, or leads up to.
std::optional<Quotation> BodyPrinter::quoteHead(ArrayRef<Stmt *> Code) {
  const Passage *Source = Code[0]->From.Text;
  return Source && Source->Is == Passage::Kind::Head
             ? Quotes.quote(*Source, Code)
             : std::nullopt;
}

/// \returns whether the chain ends without an "else".
bool BodyPrinter::conditional(const Stmt &First, std::optional<Quotation> Found,
                              StringRef BlockIndent) {
  std::vector<Nested> Arms;
  std::vector<size_t> Elses;
  std::string Indent = BlockIndent.str();
  bool HasElse = false;
  for (const Stmt *If = &First; If;) {
    const Passage *Head = Found ? Found->Code[0]->From.Text : headOf(*If);
    Quotes.select(*If);
    Piece &Test = statement(*If, Head,
                            Found ? Found->Text
                                  : "if (" + P.printCondition(If->Value) + ")",
                            Indent);
    Test.IsQuoted = Found.has_value();
    if (If == &First) {
      Indent = Test.Indent;
    } else {
      Test.Before = Piece::Lead::Space;
      Test.StartsLine = false;
    }
    const size_t TestAt = Pieces.size() - 1;
    Arms.push_back(nest(If->Body, Head, 0, std::string(Pieces[TestAt].Indent)));
    const Arm *Written =
        Head && Head->Arms[1].Exists ? &Head->Arms[1] : nullptr;
    const Block &Rest = If->Else;
    HasElse = !Rest.empty();
    if (!HasElse)
      break;
    Elses.push_back(Pieces.size());
    Piece &Else = Written ? add(Head->slice(Written->Else).str(), Indent, Head,
                                Written->Else)
                          : add("else", Indent);
    if (Written && startsLine(*Head->File, Written->Else.Begin))
      Else.Indent = shifted(indentAt(*Head->File, Written->Else.Begin),
                            indentAt(*Head->File, Head->Extent.Begin),
                            Pieces[TestAt].Indent);

    If = nullptr;
    if (Rest.back()->is(StmtKind::If) && !isDirective(*Rest.back()) &&
        (!Written || Written->Open.empty()) && !findSwitch(*Rest.back()) &&
        !wholeAround(*Rest[0])) {
      Found = quoteHead(Rest);
      if (Found ? Found->Code.size() == Rest.size() && !Found->Declares
                : Rest.size() == 1)
        If = Rest.back();
    }
    if (!If)
      Arms.push_back(nest(Rest, Head, 1, Indent));
  }

  // Arms that had no text follow the others.
  SmallVector<bool> Braced;
  for (auto [I, Part] : enumerate(Arms))
    Braced.push_back(needsBraces(Part, I + 1 != Arms.size()));
  const bool AnyBraced = is_contained(Braced, true);
  for (auto [I, Part] : enumerate(Arms)) {
    const bool HasBraces = Braced[I] || (AnyBraced && !Part.Written);
    enclose(Part, HasBraces);
    if (I == Elses.size())
      break;
    Piece &Else = Pieces[Elses[I]];
    const bool WasBraced = Part.Written && !Part.Written->Open.empty();
    Else.Before = Else.File && HasBraces == WasBraced && HasBraces
                      ? Piece::Lead::AsWritten
                  : HasBraces && !Style.WrapsElse && Else.Text == "else"
                      ? Piece::Lead::Space
                      : Piece::Lead::Line;
  }
  return !HasElse || (!Braced.back() && Arms.back().Has.IsOpen);
}

/// \returns whether it ends with an "if" that has no "else".
bool BodyPrinter::loop(const Stmt &S, const Passage *Head, std::string Text,
                       ArrayRef<Stmt *> Body, StringRef BlockIndent) {
  const bool IsDo = Head ? !Head->Keyword.empty() : S.testsLast();
  const std::string Indent = statement(S, Head,
                                       !IsDo  ? Text
                                       : Head ? Head->slice(Head->Keyword).str()
                                              : "do",
                                       BlockIndent)
                                 .Indent;
  const Nested Part = nest(Body, Head, 0, Indent);
  // The author's empty statement is as good as empty braces.
  if (Part.Written && Part.Written->Open.empty() && !Part.Has.Statements &&
      !Part.Has.HasComments &&
      Head->slice({Part.Written->First, Part.Written->First + 1}) == ";") {
    enclose(Part, false);
    add(";", Indent + Style.Unit, Head,
        {Part.Written->First, Part.Written->First + 1})
        .Before = Piece::Lead::AsWritten;
  } else {
    const bool HasBraces = needsBraces(Part, false) || (IsDo && !Part.Written);
    enclose(Part, HasBraces);
    if (!HasBraces && !IsDo)
      return Part.Has.IsOpen;
  }
  if (IsDo) {
    Piece &End =
        add(std::move(Text), Indent, Head, Head ? Head->whole().Text : Span());
    End.Statement = &S;
    End.Before = Head ? Piece::Lead::AsWritten : Piece::Lead::Space;
  }
  return false;
}

void BodyPrinter::cases(const Switch &Found, StringRef Indent) {
  const Stmt &First = *Found.Cases[0].first;
  const std::string Inner = (Indent + Style.Unit).str();
  auto Case = [&](const Stmt *From, const std::string &Label,
                  const Block &Statements) {
    bool Declares = any_of(Statements, [](const Stmt *S) {
      return S->is(StmtKind::Declare) || S->is(StmtKind::Scope) ||
             isDirective(*S) || declaresAsWritten(*S);
    });
    add(Label + (Declares ? ": {" : ":"), Indent).Statement = From;
    block(Statements, Inner);
    if (mayFallThrough(Statements))
      add("break;", Inner);
    if (Declares)
      add("}", Indent);
  };
  Quotes.select(First);
  statement(First, nullptr, "switch (" + P.print(Found.Selector) + ")", Indent)
      .In = First.From.Text;
  add("{", Indent).Before =
      Style.WrapsBraces ? Piece::Lead::Line : Piece::Lead::Space;
  for (const auto &[If, Values] : Found.Cases) {
    Quotes.select(*If);
    for (const Expr *Value : drop_end(Values))
      add("case " + P.print(Value) + ":", Indent);
    Case(If, "case " + P.print(Values.back()), If->Body);
  }
  Case(nullptr, "default", Found.Cases.back().first->Else);
  add("}", Indent);
  LastDeclarator = nullptr;
}

/// Prints the first statements of \p Code, and drops them from it.
void BodyPrinter::next(ArrayRef<Stmt *> &Code, StringRef Indent,
                       Contents &Has) {
  const Passage *Source = nullptr;
  std::optional<Quotation> Found;
  // A heading has the origin of the statement under it.
  const bool IsHeading =
      Code[0]->is(StmtKind::Comment) &&
      !(Code[0]->From.Text && Code[0]->From.Text->Is == Passage::Kind::Comment);
  while (!Found && !IsHeading && (Source = wholeAround(*Code[0]))) {
    Found = Quotes.quote(*Source, Code);
    if (!Found)
      TakenApart.insert({Source, Code[0]->From.Call});
  }
  if (!Found && !IsHeading) {
    const Origin &From = Code[0]->From;
    // The library's code has no text, but the call of it has.
    Source = From.Text || !From.Call ? From.Text : From.Call->Text;
    if (Source && Source->Is != Passage::Kind::Whole)
      Found = Quotes.quote(*Source, Code);
    if (!Found)
      Source = From.Text;
  }
  ArrayRef<Stmt *> Starts = Code.take_while(
      [&](const Stmt *S) { return !Found && S->Written == Form::LoopStart; });
  // A head may be quoted with only some of the stores that are marked for it.
  if (Starts.size() == Code.size() || !Code[Starts.size()]->is(StmtKind::Loop))
    Starts = {};
  const Stmt &S = !Found        ? *Code[Starts.size()]
                  : Found->Head ? *Found->Head
                                : *Found->Code.back();
  const ArrayRef<Stmt *> All = Code;
  Code = Code.drop_front(Found ? Found->Code.size() : Starts.size() + 1);

  const size_t Scope = Quotes.enterScope();
  for (const Stmt *Next : All.drop_back(Code.size()))
    if (Next->is(StmtKind::Declare))
      Quotes.declare(Next->Target->variable());

  bool IsOpen = false, IsJoined = false;
  Quotes.select(S);
  const size_t Before = Pieces.size();
  if (Found && !Found->Head) {
    if (Source->Is == Passage::Kind::Declarator)
      declarator(*Source, *Found, Indent);
    else
      statement(S, Source, Found->Text, Indent).IsQuoted = true;
    IsJoined = Pieces.size() == Before;
    IsOpen = Source->Is == Passage::Kind::Whole || isAsWritten(S);
    trailer(Found->Code, Source, Indent);
  } else if (S.is(StmtKind::Loop)) {
    IsOpen = Found ? loop(S, Source, Found->Text, Found->Arms[0], Indent)
                   : loop(S, headOf(S), Spell.loop(S, Starts), S.Body, Indent);
  } else if (isDirective(S)) {
    directive(S, Indent);
  } else if (std::optional<Switch> Cases = findSwitch(S)) {
    cases(*Cases, Indent);
  } else if (S.is(StmtKind::If)) {
    IsOpen = conditional(S, Found, Indent);
  } else if (S.is(StmtKind::Scope)) {
    const bool IsBlock = Source && Source->Is == Passage::Kind::Block;
    enclose(
        nest(S.Body, IsBlock ? Source : nullptr, 0, Indent, Piece::Lead::Line),
        true);
  } else {
    // Only a simple statement stands in the place of all of its text.
    if (Source &&
        (Source->Arms[0].Exists || Source->Is == Passage::Kind::Directive ||
         Source->Is == Passage::Kind::Whole))
      Source = nullptr;
    Code = All;
    std::string Text = Spell.simple(Code);
    statement(Code.size() + 1 == All.size() ? S : *All[1], Source,
              std::move(Text), Indent)
        .IsQuoted = isAsWritten(S);
    trailer(All[0], Source, Indent);
    IsOpen = isAsWritten(S);
  }

  if (!IsJoined)
    addParts(Pieces[Before], All.drop_back(Code.size()), Found);
  if (S.is(StmtKind::Loop) || S.is(StmtKind::If) ||
      (Found && Source->Is == Passage::Kind::Whole))
    Quotes.leaveScope(Scope);
  if (S.is(StmtKind::Comment) && !Found) {
    Has.HasComments = true;
    return;
  }
  Has = {Has.Statements + !IsJoined, &S, Found ? Source : nullptr,
         Has.HasComments, IsOpen};
  // A declaration is not what an "if" may have for its arm.
  Has.Statements += Found && Source->Is != Passage::Kind::Whole &&
                    !Found->Head && Found->Declares;
  // A variable that is left to an assert alone drew no warning before.
  if (const Variable *V =
          S.is(StmtKind::Declare) ? &S.Target->variable() : nullptr;
      V && Uses.Unparsed.lookup(V) && !Uses.isUsed(*V) && !isVoided(*V) &&
      (!V->Declaration || V->IsPart ||
       Around.UsedVariables.contains(V->Name))) {
    add("(void)" + P.nameOf(*V) + ";", Indent);
    LastDeclarator = nullptr;
  }
  if (isAsWritten(S))
    for (const Variable *V : findUnused(S, Code)) {
      add("(void)" + V->Name + ";", Indent);
      ++Has.Statements;
    }
}

BodyPrinter::Contents BodyPrinter::block(ArrayRef<Stmt *> Code,
                                         StringRef Indent) {
  Contents Has;
  const size_t Apart = TakenApart.size(), Scope = Quotes.enterScope();
  for (const Stmt *Previous = nullptr; !Code.empty();) {
    const ArrayRef<Stmt *> All = Code;
    const size_t First = Pieces.size();
    next(Code, Indent, Has);
    if (Previous && First != Pieces.size())
      Pieces[First].StartsParagraph = areApart(*Previous, *All[0]);
    Previous = All.drop_back(Code.size()).back();
  }
  Quotes.leaveScope(Scope);
  while (TakenApart.size() != Apart)
    TakenApart.pop_back();
  return Has;
}

void BodyPrinter::directive(const Stmt &First, StringRef Indent) {
  auto Line = [&](const Passage &In, Span From, std::string Text = "") {
    Piece &Made = add(Text.empty() ? In.slice(From).str() : std::move(Text),
                      indentAt(*In.File, From.Begin), &In, From);
    Made.StartsLine = Made.EndsLine = true;
    LastDeclarator = nullptr;
    return &Made;
  };
  auto Arm = [&](const Block &Code) {
    // An #if is no scope, so another variable of that name may follow.
    const bool NeedsScope = any_of(Code, [&](const Stmt *S) {
      return S->is(StmtKind::Declare) &&
             count_if(P.Names, [&](const auto &Entry) {
               return Entry.second == P.nameOf(S->Target->variable());
             }) > 1;
    });
    if (NeedsScope)
      enclose(nest(Code, nullptr, 0, Indent, Piece::Lead::Line), true);
    else
      block(Code, Indent);
  };
  auto Keyword = [](const Passage &In, Span Own) {
    return In.slice(Own).drop_front().ltrim().take_while(isAlpha);
  };
  for (const Stmt *If = &First;;) {
    const Passage &In = *If->From.Text;
    const bool IsAsWritten =
        !If->Value->is(Op::Not) &&
        Keyword(In, In.Extent).starts_with("if") == (If == &First);
    Line(In, In.Extent, IsAsWritten ? "" : "#if " + P.print(If->Value))
        ->Statement = If;
    Arm(If->Body);
    const Span Next = In.Arms[1].Else;
    const Stmt *Rest = If->Else.size() == 1 ? If->Else[0] : nullptr;
    if (Rest && isDirective(*Rest) && !Rest->Value->is(Op::Not) &&
        Rest->From.Text->File == In.File && Rest->From.Text->Extent == Next) {
      If = Rest;
      continue;
    }
    if (!If->Else.empty()) {
      Line(In, Next.empty() ? In.Extent : Next,
           !Next.empty() && Keyword(In, Next) == "else" ? "" : "#else");
      Arm(If->Else);
    }
    Line(In, In.Arms[0].Close);
    return;
  }
}

std::vector<const Premise *> guardsInBody(const Function &Flat) {
  MapVector<StringRef, const Premise *> Strictest;
  for (const Premise *Next : Flat.Premises)
    if (const Premise *&Known = Strictest[Next->Subject];
        !Known || Known->Strictness < Next->Strictness)
      Known = Next;
  std::vector<const Premise *> Result;
  copy_if(
      make_second_range(Strictest), std::back_inserter(Result),
      [](const Premise *Next) { return !Next->At && !Next->IsGuardedInPlace; });
  return Result;
}

void BodyPrinter::guards() {
  for (const Premise *Next : guardsInBody(Flat)) {
    Piece &Made =
        add(Next->Guard.Lines,
            StringRef(Next->Guard.Lines).starts_with("#") ? "" : Style.Inner);
    Made.EndsLine = Made.IsCode = true;
  }
}

/// Whether the output has the author's "(void)v;".
bool BodyPrinter::isVoided(const Variable &V) const {
  return Uses.Unparsed.lookup(&V) && anyStmt(Flat.Body, [&](const Stmt &S) {
           return isAsWritten(S) &&
                  StringRef(S.Value->text().Pieces[0]).starts_with("(void)") &&
                  is_contained(S.Value->operands(), Ctx.variable(V));
         });
}

Code BodyPrinter::run() {
  const Passage *Braces = Flat.Text;
  const Arm Written = Braces ? Braces->Arms[0] : Arm();
  add("{", Style.Outer, Braces, Written.Open);
  guards();
  for (const Variable *Parameter : Flat.Parameters)
    if (!Uses.isUsed(*Parameter) && !isVoided(*Parameter) &&
        Around.UsedVariables.contains(Parameter->Name))
      add("(void)" + Parameter->Name + ";", Style.Inner);
  block(Flat.Body, Style.Inner);
  add("}", Style.Outer, Braces, Written.Close).StartsLine = true;
  enclose({Braces, nullptr, 0, Pieces.size() - 1}, true);
  Code Result = layOut(Pieces, Style);
  Result.Indent = Style.Inner;
  Result.Unit = Style.Unit;
  Result.WrapsBraces = Style.WrapsBraces;
  return Result;
}

Code printBody(Context &Ctx, const Function &Flat, const Surroundings &Around) {
  return BodyPrinter(Ctx, Flat, Around).run();
}

} // namespace symflat::emit
