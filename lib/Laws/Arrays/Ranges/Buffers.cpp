//===- Buffers.cpp - Arrays, and who can reach them -----------------------===//

#include "Arrays/Ranges/Buffers.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

using Access = Text::Access;

SmallVector<const Expr *, 2> containerOperands(const Stmt &S) {
  SmallVector<const Expr *, 2> All(S.Value->operands());
  if (S.Target && S.Target->type().isVector())
    All.insert(All.begin(), S.Target);
  return All;
}

std::vector<const Expr *> appendedLeaves(Context &Ctx, const Expr *Call) {
  std::vector<const Expr *> All;
  for (const Expr *Part : Call->operands().drop_front(Call->is(Op::Verbatim)))
    append_range(All, Part->is(Op::Construct) ? appendedLeaves(Ctx, Part)
                      : Part->isPlace()       ? Ctx.leaves(Part)
                                              : std::vector{Part});
  return All;
}

Subscripting asSubscripting(const Expr *Place) {
  if (!Place->is(Op::Index))
    return {};
  const Expr *Base = Place->operand(0);
  if (accessOf(Base) == Access::Element && equalsInteger(Place->operand(1), 0))
    return {Base->operand(0), Base->operand(1)};
  return {Base, Place->operand(1)};
}

const Expr *resubscripted(Context &Ctx, const Expr *Place, const Expr *Base,
                          const Expr *Subscript) {
  if (!Base->type().Item)
    return Ctx.index(Base, Subscript);
  return Ctx.dereference(
      Ctx.withOperands(Place->operand(0), {Base, Subscript}));
}

static bool pointsElsewhere(const Type &Ty) {
  return Ty.isPointer() || Ty.IsView;
}

const Expr *wholeOf(const Expr *Place) {
  if (Place->is(Op::Field))
    return Place->operand(0);
  const Subscripting Step = asSubscripting(Place);
  return Step && !pointsElsewhere(Step.Base->type()) ? Step.Base : nullptr;
}

bool liesIn(const Expr *Part, const Expr *Whole) {
  while (Part && Part != Whole)
    Part = wholeOf(Part);
  return Part;
}

const Type *itemOf(const Type &Ty) { return Ty.Item ? Ty.Item : Ty.Element; }

bool areApartByType(const Type &A, const Type &B) {
  if (!B.isScalar() && B.Kind == TypeKind::Array)
    return areApartByType(A, *B.Element);
  if (!B.isScalar())
    return B.Leaves && all_of(B.Members, [&](const Member &M) {
             return areApartByType(A, *M.Ty);
           });
  // Bytes may alias anything.
  auto IsWide = [](const Type &Ty) {
    return Ty.isScalar() && (Ty.Kind != TypeKind::Integer || Ty.Bits > 8);
  };
  return IsWide(A) && IsWide(B) && (A.Kind != B.Kind || A.Bits != B.Bits);
}

/// The operands of \p Pointer that it is made from by arithmetic, a conversion
/// or a choice.
static SmallVector<const Expr *, 2> sourcesOf(const Expr *Pointer) {
  SmallVector<const Expr *, 2> Sources;
  if (Pointer->is(Op::Add) || Pointer->is(Op::Subtract) ||
      Pointer->isConversion() || Pointer->is(Op::Select))
    for (const Expr *Operand :
         Pointer->operands().drop_front(Pointer->is(Op::Select)))
      if (pointsElsewhere(Operand->type()))
        Sources.push_back(Operand);
  return Sources;
}

static bool givesAddress(Access Kind) {
  return Kind == Access::Element || Kind == Access::First ||
         Kind == Access::Last || Kind == Access::View;
}

Buffers::Buffers(Context &Ctx, const Function &F, bool AreSmall)
    : Ctx(Ctx), F(F), Mem(F), AreSmall(AreSmall),
      GhostType(Ctx.make(
          Type{.Kind = TypeKind::Integer, .Bits = 64, .IsSigned = true})) {
  for (const Variable *Parameter : F.Parameters)
    if (const Expr *Own = Ctx.variable(*Parameter); isCursor(Own))
      Behind[Own].insert(Own);
  for (bool Again = true; std::exchange(Again, false);) {
    const size_t Known = Leaked.size();
    forEachStmt(F.Body, [&](Stmt &S) {
      if (S.Target && isCursor(S.Target))
        for (const Expr *Root : rootsBehind(S.Value))
          Again |= Behind[S.Target].insert(Root).second;
      Again |= followStorage(S);
      if (S.Target)
        findLeaks(S.Target, /*IsFollowed=*/true);
      if (S.Value)
        findLeaks(S.Value,
                  S.Target ? isCursor(S.Target) : !S.is(StmtKind::Return));
    });
    Again |= Leaked.size() != Known;
  }
  findRanges();
}

bool Buffers::isCursor(const Expr *E) const {
  return E->is(Op::Variable) && pointsElsewhere(E->type()) &&
         (E->variable().isMovable() ||
          E->variable().Kind == Storage::Parameter) &&
         !Mem.escapes(E->variable());
}

Buffers::Roots Buffers::rootsOf(const Expr *Place) const {
  while (const Expr *Whole = wholeOf(Place))
    Place = Whole;
  if (const Subscripting Step = asSubscripting(Place))
    return rootsBehind(Step.Base);
  return {Place->is(Op::Variable) ? Place : nullptr};
}

Buffers::Roots Buffers::rootsBehind(const Expr *Pointer) const {
  if (isCursor(Pointer))
    return Behind.lookup(Pointer);
  if (Pointer->is(Op::Address))
    return rootsOf(Pointer->operand(0));
  if (givesAddress(accessOf(Pointer)))
    return Pointer->operand(0)->type().IsView ? rootsBehind(Pointer->operand(0))
                                              : rootsOf(Pointer->operand(0));
  const SmallVector<const Expr *, 2> Sources = sourcesOf(Pointer);
  Roots All;
  if (Sources.empty())
    All.insert(nullptr);
  for (const Expr *Source : Sources)
    for (const Expr *Root : rootsBehind(Source))
      All.insert(Root);
  return All;
}

void Buffers::leak(const Roots &All) { Leaked.insert(All.begin(), All.end()); }

/// With \p IsFollowed, the address that \p E may be goes nowhere but into a
/// cursor.
void Buffers::findLeaks(const Expr *E, bool IsFollowed) {
  if (!IsFollowed && pointsElsewhere(E->type()))
    leak(rootsBehind(E));
  const Access Kind = accessOf(E);
  const bool IsUnknown = E->is(Op::Verbatim) && Kind == Access::None;
  if (IsUnknown && !E->text().NeverReturns)
    for (const Variable *Named : E->text().Locals)
      Leaked.insert(Ctx.variable(*Named));
  for (auto [I, Operand] : enumerate(E->operands())) {
    if (IsUnknown && E->usesAsPlace(I))
      leak(rootsOf(Operand));
    findLeaks(Operand, E->isPlace() || E->isTest() || E->is(Op::Address) ||
                               is_contained(sourcesOf(E), Operand)
                           ? !E->isConversion() || pointsElsewhere(E->type())
                           : Kind != Access::None && I == 0);
  }
  if (Kind == Access::Size)
    SizeCalls[E->operand(0)] = E;
}

/// Has what points into a vector follow its storage, if \p S hands that to
/// another. \returns whether that adds anything.
bool Buffers::followStorage(const Stmt &S) {
  const Access Kind = accessOf(S.Value);
  if (Kind != Access::Move && Kind != Access::Swap)
    return false;
  const SmallVector<const Expr *, 2> Sides = containerOperands(S);
  bool Adds = false;
  for (unsigned Side : {0, 1}) {
    const Expr *Own = Sides[Side], *Other = Sides[1 - Side];
    const Expr *Lender = Mem.isVisible(Other) ? Other : lenderOf(Other);
    if (Lender && !Mem.isVisible(Own))
      Adds |= Lenders.try_emplace(Own, Lender).second;
    if (Side && Kind == Access::Move)
      break;
    for (const Expr *Old : rootsOf(Other))
      for (const Expr *New : rootsOf(Own)) {
        for (Roots &All : make_second_range(Behind))
          Adds |= All.contains(Old) && All.insert(New).second;
        Adds |= Old && Leaked.contains(Old) && Leaked.insert(New).second;
      }
  }
  return Adds;
}

/// The one parameter that \p Pointer is made from; or null.
const Expr *Buffers::originOf(const Expr *Pointer) const {
  const Roots All = rootsBehind(Pointer);
  const Expr *Only = All.size() == 1 ? *All.begin() : nullptr;
  return Only && isCursor(Only) && !Only->variable().IsReference &&
                 Only->type().Element == Pointer->type().Element
             ? Only
             : nullptr;
}

void Buffers::findRanges() {
  auto Several = [&](const Expr *Pointer) {
    while (!sourcesOf(Pointer).empty())
      Pointer = sourcesOf(Pointer).front();
    if (Pointer->is(Op::Address))
      Pointer = asSubscripting(Pointer->operand(0)).Base;
    if (!Pointer)
      return;
    Subscripted.insert(Pointer);
    if (const Expr *Origin = originOf(Pointer))
      Subscripted.insert(Origin);
  };
  auto Pair = [&](const Expr *Start, const Expr *End) {
    Start = Start->type().isPointer() ? originOf(Start) : nullptr;
    End = End->type().isPointer() ? originOf(End) : nullptr;
    if (Start && End && Start != End && !Starts.contains(Start) &&
        !is_contained(make_second_range(Starts), End))
      Starts.try_emplace(End, Start);
  };
  forEachStmt(F.Body, [&](Stmt &S) {
    if (S.is(StmtKind::Loop) && S.Value->isComparison())
      Pair(S.Value->operand(0), S.Value->operand(1));
    forEachNode(S, [&](const Expr *Node) {
      if (Node->is(Op::Index) && !equalsInteger(Node->operand(1), 0))
        Several(Node->operand(0));
      if (Node->type().isPointer() &&
          (Node->is(Op::Add) || Node->is(Op::Subtract)))
        Several(Node);
      else if (Node->is(Op::Subtract))
        Pair(Node->operand(1), Node->operand(0));
    });
  });
}

bool Buffers::isFixed(const Expr *Place) const {
  while (Place->is(Op::Field))
    Place = Place->operand(0);
  return Place->is(Op::Variable) ||
         (Place->is(Op::Index) && Mem.isRoute(Place->operand(0)) &&
          Place->operand(0)->variable().Kind == Storage::Parameter &&
          !isOrigin(Place->operand(0)) && equalsInteger(Place->operand(1), 0));
}

bool Buffers::isOrigin(const Expr *E) const {
  if (!E->isPlace() || !pointsElsewhere(E->type()) ||
      (!E->type().IsView && !Subscripted.contains(E)))
    return false;
  if (!E->is(Op::Variable))
    return isFixed(E) && Mem.isVisible(E);
  const Variable &V = E->variable();
  return V.Kind == Storage::Global ||
         (V.Kind == Storage::Parameter && isCursor(E) && !V.IsReference &&
          !V.IsThis);
}

bool Buffers::isPrivate(const Expr *Place) const {
  const Variable *Owner = storageOf(Place);
  return Owner && Owner->Kind != Storage::Global &&
         !Leaked.contains(Ctx.variable(*Owner));
}

bool Buffers::mayChange(const Expr *Target, const Expr *Place) const {
  if (!Mem.mayOverlap(Target, Place) &&
      (storageOf(Target) || storageOf(Place) ||
       rootOf(Target) == rootOf(Place)))
    return false;
  if (Place->type().Item && Target->type().isScalar())
    return false;
  if (areApartByType(Place->type(), Target->type()))
    return false;
  // The elements of a vector lie in no other object.
  for (const Expr *Whole = Target; Whole; Whole = wholeOf(Whole))
    if (Whole != Target && Whole->type().Item && storageOf(Place))
      return false;
  return any_of(rootsOf(Target), [&](const Expr *Root) {
    if (!Root || rootsOf(Place).contains(Root))
      return Root || !isPrivate(Place);
    return (isCursor(Root) || Root->variable().Kind == Storage::Global) &&
           Mem.isVisible(Place);
  });
}

const Expr *Buffers::ghost(const Expr *Subject, unsigned Number) {
  const Expr *&Term = Ghosts[{Subject, Number}];
  if (!Term) {
    Term = Ctx.temporary("ghost", *GhostType);
    Subjects[Term] = Subject;
  }
  return Term;
}

const Expr *Buffers::sizeTerm(const Expr *Container) {
  const Expr *Term = ghost(Container, UINT16_MAX);
  Sized[Term] = Container;
  return Term;
}

const Expr *Buffers::spell(const Expr *Term) const {
  if (&Term->type() == GhostType)
    return SizeCalls.lookup(sizedBy(Term));
  return Term->type().isIntegral() ? Term : nullptr;
}

const Expr *Buffers::standIn(const Type &Item) {
  const Expr *&Element = StandIns[&Item];
  if (!Element)
    Element = Ctx.temporary("element", Item);
  return Element;
}

} // namespace symflat::laws
