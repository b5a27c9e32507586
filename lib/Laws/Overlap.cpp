//===- Overlap.cpp - When objects may be assumed disjoint -----------------===//

#include "Overlap.h"

#include "llvm/ADT/SetOperations.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

void OverlapSurvey::notePassing(const Expr *Cell, const Expr *Place) {
  if (Mem.mayAlias(Cell, Place))
    Tentative[Cell].insert(Mem.pairOf(Cell, Place));
}

void OverlapSurvey::noteTransformed(const Expr *Cell) {
  set_union(Needed, Mem.premisesOf(Cell));
  if (auto Found = Tentative.find(Cell); Found != Tentative.end()) {
    set_union(Needed, Found->second);
    Tentative.erase(Found);
  }
}

void OverlapSurvey::assumeIn(Function &F) const {
  for (Memory::Pair Objects : Needed)
    assumeDisjoint(F, Objects);
}

} // namespace symflat::laws
