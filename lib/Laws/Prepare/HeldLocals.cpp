//===- HeldLocals.cpp - Keeps the laws off the author's own locals --------===//
//
// To the laws "int n = 0; n += k" is a move and a use, which they would merge
// into "n = k". That is only wanted where a transformation is at stake.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Liveness.h"
#include "Names/Names.h"
#include "Prepare/Prepare.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

/// Whether the copy \p S puts a value on another axis, or in another part of an
/// object of the same type.
static bool rearranges(const Stmt &S) {
  const Expr *To = S.Target, *From = S.Value;
  std::optional<int> ToAxis = axisOf(To, AxisLetters.size());
  std::optional<int> FromAxis = axisOf(From, AxisLetters.size());
  if (ToAxis && FromAxis && ToAxis != FromAxis)
    return true;
  if (To->is(Op::Variable) || From->is(Op::Variable))
    return !To->is(Op::Variable);
  return &To->operand(0)->type() == &From->operand(0)->type() &&
         (To->is(Op::Field) ? &To->member() != &From->member()
                            : To->operand(1) != From->operand(1));
}

/// How many constants \p E chooses from; 0 if it may be anything else.
static unsigned countChoices(const Expr *E) {
  if (E->isConstant())
    return 1;
  if (!withoutCast(E)->is(Op::Select))
    return 0;
  unsigned Then = countChoices(withoutCast(E)->operand(1));
  unsigned Else = countChoices(withoutCast(E)->operand(2));
  return Then && Else ? Then + Else : 0;
}

/// The variables that may take part in a transformation, or decide its rounds.
static DenseSet<const Variable *> findTouched(const Function &F) {
  auto CopiedCell = [](const Stmt &S) {
    return S.is(StmtKind::Assign) && withoutSign(S.Value)->isPlace()
               ? withoutSign(S.Value)
               : nullptr;
  };
  DenseSet<const Expr *> Overwritten;
  DenseSet<const Variable *> Touched;
  auto TouchAll = [&](const Expr *E) {
    forEachRead(E,
                [&](const Expr *Place) { Touched.insert(storageOf(Place)); });
  };
  forEachStmt(F.Body, [&](Stmt &S) {
    if (S.is(StmtKind::Loop))
      TouchAll(S.Value);
    if (!S.is(StmtKind::Assign))
      return;
    const Expr *Copied = CopiedCell(S);
    // Only braces can give an object its parts where it is declared.
    if (const Variable *Owner = storageOf(S.Target);
        Owner && Owner->Ty->Leaves && S.isFirstStore() &&
        S.Target->type().isScalar() &&
        Owner->Ty->Construct != Construction::Braces)
      Touched.insert(Owner);
    // A choice may turn out to be a move, once its case is known.
    if (S.From.Call || S.Value->type().isPointer() ||
        (withoutCast(S.Value)->is(Op::Select) && !S.isFirstStore()) ||
        (Copied && (Copied != S.Value || rearranges(S))))
      Touched.insert(storageOf(S.Target));
    if (Copied && !S.isFirstStore())
      Overwritten.insert(rootOf(S.Target));
  });
  forEachStmt(F.Body, [&](Stmt &S) {
    const Expr *Copied = CopiedCell(S);
    if (!Copied)
      return;
    const Variable *From = storageOf(Copied);
    if (Overwritten.contains(rootOf(Copied)) ||
        (From && From->isMovable() && !From->Declaration))
      Touched.insert(storageOf(S.Target));
    if (!S.isFirstStore() && From)
      Touched.insert(storageOf(S.Target));
  });
  // A variable that only picks among constants may be the code of a case.
  DenseMap<const Variable *, unsigned> Constants;
  DenseSet<const Variable *> Computed;
  forEachStmt(F.Body, [&](Stmt &S) {
    if (!S.is(StmtKind::Assign))
      return;
    unsigned Count = S.Value->type().isIntegral() ? countChoices(S.Value) : 0;
    bool Steps = S.Value->operands().size() == 2 &&
                 S.Value->operand(0) == S.Target &&
                 S.Value->operand(1)->isConstant();
    if (!Count && !Steps)
      Computed.insert(storageOf(S.Target));
    if (S.Target->is(Op::Variable))
      Constants[storageOf(S.Target)] += Count;
  });
  for (auto [Local, Count] : Constants)
    if (Count > 1 && !Computed.contains(Local))
      Touched.insert(Local);
  return Touched;
}

void holdLocals(Function &F) {
  const DenseSet<const Variable *> Touched = findTouched(F);
  const Memory Mem(F);
  Liveness Solver(F, Mem);
  const DenseSet<const Stmt *> Dead = findDeadStores(Solver, Mem);
  DenseSet<const Expr *> Assigned;
  forEachStmt(F.Body, [&](Stmt &S) {
    if (S.is(StmtKind::Assign) && !S.isFirstStore())
      Assigned.insert(S.Target);
  });
  forEachStmt(F.Body, [&](Stmt &S) {
    const Variable *Owner =
        S.is(StmtKind::Assign) ? storageOf(S.Target) : nullptr;
    if (!Owner)
      return;
    // The later stores to a variable of an unnamed type cannot declare it.
    if (S.isCreation() && Assigned.contains(S.Target))
      S.Held = Hold::Kept;
    if (!Owner->Declaration || Owner->Ty->NeedsInitializer ||
        Touched.contains(Owner))
      return;
    // The author's "= 0" is no less wanted for being dead.
    if (Dead.contains(&S) && S.Value->isConstant())
      S.Held = Hold::Kept;
    else
      S.Held = Hold::Unmerged;
  });
}

} // namespace symflat::laws
