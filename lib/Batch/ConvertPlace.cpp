//===- ConvertPlace.cpp - Reads and writes places on symbols --------------===//
//
// A pointer is a tree of selects between addresses. The place of an address has
// only constant subscripts, so two such places are the same or are apart.
//
//===----------------------------------------------------------------------===//

#include "Converter.h"

#include "symflat/IR/Print.h"

using namespace llvm;
using symflat::ir::Op;

namespace symflat::batch {

const ir::Variable &ownerOf(const ir::Expr *Place) {
  while (!Place->is(Op::Variable))
    Place = Place->operand(0);
  return Place->variable();
}

/// A key that orders the parts of one object as they are declared.
static std::vector<int64_t> positionOf(const ir::Expr *Place) {
  if (Place->is(Op::Variable))
    return {};
  const ir::Expr *Whole = Place->operand(0);
  std::vector<int64_t> Key = positionOf(Whole);
  Key.push_back(Place->is(Op::Field)
                    ? &Place->member() - Whole->type().Members.data()
                    : *ir::evaluateInteger(Place->operand(1)));
  return Key;
}

/// Whether \p Place is in the element just past the end of an array.
static bool isPastTheEnd(const ir::Expr *Place) {
  if (Place->is(Op::Variable))
    return false;
  uint64_t Length = Place->operand(0)->type().Length;
  return (Length && ir::equalsInteger(Place->operand(1), Length)) ||
         isPastTheEnd(Place->operand(0));
}

static std::string quoted(const ir::Expr *Place) {
  return "'" + ir::Printer().print(Place) + "'";
}

bool Converter::isVisible(const ir::Expr *Place) const {
  const ir::Variable *Storage = ir::storageOf(Place);
  return !Storage || Storage->Kind == ir::Storage::Global;
}

Ref Converter::element(Ref Pointer, Ref Offset) {
  if (!areEnumerable(Offset))
    return fail("it has a subscript that is not one of a few constants");
  return distribute(Pointer, [&](Ref Start) {
    return distribute(Offset, [&](Ref Step) {
      const ir::Expr *Place = Start->Place;
      if (Step.number() == 0)
        return Start;
      if (!Place->is(Op::Index))
        return fail("it steps past " + quoted(Place) + ", which is no array");
      const ir::Expr *Base = Place->operand(0);
      double At = Step.number() + *ir::evaluateInteger(Place->operand(1));
      if (Base->type().Length && (At < 0 || At > Base->type().Length))
        return G.undefined();
      if (At < 0 || At > INT16_MAX)
        return fail("it reaches " + quoted(Base) +
                    " at a distant or negative "
                    "subscript");
      return G.address(Ctx.index(Base, Ctx.integer(Ctx.intType(), At)));
    });
  });
}

Ref Converter::locate(const ir::Expr *Place) {
  if (Place->is(Op::Variable))
    return G.address(Place);
  if (!Place->isPlace())
    return Place->is(Op::Verbatim) && Place->effects() != ir::Effect::None
               ? call(Place)
               : fail("it takes a part of " + quoted(Place) +
                      ", which is not an object");
  const ir::Expr *Whole = Place->operand(0);
  if (Place->is(Op::Field))
    return distribute(locate(Whole), [&](Ref Object) {
      return G.address(Ctx.field(Object->Place, Place->member()));
    });
  Ref First = Whole->type().isPointer()
                  ? value(Whole)
                  : distribute(locate(Whole), [&](Ref Array) {
                      return G.address(Ctx.dereference(Array->Place));
                    });
  return element(First, value(Place->operand(1)));
}

Ref Converter::valueOnEntry(const ir::Expr *Place) {
  const ir::Variable &Owner = ownerOf(Place);
  const ir::Type &Ty = Place->type();
  if (auto Entry = Owner.Table.find(Place); Entry != Owner.Table.end())
    return value(Entry->second);
  bool IsGlobal = Owner.Kind == ir::Storage::Global;
  if ((!IsGlobal && !is_contained(Flat.Parameters, &Owner)) ||
      isPastTheEnd(Place))
    return G.undefined();
  if (Ty.isPointer())
    return Place->is(Op::Variable) && !IsGlobal
               ? G.address(Ctx.dereference(Place))
               : fail("it follows " + quoted(Place) +
                      ", a pointer that is not a parameter");
  if (IsGlobal && Owner.IsConst)
    return fail("it reads the constant " + quoted(Place) +
                ", whose value symflat does not know");
  if (Ty.isIntegral() && Ty.Bits > 32)
    return fail("it needs the value of " + quoted(Place) +
                ", an integer of more than 32 bits");
  Touched.insert(Place);
  return G.input(Place, precisionOf(Ty));
}

Ref Converter::valueIn(const State &S, const ir::Expr *Place) {
  const auto *Found = S.Cells.find(Place);
  return Found == S.Cells.end() ? valueOnEntry(Place) : Found->second;
}

void Converter::read(Ref Pointer, const ir::Type &Ty,
                     std::vector<Ref> &Leaves) {
  if (!Ty.isScalar() && !Ty.Leaves)
    return Leaves.push_back(fail("it copies a '" + Ty.Spelling.declare() +
                                 "', which is not a small, plain value"));
  for (unsigned I = 0; I != std::max(Ty.Leaves, 1U); ++I)
    Leaves.push_back(distribute(Pointer, [&](Ref Object) {
      return Now->Known.resolve(valueIn(*Now, Ctx.leaves(Object->Place)[I]));
    }));
}

void Converter::write(Ref Pointer, ArrayRef<Ref> Leaves, Ref When) {
  if (Failure || Pointer.is(Kind::Undefined) || When.isFalse())
    return;
  if (Pointer.is(Kind::Select)) {
    // A tree can have many paths to few places.
    for (const Node *Target :
         schedule(Pointer, [](const Node *N) { return N->isCondition(); }))
      if (Target->What == Kind::Address)
        write(Target, Leaves,
              distribute(
                  Pointer, [&](Ref Other) { return G.truth(Other == Target); },
                  /*GivesCondition=*/true));
    return;
  }
  if (isPastTheEnd(Pointer->Place))
    return;
  for (auto [Place, Value] : zip_equal(Ctx.leaves(Pointer->Place), Leaves)) {
    if (ownerOf(Place).Kind == ir::Storage::Global)
      fail("it writes to the global " + quoted(Place) +
           ", which all elements would share");
    if (isVisible(Place)) {
      if (Place->type().isPointer())
        fail("it stores a pointer in " + quoted(Place));
      Touched.insert(Place);
    }
    Ref Merged =
        When.isTrue() ? Value : G.select(When, Value, valueIn(*Now, Place));
    Now->Cells[Place] = Merged;
  }
}

/// The scalars of \p Owner that belong in the signature: all of a small object,
/// and otherwise those that are used.
std::vector<const ir::Expr *> Converter::scalarsOf(const ir::Variable &Owner) {
  const ir::Expr *Object = Ctx.variable(Owner);
  bool IsResult = Object == Result;
  if (Owner.Ty->isPointer() && !IsResult)
    Object = Ctx.dereference(Object);
  std::vector<const ir::Expr *> Scalars;
  copy_if(Touched, std::back_inserter(Scalars),
          [&](const ir::Expr *Place) { return &ownerOf(Place) == &Owner; });
  if (!Owner.IsThis && Owner.Kind != ir::Storage::Global &&
      (Object->type().isScalar() || Object->type().Leaves || Scalars.empty()))
    append_range(Scalars, Object->type().Leaves ? Ctx.leaves(Object)
                                                : std::vector{Object});
  sort(Scalars, [](const ir::Expr *A, const ir::Expr *B) {
    return positionOf(A) < positionOf(B);
  });
  Scalars.erase(std::unique(Scalars.begin(), Scalars.end()), Scalars.end());
  for (const ir::Expr *Place : Scalars)
    if (!isLaneType(Place->type()))
      fail((IsResult ? "its result" : quoted(Place)) + " has the type '" +
           Place->type().Spelling.declare() +
           "', which is not made of float, double, bool or integers");
  return Scalars;
}

} // namespace symflat::batch
