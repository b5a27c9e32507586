//===- Exchange.cpp - Keeps inner loops along rows ------------------------===//
//
// Read through a transposition, a loop along a row goes down a column. In a
// large grid that costs more than the transposition did.
//
//===----------------------------------------------------------------------===//

#include "Arrays/Maps/Carrier.h"
#include "Arrays/Maps/Rewrite.h"
#include "Tidy/Occurrences.h"

#include "symflat/IR/Print.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static constexpr LawName ExchangeLaw{"exchange-loops",
                                     "(for r do for c do S) = (for c do for r "
                                     "do S), where rounds that differ in "
                                     "both r and c use different elements"};

/// The variable that the step of \p Loop, and nothing else in it, changes.
static const Expr *counterOf(const Stmt &Loop) {
  if (Loop.Else.size() != 1 || Loop.testsLast())
    return nullptr;
  const Expr *Counter = Loop.Else[0]->Target;
  return Counter && Counter->is(Op::Variable) &&
                 !anyStmt(Loop.Body,
                          [&](const Stmt &S) { return S.Target == Counter; })
             ? Counter
             : nullptr;
}

/// The statement of \p Statements that starts \p Loop, if the loop follows it.
static Stmt *startOf(const Block &Statements, const Stmt &Loop) {
  const auto At = find(Statements, &Loop);
  return At != Statements.begin() && At[-1]->isFirstStore() &&
                 At[-1]->Target == counterOf(Loop)
             ? At[-1]
             : nullptr;
}

static Stmt &innerOf(const Stmt &Outer) {
  return **find_if(Outer.Body,
                   [](const Stmt *S) { return S->is(StmtKind::Loop); });
}

namespace {
class ExchangePlanner {
public:
  ExchangePlanner(Buffers &World, Carried &Walk) : World(World), Walk(Walk) {}

  void scan(const Block &Statements) {
    for (Stmt *S : Statements) {
      if (S->is(StmtKind::Loop))
        Loops.emplace_back(S, &Statements);
      for (const PosedUse &Use : Walk.Uses.lookup(S))
        if (!Loops.empty() && strides(Use, *Loops.back().first))
          require(Use);
      scan(S->Body);
      if (S->is(StmtKind::Loop))
        Loops.pop_back();
      scan(S->Else);
    }
  }

  SetVector<Stmt *> Found;

private:
  bool isTransposed(const PosedUse &Use) const {
    const Expr *Row = axisTerm(World, 0);
    return Use.Held.Now.Axes[Row].Cell != Row;
  }

  bool strides(const PosedUse &Use, const Stmt &Loop) const {
    if (!isTransposed(Use) ||
        Use.Held.Extent->count().value_or(INT_MAX) <= caps::CachedElements)
      return false;
    auto Varies = [&](const Expr *Subscript) {
      auto Changes = [&](const Stmt &S) {
        return S.Target && mentions(Subscript, S.Target);
      };
      return anyStmt(Loop.Body, Changes) || anyStmt(Loop.Else, Changes);
    };
    return Varies(Use.Subscripts[1]) && !Varies(Use.Subscripts[0]);
  }

  /// Whether \p Outer has nothing in it but \p Inner, and each has bounds of
  /// its own.
  bool isPerfectNest(const Stmt &Outer, const Block &Around,
                     const Stmt &Inner) const {
    const Stmt *First = startOf(Around, Outer),
               *Second = startOf(Outer.Body, Inner);
    if (!First || !Second)
      return false;
    bool IsPerfect = all_of(Outer.Body, [&](const Stmt *S) {
      // What is left of passing a row to a helper.
      return S == Second || S == &Inner || S->is(StmtKind::Comment) ||
             (S->isFirstStore() && S->Target->is(Op::Variable) &&
              S->Value->effects() == Effect::None &&
              !isRead(S->Target, Outer.Body));
    });
    for (auto [Start, Loop] :
         {std::pair(First, &Outer), std::pair(Second, &Inner)})
      for (const Expr *Bound :
           {Start->Value, Loop->Value, Loop->Else[0]->Value})
        forEachNode(Bound, [&, Own = Start->Target](const Expr *Node) {
          // The inner bounds come to be computed though the outer loop has no
          // round.
          IsPerfect &=
              Node->effects() == Effect::None && !Node->is(Op::Remainder) &&
              (!Node->is(Op::Divide) || Node->operand(1)->isConstant()) &&
              (!Node->isPlace() || World.isFixed(Node)) &&
              (Node == Own ||
               (Node != First->Target && Node != Second->Target));
        });
    // Neither counter may be used afterwards.
    forEachStmt(World.F.Body, [&](Stmt &S) {
      if (&S != First && !anyStmt({Loops.end()[-2].first},
                                  [&](const Stmt &Own) { return &Own == &S; }))
        forEachExpr(S, [&](const Expr *E) {
          IsPerfect &=
              !mentions(E, First->Target) && !mentions(E, Second->Target);
        });
    });
    return IsPerfect;
  }

  static bool isRead(const Expr *Variable, const Block &Statements) {
    return anyStmt(Statements, [&](const Stmt &S) {
      bool Found = false;
      forEachRead(S, [&](const Expr *Place) { Found |= Place == Variable; });
      return Found;
    });
  }

  /// Whether the rounds store only to their own locals and to transposed grids,
  /// and each keeps to its own row, or each to its own column.
  bool areIndependent(const Stmt &Outer, const Stmt &Inner) const {
    const std::array Counters = {counterOf(Outer), counterOf(Inner)};
    DenseSet<const Expr *> Own, Written;
    DenseMap<const Expr *, std::array<bool, 2>> Strays;
    bool AreSafe = !hasLoopJump(Inner.Body, StmtKind::Break);
    forEachStmt(Inner.Body, [&](Stmt &S) {
      AreSafe &= !S.is(StmtKind::Return) && !S.is(StmtKind::Scope) &&
                 (!S.Value || S.Value->effects() == Effect::None);
      if (S.isFirstStore())
        Own.insert(rootOf(S.Target));
      const std::vector<PosedUse> Uses = Walk.Uses.lookup(&S);
      forEachAccess(S, [&](const Expr *Place) {
        const auto Use = find_if(Uses, [&](const PosedUse &Next) {
          return isTransposed(Next) && liesIn(Place, Next.Element);
        });
        if (Use == Uses.end()) {
          // Another grid would be the one to be walked down its columns.
          AreSafe &= Place == S.Target
                         ? storageOf(Place) && Own.contains(rootOf(Place))
                         : !all_of(Counters, [&](const Expr *C) {
                             return mentions(Place, C);
                           });
          return;
        }
        if (Place == S.Target)
          Written.insert(Use->Held.Buffer);
        for (unsigned Axis : {0, 1})
          Strays[Use->Held.Buffer][Axis] |=
              unpromoted(Use->Subscripts[Axis]) != Counters[Axis];
      });
    });
    return AreSafe && all_of(Written, [&](const Expr *Buffer) {
             return !Strays[Buffer][0] || !Strays[Buffer][1];
           });
  }

  void require(const PosedUse &Use) {
    const Stmt &Inner = *Loops.back().first;
    if (Loops.size() > 1) {
      const auto [Outer, Around] = Loops.end()[-2];
      if (Found.contains(Outer) || (is_contained(Outer->Body, &Inner) &&
                                    isPerfectNest(*Outer, *Around, Inner) &&
                                    areIndependent(*Outer, Inner)))
        return void(Found.insert(Outer));
    }
    if (!Walk.Failure)
      Walk.Failure = {
          Use.Held, Inner.From,
          "without it this loop would go down the columns of " +
              quoted(Use.Held.Buffer) +
              ", and it cannot change places with a loop around it"};
  }

  Buffers &World;
  Carried &Walk;
  /// Each loop around the current statement, with the block that it is in.
  SmallVector<std::pair<Stmt *, const Block *>> Loops;
};
} // namespace

std::vector<Stmt *> planExchanges(Buffers &World, Carried &Walk) {
  ExchangePlanner Planner(World, Walk);
  Planner.scan(World.F.Body);
  return Planner.Found.getArrayRef();
}

void exchangeLoops(Context &Ctx, Block &Body, ArrayRef<Stmt *> All,
                   Trace &Log) {
  DenseSet<Stmt *> Waiting(All.begin(), All.end());
  forEachBlock(Body, [&](Block &Statements) {
    for (size_t I = 1; I < Statements.size(); ++I) {
      Stmt &Outer = *Statements[I];
      if (!Waiting.erase(&Outer))
        continue;
      Stmt &Inner = innerOf(Outer);
      Stmt *Start = startOf(Outer.Body, Inner);
      Log.visit(Outer);
      Log.report(ExchangeLaw, [&](const Printer &P) {
        const std::string A = "for (" + P.printCondition(Outer.Value) + ") ";
        const std::string B = "for (" + P.printCondition(Inner.Value) + ") ";
        return std::pair(A + B + "S", B + A + "S");
      });
      Log.claim(Ctx, Inner);
      Outer.Body = std::exchange(Inner.Body, {Statements[I - 1], &Outer});
      Statements[I - 1] = Start;
      Statements[I] = &Inner;
    }
  });
}

} // namespace symflat::laws
