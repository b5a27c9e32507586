//===- Match.cpp - Compares code with its source --------------------------===//

#include "Match.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::emit {

Match::Match(const Printer &P, const Passage &In, const Phrase &Text)
    : In(In), Text(Text), P(P), IsOwn(In.IsOfEntry) {
  Text.forEachPart([&](const Phrase &Part) { addHole(Part); });
}

void Match::addHole(const Phrase &Hole) {
  Holes.push_back(&Hole);
  Bound.try_emplace(Hole.Meaning);
}

bool Match::openHolesFor(const Block &Pattern) {
  DenseSet<const Expr *> Nodes;
  DenseSet<const Variable *> Initialized;
  forEachStmt(Pattern, [&](Stmt &S) {
    forEachNode(S, [&](const Expr *Node) { Nodes.insert(Node); });
    const Variable *Stored = S.Target ? storageOf(S.Target) : nullptr;
    if (Stored && (Stored->isIntroduced() || S.isFirstStore()))
      Made[Stored] = nullptr;
  });
  if (!Text.Operator.empty()) {
    const Expr *Value = Pattern.back()->Value;
    Reversible = Value->is(Op::Convert) ? Value->operand(0) : Value;
  }

  bool IsPortable = true;
  std::function<void(const Phrase &)> Add = [&](const Phrase &Part) {
    // The parts of an object in braces are stored by the pattern itself.
    const bool IsBraced = Part.Meaning->is(Op::Variable) &&
                          Part.Meaning->variable().isIntroduced() &&
                          Made.contains(&Part.Meaning->variable()) &&
                          Part.IsPortable && In.slice(Part.Text).ends_with("}");
    if ((Nodes.contains(Part.Meaning) && !IsBraced) || !Part.Inner ||
        Part.Meaning->isInvariant())
      return addHole(Part);
    IsPortable &= Part.IsPortable && !Part.IsRigid;
    Part.forEachPart(Add);
  };
  Holes.clear();
  Bound.clear();
  Text.forEachPart(Add);
  return IsPortable;
}

bool Match::isSame(const Expr *Pattern, const Expr *E) const {
  if (Pattern->is(Op::Variable) && E->is(Op::Variable)) {
    const Variable &Was = Pattern->variable(), &Is = E->variable();
    return Pattern == E
               ? P.nameOf(Is) == Was.Name
               : IsOwn && Was.Original && Was.Original == Is.Original &&
                     !Is.IsPart && P.nameOf(Is) == Was.Name;
  }
  return Pattern->hasOperatorOf(*E) &&
         all_of(zip(Pattern->operands(), E->operands()), [&](auto Pair) {
           return isSame(std::get<0>(Pair), std::get<1>(Pair));
         });
}

bool Match::unifyVariables(const Expr *Pattern, const Expr *E) {
  auto Own = Made.find(&Pattern->variable());
  // The text of a temporary would compute it again.
  if (Own == Made.end())
    return isSame(Pattern, E) &&
           Pattern->variable().Kind != Storage::Temporary &&
           (IsOwn || Pattern->variable().Kind == Storage::Global);
  if (!E->is(Op::Variable) || !E->variable().isMovable())
    return false;
  if (!Own->second && !Unseen.contains(&E->variable()))
    Own->second = &E->variable();
  ++Unseen[&E->variable()];
  return Own->second == &E->variable();
}

/// Whether \p E has the operator of \p Pattern, or one that can replace it.
bool Match::unifyOperators(const Expr *Pattern, const Expr *E) {
  if (Pattern->hasOperatorOf(*E))
    return true;
  auto Both = [&](Op First, Op Last) {
    return all_of(std::array{Pattern, E}, [&](const Expr *Side) {
      return Side->op() >= First && Side->op() <= Last &&
             Side->operand(0)->type().Overloads.empty();
    });
  };
  if (Pattern != Reversible || !Operator.empty() ||
      !(Both(Op::Add, Op::Subtract) || Both(Op::Less, Op::GreaterEqual)))
    return false;
  Operator = spelling(E->op());
  StringRef Old = In.slice(Text.Operator);
  if (!Pattern->isComparison() && Old.size() == 2)
    Operator += Old[1] == '=' ? '=' : Operator[0];
  return true;
}

static bool isReference(const Expr *Pointer) {
  return Pointer->is(Op::Verbatim)
             ? Pointer->text().IsReference
             : Pointer->is(Op::Variable) && Pointer->variable().IsReference;
}

static bool isDereference(const Expr *Place) {
  return Place->is(Op::Index) && Place->operand(0)->type().isPointer() &&
         !isReference(Place->operand(0)) && equalsInteger(Place->operand(1), 0);
}

bool Match::unify(const Expr *Pattern, const Expr *E) {
  if (&Pattern->type() != &E->type())
    return false;
  if (auto Hole = Bound.find(Pattern); Hole != Bound.end()) {
    // Lowering makes constants of its own, such as the 1 of "++".
    if (Pattern->isConstant())
      return Pattern == E;
    // The printer leaves out a conversion that it would have to write here.
    if (withoutSign(E)->is(Op::Convert) && !Pattern->is(Op::Convert) &&
        Text.Is == Phrase::Kind::Plain && In.Is != Passage::Kind::Whole)
      return false;
    auto &[Value, Count] = Hole->second;
    ++Count;
    if (!Value)
      Value = E;
    return Value == E;
  }
  if (Pattern->is(Op::Variable))
    return unifyVariables(Pattern, E);
  // "p->x" is better than "(*p).x".
  if (Pattern->is(Op::Field) && E->is(Op::Field) &&
      Bound.contains(Pattern->operand(0)) && isDereference(E->operand(0)) &&
      !isDereference(Pattern->operand(0)))
    return false;
  // The address of a reference would only be taken to be followed again.
  if (!unifyOperators(Pattern, E) ||
      Printer::isOdd(E) > Printer::isOdd(Pattern) ||
      (E->is(Op::Index) &&
       isReference(E->operand(0)) != isReference(Pattern->operand(0))))
    return false;
  // A helper's pointer may have been given an array.
  if (auto Hole = E->is(Op::Index) && E->usesAsPlace(0) &&
                          !Pattern->usesAsPlace(0) &&
                          !Pattern->operand(1)->isConstant()
                      ? Bound.find(Pattern->operand(0))
                      : Bound.end();
      Hole != Bound.end() && Text.Is != Phrase::Kind::Macro) {
    auto &[Value, Count] = Hole->second;
    ++Count;
    if (!Value)
      Value = E->operand(0);
    return Value == E->operand(0) && unify(Pattern->operand(1), E->operand(1));
  }
  for (auto [I, Was, Is] : enumerate(Pattern->operands(), E->operands()))
    if (!unify(Was, Is) ||
        (E->is(Op::Verbatim) && Printer::needsCast(Is, E->text().Holes[I]) &&
         !(IsOwn && isSame(Was, Is))))
      return false;
  return true;
}

bool Match::expression(const Expr *E) {
  if (!Text.Operator.empty())
    Reversible = Text.Meaning;
  return Text.IsPortable && unify(Text.Meaning, E) && isComplete();
}

/// Passes over what the text either has in it already, or has no need of.
void Match::skipUnwritten(ArrayRef<Stmt *> &Code) {
  for (; !Code.empty(); Code = Code.drop_front()) {
    const Stmt &S = *Code[0];
    const Passage *From = S.From.Text;
    if (!From || From->File != In.File ||
        !(From == &In || Text.Text.contains(From->Extent)))
      return;
    if (S.is(StmtKind::Comment))
      continue;
    if (!S.is(StmtKind::Declare) || S.Value)
      return;
    const Variable &V = S.Target->variable();
    Declared.try_emplace(&V, 0);
    for (const Phrase *Hole : Holes)
      if (Hole->Is == Phrase::Kind::Declared &&
          &Hole->Meaning->variable() ==
              (S.declaredHere() ? S.declaredHere() : V.Original) &&
          !fillerOf(*Hole))
        Bound[Hole->Meaning].Value = S.Target;
  }
}

static bool reads(const Stmt &S, const Expr *Place) {
  bool Found = false;
  forEachRead(S, [&](const Expr *Read) { Found |= Read == Place; });
  return Found;
}

/// The text of one statement reads its operands before it stores anything. So
/// \p S has to be a part of that same statement, and must not see its stores.
bool Match::readsInTime(const Stmt &Pattern, const Stmt &S) {
  if (!Stores.empty() && Stores.back().first->From.Text != Pattern.From.Text)
    Stores.clear();
  bool ReadsAny = false;
  forEachRead(S, [&](const Expr *) { ReadsAny = true; });
  for (auto [Was, Is] : Stores)
    if ((ReadsAny && !S.From.Call && Is->From.Text != S.From.Text) ||
        (reads(S, Is->Target) && !reads(Pattern, Was->Target)))
      return false;
  if (Pattern.isStore() && S.isStore())
    Stores.emplace_back(&Pattern, &S);
  return true;
}

bool Match::statement(const Stmt &Pattern, const Stmt &S) {
  if (!readsInTime(Pattern, S))
    return false;
  StmtKind Kind = S.isStore() ? StmtKind::Assign : S.Kind;
  if (Pattern.Kind != Kind || !Pattern.Value != !S.Value ||
      Pattern.testsLast() != S.testsLast() ||
      (S.Target && S.Target->is(Op::Field) &&
       !S.Target->member().Setter.empty()) ||
      (S.Target && !unify(Pattern.Target, S.Target)) ||
      (S.Value && !unify(Pattern.Value, S.Value)))
    return false;
  if ((S.is(StmtKind::If) || S.is(StmtKind::Loop)) &&
      Printer::isOdd(S.Value, /*IsTested=*/true) >
          Printer::isOdd(Pattern.Value, /*IsTested=*/true))
    return false;
  if (S.is(StmtKind::Declare))
    Declared.try_emplace(&S.Target->variable(), 0);
  if (S.Target && Declared.contains(storageOf(S.Target)))
    ++Declared[storageOf(S.Target)];
  if (In.Is == Passage::Kind::Head && any_of(Pattern.Body, [](Stmt *Part) {
        return Part->is(StmtKind::Comment);
      }))
    Head = &S;
  return block(Pattern.Body, S.Body) && block(Pattern.Else, S.Else);
}

bool Match::statements(ArrayRef<Stmt *> Pattern, ArrayRef<Stmt *> &Code) {
  for (const Stmt *Next : Pattern) {
    skipUnwritten(Code);
    if (Code.empty() || !statement(*Next, *Code[0]))
      return false;
    Code = Code.drop_front();
  }
  return true;
}

bool Match::passage(ArrayRef<Stmt *> Pattern, ArrayRef<Stmt *> &Code) {
  if (!statements(Pattern, Code))
    return false;
  if (Pattern.empty() || In.Is == Passage::Kind::Whole)
    skipUnwritten(Code);
  return true;
}

/// Matches all of \p Code. A Comment in \p Pattern stands for any statements.
bool Match::block(ArrayRef<Stmt *> Pattern, ArrayRef<Stmt *> Code) {
  ArrayRef<Stmt *> Before =
      Pattern.take_until([](Stmt *S) { return S->is(StmtKind::Comment); });
  if (!statements(Before, Code))
    return false;
  if (Before.size() != Pattern.size()) {
    ArrayRef<Stmt *> After = Pattern.drop_front(Before.size() + 1);
    if (Code.size() < After.size())
      return false;
    ArrayRef<Stmt *> Gap = Gaps.emplace_back(Code.drop_back(After.size()));
    Code = Code.take_back(After.size());
    // In the text, "continue" would not skip what follows the gap.
    if ((!After.empty() && hasLoopJump(Gap.vec(), StmtKind::Continue)) ||
        !statements(After, Code))
      return false;
  }
  skipUnwritten(Code);
  return Code.empty();
}

bool Match::hides(StringRef Name) const {
  return any_of(Made, [&](const auto &Entry) {
    return Entry.second && Entry.first->Kind == Storage::Local &&
           Entry.first->Name == Name && Text.Is == Phrase::Kind::Macro;
  });
}

bool Match::isComplete() const {
  // The text gives such a variable its old name, whatever else has that now.
  if (In.LeaksNames && any_of(Made, [&](const auto &Entry) {
        return Entry.second && Entry.first->Kind == Storage::Local &&
               P.nameOf(*Entry.second) != Entry.first->Name;
      }))
    return false;
  bool IsRigid = Text.IsRigid;
  for (const Phrase *Hole : Holes) {
    if (Hole->Meaning->isConstant())
      continue;
    auto [Value, Count] = Bound.lookup(Hole->Meaning);
    // Nothing says what has become of it, so nothing may have changed.
    if (!Value && !IsOwn)
      return false;
    IsRigid |= !Value;
    // A macro may compute for itself what one of its arguments does.
    unsigned Uses = 0;
    if (Text.Is == Phrase::Kind::Macro && !Hole->Meaning->isPlace()) {
      for (const Phrase *Other : Holes)
        Uses += Other->Meaning == Hole->Meaning ? Other->Uses : 0;
      IsRigid |= Count > Uses;
    }
  }
  return !IsRigid || all_of(Holes, [&](const Phrase *Hole) {
    return !fillerOf(*Hole) || isSame(Hole->Meaning, fillerOf(*Hole));
  });
}

} // namespace symflat::emit
