//===- Overlap.cpp - When objects may be assumed disjoint -----------------===//

#include "Analysis/Overlap.h"

#include "llvm/ADT/SetOperations.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

void OverlapSurvey::notePassing(const Expr *Cell, const Expr *Place,
                                bool IsDisplaced) {
  if (Mem.mayAlias(Cell, Place))
    (IsDisplaced ? Carried : Tentative)[Cell].insert(Mem.pairOf(Cell, Place));
}

void OverlapSurvey::noteTransformed(const Expr *Cell, bool IsUndone) {
  DenseSet<Memory::Pair> &Pairs = Carried[Cell];
  set_union(Pairs, Tentative.lookup(Cell));
  Tentative.erase(Cell);
  if (!IsUndone)
    return;
  set_union(Needed, Mem.premisesOf(Cell));
  set_union(Needed, std::exchange(Pairs, DenseSet<Memory::Pair>()));
}

void OverlapSurvey::assumeIn(Function &F) const {
  for (Memory::Pair Objects : Needed)
    assumeDisjoint(F, Objects);
}

} // namespace symflat::laws
