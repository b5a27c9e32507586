//===- MergeLog.cpp - Tells the observer how moves were settled -----------===//

#include "Propagate/MergeLog.h"
#include "HoareLaws.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static bool assigns(ArrayRef<Move> Moves, const Expr *Cell) {
  return any_of(Moves, [&](const Move &M) { return M.Target == Cell; });
}

/// Whether \p Cell is one that a reader of the source would look for.
static bool isAuthors(const Expr *Cell) {
  return !storageOf(Cell) || !storageOf(Cell)->isIntroduced();
}

void MergeLog::reportCycles(Walk &W, ArrayRef<Move> Homes,
                            ArrayRef<Move> Cycles) const {
  if (!Merges.empty())
    W.Log.Moment = Merges.back().Moment;
  if (Cycles.empty())
    return;
  auto Matters = [&](const Expr *Cell) {
    return assigns(Homes, Cell) || assigns(Cycles, Cell) ||
           (isAuthors(Cell) && W.isLive(Cell));
  };
  ArrayRef<Move> Start = Homes;
  // The moves of one call read best as one step, without its temporaries.
  for (ArrayRef<Merge> Rest = Merges; !Rest.empty();) {
    const Origin &From = Rest[0].Source->From;
    ArrayRef<Merge> Run = Rest.take_while(
        [&](const Merge &M) { return M.Source->From.Call == From.Call; });
    Rest = Rest.drop_front(Run.size());
    Assignment Moves, First, Result;
    for (const Merge &M : Run)
      Moves.push_back(M.Next);
    auto IsRead = [&](const Expr *Cell) {
      return any_of(
          Moves, [&](const Move &M) { return withoutSign(M.Value) == Cell; });
    };
    copy_if(Start, std::back_inserter(First), [&](const Move &M) {
      return Matters(M.Target) || IsRead(M.Target);
    });
    Start = Run.back().Result;
    copy_if(Start, std::back_inserter(Result),
            [&](const Move &M) { return Matters(M.Target); });
    erase_if(Moves, [&](const Move &M) {
      return !Matters(M.Target) && !IsRead(M.Target);
    });
    if (any_of(Moves, [&](const Move &M) { return Matters(M.Target); })) {
      W.Log.From = From;
      W.Log.Moment = Run.back().Moment;
      for (const Merge &M : Run)
        W.Log.consume(*M.Source);
      reportMerge(First, Moves, Result, W.Log);
    }
  }
}

const Stmt *MergeLog::reportCopy(Walk &W, Writer &Output,
                                 const SignedPermutation &Homes,
                                 const Writer::Transfer &Copy,
                                 ArrayRef<unsigned> MergeSteps) const {
  if (!W.Log || !isAuthors(Copy.Target))
    return Copy.Model;
  Stmt *Credited = W.Ctx.make(*Copy.Model);
  if (!MergeSteps.empty()) {
    Credited->Derived.Steps = MergeSteps;
    return Credited;
  }
  auto Last = find_if(reverse(Merges), [&](const Merge &M) {
    return M.Next.Target == Copy.Target;
  });
  W.Log.From = Copy.Model->From;
  W.Log.Moment = Last->Moment;
  // The moves that lead to its value, and that nothing else has a use for.
  Assignment Chain = {Last->Next};
  auto IsLost = [&](const Merge &M) {
    return !W.isLive(M.Next.Target) ||
           any_of(ArrayRef(&M + 1, &Merges.back() + 1),
                  [&](const Merge &Later) {
                    return Later.Next.Target == M.Next.Target;
                  });
  };
  for (const Merge &M : make_range(std::next(Last), Merges.rend()))
    if (const Expr *Cell = M.Next.Target;
        Cell == withoutSign(Chain.front().Value) && isAuthors(Cell) &&
        IsLost(M)) {
      Chain.insert(Chain.begin(), M.Next);
      W.Log.consume(*M.Source);
    }
  if (Chain.size() == 1)
    Output.reportCopies(
        carryPastAssignment(W.Ctx, Homes, Last->Next, W.Log).Value, Copy.Value);
  else
    reportMerge(W.Log.Pending, Chain, Move{Homes[Copy.Target].Cell, Copy.Value},
                W.Log,
                /*StaysPending=*/true);
  W.Log.claim(W.Ctx, *Credited);
  return Credited;
}

} // namespace symflat::laws
