//===- Restraint.cpp - What is better not removed -------------------------===//

#include "Propagate/Restraint.h"

#include "llvm/ADT/SetOperations.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

Restraint::Barrier Restraint::barrierAt(const Stmt &S) const {
  auto Found =
      Barriers.empty() ? Barriers.end() : Barriers.find(pathOf(S.From));
  return Found == Barriers.end() ? Barrier::None : Found->second;
}

bool Restraint::raise(const Origin &At, Barrier Kind) {
  Barrier &Known = Barriers[pathOf(At)];
  // The sign may be the author's own, and only repeated by copy propagation.
  // Stopping that costs no transformation, so it is tried first.
  if (Kind == Barrier::ItsSigns && Known == Barrier::None)
    Kind = Barrier::NegatedCopies;
  return std::exchange(Known, std::max(Known, Kind)) < Kind;
}

bool PlainMoves::addSorts(ArrayRef<Exchange> Exchanges, const Tally &Fates) {
  DenseSet<Site> Conditional, Undone;
  for (const Exchange &Moves : Exchanges)
    Conditional.insert(Moves.begin(), Moves.end());
  for (const auto &[Move, Undo] : Fates.Undoings)
    if (!Conditional.contains(Undo))
      Undone.insert(Move);
  size_t Before = Sites.size();
  for (const Exchange &Moves : Exchanges)
    if (none_of(Moves, [&](const Site &Move) { return Undone.contains(Move); }))
      Sorts.insert(Moves.begin(), Moves.end());
  set_union(Sites, Sorts);
  return Sites.size() != Before;
}

void addNewRemarks(ArrayRef<Diagnostic> From, std::vector<Diagnostic> &To) {
  DenseSet<Site> Known;
  for (const Diagnostic &Remark : To)
    Known.insert(siteOf(Remark.Where));
  copy_if(From, std::back_inserter(To), [&](const Diagnostic &Remark) {
    return !Known.contains(siteOf(Remark.Where));
  });
}

bool PlainMoves::addPostponed(const Tally &Fates,
                              ArrayRef<Diagnostic> Remarks) {
  size_t Before = Sites.size();
  for (const Site &Move : Fates.CarriedOut)
    if (!Fates.Undone.contains(Move) && !Fates.Lightened.contains(Move))
      Sites.insert(Move);
  if (Sites.size() == Before)
    return false;
  addNewRemarks(Remarks, Remainders);
  set_union(Stops, Fates.Stops);
  return true;
}

void PlainMoves::report(Tally &Fates, std::vector<Diagnostic> &Remarks) const {
  set_union(Fates.CarriedOut, Sites);
  set_union(Fates.CarriedOutAt, Sites);
  Fates.Sorts = Sorts;
  set_union(Fates.Stops, Stops);
  std::vector<Diagnostic> Later = std::exchange(Remarks, Remainders);
  addNewRemarks(Later, Remarks);
}

} // namespace symflat::laws
