//===- HoareLaws.cpp - The laws of assignment and conditional -------------===//

#include "HoareLaws.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static constexpr LawName LawA{"(a)", "(x, y := E, y) = (x := E)"};
static constexpr LawName LawB{"(b)", "(x := E; x := F(x)) = (x := F(E))"};
static constexpr LawName LawC{"(c)",
                              "(x := E; if p(x) then S1 else S2) = (if p(E) "
                              "then (x := E; S1) else (x := E; S2))"};
static constexpr LawName LawD{"(d)", "(x := x) = skip"};
static constexpr LawName LawE{"(e)", "(if b then S1 else S2; x := E) = (if b "
                                     "then (S1; x := E) else (S2; x := E))"};

static void reportSkip(ArrayRef<Move> Moves, Trace &Log) {
  Log.report(LawD, [&](const Printer &P) {
    return std::pair(P.print(Moves), std::string("skip"));
  });
}

SignedPermutation dropUnchanged(ArrayRef<Move> Moves, Trace &Log) {
  SignedPermutation Rest(Moves);
  if (Rest.size() == Moves.size())
    return Rest;
  if (Rest.isIdentity())
    reportSkip(Moves, Log);
  else
    Log.report(LawA, [&](const Printer &P) {
      Assignment Kept = Moves;
      erase_if(Kept, [&](const Move &M) { return !Rest.changes(M.Target); });
      return std::pair(P.print(Moves), P.print(Kept));
    });
  return Rest;
}

const Expr *mergedValue(Context &Ctx, ValueMap First, const Expr *Next) {
  // Cancelling signs here keeps each value a place with at most one.
  SignedCell Read = SignedCell::of(Next);
  return Read.signing(Ctx, Ctx.substitute(Read.Cell, First));
}

void reportMerge(ArrayRef<Move> First, ArrayRef<Move> Moves,
                 ArrayRef<Move> Result, Trace &Log, bool StaysPending) {
  Log.report(LawB, [&](const Printer &P) {
    std::vector<std::string> Parts;
    if (!First.empty())
      Parts.push_back(First == Log.Pending ? "<P>" : P.print(First));
    else if (Moves.size() == 1 && Moves == Result)
      Parts.emplace_back("skip");
    for (const Move &M : Moves)
      Parts.push_back(P.print(M));
    return std::pair(join(Parts, "; "),
                     P.print(Result) +
                         (StaysPending && !First.empty() ? "; <P>" : ""));
  });
}

Move carryPastAssignment(Context &Ctx, const SignedPermutation &Pending,
                         const Move &Next, Trace &Log) {
  SignedCell Home = Pending[Next.Target];
  Move Real{Pending.changes(Next.Target)
                ? Home.Cell
                : Ctx.substituteInside(Next.Target,
                                       [&](const Expr *Place) {
                                         return Pending[Place].expr(Ctx);
                                       }),
            Pending.apply(Ctx, Next.Value)};
  // The sign rules cancel a double negation, and report that they do.
  if (Home.IsNegated)
    Real.Value = Ctx.operation(Op::Negate, Home.Cell->type(), Real.Value);
  if (Real != Next)
    Log.report(LawB, [&](const Printer &P) {
      return std::pair("<P>; " + P.print(Next), P.print(Real) + "; <P>");
    });
  return Real;
}

const Expr *carryThroughCondition(Context &Ctx,
                                  const SignedPermutation &Pending,
                                  const Expr *Condition, Trace &Log) {
  const Expr *Result = Pending.apply(Ctx, Condition);
  if (!Pending.isIdentity())
    Log.report(LawC, [&](const Printer &P) {
      return std::pair(
          "<P>; if (" + P.printCondition(Condition) + ") S1 else S2",
          "if (" + P.printCondition(Result) + ") { <P>; S1 } else { <P>; S2 }");
    });
  return Result;
}

bool isSkip(const Move &Store, Trace &Log) {
  if (Store.Target == Store.Value)
    reportSkip(Store, Log);
  return Store.Target == Store.Value;
}

static std::pair<std::string, std::string>
sidesOfLawE(const std::string &Test, const std::string &Tail) {
  return {"if (" + Test + ") S1 else S2; " + Tail,
          "if (" + Test + ") { S1; " + Tail + " } else { S2; " + Tail + " }"};
}

bool leavesBranches(const Expr *Condition, const SignedPermutation &Then,
                    const SignedPermutation &Else,
                    function_ref<bool(const Expr *)> IsLive, Trace &Log) {
  if (any_of(Then.differences(Else), IsLive))
    return false;
  if (!Then.isIdentity())
    Log.report(LawE, [&](const Printer &P) {
      auto [Outside, Inside] = sidesOfLawE(P.printCondition(Condition), "<P>");
      return std::pair(Inside, Outside);
    });
  return true;
}

void reportEnteringBranches(const Expr *Condition, const Stmt &Next,
                            Trace &Log) {
  if (Next.is(StmtKind::Assign))
    Log.report(LawE, [&](const Printer &P) {
      return sidesOfLawE(P.printCondition(Condition),
                         P.print(Move{Next.Target, Next.Value}));
    });
}

} // namespace symflat::laws
