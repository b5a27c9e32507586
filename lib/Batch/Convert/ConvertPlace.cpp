//===- ConvertPlace.cpp - Reads and writes places on symbols --------------===//
//
// A pointer is a tree of selects between addresses. The place of an address has
// only constant subscripts, so two such places are the same or are apart.
//
//===----------------------------------------------------------------------===//

#include "Convert/Converter.h"

using namespace llvm;
using symflat::ir::Op;

namespace symflat::batch {

/// Whether \p Place is in the element just past the end of an array.
static bool isPastTheEnd(const ir::Expr *Place) {
  if (Place->is(Op::Variable))
    return false;
  uint64_t Length = Place->operand(0)->type().Length;
  return (Length && ir::equalsInteger(Place->operand(1), Length)) ||
         isPastTheEnd(Place->operand(0));
}

bool Converter::isVisible(const ir::Expr *Place) {
  const ir::Variable *Storage = ir::storageOf(Place);
  return !Storage || Storage->Kind == ir::Storage::Global;
}

/// Whether \p Place is a row of an array of arrays.
static bool isRow(const ir::Expr *Place) {
  return Place->is(Op::Index) && Place->type().Length &&
         Place->operand(0)->type().Length;
}

/// The element \p Steps after \p Place, or null if that is outside its array.
/// Code does walk on from one row to the next, whatever the language says.
static const ir::Expr *stepFrom(ir::Context &Ctx, const ir::Expr *Place,
                                int64_t Steps) {
  const ir::Expr *Base = Place->operand(0);
  const auto Length = int64_t(Base->type().Length);
  int64_t At = *ir::evaluateInteger(Place->operand(1)) + Steps;
  if (isRow(Base)) {
    Base = stepFrom(Ctx, Base, divideFloorSigned(At, Length));
    At = mod(At, Length);
  }
  if (!Base || At < 0 || (Length && At > Length))
    return nullptr;
  return Ctx.index(Base, Ctx.integer(Ctx.intType(), At));
}

/// \p Offset as a choice between the constants that keep a pointer to \p Place
/// within its array. With any other, the original is undefined.
Ref Converter::stepsWithin(const ir::Expr *Place, Ref Offset, bool MayWalkOn) {
  constexpr int64_t MostElements = 32;
  int64_t Length = Place->is(Op::Index) ? Place->operand(0)->type().Length : 0;
  // A member with one element may stand for a flexible array.
  if (Length < 2 || Length > MostElements ||
      (MayWalkOn && isRow(Place->operand(0))))
    return fail("it has a subscript that is not one of a few constants, nor "
                "one of an array of up to " +
                Twine(MostElements) + " elements");
  int64_t Own = *ir::evaluateInteger(Place->operand(1));
  int64_t Position = Length;
  Ref Steps = G.constant(double(Position - Own));
  while (Position--) {
    Ref Step = G.constant(double(Position - Own));
    Steps = G.select(G.compare(Kind::Equal, Offset, Step), Step, Steps);
  }
  return Steps;
}

Ref Converter::element(Ref Pointer, Ref Offset, bool MayWalkOn) {
  bool IsEnumerable = areEnumerable(Offset);
  return distribute(Pointer, [&](Ref Start) {
    const ir::Expr *Place = Start->Place;
    Ref Steps = IsEnumerable ? Offset : stepsWithin(Place, Offset, MayWalkOn);
    return distribute(Steps, [&](Ref Step) {
      if (Step.number() == 0)
        return Start;
      if (!Place->is(Op::Index))
        return fail("it steps past " + quoted(Place) + ", which is no array");
      const ir::Expr *Base = Place->operand(0);
      double At = Step.number() + *ir::evaluateInteger(Place->operand(1));
      if (!Base->type().Length && (At < 0 || At > INT16_MAX))
        return fail("it reaches " + quoted(Base) +
                    " at a distant or negative subscript");
      const ir::Expr *Reached =
          std::abs(At) > INT32_MAX
              ? nullptr
              : stepFrom(Ctx, Place, int64_t(Step.number()));
      return Reached ? G.address(Reached) : G.undefined();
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
  return element(First, value(Place->operand(1)), Whole->type().isPointer());
}

Ref Converter::valueOnEntry(const ir::Expr *Place) {
  const ir::Variable &Owner = ownerOf(Place);
  const ir::Type &Ty = Place->type();
  if (auto Entry = Owner.Table.find(Place); Entry != Owner.Table.end())
    return value(Entry->second);
  bool IsGlobal = Owner.Kind == ir::Storage::Global;
  if ((!IsGlobal && !isInput(Owner)) || isPastTheEnd(Place))
    return G.undefined();
  if (Ty.isPointer())
    return Place->is(Op::Variable) && !IsGlobal
               ? G.address(Ctx.dereference(Place))
               : fail("it follows " + quoted(Place) +
                      ", a pointer that is not a parameter");
  if (IsGlobal && Owner.IsConst && Wanted.For == Purpose::Arrays)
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
  noteUse(Pointer);
  if (Wanted.For == Purpose::Body && Ty.Kind == ir::TypeKind::Bool &&
      Pointer.is(Kind::Address) && !Now->Cells.contains(Pointer->Place))
    noteUse(Pointer->Place, G.truth(true));
  for (unsigned I = 0; I != std::max(Ty.Leaves, 1U); ++I)
    Leaves.push_back(distribute(Pointer, [&](Ref Object) {
      return Now->Known.resolve(valueIn(*Now, Ctx.leaves(Object->Place)[I]));
    }));
}

/// The addresses that \p Pointer chooses between.
static std::vector<const Node *> targetsOf(Ref Pointer) {
  std::vector<const Node *> Nodes =
      schedule(Pointer, [](const Node *N) { return N->isCondition(); });
  erase_if(Nodes, [](const Node *N) { return N->What != Kind::Address; });
  return Nodes;
}

Ref Converter::pointsTo(Ref Pointer, Ref Address) {
  return distribute(
      Pointer, [&](Ref Other) { return G.truth(Other == Address); },
      /*GivesCondition=*/true);
}

bool mayBeMissing(const ir::Expr *Place) {
  const ir::Variable &Owner = ownerOf(Place);
  return Place == objectOf(Place) && Place->is(Op::Index) &&
         !((Owner.IsReference || Owner.IsThis) &&
           ir::equalsInteger(Place->operand(1), 0));
}

void Converter::noteUse(const ir::Expr *Object, Ref When) {
  Ref &Used = Now->Used.try_emplace(Object, G.truth(false)).first->second;
  Used = G.either(Used, Evaluated ? G.both(*Evaluated, When) : When);
}

void Converter::noteUse(Ref Pointer) {
  if (Wanted.For != Purpose::Body)
    return;
  for (const Node *Target : targetsOf(Pointer)) {
    const ir::Expr *Object = objectOf(Target->Place);
    for (const ir::Expr *Part = Target->Place; Part != Object;
         Part = Part->operand(0))
      if (const ir::Type &Whole = Part->operand(0)->type();
          Whole.Kind == ir::TypeKind::Array && !Whole.Length)
        fail("it uses " + quoted(Part) + ", in an array of unknown length");
    if (!mayBeMissing(Object))
      continue;
    FirstUses.try_emplace(Object, Here);
    noteUse(Object, pointsTo(Pointer, Target));
  }
}

Ref Converter::isNull(const ir::Expr *Place) {
  // A kernel's contract rules out null pointers.
  if (Wanted.For != Purpose::Body)
    return G.truth(false);
  const ir::Expr *Object = objectOf(Place);
  if (!mayBeMissing(Object) || !ir::equalsInteger(Object->operand(1), 0))
    return G.truth(false);
  return G.given(Ctx.operation(Op::Not, Ctx.truthType(), Object->operand(0)));
}

Ref Converter::areSame(const ir::Expr *A, const ir::Expr *B) {
  if (Wanted.For != Purpose::Body || &ownerOf(A) == &ownerOf(B) ||
      !isVisible(A) || !isVisible(B) || (ir::storageOf(A) && ir::storageOf(B)))
    return G.truth(A == B);
  auto IsPointee = [](const ir::Expr *Place) {
    return Place->is(Op::Index) && !Place->usesAsPlace(0) &&
           ir::equalsInteger(Place->operand(1), 0);
  };
  if (!IsPointee(A) || !IsPointee(B) || &A->type() != &B->type())
    return isNonZero(fail("it compares the addresses of " + quoted(A) +
                          " and " + quoted(B)));
  if (B->id() < A->id())
    std::swap(A, B);
  return G.given(Ctx.operation(Op::Equal, Ctx.truthType(),
                               {A->operand(0), B->operand(0)}));
}

void Converter::store(const ir::Expr *Place, Ref Value, Ref When) {
  if (When.isTrue()) {
    Now->Cells[Place] = Value;
    return;
  }
  Ref Merged = G.select(When, Value, valueIn(*Now, Place));
  Now->Cells[Place] = Merged;
}

void Converter::noteWritten(const ir::Expr *Place) {
  const ir::Expr *Whole = assignableAround(Place);
  if (!Whole->type().isScalar() && !Whole->type().Leaves)
    Whole = Place;
  for (const ir::Expr *Each : Ctx.leaves(Whole)) {
    if (ownerOf(Each).Kind == ir::Storage::Global)
      FirstUses.try_emplace(Each, Here);
    Touched.insert(Each);
    Written.remove(Each);
    Written.insert(Each);
  }
}

void Converter::write(Ref Pointer, ArrayRef<Ref> Leaves, Ref When) {
  if (Failure || Pointer.is(Kind::Undefined) || When.isFalse())
    return;
  if (Pointer.is(Kind::Select)) {
    // A tree can have many paths to few places.
    for (const Node *Target : targetsOf(Pointer))
      write(Target, Leaves, pointsTo(Pointer, Target));
    return;
  }
  if (isPastTheEnd(Pointer->Place))
    return;
  for (auto [Place, Value] : zip_equal(Ctx.leaves(Pointer->Place), Leaves)) {
    store(Place, Value, When);
    if (!isVisible(Place))
      continue;
    if (Place->type().isPointer())
      fail("it stores a pointer in " + quoted(Place));
    noteWritten(Place);
    for (auto [Other, IsSame] : Aliased.Aliases.lookup(Place))
      store(Other, Value, G.both(When, G.given(IsSame)));
  }
}

} // namespace symflat::batch
