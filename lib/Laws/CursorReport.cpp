//===- CursorReport.cpp - Tells the observer how moves were settled -------===//
//
// Only on settling is it known which moves were a transformation and which were
// copies, so that is when they are reported. Nothing here affects the result.
//
//===----------------------------------------------------------------------===//

#include "Cursor.h"
#include "HoareLaws.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static constexpr LawName CopyLaw{"known-value",
                                 "(x := y; F(x)) = (x := y; F(y))"};
static constexpr LawName CarryOutLaw{
    "carry-out", "(x := E) = (x := F; x := G(x)), where G(F) is E"};

static bool assigns(ArrayRef<Move> Moves, const Expr *Cell) {
  return any_of(Moves, [&](const Move &M) { return M.Target == Cell; });
}

/// Whether \p Cell is one that a reader of the source would look for.
static bool isAuthors(const Expr *Cell) {
  return !storageOf(Cell) || !storageOf(Cell)->isIntroduced();
}

void Cursor::reportKnownValue(const Expr *Before, const Expr *After) {
  if (Before != After)
    W->Log.report(CopyLaw, Before, After);
}

void Cursor::reportMerges(ArrayRef<Move> Cycles) {
  if (!Merges.empty())
    W->Log.Moment = Merges.back().Moment;
  if (Cycles.empty())
    return;
  auto Matters = [&](const Expr *Cell) {
    return assigns(Homes, Cell) || assigns(Cycles, Cell) ||
           (isAuthors(Cell) && W->isLive(Cell));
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
      W->Log.From = From;
      W->Log.Moment = Run.back().Moment;
      reportMerge(First, Moves, Result, W->Log);
    }
  }
}

const Stmt *Cursor::reportCopy(const Unsettled &Copy, const Expr *Value,
                               ArrayRef<unsigned> MergeSteps) {
  if (!W->Log || !isAuthors(Copy.Cell))
    return Copy.Source;
  Stmt *Credited = W->Ctx.make(*Copy.Source);
  if (!MergeSteps.empty()) {
    Credited->Derived.Steps = MergeSteps;
    return Credited;
  }
  auto Last = find_if(reverse(Merges), [&](const Merge &M) {
    return M.Next.Target == Copy.Cell;
  });
  W->Log.From = Copy.Source->From;
  W->Log.Moment = Last->Moment;
  reportKnownValue(carryPastAssignment(W->Ctx, Homes, Last->Next, W->Log).Value,
                   Value);
  W->Log.claim(W->Ctx, *Credited);
  return Credited;
}

void Cursor::reportCarryOut(ArrayRef<Move> Owed, ArrayRef<Move> Wanted,
                            Stmt &Model) {
  W->Log.From = Model.From;
  W->Log.Pending = Homes;
  W->Log.report(CarryOutLaw, [&](const Printer &P) {
    Assignment Rest;
    copy_if(Wanted, std::back_inserter(Rest),
            [](const Move &M) { return M.Target != M.Value; });
    return std::pair(std::string("<P>"),
                     P.print(Owed) +
                         (Rest.empty() ? "" : "; " + P.print(Rest)));
  });
  W->Log.claim(W->Ctx, Model);
}

} // namespace symflat::laws
