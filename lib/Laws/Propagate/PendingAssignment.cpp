//===- PendingAssignment.cpp - The moves not yet made ---------------------===//

#include "Propagate/PendingAssignment.h"

#include "symflat/IR/Limits.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

void PendingAssignment::reset(SignedPermutation NewHomes) {
  Homes = std::move(NewHomes);
  Values.clear();
  Moves.clear();
  SizeWhenPruned = 0;
}

const Expr *PendingAssignment::valueOf(const Expr *Place) const {
  const auto *Found = Values.find(Place);
  return Found == Values.end() ? Homes[Place].expr(*Ctx) : Found->second.Value;
}

const Expr *PendingAssignment::apply(const Expr *E) const {
  if (Values.empty())
    return Homes.apply(*Ctx, E);
  return Ctx->substitute(E, [&](const Expr *Place) { return valueOf(Place); });
}

void PendingAssignment::merge(const Stmt &Source, const Move &Next) {
  const Expr *Value = mergedValue(
      *Ctx, [&](const Expr *Place) { return valueOf(Place); }, Next.Value);
  Moves.push_back({Next.Target, &Source, Values.contains(Next.Target)});
  Values[Next.Target] = {Value, Moves.size() - 1};
}

void PendingAssignment::prune(CellTest IsLive) {
  // Waiting for the run to double keeps the total time linear.
  if (Values.size() <= std::max(caps::UnprunedMoves, 2 * SizeWhenPruned))
    return;
  DenseSet<const Expr *> Kept = {Moves.back().Cell};
  for (const Merged &M : make_second_range(Values))
    Kept.insert(withoutSign(M.Value));
  // A dead cell that lives at home, and that no move reads, is in no cycle.
  Values.remove_if([&](const auto &Entry) {
    const Expr *Cell = Entry.first;
    return !Kept.contains(Cell) && Homes[Cell].Cell == Cell && !IsLive(Cell);
  });
  SizeWhenPruned = Values.size();
}

bool PendingAssignment::isOverwritten(const Expr *Cell) const {
  const auto *Found = Values.find(Cell);
  return Found != Values.end() &&
         !Values.contains(Homes.targetOf(withoutSign(Found->second.Value)));
}

bool PendingAssignment::anyTarget(CellTest Test) const {
  return any_of(make_first_range(Values), Test) ||
         any_of(Homes.entries(), [&](const auto &E) { return Test(E.Target); });
}

Assignment PendingAssignment::snapshot() const {
  Assignment All;
  for (const auto &[Cell, M] : Values)
    All.push_back({Cell, M.Value});
  return homesWith(All);
}

std::vector<PendingAssignment::Unsettled> PendingAssignment::unsettled() const {
  std::vector<Unsettled> Current;
  for (auto [I, M] : enumerate(Moves))
    if (const auto *Found = Values.find(M.Cell);
        !M.Cell || (Found != Values.end() && Found->second.Last == I))
      Current.push_back(M);
  return Current;
}

Assignment PendingAssignment::findCycles(ValueMap SourceOf) const {
  Assignment Cycles;
  const std::vector<Unsettled> Current = unsettled();
  for (bool ThroughCopies : {false, true}) {
    SmallDenseMap<const Expr *, const Expr *, 16> Open;
    for (const auto &[Cell, M] : Values)
      Open[Cell] =
          ThroughCopies ? mergedValue(*Ctx, SourceOf, M.Value) : M.Value;
    for (const Move &M : Cycles)
      Open.erase(M.Target);
    for (const Unsettled &Start : Current) {
      Assignment Chain;
      const Expr *Cell = Start.Cell;
      for (auto Link = Open.find(Cell); Link != Open.end();
           Link = Open.find(Cell)) {
        Chain.push_back({Cell, Link->second});
        Cell = Homes.targetOf(withoutSign(Link->second));
        Open.erase(Link);
      }
      Cycles.insert(
          Cycles.end(),
          find_if(Chain, [&](const Move &M) { return M.Target == Cell; }),
          Chain.end());
    }
  }
  return Cycles;
}

Assignment PendingAssignment::homesWith(ArrayRef<Move> Cycles) const {
  Assignment All = asAssignment(*Ctx, Homes.entries());
  for (const Move &M : Cycles)
    if (Homes.changes(M.Target))
      *std::partition_point(All.begin(), All.begin() + Homes.size(),
                            [&](const Move &Home) {
                              return Home.Target->id() < M.Target->id();
                            }) = M;
    else
      All.push_back(M);
  return All;
}

} // namespace symflat::laws
