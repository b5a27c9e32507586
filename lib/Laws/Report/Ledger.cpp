//===- Ledger.cpp - What each path costs, against its source --------------===//

#include "Report/Ledger.h"
#include "Analysis/Transformations.h"

#include "symflat/IR/Limits.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

Ledger::Cost Ledger::costOf(const Stmt &S, const Expr *Value) {
  Cost Total = {};
  for (const Expr *E : {S.Target, Value})
    if (E)
      forEachNode(E,
                  [&](const Expr *Node) { Total[Negations] += negates(Node); });
  Total[Moves] = S.isStore() && withoutSign(withoutCast(Value))->isPlace();
  return Total;
}

void Ledger::credit(const Block &Out, const Stmt &S, const Expr *Value) {
  const Cost Spent = costOf(S, Value);
  if (Spent == Cost{} && !S.isStore())
    return;
  Cost &Sum = Credits[{&Out, Out.size()}], &Most = Own[siteOf(S.From)];
  for (Kind Of : {Negations, Moves})
    Sum[Of] += Spent[Of];
  Most[Negations] = std::max(Most[Negations], Spent[Negations]);
  // A store that the laws make into a move is not to blame for that.
  Most[Moves] |= S.isStore();
}

std::vector<Ledger::Item> Ledger::itemize(const Block &Statements) const {
  std::vector<Item> List;
  for (auto [I, S] : enumerate(Statements)) {
    Item &Next =
        List.emplace_back(Item{Credits.lookup({&Statements, I}), S, S->Kind});
    if (S->is(StmtKind::If) || S->is(StmtKind::Loop) ||
        S->is(StmtKind::Scope)) {
      // An arm that this build leaves out costs it nothing.
      for (auto [Items, Arm] :
           {std::pair(&Next.Body, &S->Body), std::pair(&Next.Else, &S->Else)})
        *Items =
            isDirective(*S) &&
                    any_of(*Arm, [](Stmt *Part) { return isAsWritten(*Part); })
                ? std::vector<Item>(1)
                : itemize(*Arm);
    } else {
      Next.Jumps = !mayFallThrough({S});
    }
  }
  List.push_back({Credits.lookup({&Statements, Statements.size()})});
  return List;
}

void Ledger::close(const Block &Body) {
  Items = itemize(Body);
  Credits.clear();
}

/// Finds the longest path, where each statement weighs what it costs less what
/// the source has spent.
class Ledger::Auditor {
public:
  Auditor(const Ledger &Books, const Function &F, Kind Of)
      : Books(Books), Of(Of) {
    forEachStmt(F.Body, [&](Stmt &S) { Remaining.insert(&S); });
  }

  std::vector<const Stmt *> run() {
    Exits All;
    note(All.Leaves, walk(Books.Items, Route(), All));
    note(Worst, All.Leaves);
    return Worst && Worst->Excess > 0 ? Worst->Culprits
                                      : std::vector<const Stmt *>();
  }

private:
  struct Route {
    int Excess = 0;
    std::vector<const Stmt *> Culprits;
  };
  using Best = std::optional<Route>;
  /// The worst routes that return, that break, and that continue.
  struct Exits {
    Best Leaves, Breaks, Continues;
  };

  static void note(Best &Known, Best Other) {
    if (Other && (!Known || Other->Excess > Known->Excess))
      Known = std::move(Other);
  }
  static Best extend(Route Start, const Best &Rest) {
    if (!Rest)
      return std::nullopt;
    Start.Excess += Rest->Excess;
    append_range(Start.Culprits, Rest->Culprits);
    return Start;
  }

  /// Adds the cost of the statement of \p Next, and \returns it.
  int charge(const Item &Next, Route &Path) const {
    if (!Remaining.contains(Next.Written))
      return 0;
    int Spent = costOf(*Next.Written, Next.Written->Value)[Of];
    Path.Excess += Spent;
    if (Spent > Books.Own.lookup(siteOf(Next.Written->From))[Of] &&
        Path.Culprits.size() < caps::Culprits)
      Path.Culprits.push_back(Next.Written);
    return Spent;
  }

  Best loop(const Item &Loop, const Route &Before, Exits &Outer) {
    Route Head{-Books.Own.lookup(siteOf(Loop.Written->From))[Of]};
    charge(Loop, Head);
    Exits Inner;
    note(Inner.Continues, walk(Loop.Body, Head, Inner));
    if (Inner.Continues)
      note(Worst, walk(Loop.Else, Inner.Continues, Inner));
    note(Outer.Leaves, extend(Before, Inner.Leaves));
    Best After = Before;
    note(After, extend(Before, Inner.Breaks));
    return After;
  }

  /// \returns the worst route that comes out at the end of \p List.
  Best walk(ArrayRef<Item> List, Best Path, Exits &Out) {
    for (const Item &Next : List) {
      if (!Path)
        break;
      Path->Excess -= Next.Credit[Of];
      charge(Next, *Path);
      if (Next.Jumps) {
        note(Next.Is == StmtKind::Break      ? Out.Breaks
             : Next.Is == StmtKind::Continue ? Out.Continues
                                             : Out.Leaves,
             std::exchange(Path, std::nullopt));
      } else if (Next.Is == StmtKind::Loop) {
        Path = loop(Next, *Path, Out);
      } else if (Next.Is == StmtKind::Scope) {
        Path = walk(Next.Body, std::move(Path), Out);
      } else if (Next.Is == StmtKind::If) {
        Best Then = walk(Next.Body, Path, Out);
        Path = walk(Next.Else, std::move(Path), Out);
        note(Path, std::move(Then));
      }
    }
    return Path;
  }

  const Ledger &Books;
  Kind Of;
  DenseSet<const Stmt *> Remaining;
  /// The worst round of any loop, and in the end the worst path.
  Best Worst;
};

std::vector<const Stmt *> Ledger::findExcess(const Function &F, Kind Of) const {
  return Auditor(*this, F, Of).run();
}

} // namespace symflat::laws
