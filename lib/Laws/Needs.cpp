//===- Needs.cpp - Backward data flow over cells --------------------------===//

#include "Needs.h"

#include "symflat/IR/Limits.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

NeedSolver::NeedSolver(const Function &F, const Memory &Mem,
                       ArrayRef<const Expr *> Extra)
    : F(F), Mem(Mem) {
  auto Follow = [&](const Expr *Cell) {
    auto [Entry, IsNew] = Numbers.try_emplace(Cell, FirstCell + Cells.size());
    if (!IsNew)
      return;
    Cells.push_back(Cell);
    ByObject[Mem.objectOf(Cell)].push_back(Cell);
    if (!Mem.isShared(Cell))
      return;
    Shared.set(Entry->second);
    SharedObjects[{Mem.objectOf(Cell), !storageOf(Cell)}].set(Entry->second);
  };
  forEachStmt(F.Body, [&](Stmt &S) {
    if (S.is(StmtKind::Assign) && Mem.isCell(S.Target))
      Follow(S.Target);
  });
  for_each(Extra, Follow);
}

void NeedSolver::add(Set &Needs, const Expr *Place) const {
  addInObject(Needs, Place);
  if (Mem.hasAliases() && Mem.objectOf(Place) && Mem.isShared(Place))
    Needs |= aliasesOf(Place);
}

void NeedSolver::addInObject(Set &Needs, const Expr *Place) const {
  const Expr *Object = Mem.objectOf(Place);
  if (!Object) {
    Needs |= Shared;
  } else if (Mem.isCell(Place)) {
    if (unsigned Number = Numbers.lookup(Place))
      Needs.set(Number);
  } else if (auto Parts = ByObject.find(Object); Parts != ByObject.end()) {
    for (const Expr *Cell : Parts->second)
      if (Mem.mayOverlap(Cell, Place))
        Needs.set(Numbers.lookup(Cell));
  }
}

const NeedSolver::Set &NeedSolver::aliasesOf(const Expr *Place) const {
  auto [Entry, IsNew] = Aliases.try_emplace(Place);
  if (!IsNew)
    return Entry->second;
  for (const Set &Object : make_second_range(SharedObjects)) {
    if (!Mem.objectsMayAlias(cell(Object.find_first()), Place))
      continue;
    if (Object.count() > caps::AliasedCells)
      Entry->second |= Object;
    else
      for (unsigned Number : Object)
        if (Mem.mayOverlap(cell(Number), Place))
          Entry->second.set(Number);
  }
  return Entry->second;
}

bool NeedSolver::satisfy(Set &Needs, const Expr *Target) const {
  Set Written;
  if (Mem.isCell(Target) || Target->is(Op::Variable))
    addInObject(Written, Target);
  return Needs.intersectWithComplement(Written);
}

bool NeedSolver::isCarried(const Stmt &Loop, const Expr *Cell) const {
  auto Found = BodyNeeds.find(&Loop);
  return !Numbers.contains(Cell) || Found == BodyNeeds.end() ||
         Found->second.test(Numbers.lookup(Cell));
}

bool NeedSolver::isNeededBefore(const Stmt &Loop, const Expr *Cell) const {
  return isCarried(Loop, Cell) ||
         LoopNeeds.at(&Loop).test(Numbers.lookup(Cell));
}

void NeedSolver::solve(const Set &AtExit, Transfer Visit) {
  Set Needs = AtExit;
  flow(F.Body, Needs, {&AtExit, nullptr, nullptr, Visit});
}

void NeedSolver::flowLoop(const Stmt &Loop, Set &Needs, const Exits &To) {
  const Set After = Needs;
  // Needs only grow, so an inner loop starts from where it last got to.
  Set &AtBody = BodyNeeds[&Loop];
  for (bool Grew = true; Grew;) {
    Needs = After | AtBody;
    To.Visit(Loop, Needs);
    Set AtStep = Needs;
    flow(Loop.Else, AtStep, To);
    Set Round = AtStep;
    flow(Loop.Body, Round, {To.Return, &After, &AtStep, To.Visit, To.Scope});
    Grew = (AtBody |= Round);
  }
  LoopNeeds[&Loop] = Needs;
}

void NeedSolver::flow(const Block &Statements, Set &Needs, const Exits &To) {
  for (const Stmt *S : reverse(Statements)) {
    if (S->is(StmtKind::Loop)) {
      flowLoop(*S, Needs, To);
      continue;
    }
    if (S->is(StmtKind::Scope)) {
      To.Visit(*S, Needs);
      flow(S->Body, Needs, {To.Return, To.Break, To.Continue, To.Visit, S});
      continue;
    }
    if (S->is(StmtKind::If)) {
      Set Otherwise = Needs;
      flow(S->Body, Needs, To);
      flow(S->Else, Otherwise, To);
      Needs |= Otherwise;
    } else if (S->is(StmtKind::Return) || S->is(StmtKind::Break) ||
               S->is(StmtKind::Continue)) {
      Needs = *(S->is(StmtKind::Return)  ? To.Return
                : S->is(StmtKind::Break) ? To.Break
                                         : To.Continue);
      if (To.Scope)
        To.Visit(*To.Scope, Needs);
    }
    To.Visit(*S, Needs);
  }
}

DenseSet<const Stmt *> findDeadStores(NeedSolver &Solver, const Memory &Mem) {
  DenseSet<const Stmt *> Dead;
  Solver.solve(Solver.shared(), [&](const Stmt &S, NeedSolver::Set &Live) {
    if (S.is(StmtKind::Assign) && S.Target == S.Value &&
        S.Value->effects() == Effect::None)
      return void(Dead.insert(&S));
    if (S.is(StmtKind::Assign)) {
      bool IsDead = !Solver.satisfy(Live, S.Target) && Mem.isCell(S.Target);
      if (IsDead)
        Dead.insert(&S);
      else
        Dead.erase(&S);
      if (IsDead && S.Value->effects() == Effect::None)
        return;
    }
    forEachRead(S, [&](const Expr *Place) { Solver.add(Live, Place); });
    if (runsOutsideCode(S))
      Live |= Solver.shared();
  });
  return Dead;
}

} // namespace symflat::laws
