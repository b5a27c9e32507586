//===- CursorRead.cpp - Evaluates under a pending assignment --------------===//

#include "Cursor.h"
#include "HoareLaws.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

using Strength = Knowledge::Strength;

const Expr *Cursor::occupantOf(const Expr *Cell) const {
  for (const Move &M : Homes)
    if (withoutSign(M.Value) == Cell)
      return M.Target;
  return Cell;
}

bool Cursor::collides(const Expr *Cell, const Expr *Place) const {
  if (W->Survey) {
    W->Survey->notePassing(Cell, Place);
    if (valueIn(Homes, Cell) != Cell)
      W->Survey->noteTransformed(Cell);
  }
  return Cell != Place && W->Mem.mayOverlap(Cell, Place);
}

bool Cursor::collides(const Expr *Place) const {
  if (W->Mem.isCell(Place) && !(W->Mem.hasAliases() && W->Mem.isShared(Place)))
    return false;
  return any_of(Pending,
                [&](const Move &M) { return collides(M.Target, Place); });
}

const Expr *Cursor::useKnownInside(const Expr *E, Strength AtLeast) const {
  if (W->Mem.isCell(E))
    return E;
  unsigned I = 0;
  const Expr *Result = W->Ctx.mapOperands(E, [&](const Expr *Operand) {
    unsigned Index = I++;
    // Only resolve may change which object a place is in.
    if (E->is(Op::Index) && Index == 0 && W->Mem.isRoute(Operand))
      return Operand;
    if (E->usesAsPlace(Index))
      return useKnownInside(Operand, AtLeast);
    const Expr *Value = useKnown(Operand, AtLeast);
    bool IsTest = (E->is(Op::Select) && Index == 0) || E->is(Op::LogicalAnd) ||
                  E->is(Op::LogicalOr);
    std::optional<bool> Truth;
    if (IsTest && !Value->isConstant() && Knowledge::isTracked(Operand))
      Truth = Known.decide(AtLeast == Strength::Tested
                               ? Value
                               : useKnown(Operand, Strength::Tested));
    return Truth ? W->Ctx.integer(W->Ctx.truthType(), *Truth) : Value;
  });
  return foldConstants(W->Ctx, E, Result);
}

const Expr *Cursor::useKnown(const Expr *E, Strength AtLeast) const {
  if (E->isConstant())
    return E;
  if (!W->Mem.isCell(E))
    return useKnownInside(E, AtLeast);
  const Variable *Owner = storageOf(E);
  if (Owner && AtLeast == Strength::Tested)
    if (auto Entry = Owner->Table.find(E); Entry != Owner->Table.end())
      return Entry->second;
  const Expr *Value = Known.valueOf(E, AtLeast);
  // A copy's source may since have been tested.
  return Value == E || AtLeast != Strength::Tested ? Value
                                                   : useKnown(Value, AtLeast);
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
      useKnown(substitute(W->Ctx, Pending, Resolved), Strength::Tested);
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
        bool MayBeSign =
            isAtom(Factor->isConversion() ? Factor->operand(0) : Factor) &&
            !Factor->isConstant();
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
  const Expr *Physical = substitute(W->Ctx, Pending, Resolved);
  for (Strength AtLeast : {Strength::Alias, Strength::Tested})
    if (std::optional<bool> Truth = Known.decide(
            W->Signs.preview(useKnown(Physical, AtLeast), ZeroSign::Unseen)))
      return Truth;
  return std::nullopt;
}

/// The unsettled moves that only pass values around among their own targets.
Assignment Cursor::findCycles() const {
  Assignment Cycles;
  // The second round sees through copies that have been written already.
  for (bool ThroughCopies : {false, true}) {
    SmallDenseMap<const Expr *, const Expr *, 16> Open;
    for (const Unsettled &Entry : Moved) {
      if (!Entry.Cell ||
          any_of(Cycles, [&](const Move &M) { return M.Target == Entry.Cell; }))
        continue;
      const Expr *Value = valueIn(Pending, Entry.Cell);
      if (ThroughCopies) {
        const Expr *Source =
            Known.valueOf(withoutSign(Value), Strength::Stored);
        Value = Value->is(Op::Negate) ? W->Ctx.negate(Source) : Source;
      }
      Open[Entry.Cell] = Value;
    }
    for (const Unsettled &Entry : Moved) {
      Assignment Chain;
      const Expr *Cell = Entry.Cell;
      for (auto Link = Open.find(Cell); Link != Open.end();
           Link = Open.find(Cell)) {
        Chain.push_back({Cell, Link->second});
        Cell = occupantOf(withoutSign(Link->second));
        Open.erase(Link);
      }
      Cycles.insert(
          Cycles.end(),
          find_if(Chain, [&](const Move &M) { return M.Target == Cell; }),
          Chain.end());
    }
  }
  return Cycles;
}

Assignment Cursor::settledHomes() const {
  Assignment Result(Homes.begin(), Homes.end());
  for (const Move &M : findCycles())
    setValue(Result, M.Target, M.Value);
  return Result;
}

std::vector<const Expr *> Cursor::cellsWithConstants() const {
  std::vector<const Expr *> Cells;
  for (const Knowledge::Copy &C : Known.copies())
    if (C.How != Strength::Tested &&
        (C.Value->isConstant() || C.Value->type().isPointer()))
      Cells.push_back(occupantOf(C.Cell));
  for (const Unsettled &Entry : Moved)
    if (Entry.Cell)
      Cells.push_back(Entry.Cell);
  return Cells;
}

bool Cursor::isTracking(const Expr *Place) const {
  const Expr *Root = rootOf(Place);
  return any_of(Pending,
                [&](const Move &M) {
                  return rootOf(M.Target) == Root && !M.Value->isConstant();
                }) ||
         any_of(Known.copies(), [&](const Knowledge::Copy &C) {
           return rootOf(C.Cell) == Root && C.How != Strength::Tested &&
                  (!C.Value->isConstant() || equalsInteger(C.Value, -1));
         });
}

} // namespace symflat::laws
