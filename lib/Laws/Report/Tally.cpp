//===- Tally.cpp - What became of each transformation ---------------------===//

#include "Report/Tally.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

CallPath pathOf(const Origin &From) {
  CallPath Path = {From.At.Line, From.At.Column};
  for (const Frame *Call = From.Call; Call; Call = Call->Caller)
    Path.append({Call->CallSite.Line, Call->CallSite.Column});
  return Path;
}

void OpenTransformations::add(const Expr *Cell, const Origin &Move,
                              Tally &Fates) {
  auto Earlier = find_if(reverse(Moves),
                         [&](const auto &Open) { return Open.first == Cell; });
  if (Earlier != Moves.rend())
    for (const Site &Merged : {Earlier->second, siteOf(Move)})
      Fates.Lightened.insert(Merged);
  Moves.emplace_back(Cell, siteOf(Move));
}

void OpenTransformations::closeUndone(const SignedPermutation &Homes,
                                      Tally &Fates) {
  SmallDenseMap<std::pair<const Expr *, Site>, unsigned> Times;
  const Site Undo = Moves.empty() ? Site() : Moves.back().second;
  erase_if(Moves, [&](const auto &Open) {
    if (Homes.changes(Open.first))
      return false;
    Fates.Undoings.insert({Open.second, Undo});
    unsigned &Most = Fates.Undone[Open.second];
    Most = std::max(Most, ++Times[Open]);
    return true;
  });
}

void OpenTransformations::closeCarriedOut(
    const SignedPermutation &Homes, function_ref<bool(const Expr *)> TookCode,
    const Origin &Where, Tally &Fates) {
  erase_if(Moves, [&](const auto &Open) {
    if (TookCode(Open.first)) {
      Fates.CarriedOut.insert(Open.second);
      Fates.Stops.insert({Open.second, siteOf(Where)});
    } else if (!Homes.changes(Open.first)) {
      Fates.Lightened.insert(Open.second);
    }
    return !Homes.changes(Open.first);
  });
}

void OpenTransformations::noteAnswered(ArrayRef<const Expr *> Cells,
                                       Tally &Fates) const {
  for (const auto &[Cell, Move] : Moves)
    if (is_contained(Cells, Cell))
      Fates.Undone.try_emplace(Move, 1);
}

void OpenTransformations::include(const OpenTransformations &Other,
                                  const SignedPermutation &Homes) {
  if (Moves != Other.Moves) {
    DenseSet<std::pair<const Expr *, Site>> Own(Moves.begin(), Moves.end());
    copy_if(Other.Moves, std::back_inserter(Moves),
            [&](const auto &Open) { return !Own.contains(Open); });
  }
  erase_if(Moves, [&](const auto &Open) { return !Homes.changes(Open.first); });
}

} // namespace symflat::laws
