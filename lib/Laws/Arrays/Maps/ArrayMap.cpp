//===- ArrayMap.cpp - Loops that transform whole arrays ------------------===//

#include "Arrays/Maps/ArrayMap.h"
#include "Analysis/Transformations.h"

#include "symflat/IR/Print.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

std::optional<Wide> ArrayMap::count() const {
  Wide Product = 1;
  for (unsigned Axis = 0; Axis != Elements.rank(); ++Axis) {
    const Linear Length = End[Axis] - Start[Axis];
    if (!Length.isConstant())
      return std::nullopt;
    Product *= Length.Constant;
  }
  return Product;
}

bool isInArray(const Expr *Place) {
  while (Place->is(Op::Field))
    Place = Place->operand(0);
  return Place->is(Op::Index);
}

static bool appends(const Stmt &S) {
  return accessOf(S.Value) == Text::Access::Append;
}

static bool isMoved(const Expr *Value) {
  return Value->is(Op::Construct) ? all_of(Value->operands(), isMoved)
                                  : withoutSign(Value)->isPlace();
}

bool onlyMoves(const Stmt &S) {
  if (appends(S))
    return all_of(S.Value->operands(), isMoved);
  if (!S.is(StmtKind::Assign))
    return !S.is(StmtKind::Evaluate) && !S.is(StmtKind::Return) &&
           !S.is(StmtKind::Scope) && !isDirective(S);
  return S.Value->effects() == Effect::None &&
         (movedValue(S) ||
          (!isInArray(S.Target) && !S.Value->type().isFloat()));
}

bool mayBeMap(const Stmt &S) {
  auto Computes = [](const Stmt &Inner) { return !onlyMoves(Inner); };
  return S.is(StmtKind::Loop) && !anyStmt(S.Body, Computes) &&
         !anyStmt(S.Else, Computes) && anyStmt(S.Body, [](const Stmt &Inner) {
           return Inner.Target ? isInArray(Inner.Target) : appends(Inner);
         });
}

Assignment asMoves(Buffers &World, const Expr *Buffer, Shape Elements,
                   const Pose &How, const std::array<Linear, 2> &Last) {
  Context &Ctx = World.Ctx;
  const Type &Int = Ctx.intType();
  const bool IsGrid = Elements.rank() == 2;
  const std::array Subscripts = {Ctx.temporary(IsGrid ? "r" : "i", Int),
                                 Ctx.temporary("c", Int)};
  const Type *Whole = Elements.Item;
  for (unsigned Axis = 0; Axis != Elements.rank(); ++Axis)
    Whole = Ctx.make(Type{.Kind = TypeKind::Array, .Element = Whole});
  const Expr *To =
      Ctx.temporary(Printer().print(Buffer, Precedence::Postfix), *Whole);
  const Expr *From = To;
  for (unsigned Axis = 0; Axis != Elements.rank(); ++Axis) {
    const SignedCell Source = How.Axes[axisTerm(World, Axis)];
    Linear Own = Linear::of(Subscripts[Source.Cell != axisTerm(World, 0)]);
    Linear Sum = Last[Axis];
    for (Linear::Term &Next : Sum.Terms) {
      const Expr *Spelled = World.spell(Next.first);
      Next.first =
          Ctx.temporary(Printer().print(Spelled ? Spelled : Next.first), Int);
    }
    To = Ctx.index(To, Subscripts[Axis]);
    From =
        Ctx.index(From, writeSum(Ctx, Source.IsNegated ? Sum - Own : Own, Int));
  }
  Assignment Moves;
  if (To != From)
    Moves.push_back({To, From});
  // As a variable of its own, the element is part of a statement's view.
  const Expr *Element = Ctx.variable(
      *Ctx.make(Variable{Printer().print(To), Elements.Item, Storage::Local}));
  for (const Move &M : asAssignment(Ctx, How.Parts.entries())) {
    const Expr *StandIn = World.standIn(*Elements.Item);
    Moves.push_back({Ctx.replace(M.Target, StandIn, Element),
                     Ctx.replace(M.Value, StandIn, Element)});
  }
  return Moves;
}

} // namespace symflat::laws
