//===- CursorRead.cpp - Evaluates under a pending assignment --------------===//

#include "Analysis/Transformations.h"
#include "Propagate/Cursor.h"
#include "Signs/Fold.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

using Strength = Knowledge::Strength;

bool Cursor::collides(const Expr *Cell, const Expr *Place) const {
  if (W->Survey)
    W->Survey->notePassing(Cell, Place, homes().changes(Cell));
  return Cell != Place && W->Mem.mayOverlap(Cell, Place);
}

bool Cursor::collides(const Expr *Place) const {
  if (W->Mem.isCell(Place) && !(W->Mem.hasAliases() && W->Mem.isShared(Place)))
    return false;
  return Pending.anyTarget(
      [&](const Expr *Cell) { return collides(Cell, Place); });
}

const Expr *Cursor::constantOf(const Expr *E) const {
  const Expr *Resolved = resolve(E);
  bool Exact = true;
  forEachRead(Resolved, [&](const Expr *Place) {
    Exact &= W->Mem.isCell(Place) && !collides(Place);
  });
  if (!Exact || Resolved->effects() != Effect::None)
    return nullptr;
  const Expr *Value =
      Output.copies(Strength::Tested).inValue(Pending.apply(Resolved));
  if (Value->type().isPointer())
    return W->Mem.isRoute(Value) ||
                   (Value->is(Op::Address) && W->Mem.isCell(Value->operand(0)))
               ? Value
               : nullptr;
  return evaluate(Value) ? Value : nullptr;
}

const Expr *Cursor::resolvePlace(const Expr *Place) const {
  if (W->Mem.isCell(Place) || Place->operands().empty())
    return Place;
  unsigned I = 0;
  return W->Ctx.mapOperands(Place, [&](const Expr *Operand) {
    if (Place->usesAsPlace(I++))
      return resolvePlace(Operand);
    if (Place->is(Op::Index) && !W->Mem.isRoute(Operand))
      if (const Expr *Constant = constantOf(Operand))
        return Constant;
    return resolve(Operand);
  });
}

const Expr *Cursor::resolve(const Expr *E) const {
  if (E->isConstant())
    return E;
  if (E->is(Op::Select))
    if (std::optional<bool> Truth = decide(E->operand(0)))
      return resolve(E->operand(*Truth ? 1 : 2));
  if (!E->is(Op::Multiply))
    return E->is(Op::Add) || E->is(Op::Subtract)
               ? foldConstants(W->Ctx, E, resolvePlace(E))
               : resolvePlace(E);
  return foldConstants(
      W->Ctx, E, W->Ctx.mapOperands(E, [&](const Expr *Factor) {
        bool MayBeSign = isAtom(withoutCast(Factor)) && !Factor->isConstant();
        if (const Expr *Constant = MayBeSign ? constantOf(Factor) : nullptr)
          for (int Sign : {1, -1, 0})
            if (equalsInteger(Constant, Sign) &&
                (Sign != 0 || E->type().isIntegral()))
              return W->Ctx.integer(Factor->type(), Sign);
        return resolve(Factor);
      }));
}

std::optional<bool> Cursor::decide(const Expr *Condition) const {
  const Expr *Resolved = resolve(Condition);
  // Earlier tests say nothing of memory that a pending store may change.
  bool Current = Resolved->effects() == Effect::None;
  forEachRead(Resolved,
              [&](const Expr *Place) { Current &= !collides(Place); });
  if (!Current)
    return std::nullopt;
  const Expr *Physical = Pending.apply(Resolved);
  for (Strength AtLeast : {Strength::Alias, Strength::Tested})
    if (std::optional<bool> Truth = Output.Known.decide(W->Signs.preview(
            Output.copies(AtLeast).inValue(Physical), ZeroSign::Unseen)))
      return Truth;
  return std::nullopt;
}

bool Cursor::leavesAlone(const Stmt &S) const {
  const Passage *Text = S.From.Text;
  if (!Suspended.empty() || S.From.Call || !Text || Text->HasCall ||
      !Cases.empty() || W->Unrolling)
    return false;
  bool IsAlone = true;
  forEachAccess(S, [&](const Expr *Place) {
    const Variable *Owner = storageOf(Place);
    const Expr *Copy = Output.Known.valueOf(Place, Strength::Alias);
    IsAlone =
        IsAlone && !collides(Place) &&
        !Pending.anyTarget([&](const Expr *Cell) { return Cell == Place; }) &&
        (Copy == Place ||
         (Owner && Owner->Kind == Storage::Temporary && !Copy->is(Op::Negate)));
  });
  return IsAlone;
}

Assignment Cursor::findCycles() const {
  return Pending.findCycles([&](const Expr *Cell) {
    return Output.Known.valueOf(Cell, Strength::Stored);
  });
}

SignedPermutation Cursor::settledHomes() const {
  return Pending.isSettled()
             ? homes()
             : SignedPermutation(Pending.homesWith(findCycles()));
}

std::vector<const Expr *> Cursor::cellsWithConstants() const {
  std::vector<const Expr *> Cells;
  for (const Knowledge::Copy &C : Output.Known.copies())
    if (C.How != Strength::Tested &&
        (C.Value->isConstant() || C.Value->type().isPointer()))
      Cells.push_back(homes().targetOf(C.Cell));
  for (const PendingAssignment::Unsettled &Entry : Pending.unsettled())
    if (Entry.Cell)
      Cells.push_back(Entry.Cell);
  return Cells;
}

bool Cursor::isTracking(const Expr *Place) const {
  const Expr *Root = rootOf(Place);
  return Pending.anyTarget([&](const Expr *Cell) {
    return rootOf(Cell) == Root && !Pending.valueOf(Cell)->isConstant();
  }) || any_of(Output.Known.copies(), [&](const Knowledge::Copy &C) {
           return rootOf(C.Cell) == Root && C.How != Strength::Tested &&
                  (!C.Value->isConstant() || equalsInteger(C.Value, -1));
         });
}

} // namespace symflat::laws
