//===- Outlook.cpp - What the code ahead will do --------------------------===//

#include "Outlook.h"
#include "Memory.h"

#include "symflat/IR/Limits.h"

#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

bool isAtom(const Expr *E) {
  return E->isConstant() || (withoutSign(E)->isPlace() && E->type().isScalar());
}

bool shuffles(const Block &Statements) {
  SmallPtrSet<const Expr *, 8> Saved;
  for (const Stmt *S : Statements) {
    if (!S->is(StmtKind::Assign))
      continue;
    if (S->Value->is(Op::Multiply) &&
        is_contained(S->Value->operands(), S->Target) &&
        any_of(S->Value->operands(),
               [](const Expr *Factor) { return equalsInteger(Factor, -1); }))
      return true;
    if (!isAtom(S->Value) || S->Value->isConstant())
      continue;
    // A swap writes back what it has saved, with a value that it has moved.
    if (S->Value->is(Op::Negate) ||
        (Saved.contains(S->Target) && Saved.size() > 1))
      return true;
    Saved.insert(S->Value);
  }
  return false;
}

bool isExit(const Stmt *S) {
  return S->is(StmtKind::If) && S->Else.empty() && S->Body.size() == 1 &&
         S->Body[0]->is(StmtKind::Break);
}

/// Whether \p S is a loop that only repeats a transformation, and counts. Its
/// bound is then a case code.
static bool onlyTurns(const Stmt &S) {
  return S.is(StmtKind::Loop) && shuffles(S.Body) &&
         all_of(S.Body, [](const Stmt *Part) {
           return Part->is(StmtKind::Comment) || isExit(Part) ||
                  (Part->is(StmtKind::Assign) &&
                   (isAtom(Part->Value) ||
                    flagOf(Part->Value) == Part->Target));
         });
}

/// The places that \p Statements read, in order, and the signs they take.
static std::vector<const Expr *> arrangement(const Block &Statements) {
  std::vector<const Expr *> Reads;
  for (const Stmt *S : Statements)
    if (S->Value && S->Body.empty())
      forEachNode(S->Value, [&](const Expr *E) {
        if (E->isPlace() || E->is(Op::Negate))
          Reads.push_back(E);
      });
  return Reads;
}

bool selectsArrangement(const Stmt &S) {
  if (shuffles(S.Body) || shuffles(S.Else))
    return true;
  std::vector<const Expr *> Then = arrangement(S.Body);
  std::vector<const Expr *> Else = arrangement(S.Else);
  if (Then == Else || Then.size() > caps::ArrangedReads ||
      Else.size() > caps::ArrangedReads)
    return false;
  for (auto *Reads : {&Then, &Else})
    erase_if(*Reads, [](const Expr *E) { return E->is(Op::Negate); });
  return !Then.empty() && std::is_permutation(Then.begin(), Then.end(),
                                              Else.begin(), Else.end());
}

const Expr *flagOf(const Expr *Condition) {
  SmallPtrSet<const Expr *, 2> Places;
  forEachRead(Condition, [&](const Expr *Place) {
    if (!Place->type().isPointer())
      Places.insert(Place);
  });
  return Places.size() == 1 && (*Places.begin())->type().isIntegral()
             ? *Places.begin()
             : nullptr;
}

static bool isCopy(const Stmt &S) {
  return isAtom(S.Value->isConversion() ? S.Value->operand(0) : S.Value);
}

Outlook::Outlook(const Block &Body) {
  number(Body);
  scan(Body);
  // A flag selects for as long as any copy of it does, or a code that follows
  // from it alone, as that of the inverse transformation would.
  for (const Stmt *Copy : reverse(Copies))
    for (LastUses *Uses : {&Selections, &Scalings})
      if (unsigned Last = Uses->lookup(Copy->Target);
          Last && (Uses == &Selections || isCopy(*Copy)))
        forEachRead(Copy->Value, [&](const Expr *Source) {
          (*Uses)[Source] = std::max((*Uses)[Source], Last);
        });
}

bool Outlook::number(const Block &Statements) {
  bool AnyUnique = false;
  for (const Stmt *S : Statements) {
    Span Own{++Count};
    Own.IsUnique = number(S->Body);
    Own.IsUnique |=
        number(S->Else) || (isAsWritten(*S) && S->Value->text().IsUnique);
    Own.End = Count;
    Spans[S] = Own;
  }
  // A declaration can only be copied together with the rest of its block.
  for (const Stmt *S : reverse(Statements)) {
    bool &IsUnique = Spans[S].IsUnique;
    IsUnique |= AnyUnique && declaresAsWritten(*S);
    AnyUnique |= IsUnique;
  }
  return AnyUnique;
}

void Outlook::note(LastUses &Uses, const Expr *Place, const Stmt &S) {
  unsigned Depth = LoopsAround.lookup(rootOf(Place));
  unsigned Last =
      Depth < Loops.size() ? Spans[Loops[Depth]].End + 1 : Spans[&S].Start;
  Uses[Place] = std::max(Uses[Place], Last);
}

void Outlook::noteOperand(LastUses &Uses, const Expr *E, const Stmt &S) {
  forEachRead(E, [&](const Expr *Place) {
    bool Roams = Place->is(Op::Index) && !Place->operand(1)->isConstant();
    note(Uses, Roams ? Place->operand(0) : Place, S);
    if (Roams)
      Tables.insert(Place->operand(0));
  });
}

void Outlook::scanExpression(const Expr *E, const Stmt &S) {
  forEachNode(E, [&](const Expr *Node) {
    if (Node->is(Op::Variable))
      note(Mentions, Node, S);
    else if (Node->is(Op::Select) && isAtom(Node->operand(1)) &&
             isAtom(Node->operand(2)))
      noteOperand(Selections, Node->operand(0), S);
    else if (Node->is(Op::Index) && Node->operand(0)->type().Leaves)
      noteOperand(Selections, Node->operand(1), S);
    else if (Node->is(Op::Index) && !Node->usesAsPlace(0) &&
             Node->operand(0)->is(Op::Variable))
      note(Selections, Node->operand(0), S);
    else if (Node->is(Op::Multiply))
      for (const Expr *Factor : Node->operands())
        if (const Expr *Bare =
                Factor->isConversion() ? Factor->operand(0) : Factor;
            isAtom(Bare))
          noteOperand(Scalings, Bare, S);
  });
}

void Outlook::scan(const Block &Statements) {
  for (const Stmt *S : Statements) {
    SaveAndRestore Outer(IsTurning,
                         S->is(StmtKind::Loop) ? onlyTurns(*S) : IsTurning);
    if (S->is(StmtKind::Loop))
      Loops.push_back(S);
    if (S->is(StmtKind::Assign)) {
      // No temporary carries a value from one round to the next, but a flag
      // that inlining made may be set in a loop after it was cleared outside.
      const Variable *Owner = storageOf(S->Target);
      if (Owner && Owner->isMovable() &&
          (S->isFirstStore() || Owner->isIntroduced()))
        LoopsAround.try_emplace(rootOf(S->Target), Loops.size());
      if (LoopsAround.lookup(rootOf(S->Target)) + IsTurning < Loops.size())
        Varying.insert(S->Target);
      if (isCopy(*S) || (S->Target->type().isIntegral() && flagOf(S->Value)))
        Copies.push_back(S);
    }
    forEachExpr(*S, [&](const Expr *E) { scanExpression(E, *S); });
    if (S->is(StmtKind::If) ? selectsArrangement(*S) || (IsTurning && isExit(S))
                            : S->is(StmtKind::Loop) && IsTurning)
      noteOperand(Selections, S->Value, *S);
    scan(S->Body);
    scan(S->Else);
    if (S->is(StmtKind::Loop))
      Loops.pop_back();
  }
}

std::optional<Outlook::Span> Outlook::spanOf(const Stmt &S) const {
  auto Found = Spans.find(&S);
  return Found == Spans.end() ? std::nullopt : std::optional(Found->second);
}

bool Outlook::isUsedAfter(const Expr *Place, unsigned Position) const {
  auto Found = Mentions.find(rootOf(Place));
  return Found == Mentions.end() || Found->second > Position;
}

bool Outlook::occursAfter(const LastUses &Uses, const Expr *Place,
                          unsigned Position) const {
  return !Varying.contains(Place) &&
         (Uses.lookup(Place) > Position ||
          (Place->is(Op::Index) && Tables.contains(Place->operand(0)) &&
           Uses.lookup(Place->operand(0)) > Position));
}

bool Outlook::selectsAfter(const Expr *Place, unsigned Position) const {
  return occursAfter(Selections, Place, Position);
}

bool Outlook::scalesAfter(const Expr *Place, unsigned Position) const {
  return occursAfter(Scalings, Place, Position);
}

} // namespace symflat::laws
