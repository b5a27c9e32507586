//===- NullTests.cpp - Tests of pointers that a call decides --------------===//

#include "Prepare/NullTests.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

void NullTests::noteFixed(const Expr *Variable, const Expr *Value) {
  if (isNull(Value) == true)
    Nulls.insert(Variable);
}

std::optional<bool> NullTests::isNull(const Expr *Pointer) const {
  if (!Pointer->type().isPointer())
    return std::nullopt;
  if (Nulls.contains(Pointer) ||
      (Pointer->is(Op::Convert) && equalsInteger(Pointer->operand(0), 0)))
    return true;
  if (Pointer->isConversion())
    return isNull(Pointer->operand(0));
  // A global may be weak, and so missing.
  const Variable *Owner =
      Pointer->is(Op::Address) ? storageOf(Pointer->operand(0)) : nullptr;
  const bool IsObject =
      Owner ? Owner->Kind != Storage::Global
            : Pointer->is(Op::Variable) && (Pointer->variable().IsReference ||
                                            Pointer->variable().IsThis);
  return IsObject ? std::optional(false) : std::nullopt;
}

const Expr *NullTests::decide(const Expr *Test) const {
  const std::optional<bool> IsNull = isNull(Test);
  return IsNull ? Ctx.integer(Ctx.truthType(), !*IsNull) : Test;
}

/// Whether \p E uses its operand \p I only for its truth.
static bool tests(const Expr *E, unsigned I) {
  if (E->is(Op::Verbatim))
    return E->text().Holes[I].IsTested;
  return E->is(Op::Not) || E->is(Op::LogicalAnd) || E->is(Op::LogicalOr) ||
         (E->is(Op::Select) && I == 0) ||
         (E->isConversion() && E->type().Kind == TypeKind::Bool);
}

const Expr *NullTests::decideIn(const Expr *E) const {
  if (E->is(Op::Equal) || E->is(Op::NotEqual)) {
    const std::optional<bool> A = isNull(E->operand(0));
    const std::optional<bool> B = isNull(E->operand(1));
    if (A && B && (*A || *B))
      return Ctx.integer(E->type(), (*A == *B) == E->is(Op::Equal));
  }
  unsigned I = 0;
  return Ctx.mapOperands(E, [&](const Expr *Operand) {
    return tests(E, I++) ? decide(Operand) : Operand;
  });
}

bool NullTests::isIdle(const Stmt &S) {
  if (!isAsWritten(S) || !S.Value->text().IsAssertion || !S.From.Call ||
      S.Value->operands().empty())
    return false;
  return all_of(S.Value->operands(),
                [](const Expr *Test) {
                  return evaluateCondition(Test) == true;
                }) &&
         all_of(S.Value->text().Pieces, [](StringRef Piece) {
           Piece.consume_front("assert");
           return is_contained({"", "&&"}, Piece.trim(" ();"));
         });
}

} // namespace symflat::laws
