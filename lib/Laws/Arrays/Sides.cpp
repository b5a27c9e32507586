//===- Sides.cpp - The few values of a side or an axis --------------------===//
//
// The stores to a variable may show all its values, and so may its range.
// Otherwise they are guessed from its uses.
//
//===----------------------------------------------------------------------===//

#include "Arrays/Sides.h"
#include "Tidy/Occurrences.h"

#include "symflat/IR/Limits.h"

#include "llvm/ADT/DenseSet.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

using SideValues = decltype(Sides::Values);

/// Adds what \p E is when \p Own is one of \p Values. \returns false if it
/// depends on more, other than by a choice or a test.
static bool addOutcomes(Context &Ctx, const Expr *E, const Expr *Own,
                        SideValues &Values) {
  if (const std::optional<Wide> Value = constantIn(E))
    return Values.try_emplace(*Value, E), true;
  if (E->is(Op::Select))
    return addOutcomes(Ctx, E->operand(1), Own, Values) &&
           addOutcomes(Ctx, E->operand(2), Own, Values);
  if (withoutCast(E)->isTruthValue())
    return Values.insert({{0, nullptr}, {1, nullptr}}), true;
  return mentions(E, Own) && all_of(SideValues(Values), [&](const auto &Old) {
           const std::optional<Wide> New = constantIn(Ctx.replace(
               E, Own,
               Ctx.integer(Own->type(), static_cast<int64_t>(Old.first))));
           if (New)
             Values.try_emplace(*New);
           return New.has_value();
         });
}

/// All the values that \p Body gives the local \p Own; none if they are many.
static SideValues storedValues(Context &Ctx, const Block &Body,
                               const Expr *Own) {
  SideValues Values;
  for (;;) {
    const size_t Count = Values.size();
    if (Count > caps::FrugalCases || anyStmt(Body, [&](const Stmt &S) {
          return S.Target == Own && !addOutcomes(Ctx, S.Value, Own, Values);
        }))
      return {};
    if (Values.size() == Count)
      return Values;
  }
}

/// The values that the uses of \p Own in \p Run suggest.
static SideValues guessValues(const Block &Run, const Expr *Own) {
  DenseSet<const Expr *> Copies = {Own};
  SideValues Values;
  bool IsPassedOn = false;
  auto Is = [&](const Expr *E) {
    return Copies.contains(withoutCast(withoutCast(E)));
  };
  auto Add = [&](int Least, uint64_t Count, int Step = 1) {
    for (Wide Next = Least; Count--; Next += Step)
      Values.try_emplace(Next);
  };
  forEachStmt(Run, [&](Stmt &S) {
    if (S.Target && Is(S.Value))
      Copies.insert(S.Target);
    if (S.is(StmtKind::If) && Is(S.Value))
      Add(0, 2);
    // A count of quarter turns.
    if (S.is(StmtKind::Loop) && S.Value->isComparison() &&
        Is(S.Value->operand(1)))
      Add(0, 4);
    forEachNode(S, [&](const Expr *Node) {
      if (none_of(Node->operands(), Is))
        return;
      const Expr *First = Node->operand(0), *Last = Node->operands().back();
      const Expr *Other = Is(First) ? Last : First;
      const uint64_t Length = First->type().Length;
      IsPassedOn |= Node->is(Op::Verbatim);
      if (Node->is(Op::Index))
        Add(0, Length && Length <= caps::FrugalCases ? Length : 2);
      else if ((Node->is(Op::Equal) || Node->is(Op::NotEqual)) &&
               constantIn(Other))
        Values[*constantIn(Other)] = Other;
      else if (Node->is(Op::Not) || Node->is(Op::BitXor) ||
               Node->is(Op::LogicalAnd) || Node->is(Op::LogicalOr) ||
               (Node->is(Op::Select) && Is(First)) ||
               (Node->isConversion() && Node->type().Kind == TypeKind::Bool) ||
               (Node->is(Op::Subtract) && equalsInteger(First, 1)))
        Add(0, 2);
      else if (Node->is(Op::Negate) || Node->is(Op::Multiply) ||
               (Node->isComparison() && equalsInteger(Other, 0)))
        Add(-1, 2, /*Step=*/2);
    });
  });
  if (Values.empty() && IsPassedOn)
    Add(0, 2);
  return Values;
}

/// \p E without the conversions in the subscripts of its arrays that lose
/// nothing, such as that of an enumeration to int. Ranges stop at those.
static const Expr *withPlainSubscripts(Context &Ctx, const Expr *E) {
  E = Ctx.mapOperands(E, [&](const Expr *Operand) {
    return withPlainSubscripts(Ctx, Operand);
  });
  if (!E->is(Op::Index) || E->operand(0)->type().Kind != TypeKind::Array)
    return E;
  const Expr *Plain = withoutCast(E->operand(1));
  const Type &From = Plain->type(), &To = E->operand(1)->type();
  return From.isIntegral() && To.hasSignAlgebra() && From.Bits <= To.Bits
             ? Ctx.index(E->operand(0), Plain)
             : E;
}

/// Takes \p Now through the start of \p Run, and so leaves out the values for
/// which that is undefined. \returns whether it got to the end.
static bool narrowBy(Context &Ctx, const Block &Run, Ranges &Now) {
  return all_of(Run, [&](const Stmt *S) {
    if (S->is(StmtKind::Comment))
      return true;
    if ((!S->is(StmtKind::Assign) && !S->is(StmtKind::If) &&
         !S->is(StmtKind::Return)) ||
        !S->Value || S->Value->effects() != Effect::None)
      return false;
    Stmt Plain = *S;
    mapExprs(Plain, [&](const Expr *E) { return withPlainSubscripts(Ctx, E); });
    Now.execute(Plain);
    if (!S->is(StmtKind::If))
      return S->is(StmtKind::Assign);
    Ranges Otherwise = Now;
    Now.assume(S->Value, true);
    Otherwise.assume(S->Value, false);
    const bool Then = narrowBy(Ctx, S->Body, Now),
               Else = narrowBy(Ctx, S->Else, Otherwise);
    Now.join(Otherwise);
    return Then && Else;
  });
}

/// Gives each of \p Values the enumerator that \p Body has for it, if any.
static void findEnumerators(const Block &Body, const Type &Ty,
                            SideValues &Values) {
  forEachStmt(Body, [&](Stmt &S) {
    forEachNode(S, [&](const Expr *Node) {
      if (&Node->type() != &Ty || !withoutCast(Node)->is(Op::Literal) ||
          !constantIn(Node))
        return;
      if (const auto Own = Values.find(*constantIn(Node));
          Own != Values.end() && (!Own->second || &Own->second->type() != &Ty))
        Own->second = Node;
    });
  });
}

Sides findSides(Context &Ctx, const Function &F, const Expr *Variable,
                const Block &Run, const Ranges *Before) {
  const Type &Ty = Variable->type();
  Wide Least = minimumOf(Ty), Most = maximumOf(Ty);
  if (Before) {
    Ranges Here = *Before;
    narrowBy(Ctx, Run, Here);
    const Linear Value = Here.valueOf(Variable);
    if (!Here.isUnreachable()) {
      Least = std::max(Least, Here.facts().lower(Value));
      Most = std::min(Most, Here.facts().upper(Value));
    }
  }
  Sides Found;
  if (Variable->variable().Kind != Storage::Parameter)
    Found.Values = storedValues(Ctx, F.Body, Variable);
  Found.AreAll = !Found.Values.empty();
  if (!Found.AreAll) {
    Found.Values = guessValues(Run, Variable);
    Found.AreAll = Most - Least < caps::FrugalCases;
    for (Wide Next = Least; Found.AreAll && Next <= Most; ++Next)
      Found.Values.try_emplace(Next);
  }
  std::erase_if(Found.Values, [&](const auto &Entry) {
    return Entry.first < Least || Entry.first > Most;
  });
  if (Ty.IsEnum)
    findEnumerators(F.Body, Ty, Found.Values);
  return Found;
}

} // namespace symflat::laws
