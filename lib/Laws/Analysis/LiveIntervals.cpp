//===- LiveIntervals.cpp - Liveness by position ---------------------------===//

#include "Analysis/LiveIntervals.h"
#include "Analysis/Memory.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

LiveIntervals::LiveIntervals(const Function &F) {
  number(F.Body, {});
  forEachStmt(F.Body, [&](Stmt &S) {
    forEachNode(S, [&](const Expr *Node) {
      if (Node->is(Op::Variable))
        LastUses[Node] = std::max(LastUses.lookup(Node), reachOf(S, Node));
    });
  });
}

/// \returns whether any of \p Statements must not be copied.
bool LiveIntervals::number(const Block &Statements,
                           ArrayRef<const Stmt *> Loops) {
  bool AnyUnique = false;
  for (const Stmt *S : Statements) {
    Numbered Own{{++Count}, {Loops.begin(), Loops.end()}};
    if (S->is(StmtKind::Loop))
      Own.Loops.push_back(S);
    // No temporary carries a value from one round to the next, but a flag that
    // inlining made may be set in a loop after it was cleared outside.
    const Variable *Owner =
        S->is(StmtKind::Assign) ? storageOf(S->Target) : nullptr;
    if (Owner && Owner->isMovable() &&
        (S->isFirstStore() || Owner->isIntroduced()))
      Births.try_emplace(rootOf(S->Target),
                         Birth{Count, static_cast<unsigned>(Loops.size())});
    Own.IsUnique = number(S->Body, Own.Loops);
    Own.IsUnique |= number(S->Else, Own.Loops) ||
                    (isAsWritten(*S) && S->Value->text().IsUnique);
    Own.End = Count;
    Spans[S] = std::move(Own);
  }
  // A declaration can only be copied together with the rest of its block.
  for (const Stmt *S : reverse(Statements)) {
    bool &IsUnique = Spans[S].IsUnique;
    IsUnique |= AnyUnique && (declaresAsWritten(*S) || S->isCreation());
    AnyUnique |= IsUnique;
  }
  return AnyUnique;
}

std::optional<LiveIntervals::Span> LiveIntervals::spanOf(const Stmt &S) const {
  auto Found = Spans.find(&S);
  return Found == Spans.end() ? std::nullopt
                              : std::optional<Span>(Found->second);
}

bool LiveIntervals::isLiveAfter(const Expr *Place, unsigned Position) const {
  auto Found = LastUses.find(rootOf(Place));
  return Found == LastUses.end() || Found->second > Position;
}

unsigned LiveIntervals::loopsOutlived(const Stmt &S, const Expr *Place) const {
  const Numbered &Own = Spans.at(&S);
  Birth Made = Births.lookup(rootOf(Place));
  size_t Older = Made.Position <= Own.Start ? Made.Loops : 0;
  return Own.Loops.size() - std::min(Own.Loops.size(), Older);
}

unsigned LiveIntervals::reachOf(const Stmt &S, const Expr *Place) const {
  const Numbered &Own = Spans.at(&S);
  unsigned Outlived = loopsOutlived(S, Place);
  return Outlived ? Spans.at(*(Own.Loops.end() - Outlived)).End + 1 : Own.Start;
}

} // namespace symflat::laws
