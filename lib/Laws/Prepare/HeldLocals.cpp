//===- HeldLocals.cpp - Keeps the laws off the author's own locals --------===//
//
// To the laws "int n = 0; n += k" is a move and a use, which they would merge
// into "n = k". That is only wanted where a transformation is at stake.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Liveness.h"
#include "Analysis/Transformations.h"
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
  return !To->is(Op::Variable) && !From->is(Op::Variable) &&
         !To->operand(0)->type().isPointer() &&
         &To->operand(0)->type() == &From->operand(0)->type() &&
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

static const Expr *copiedBy(const Stmt &S) {
  return S.is(StmtKind::Assign) && withoutSign(S.Value)->isPlace()
             ? withoutSign(S.Value)
             : nullptr;
}

/// Whether \p S is the entry's own, with no inlined call in it.
static bool isOwn(const Stmt &S) {
  return !S.From.Call && !(S.From.Text && S.From.Text->HasCall);
}

/// The copies that may be steps of a swap: another one nearby overwrites what
/// they read, or has read what they overwrite.
static DenseSet<const Stmt *> findSwapSteps(Function &F, const Memory &Mem) {
  DenseSet<const Stmt *> Steps;
  forEachBlock(F.Body, [&](Block &Statements) {
    constexpr size_t Nearby = 12;
    for (auto [I, First] : enumerate(Statements))
      for (Stmt *Later :
           ArrayRef(Statements).drop_front(I + 1).take_front(Nearby))
        if (const Expr *Read = copiedBy(*First);
            Read && copiedBy(*Later) && !Later->isFirstStore() &&
            Later->From.Call == First->From.Call &&
            rootOf(Read) == rootOf(Later->Target) &&
            Mem.mayOverlap(Read, Later->Target)) {
          Steps.insert(First);
          Steps.insert(Later);
        }
  });
  return Steps;
}

/// The variables that may take part in a transformation, or select one.
static DenseSet<const Variable *>
findTouched(const Function &F, const DenseSet<const Stmt *> &Steps) {
  DenseSet<const Variable *> Touched;
  forEachStmt(F.Body, [&](Stmt &S) {
    if (!S.is(StmtKind::Assign))
      return;
    const Expr *Copied = copiedBy(S);
    // A choice may turn out to be a move, once its case is known.
    if (S.From.Call || (Copied && !isOwn(S)) || Steps.contains(&S) ||
        (S.Value->is(Op::Address) && !S.isFirstStore()) ||
        (withoutCast(S.Value)->is(Op::Select) && !S.isFirstStore()) ||
        (Copied && (Copied != S.Value || rearranges(S))) ||
        // An object that is made of another's parts goes with them.
        (!S.Target->is(Op::Variable) && S.isFirstStore() &&
         (!isOwn(S) || (Copied && !Copied->is(Op::Variable) &&
                        storageOf(Copied) && storageOf(Copied)->isMovable() &&
                        Touched.contains(storageOf(Copied))))))
      Touched.insert(storageOf(S.Target));
  });
  forEachStmt(F.Body, [&](Stmt &S) {
    if (S.is(StmtKind::If) && selectsArrangement(S))
      for (const Stmt *Part : concat<Stmt *const>(S.Body, S.Else))
        if (copiedBy(*Part) && S.Body.size() > 1)
          Touched.insert(storageOf(Part->Target));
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
  const Memory Mem(F);
  const DenseSet<const Stmt *> Steps = findSwapSteps(F, Mem);
  const DenseSet<const Variable *> Touched = findTouched(F, Steps);
  DenseSet<const Variable *> Swapped;
  forEachStmt(F.Body, [&](Stmt &S) {
    if (copiedBy(S) && !S.isFirstStore() &&
        (Steps.contains(&S) ||
         (copiedBy(S) == S.Target && S.Value != S.Target)))
      Swapped.insert(storageOf(S.Target));
  });
  Liveness Solver(F, Mem);
  const DenseSet<const Stmt *> Dead = findDeadStores(Solver, Mem);
  DenseSet<const Expr *> Assigned;
  forEachStmt(F.Body, [&](Stmt &S) {
    if (S.is(StmtKind::Assign) && !S.isFirstStore())
      Assigned.insert(S.Target);
  });
  forEachStmt(F.Body, [&](Stmt &S) {
    if (!S.is(StmtKind::Assign) || S.Held == Hold::Kept)
      return;
    const Variable *Owner = storageOf(S.Target);
    // The later stores to a variable of an unnamed type cannot declare it.
    if (S.isCreation() && Assigned.contains(S.Target))
      S.Held = Hold::Kept;
    if (Owner && Owner->Ty->NeedsInitializer)
      return;
    const bool IsPlain = S.From.Text && isOwn(S) && !Steps.contains(&S);
    const bool IsCopy = copiedBy(S) == S.Value && !rearranges(S);
    // The copy that a transformation then works on is not part of it.
    if (Owner && Touched.contains(Owner)) {
      if (IsPlain && IsCopy && Swapped.contains(Owner) &&
          (!storageOf(S.Value) || !Touched.contains(storageOf(S.Value))))
        S.Held = Hold::Unmerged;
      return;
    }
    // The author's "= 0" or "n++" is no less wanted for being dead.
    const bool IsDeclared = Owner && Owner->Declaration;
    if (Dead.contains(&S) &&
        (S.Value->isConstant() ? IsDeclared
                               : IsPlain && S.Written != Form::Plain))
      S.Held = Hold::Kept;
    else if (IsDeclared || (IsPlain && (S.Value->isConstant() || IsCopy)))
      S.Held = Hold::Unmerged;
  });
}

} // namespace symflat::laws
