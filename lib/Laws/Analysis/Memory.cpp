//===- Memory.cpp - Which places overlap, and who can reach them ----------===//

#include "Analysis/Memory.h"

#include "llvm/ADT/SmallPtrSet.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

void forEachAccess(const Stmt &S, ExprVisitor Visit) {
  forEachRead(S, Visit);
  if (S.isStore())
    Visit(S.Target);
}

bool runsOutsideCode(const Stmt &S) {
  return S.is(StmtKind::Scope) ||
         (S.Value && S.Value->effects() == Effect::Outside) ||
         (S.Target && S.Target->effects() == Effect::Outside);
}

Text::Access accessOf(const Expr *E) {
  return E && E->is(Op::Verbatim) ? E->text().OnContainer : Text::Access::None;
}

bool runsUnknownCode(const Stmt &S) {
  return runsOutsideCode(S) && accessOf(S.Value) == Text::Access::None;
}

const Expr *rootOf(const Expr *Place) {
  while (Place->is(Op::Field) || Place->is(Op::Index) || Place->is(Op::Address))
    Place = Place->operand(0);
  return Place;
}

/// The steps from the root of \p Place to it, innermost last.
static SmallVector<const Expr *, 4> pathTo(const Expr *Place) {
  SmallVector<const Expr *, 4> Steps;
  for (; Place->is(Op::Field) || Place->is(Op::Index);
       Place = Place->operand(0))
    Steps.insert(Steps.begin(), Place);
  return Steps;
}

bool pathsMayMeet(const Expr *A, const Expr *B) {
  for (auto [X, Y] : zip(pathTo(A), pathTo(B))) {
    if (X->op() != Y->op())
      return true;
    if (X->is(Op::Field)
            ? &X->member() != &Y->member()
            : X->operand(1)->isConstant() && Y->operand(1)->isConstant() &&
                  X->operand(1) != Y->operand(1))
      return false;
  }
  return true;
}

Memory::Memory(const Function &F, bool AllDisjoint)
    : F(F), AllDisjoint(AllDisjoint) {
  DenseSet<const Variable *> Assigned;
  forEachStmt(F.Body, [&](Stmt &S) {
    if (S.isStore())
      Assigned.insert(storageOf(S.Target));
    forEachEscape(S, [&](const Variable &V) { Escaped.insert(&V); });
  });

  SmallPtrSet<const Expr *, 8> Used;
  bool Writes = false;
  forEachStmt(F.Body, [&](Stmt &S) {
    forEachAccess(S, [&](const Expr *Place) {
      const Expr *Root = rootOf(Place);
      if (!Root->is(Op::Variable))
        return;
      const Variable &V = Root->variable();
      if (V.Kind == Storage::Parameter && V.Ty->isPointer() &&
          !Assigned.contains(&V) && !escapes(V))
        Routes.insert(Root);
      if (isVisible(Place) && (V.Kind != Storage::Global || !V.IsConst)) {
        // Globals are distinct by the rules of the language.
        Used.insert(V.Kind == Storage::Global ? nullptr : Root);
        Writes |= Place == S.Target;
      }
    });
  });
  HasAliases = Writes && Used.size() > 1;
  findResultRoutes();
}

void Memory::addStandIn(const Expr *Pointer, const Expr *Element,
                        ArrayRef<const Expr *> Others) {
  std::vector<Pair> Premises;
  for (const Expr *Other : Others)
    if (mayAlias(Element, Other))
      Premises.push_back(pairOf(Element, Other));
  StandIns[Pointer] = std::move(Premises);
  Routes.insert(Pointer);
}

ArrayRef<Memory::Pair> Memory::premisesOf(const Expr *Cell) const {
  auto Found = StandIns.find(objectOf(Cell));
  if (Found == StandIns.end())
    return {};
  return Found->second;
}

const Expr *Memory::objectOf(const Expr *Place) const {
  while (Place->isPlace() && !Place->is(Op::Variable) && Place->usesAsPlace(0))
    Place = Place->operand(0);
  if (Place->is(Op::Variable))
    return Place;
  return Place->is(Op::Index) && isRoute(Place->operand(0)) ? Place->operand(0)
                                                            : nullptr;
}

bool Memory::isCell(const Expr *Place) const {
  if (!Place->isPlace() || !Place->type().isScalar() || !objectOf(Place))
    return false;
  for (; !Place->is(Op::Variable); Place = Place->operand(0))
    if (Place->is(Op::Index) && !Place->operand(1)->is(Op::Literal) &&
        !(Place->operand(1)->is(Op::Negate) &&
          Place->operand(1)->operand(0)->is(Op::Literal)))
      return false;
  return true;
}

bool Memory::isVisible(const Expr *Place) const {
  return isBehindPointer(Place) || storageOf(Place)->Kind == Storage::Global;
}

bool Memory::isShared(const Expr *Place) const {
  const Variable *Owner = storageOf(Place);
  if (!Owner)
    return true;
  if (Owner->Kind == Storage::Global)
    return !Owner->IsConst || Owner->Ty->isPointer() ||
           !(Owner->Ty->isScalar() || Owner->Ty->Leaves);
  return Owner->Kind == Storage::Pinned || escapes(*Owner);
}

/// Whether \p A and \p B are different parts of records of one type. Two such
/// records are either the same object or disjoint.
static bool areDifferentParts(const Expr *A, const Expr *B) {
  bool Differ = false;
  for (; A->op() == B->op() && !A->is(Op::Variable) && A->isPlace() &&
         A->usesAsPlace(0) && B->usesAsPlace(0) &&
         &A->operand(0)->type() == &B->operand(0)->type();
       A = A->operand(0), B = B->operand(0)) {
    if (A->is(Op::Field) && (Differ || &A->member() != &B->member()))
      return true;
    Differ |= A->is(Op::Index) && A->operand(1)->isConstant() &&
              B->operand(1)->isConstant() && A->operand(1) != B->operand(1);
  }
  return false;
}

/// Whether the language lets the objects of \p A and \p B overlap, though they
/// are known and are reached differently.
bool Memory::mayBeAliased(const Expr *A, const Expr *B) const {
  if (!isBehindPointer(A))
    std::swap(A, B);
  if (!HasAliases || !isBehindPointer(A) || !isShared(B))
    return false;
  const Expr *X = objectOf(A);
  const Expr *Y = objectOf(B);
  if (!X || !Y || X == Y || StandIns.contains(X) || StandIns.contains(Y))
    return false;
  // A parameter got its value before any local existed.
  return isVisible(B) || X->variable().Kind != Storage::Parameter;
}

bool Memory::mayAlias(const Expr *A, const Expr *B) const {
  return mayBeAliased(A, B) && !areDifferentParts(A, B);
}

bool Memory::objectsMayAlias(const Expr *A, const Expr *B) const {
  return mayBeAliased(A, B) && !isAssumedDisjoint(A, B);
}

Memory::Pair Memory::pairOf(const Expr *A, const Expr *B) const {
  return {&objectOf(A)->variable(), &objectOf(B)->variable()};
}

bool Memory::mayOverlap(const Expr *A, const Expr *B) const {
  const Expr *X = objectOf(A);
  const Expr *Y = objectOf(B);
  if (!X || !Y)
    return isShared(A) && isShared(B);
  if (X != Y)
    return mayAlias(A, B) && !isAssumedDisjoint(A, B);
  return isBehindPointer(A) == isBehindPointer(B) && pathsMayMeet(A, B);
}

void assumeDisjoint(Function &F, Memory::Pair Objects) {
  F.Disjoint.insert(Objects);
  F.Disjoint.insert({Objects.second, Objects.first});
}

} // namespace symflat::laws
