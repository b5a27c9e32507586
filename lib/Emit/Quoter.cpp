//===- Quoter.cpp - Writes code in the author's words ---------------------===//

#include "Quoter.h"

#include "symflat/IR/Limits.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::emit {

Quoter::Quoter(Printer &P, const Function &Flat, const Usage &Uses)
    : P(P), Flat(Flat), Uses(Uses) {
  P.Quote = [this](const Expr *E) { return borrow(E); };
}

void Quoter::declare(const Variable &V) {
  const std::string Name = P.nameOf(V);
  Hidden.emplace_back(Name, std::exchange(InScope[Name], &V));
}

void Quoter::leaveScope(size_t Entered) {
  for (; Hidden.size() != Entered; Hidden.pop_back())
    InScope[Hidden.back().first] = Hidden.back().second;
}

/// Whether the names in \p Source, other than those in holes, mean here what
/// they did there.
bool Quoter::isUsable(const Passage &Source) const {
  return none_of(
             Source.FreeNames,
             [&](const std::string &Name) { return InScope.lookup(Name); }) &&
         all_of(Source.Mentions, [&](const Variable *V) {
           const Variable *Found = InScope.lookup(V->Name);
           return Found && Found->Original == V && !Found->IsPart;
         });
}

void Quoter::select(const Stmt &S) {
  Candidates.clear();
  auto Add = [&](const Passage *Source) {
    if (!Source || Source->Phrases.size() > caps::TriedPhrases ||
        !isUsable(*Source))
      return;
    for (const Phrase &Next : drop_begin(Source->Phrases)) {
      // A phrase that only wraps another would be found for its own hole.
      bool Wraps = false;
      Next.forEachPart(
          [&](const Phrase &Part) { Wraps |= Part.Meaning == Next.Meaning; });
      if (Next.IsPortable && !Wraps && Next.Is != Phrase::Kind::Name &&
          Next.Is != Phrase::Kind::Declared &&
          (Source == S.From.Text || !Source->slice(Next.Text).contains('\n')))
        Candidates.emplace_back(Source, &Next);
    }
  };
  Add(S.From.Text);
  for_each(S.Derived.Merged, Add);
}

/// Whether the variables in the holes that did not match are still there.
bool Quoter::hasNames(const Match &Found) const {
  bool HasAll = true;
  for (const Phrase *Hole : Found.Holes)
    if (!Found.fillerOf(*Hole))
      forEachNode(Hole->Meaning, [&](const Expr *Node) {
        if (!Node->is(Op::Variable) || !Node->variable().isMovable())
          return;
        const Variable *Now = InScope.lookup(Node->variable().Name);
        HasAll &= Now && Now->Original == &Node->variable() && !Now->IsPart;
      });
  return HasAll;
}

std::optional<Printer::Printed> Quoter::borrow(const Expr *E) const {
  std::optional<Match> Best;
  int BestScore = -1;
  for (auto [Source, Text] : Candidates) {
    if (Text->Meaning->op() != E->op() && Text->Operator.empty())
      continue;
    Match Next(P, *Source, *Text);
    if (!Next.expression(E) || !hasNames(Next))
      continue;
    // Any would be right. The one whose holes fit best is likely the origin.
    int Score = 4 * (Text->Meaning == E) + Next.Operator.empty();
    for (const Phrase *Hole : Next.Holes)
      if (const Expr *Filler = Next.fillerOf(*Hole))
        Score += 2 * (Filler->op() == Hole->Meaning->op());
    if (Score > BestScore) {
      BestScore = Score;
      Best.emplace(std::move(Next));
    }
  }
  if (!Best)
    return std::nullopt;
  Printer::Printed Result{"", Best->Text.Binds};
  fill(*Best, Result.Text);
  return Result;
}

/// Appends \p More to \p Out, so that no two tokens run together.
static void append(std::string &Out, StringRef More) {
  auto IsWord = [](char C) { return isAlnum(C) || C == '_'; };
  if (!Out.empty() && !More.empty() &&
      ((IsWord(Out.back()) && IsWord(More[0])) ||
       (Out.back() == More[0] && StringRef("+-&").contains(More[0])) ||
       (Out.back() == '/' && More[0] == '*')))
    Out += ' ';
  Out += More;
}

void Quoter::fill(const Passage &In, const Phrase &Hole, const Expr *E,
                  std::string &Out) const {
  if (!E && In.IsOfEntry && Hole.IsPortable)
    return append(Out, In.slice(Hole.Text));
  if (!E)
    E = Hole.Meaning;
  if (Hole.Is == Phrase::Kind::Declared)
    return append(Out, P.nameOf(E->variable()));
  Match Inner(P, In, Hole);
  // Parentheses that were around a sum need not stay around a name.
  bool IsBare = Hole.Is == Phrase::Kind::Parenthesized &&
                (E->isPlace() || E->is(Op::Literal)) &&
                !Hole.Meaning->isPlace() && Hole.Meaning != E;
  if (Hole.Is != Phrase::Kind::Name && !IsBare && Inner.expression(E) &&
      hasNames(Inner))
    return fill(Inner, Out);
  append(Out, P.print(E, Hole.Needs));
}

void Quoter::fill(const Match &Found, std::string &Out, Seams *Resumes) const {
  const Passage &In = Found.In;
  unsigned Done = Found.Text.Text.Begin;
  auto CopyUpTo = [&](unsigned End) {
    if (Span Old = Found.Text.Operator;
        !Found.Operator.empty() && Span{Done, End}.contains(Old)) {
      append(Out, In.slice({Done, Old.Begin}));
      append(Out, Found.Operator);
      Done = Old.End;
    }
    append(Out, In.slice({Done, End}));
  };
  for (const Phrase *Hole : Found.Holes) {
    CopyUpTo(Hole->Text.Begin);
    fill(In, *Hole, Found.fillerOf(*Hole), Out);
    Done = Hole->Text.End;
    if (Resumes)
      Resumes->emplace_back(Done, Out.size());
  }
  CopyUpTo(Found.Text.Text.End);
}

/// Whether the declaration of \p Was can serve for \p V, which may have taken
/// its name from it.
static bool isNamesake(const Variable &V, const Variable &Was) {
  return V.Original == &Was ||
         (V.Declaration && V.Name == Was.Name && V.IsConst == Was.IsConst &&
          !V.IsReference && !Was.IsReference && V.Ty == Was.Ty &&
          V.Spelling.Before == Was.Spelling.Before);
}

/// Whether the text of \p Found declares what \p Code does, as it does, and
/// hides no variable that other code needs.
bool Quoter::keepsScopes(const Match &Found, ArrayRef<Stmt *> Code) const {
  for (auto [V, Count] : Found.Unseen) {
    const auto *Own = Found.Declared.find(V);
    if (Own == Found.Declared.end())
      return false;
    // A declaration without a value is a mention that has not been matched.
    unsigned Bare = anyStmt(Code.vec(), [&, V = V](const Stmt &S) {
      return S.is(StmtKind::Declare) && !S.Value && &S.Target->variable() == V;
    });
    if (Uses.Mentions.lookup(V) != Count + Bare)
      return false;
  }

  DenseSet<const Variable *> Written;
  bool IsInScope = true;
  for (const Phrase *Hole : Found.Holes) {
    // A variable that a macro declares would hide another of its name.
    if (const Expr *Filler = Found.fillerOf(*Hole);
        Filler && !Found.isSame(Hole->Meaning, Filler))
      forEachNode(Filler, [&](const Expr *Node) {
        IsInScope &=
            !Found.hides(Node->is(Op::Variable) ? P.nameOf(Node->variable())
                         : Node->is(Op::Field)  ? Node->member().Name
                                                : "");
      });
    // A loop's step may use a variable of its body, which its head cannot.
    if (const Expr *Filler = Found.Head ? Found.fillerOf(*Hole) : nullptr)
      forEachNode(Filler, [&](const Expr *Node) {
        const Variable *V =
            Node->is(Op::Variable) ? &Node->variable() : nullptr;
        IsInScope &= !V || !V->isMovable() || Found.Declared.contains(V) ||
                     InScope.lookup(P.nameOf(*V)) == V;
      });
    if (Hole->Is != Phrase::Kind::Declared)
      continue;
    const Expr *Filler = Found.fillerOf(*Hole);
    if (!Filler || !Filler->is(Op::Variable))
      return false;
    const Variable &Was = Hole->Meaning->variable(), &V = Filler->variable();
    const auto *Own = Found.Declared.find(&V);
    if (Own == Found.Declared.end() || !isNamesake(V, Was) || V.IsPart ||
        P.AsPointers.contains(&V) ||
        (Was.IsConst && !Was.Ty->isPointer() &&
         Own->second != Uses.Stores.lookup(&V)))
      return false;
    Written.insert(&V);
  }
  if (!IsInScope || any_of(Found.Declared, [&](const auto &Entry) {
        return !Written.contains(Entry.first) &&
               !Found.Unseen.contains(Entry.first);
      }))
    return false;
  if (Written.empty() || (Found.In.Is != Passage::Kind::Head &&
                          Found.In.Is != Passage::Kind::Whole))
    return true;
  // What a head or a block declares ends with it.
  unsigned Inside = 0, All = 0;
  forEachStmt(Code.vec(), [&](Stmt &S) {
    forEachNode(S, [&](const Expr *Node) {
      Inside += Node->is(Op::Variable) && Written.contains(&Node->variable());
    });
  });
  for (const Variable *V : Written)
    All += Uses.Mentions.lookup(V);
  return Inside == All;
}

std::optional<Quotation> Quoter::quote(const Passage &Source,
                                       ArrayRef<Stmt *> Code) {
  auto Forms = Flat.Patterns.find(&Source);
  if (Forms == Flat.Patterns.end() || !Source.whole().IsPortable ||
      any_of(Source.Labels,
             [&](StringRef Name) { return Labels.contains(Name); }) ||
      !isUsable(Source))
    return std::nullopt;
  for (const Block &Pattern : Forms->second) {
    Match Found(P, Source, Source.whole());
    ArrayRef<Stmt *> Rest = Code;
    if (!Found.openHolesFor(Pattern) || !Found.passage(Pattern, Rest) ||
        Rest.size() == Code.size() || !Found.isComplete() || !hasNames(Found))
      continue;
    Quotation Result{"", Code.drop_back(Rest.size()), Found.Head, Found.Gaps};
    if (!keepsScopes(Found, Result.Code) ||
        (Source.Is == Passage::Kind::Head) != (Found.Head != nullptr))
      continue;
    select(Found.Head ? *Found.Head : *Result.Code.back());
    fill(Found, Result.Text, &Result.Resumes);
    Result.Declares = Found.Declared.size() != Found.Unseen.size();
    Labels.insert(Source.Labels.begin(), Source.Labels.end());
    return Result;
  }
  return std::nullopt;
}

} // namespace symflat::emit
