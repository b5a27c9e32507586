//===- Knowledge.cpp - What is known at one point of the output -----------===//

#include "Propagate/Knowledge.h"

#include "symflat/IR/Limits.h"

#include "llvm/ADT/SmallPtrSet.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

namespace {
enum Order : unsigned { Below = 1, Same = 2, Above = 4, Unordered = 8 };
} // namespace

bool Knowledge::isTracked(const Expr *Condition) {
  return Condition->size() <= caps::KnownConditionSize;
}

void Knowledge::noteCopy(const Expr *Cell, const Expr *Value, Strength How) {
  if (Copies.size() == caps::KnownCopies)
    Copies.erase(Copies.begin());
  Copies.push_back({Cell, Value, How});
}

const Expr *Knowledge::valueOf(const Expr *Cell, Strength AtLeast) const {
  for (const Copy &C : reverse(Copies))
    if (C.Cell == Cell && C.How >= AtLeast)
      return C.Value;
  return Cell;
}

static const Expr *withoutTruthConversion(const Expr *Condition) {
  bool ToBool =
      Condition->isConversion() && Condition->type().Kind == TypeKind::Bool;
  return ToBool ? Condition->operand(0) : Condition;
}

void Knowledge::noteFlag(const Expr *Cell, const Expr *Value) {
  const Expr *Condition = withoutCast(Value);
  if (!Cell->type().isIntegral() || !Condition->isTest() ||
      !isTracked(Condition))
    return;
  if (Flags.size() == caps::KnownFlags)
    Flags.erase(Flags.begin());
  Flags.push_back({Cell, Condition});
}

const Expr *Knowledge::conditionBehind(const Relation &R) const {
  for (const Flag &F : Flags)
    if (F.Cell == R.Left && !R.Right)
      return F.Condition;
  return nullptr;
}

/// The comparisons under which \p Condition is true.
Knowledge::Relation Knowledge::relationOf(const Expr *Condition) {
  if (!Condition->isComparison())
    return {Condition, nullptr, Below | Above | Unordered};
  static constexpr unsigned ByOperator[] = {Below, Below | Same,
                                            Above, Above | Same,
                                            Same,  Below | Above | Unordered};
  Relation R{Condition->operand(0), Condition->operand(1),
             ByOperator[static_cast<int>(Condition->op()) -
                        static_cast<int>(Op::Less)]};
  if (R.Left->isConstant() ||
      (!R.Right->isConstant() && R.Right->id() < R.Left->id()))
    R = {R.Right, R.Left,
         (R.Possible & (Same | Unordered)) | (R.Possible & Below ? Above : 0U) |
             (R.Possible & Above ? Below : 0U)};
  if (equalsInteger(R.Right, 0))
    R.Right = nullptr;
  return R;
}

unsigned Knowledge::possible(const Relation &Asked) const {
  unsigned Result =
      Below | Same | Above | (Asked.Left->type().isFloat() ? Unordered : 0U);
  for (const Relation &R : Relations)
    if (R.Left == Asked.Left && R.Right == Asked.Right)
      Result &= R.Possible;
  return Result;
}

void Knowledge::assume(Context &Ctx, const Expr *Condition, bool Truth,
                       function_ref<bool(const Expr *)> IsCell) {
  Condition = withoutTruthConversion(Condition);
  if (Condition->is(Op::Not))
    return assume(Ctx, Condition->operand(0), !Truth, IsCell);
  if (Condition->is(Truth ? Op::LogicalAnd : Op::LogicalOr)) {
    for (const Expr *Part : Condition->operands())
      assume(Ctx, Part, Truth, IsCell);
    return;
  }
  if (!isTracked(Condition))
    return;
  Relation R = relationOf(Condition);
  R.Possible = possible(R) & (Truth ? R.Possible : ~R.Possible);
  if (Relations.size() == caps::KnownRelations)
    Relations.erase(Relations.begin());
  Relations.push_back(R);
  if (const Expr *Behind = conditionBehind(R);
      Behind && (R.Possible == Same || !(R.Possible & Same)))
    assume(Ctx, Behind, R.Possible != Same, IsCell);

  // An integer that equals a constant has that value; a float may be -0.0.
  const Expr *Cell = R.Left;
  if (Cell->is(Op::Convert) && Cell->type().isIntegral() &&
      Cell->type().Bits >= Cell->operand(0)->type().Bits)
    Cell = Cell->operand(0);
  if (!Cell->type().isIntegral() || !IsCell(Cell))
    return;
  std::optional<int64_t> Value = R.Right ? evaluateInteger(R.Right) : 0;
  if (Value && R.Possible == Same)
    noteCopy(Cell, Ctx.integer(Cell->type(), *Value), Strength::Tested);
  else if (Value == 0 && !(R.Possible & Same) &&
           Cell->type().Kind == TypeKind::Bool)
    noteCopy(Cell, Ctx.integer(Cell->type(), 1), Strength::Tested);
}

std::optional<bool> Knowledge::decide(const Expr *Condition) const {
  if (Condition->isConstant())
    return evaluateCondition(Condition);
  Condition = withoutTruthConversion(Condition);
  if (Condition->is(Op::Not)) {
    std::optional<bool> Inner = decide(Condition->operand(0));
    return Inner ? std::optional(!*Inner) : std::nullopt;
  }
  if (Condition->is(Op::LogicalAnd) || Condition->is(Op::LogicalOr)) {
    bool Decisive = Condition->is(Op::LogicalOr);
    std::optional<bool> A = decide(Condition->operand(0));
    std::optional<bool> B = decide(Condition->operand(1));
    if (A == Decisive || B == Decisive || (A && B))
      return (A == Decisive || B == Decisive) == Decisive;
  }
  Relation Asked = relationOf(Condition);
  unsigned Possible = possible(Asked);
  if (!(Possible & ~Asked.Possible))
    return true;
  return Possible & Asked.Possible ? std::nullopt : std::optional(false);
}

void Knowledge::forget(function_ref<bool(const Expr *)> Changes) {
  auto Depends = [&](const Expr *E) {
    bool Found = false;
    if (E && !E->isConstant())
      forEachRead(E,
                  [&](const Expr *Place) { Found = Found || Changes(Place); });
    return Found;
  };
  erase_if(Copies,
           [&](const Copy &C) { return Depends(C.Cell) || Depends(C.Value); });
  erase_if(Relations, [&](const Relation &R) {
    return Depends(R.Left) || Depends(R.Right);
  });
  erase_if(Flags, [&](const Flag &F) {
    return Depends(F.Cell) || Depends(F.Condition);
  });
}

void Knowledge::prune(function_ref<bool(const Expr *)> IsDead) {
  // A live copy of a dead cell still has that cell's value.
  SmallPtrSet<const Expr *, 16> Sources;
  std::vector<Copy> Kept;
  for (const Copy &C : reverse(Copies))
    if (Sources.contains(C.Cell) || !IsDead(C.Cell))
      Sources.insert(withoutSign(Kept.emplace_back(C).Value));
  Copies.assign(Kept.rbegin(), Kept.rend());
}

void Knowledge::intersect(const Knowledge &Other) {
  erase_if(Copies, [&](const Copy &C) {
    return Other.valueOf(C.Cell, C.How) != C.Value;
  });
  erase_if(Flags, [&](const Flag &F) { return !is_contained(Other.Flags, F); });
  for (Relation &R : Relations)
    R.Possible |= Other.possible(R);
  erase_if(Relations, [](const Relation &R) {
    return R.Possible == Knowledge().possible(R);
  });
}

} // namespace symflat::laws
