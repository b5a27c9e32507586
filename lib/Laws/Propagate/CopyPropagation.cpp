//===- CopyPropagation.cpp - Reads a value where it came from -------------===//

#include "Propagate/CopyPropagation.h"
#include "Signs/Fold.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

using Strength = Knowledge::Strength;

const Expr *CopyPropagator::inOperands(const Expr *E) const {
  if (Mem.isCell(E))
    return E;
  unsigned I = 0;
  const Expr *Result = Ctx.mapOperands(E, [&](const Expr *Operand) {
    unsigned Index = I++;
    // Replacing a route would move the place into another object.
    if (E->is(Op::Index) && Index == 0 && Mem.isRoute(Operand))
      return Operand;
    if (E->usesAsPlace(Index))
      return inOperands(Operand);
    const Expr *Value = inValue(Operand);
    bool IsTest = (E->is(Op::Select) && Index == 0) || E->is(Op::LogicalAnd) ||
                  E->is(Op::LogicalOr);
    std::optional<bool> Truth;
    if (IsTest && !Value->isConstant() && Knowledge::isTracked(Operand))
      Truth =
          Known.decide(AtLeast == Strength::Tested
                           ? Value
                           : CopyPropagator(Ctx, Mem, Known, Strength::Tested)
                                 .inValue(Operand));
    return Truth ? Ctx.integer(Ctx.truthType(), *Truth) : Value;
  });
  // Compilers complain of an overflow that they can see, also where the code
  // never runs.
  if (Result != E && Result->isConstant() && Result->type().isIntegral() &&
      !evaluate(Result) &&
      all_of(Result->operands(), [](const Expr *C) { return evaluate(C); }))
    return E;
  return foldConstants(Ctx, E, Result);
}

const Expr *CopyPropagator::inValue(const Expr *E) const {
  if (E->isConstant())
    return E;
  if (!Mem.isCell(E))
    return inOperands(E);
  const Variable *Owner = storageOf(E);
  if (Owner && AtLeast == Strength::Tested)
    if (auto Entry = Owner->Table.find(E); Entry != Owner->Table.end())
      return Entry->second;
  const Expr *Value = Known.valueOf(E, AtLeast);
  // A copy's source may since have been tested.
  return Value == E || AtLeast != Strength::Tested ? Value : inValue(Value);
}

bool namesConstant(const Expr *Cell, const Expr *Value) {
  const Variable *Owner = storageOf(Cell);
  return Value->isConstant() && Owner && Owner->Kind == Storage::Local &&
         (Owner->IsConst || Cell->type().isFloat());
}

void noteStore(Knowledge &Known, const Memory &Mem, const Move &Store,
               bool MayPropagate, bool IsHeld) {
  const Expr *Target = Store.Target, *Value = Store.Value;
  Known.forget(
      [&](const Expr *Place) { return Mem.mayOverlap(Place, Target); });
  bool StaysTrue = Mem.isCell(Target) && Value->effects() == Effect::None;
  forEachRead(Value, [&](const Expr *Place) {
    StaysTrue &= !Mem.mayOverlap(Place, Target);
  });
  if (StaysTrue)
    Known.noteFlag(Target, Value);
  const Expr *Source = withoutSign(Value);
  bool IsFixed = Value->isConstant() ||
                 (Value->is(Op::Address) && Mem.isCell(Value->operand(0)));
  bool IsCopy = Mem.isCell(Source) && Source != Target &&
                (Source == Value || Value->type().hasSignAlgebra());
  if (!MayPropagate || !Mem.isCell(Target) || Mem.isRoute(Target) ||
      (!IsFixed && !IsCopy))
    return;
  // The author's name for a value is better than one that symflat made up.
  const Variable *To = storageOf(Target);
  const Variable *From = IsCopy ? storageOf(Source) : nullptr;
  bool Replaces = To && (To->isIntroduced() || (!IsHeld && To->isMovable())) &&
                  !namesConstant(Target, Value) && !Value->is(Op::Address) &&
                  (To->isIntroduced() || !From ||
                   From->Kind != Storage::Temporary || Source != Value);
  Known.noteCopy(Target, Value, Replaces ? Strength::Alias : Strength::Stored);
}

} // namespace symflat::laws
