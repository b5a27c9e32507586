//===- Liveness.cpp - Backward data flow over cells -----------------------===//

#include "Analysis/Liveness.h"

#include "symflat/IR/Limits.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

Liveness::Liveness(const Function &F, const Memory &Mem,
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

void Liveness::add(Set &Live, const Expr *Place) const {
  addInObject(Live, Place);
  if (Mem.hasAliases() && Mem.objectOf(Place) && Mem.isShared(Place))
    Live |= aliasesOf(Place);
}

void Liveness::addInObject(Set &Live, const Expr *Place) const {
  const Expr *Object = Mem.objectOf(Place);
  if (!Object) {
    Live |= Shared;
  } else if (Mem.isCell(Place)) {
    if (unsigned Number = Numbers.lookup(Place))
      Live.set(Number);
  } else if (auto Parts = ByObject.find(Object); Parts != ByObject.end()) {
    for (const Expr *Cell : Parts->second)
      if (Mem.mayOverlap(Cell, Place))
        Live.set(Numbers.lookup(Cell));
  }
}

const Liveness::Set &Liveness::aliasesOf(const Expr *Place) const {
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

bool Liveness::kill(Set &Live, const Expr *Target) const {
  Set Written;
  if (Mem.isCell(Target) || Target->is(Op::Variable))
    addInObject(Written, Target);
  return Live.intersectWithComplement(Written);
}

void Liveness::addUses(Set &Live, const Stmt &S) const {
  forEachRead(S, [&](const Expr *Place) { add(Live, Place); });
  if (runsOutsideCode(S))
    Live |= Shared;
}

bool Liveness::isCarried(const Stmt &Loop, const Expr *Cell) const {
  auto Found = LiveInBody.find(&Loop);
  return !Numbers.contains(Cell) || Found == LiveInBody.end() ||
         Found->second.test(Numbers.lookup(Cell));
}

bool Liveness::isLiveBefore(const Stmt &Loop, const Expr *Cell) const {
  return isCarried(Loop, Cell) ||
         LiveInLoop.at(&Loop).test(Numbers.lookup(Cell));
}

void Liveness::solve(const Set &AtExit, Transfer Visit) {
  Set Live = AtExit;
  flow(F.Body, Live, {&AtExit, nullptr, nullptr, Visit});
}

void Liveness::flowLoop(const Stmt &Loop, Set &Live, const Exits &To) {
  const Set After = Live;
  // The sets only grow, so an inner loop starts from where it last got to.
  Set &AtBody = LiveInBody[&Loop];
  for (bool Grew = true; Grew;) {
    Live = After | AtBody;
    To.Visit(Loop, Live);
    Set AtStep = Live;
    flow(Loop.Else, AtStep, To);
    Set Round = AtStep;
    flow(Loop.Body, Round, {To.Return, &After, &AtStep, To.Visit, To.Scope});
    Grew = (AtBody |= Round);
  }
  LiveInLoop[&Loop] = Live;
}

void Liveness::flow(const Block &Statements, Set &Live, const Exits &To) {
  for (const Stmt *S : reverse(Statements)) {
    if (S->is(StmtKind::Loop)) {
      flowLoop(*S, Live, To);
      continue;
    }
    if (S->is(StmtKind::Scope)) {
      To.Visit(*S, Live);
      flow(S->Body, Live, {To.Return, To.Break, To.Continue, To.Visit, S});
      continue;
    }
    if (S->is(StmtKind::If)) {
      Set Otherwise = Live;
      flow(S->Body, Live, To);
      flow(S->Else, Otherwise, To);
      Live |= Otherwise;
    } else if (S->is(StmtKind::Return) || S->is(StmtKind::Break) ||
               S->is(StmtKind::Continue)) {
      Live = *(S->is(StmtKind::Return)  ? To.Return
               : S->is(StmtKind::Break) ? To.Break
                                        : To.Continue);
      if (To.Scope)
        To.Visit(*To.Scope, Live);
    }
    To.Visit(*S, Live);
  }
}

DenseSet<const Stmt *> findDeadStores(Liveness &Solver, const Memory &Mem) {
  DenseSet<const Stmt *> Dead;
  Solver.solve(Solver.shared(), [&](const Stmt &S, Liveness::Set &Live) {
    if (S.is(StmtKind::Assign) && S.Target == S.Value &&
        S.Value->effects() == Effect::None)
      return void(Dead.insert(&S));
    if (S.is(StmtKind::Assign)) {
      bool IsDead = !Solver.kill(Live, S.Target) && Mem.isCell(S.Target) &&
                    S.Held != Hold::Kept;
      if (IsDead)
        Dead.insert(&S);
      else
        Dead.erase(&S);
      if (IsDead && S.Value->effects() == Effect::None)
        return;
    }
    Solver.addUses(Live, S);
  });
  return Dead;
}

} // namespace symflat::laws
