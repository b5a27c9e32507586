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

const Expr *valueIn(ArrayRef<Move> Pending, const Expr *Target) {
  for (const Move &M : Pending)
    if (M.Target == Target)
      return M.Value;
  return Target;
}

void setValue(Assignment &Pending, const Expr *Target, const Expr *Value) {
  auto Found =
      find_if(Pending, [&](const Move &M) { return M.Target == Target; });
  if (Found == Pending.end())
    Pending.push_back({Target, Value});
  else
    Found->Value = Value;
}

std::vector<const Expr *> differences(ArrayRef<Move> A, ArrayRef<Move> B) {
  std::vector<const Expr *> Targets;
  for (const Move &M : concat<const Move>(A, B))
    if (valueIn(A, M.Target) != valueIn(B, M.Target) &&
        !is_contained(Targets, M.Target))
      Targets.push_back(M.Target);
  return Targets;
}

/// Substitutes in what locates \p E, or in what it computes from.
static const Expr *substituteInside(Context &Ctx, ArrayRef<Move> Pending,
                                    const Expr *E) {
  unsigned I = 0;
  return Ctx.mapOperands(E, [&](const Expr *Operand) {
    return E->usesAsPlace(I++) ? substituteInside(Ctx, Pending, Operand)
                               : substitute(Ctx, Pending, Operand);
  });
}

const Expr *substitute(Context &Ctx, ArrayRef<Move> Pending, const Expr *E) {
  if (Pending.empty())
    return E;
  if (E->isPlace())
    if (const Expr *Value = valueIn(Pending, E); Value != E)
      return Value;
  return substituteInside(Ctx, Pending, E);
}

static bool isUnchanged(const Move &M) { return M.Target == M.Value; }

Assignment dropUnchanged(Assignment Moves, Trace &Log) {
  Assignment Kept = Moves;
  erase_if(Kept, isUnchanged);
  if (Kept.size() != Moves.size())
    Log.report(LawA, [&](const Printer &P) {
      return std::pair(P.print(Moves), P.print(Kept));
    });
  return Kept;
}

const Expr *mergeAssignment(Context &Ctx, Assignment &Pending,
                            const Move &Next) {
  // Keeping signs in pairs here keeps each value a place with at most one.
  const Expr *Value = substitute(Ctx, Pending, withoutSign(Next.Value));
  if (Next.Value->is(Op::Negate))
    Value = Ctx.negate(Value);
  setValue(Pending, Next.Target, Value);
  return Value;
}

void reportMerge(ArrayRef<Move> First, ArrayRef<Move> Moves,
                 ArrayRef<Move> Result, Trace &Log) {
  Log.report(LawB, [&](const Printer &P) {
    std::vector<std::string> Parts;
    if (!First.empty())
      Parts.push_back(First == Log.Pending ? "<P>" : P.print(First));
    for (const Move &M : Moves)
      Parts.push_back(P.print(M));
    return std::pair(join(Parts, "; "), P.print(Result));
  });
}

Move carryPastAssignment(Context &Ctx, ArrayRef<Move> Pending, const Move &Next,
                         Trace &Log) {
  const Expr *Home = valueIn(Pending, Next.Target);
  Move Real{Home == Next.Target ? substituteInside(Ctx, Pending, Home)
                                : withoutSign(Home),
            substitute(Ctx, Pending, Next.Value)};
  if (Home->is(Op::Negate))
    Real.Value = Ctx.operation(Op::Negate, Home->type(), Real.Value);
  if (Real != Next)
    Log.report(LawB, [&](const Printer &P) {
      return std::pair("<P>; " + P.print(Next), P.print(Real) + "; <P>");
    });
  return Real;
}

const Expr *carryThroughCondition(Context &Ctx, ArrayRef<Move> Pending,
                                  const Expr *Condition, Trace &Log) {
  const Expr *Result = substitute(Ctx, Pending, Condition);
  if (!Pending.empty())
    Log.report(LawC, [&](const Printer &P) {
      return std::pair(
          "<P>; if (" + P.printCondition(Condition) + ") S1 else S2",
          "if (" + P.printCondition(Result) + ") { <P>; S1 } else { <P>; S2 }");
    });
  return Result;
}

bool isSkip(ArrayRef<Move> Moves, Trace &Log) {
  if (!all_of(Moves, isUnchanged))
    return false;
  if (!Moves.empty())
    Log.report(LawD, [&](const Printer &P) {
      return std::pair(P.print(Moves), std::string("skip"));
    });
  return true;
}

static std::pair<std::string, std::string>
sidesOfLawE(const std::string &Test, const std::string &Tail) {
  return {"if (" + Test + ") S1 else S2; " + Tail,
          "if (" + Test + ") { S1; " + Tail + " } else { S2; " + Tail + " }"};
}

bool leavesBranches(const Expr *Condition, ArrayRef<Move> Then,
                    ArrayRef<Move> Else,
                    function_ref<bool(const Expr *)> Matters, Trace &Log) {
  if (any_of(differences(Then, Else), Matters))
    return false;
  if (!Then.empty())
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
