//===- IntegerCopies.cpp - Drops the copies that calls make ---------------===//

#include "Arrays/Offsets/IntegerCopies.h"
#include "Arrays/Cases.h"
#include "Tidy/Occurrences.h"
#include "Tidy/Tidy.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

bool endsInStore(const Stmt &S, const Expr *Own,
                 DenseSet<const Stmt *> &Stores) {
  if (S.Target == Own)
    return Stores.insert(&S), true;
  return S.is(StmtKind::If) && !S.Body.empty() && !S.Else.empty() &&
         endsInStore(*S.Body.back(), Own, Stores) &&
         endsInStore(*S.Else.back(), Own, Stores);
}

/// If \p Statements, part of \p Body, start with "t := x; ...; x := f(t)", has
/// them work on x instead of t. \returns whether it did, so that the first is
/// needless.
static bool workInPlace(Buffers &World, const Block &Body,
                        ArrayRef<Stmt *> Statements) {
  const Memory &Mem = World.Mem;
  const Expr *Copy = Statements[0]->Target, *Own = Statements[0]->Value;
  if (!Statements[0]->isFirstStore() || !Copy->is(Op::Variable) ||
      !Copy->variable().isIntroduced() || !isCountable(Copy->type()) ||
      &Copy->type() != &Own->type() || Mem.isShared(Copy) ||
      !World.isFixed(Own))
    return false;
  DenseSet<const Stmt *> Final, Inside = {Statements[0]};
  const auto *Last = find_if(Statements, [&](Stmt *Whole) {
    return anyStmt({Whole}, [&](const Stmt &S) { return S.Target == Own; });
  });
  if (Last == Statements.end() || !endsInStore(**Last, Own, Final))
    return false;
  auto SeesOwn = [&](const Stmt &S) {
    Inside.insert(&S);
    bool Sees =
        runsOutsideCode(S) || S.is(StmtKind::Return) || S.is(StmtKind::Break) ||
        S.is(StmtKind::Continue) ||
        (S.Target && !Final.contains(&S) && Mem.mayOverlap(S.Target, Own));
    forEachRead(S,
                [&](const Expr *Place) { Sees |= Mem.mayOverlap(Place, Own); });
    return Sees;
  };
  const Block Work(Statements.begin() + 1, Last + 1);
  if (anyStmt(Work, SeesOwn) || anyStmt(Body, [&](const Stmt &S) {
        return !Inside.contains(&S) &&
               (mentions(S.Target, Copy) || mentions(S.Value, Copy));
      }))
    return false;
  forEachStmt(Work, [&](Stmt &S) {
    mapExprs(S, [&](const Expr *E) { return World.Ctx.replace(E, Copy, Own); });
  });
  return true;
}

Function withoutIntegerCopies(Context &Ctx, Function F) {
  F.Body = Ctx.clone(F.Body);
  mergeTemporaries(Ctx, F, /*MergeEffects=*/false);
  Buffers World(Ctx, F);
  forEachBlock(F.Body, [&](Block &Statements) {
    for (size_t I = Statements.size(); I--;)
      if (workInPlace(World, F.Body, ArrayRef(Statements).drop_front(I)))
        Statements.erase(Statements.begin() + I);
  });
  forwardCopies(World, F.Body);
  const OccurrenceMap Counts = countOccurrences(F.Body);
  auto IsIdle = [&](const Stmt *S) {
    const Expr *Own = S->Target;
    if (!S->is(StmtKind::Assign) || !isCountable(Own->type()))
      return false;
    return Own == S->Value ||
           (Own->is(Op::Variable) && Own->variable().isIntroduced() &&
            S->Value->is(Op::Variable) && !World.Mem.isShared(Own) &&
            Counts.lookup(Own).Reads == 0 && Counts.lookup(Own).Writes == 1);
  };
  forEachBlock(F.Body,
               [&](Block &Statements) { erase_if(Statements, IsIdle); });
  mergeTemporaries(Ctx, F, /*MergeEffects=*/false);
  return F;
}

} // namespace symflat::laws
