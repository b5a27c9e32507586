//===- ConvertExpr.cpp - Evaluates expressions on symbols -----------------===//

#include "Convert/Converter.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;
using symflat::ir::Op;

namespace symflat::batch {

Ref Converter::distribute(Ref Tree, Mapping Map, bool GivesCondition) {
  std::map<Ref, Ref> Done;
  auto Visit = [&](auto &Self, Ref Value) -> Ref {
    if (Value.is(Kind::Undefined))
      return GivesCondition ? G.truth(false) : Value;
    if (auto Found = Done.find(Value); Found != Done.end())
      return Found->second;
    if (!Value.is(Kind::Select))
      return Done[Value] = Map(Value);
    Ref Then = Self(Self, Value.arm(true)), Else = Self(Self, Value.arm(false));
    return Done[Value] = GivesCondition
                             ? G.mux(Value->Operands[0], Then, Else)
                             : G.select(Value->Operands[0], Then, Else);
  };
  return Visit(Visit, Tree);
}

Ref Converter::constant(const ir::Number &Value) {
  if (const auto *Real = std::get_if<APFloat>(&Value))
    return G.constant(Real->convertToDouble());
  const auto &Whole = std::get<APSInt>(Value);
  APFloat Real(0.0);
  if (Real.convertFromAPInt(Whole, Whole.isSigned(),
                            APFloat::rmNearestTiesToEven) != APFloat::opOK)
    return fail("it uses the integer " + toString(Whole, 10) +
                ", which a double cannot hold");
  return G.constant(Real.convertToDouble());
}

Ref Converter::isNonZero(Ref Value) {
  return distribute(
      Value,
      [&](Ref Leaf) {
        return Leaf.is(Kind::Address)
                   ? ~isNull(Leaf->Place)
                   : ~G.compare(Kind::Equal, Leaf, G.constant(0));
      },
      /*GivesCondition=*/true);
}

Ref Converter::fromCondition(Ref Condition) {
  Ref One = G.constant(1);
  return G.select(Condition, One, G.constant(0));
}

static bool isNullPointer(const ir::Expr *E) {
  while (E->isConversion())
    E = E->operand(0);
  return ir::equalsInteger(E, 0);
}

Ref Converter::comparison(const ir::Expr *E) {
  const ir::Expr *Left = E->operand(0), *Right = E->operand(1);
  if (E->is(Op::Greater) || E->is(Op::GreaterEqual))
    std::swap(Left, Right);
  Kind What = E->is(Op::Less) || E->is(Op::Greater)     ? Kind::Less
              : E->is(Op::Equal) || E->is(Op::NotEqual) ? Kind::Equal
                                                        : Kind::LessEqual;
  bool IsPointer = Left->type().isPointer() || Right->type().isPointer();
  if (IsPointer && What != Kind::Equal)
    return isNonZero(fail("it compares the order of pointers"));
  if (IsPointer && (isNullPointer(Left) || isNullPointer(Right)))
    return condition(isNullPointer(Left) ? Right : Left)
        .negatedIf(E->is(Op::Equal));

  Ref A = value(Left), B = value(Right);
  if (!IsPointer && !areEnumerable({A, B}))
    return G.compare(What, A, B).negatedIf(E->is(Op::NotEqual));
  auto Against = [&](Ref X) {
    return distribute(
        B,
        [&](Ref Y) {
          return IsPointer ? areSame(X->Place, Y->Place)
                           : G.compare(What, X, Y);
        },
        /*GivesCondition=*/true);
  };
  return distribute(A, Against, /*GivesCondition=*/true)
      .negatedIf(E->is(Op::NotEqual));
}

void Converter::evaluateIf(Ref Condition, function_ref<void()> Evaluate) {
  SaveAndRestore Inside(Evaluated);
  if (Wanted.For == Purpose::Body)
    Evaluated = Evaluated ? G.both(*Evaluated, Condition) : Condition;
  Evaluate();
}

Ref Converter::condition(const ir::Expr *E) {
  Ref Result;
  if (E->isComparison()) {
    Result = comparison(E);
  } else if (E->is(Op::Not)) {
    Result = ~condition(E->operand(0));
  } else if (E->is(Op::LogicalAnd) || E->is(Op::LogicalOr)) {
    Ref A = condition(E->operand(0)), B;
    evaluateIf(A.negatedIf(E->is(Op::LogicalOr)),
               [&] { B = condition(E->operand(1)); });
    Result = E->is(Op::LogicalAnd) ? G.both(A, B) : G.either(A, B);
  } else if (Ref Value = value(E); !E->type().isFloat()) {
    Result = isNonZero(Value);
  } else {
    Result = ~G.compare(Kind::Equal, Value, G.constant(0));
  }
  std::optional<bool> Holds = Now->Known.decide(Result);
  return Holds ? G.truth(*Holds) : Result;
}

Ref Converter::conversion(Ref Value, const ir::Type &From, const ir::Type &To) {
  if (To.Kind == ir::TypeKind::Bool)
    return fromCondition(isNonZero(Value));
  if (From.isPointer() || To.isPointer())
    return &From == &To || From.Element == To.Element
               ? Value
               : fail("it converts between '" + From.Spelling.declare() +
                      "' and '" + To.Spelling.declare() + "'");
  if (To.isIntegral())
    return toInteger(Value, From, To);
  auto Convert = [&](Ref Number) {
    // An integer has only one zero, which adding restores.
    if (From.isIntegral() && !Number.is(Kind::Undefined) &&
        !(Number.is(Kind::Input) && !Number.isNegated()))
      Number = G.arithmetic(
          Kind::Add, Number->IsSingle ? Precision::Single : Precision::Double,
          {Number, G.constant(0)});
    return To.Bits == 32 ? G.apply(Kind::Narrow, Number) : Number;
  };
  return areEnumerable(Value) ? distribute(Value, Convert) : Convert(Value);
}

Ref Converter::floatOperation(Op O, const ir::Type &Ty, Ref A, Ref B) {
  // Dividing is where the sign of a zero counts, unless there is no zero.
  if (O == Op::Divide && !B.is(Kind::Undefined) &&
      Now->Known.excludeZero(G, G.loosen(B)))
    B = G.loosen(B);
  return G.arithmetic(O == Op::Multiply ? Kind::Multiply
                      : O == Op::Divide ? Kind::Divide
                                        : Kind::Add,
                      precisionOf(Ty), {A, B.negatedIf(O == Op::Subtract)});
}

Ref Converter::value(const ir::Expr *E) {
  const ir::Type &Ty = E->type();
  if (Failure)
    return G.undefined();
  if (E->is(Op::Verbatim))
    return call(E);
  if (!isLaneType(Ty) && !Ty.isPointer())
    return fail("it computes with the type '" + Ty.Spelling.declare() + "'");
  if (std::optional<ir::Number> Known = ir::evaluate(E))
    return constant(*Known);
  if (E->isPlace()) {
    std::vector<Ref> Leaves;
    read(locate(E), Ty, Leaves);
    return Leaves.front();
  }
  if (E->isTest())
    return fromCondition(condition(E));
  if (E->is(Op::Address))
    return locate(E->operand(0));
  if (E->is(Op::Select)) {
    std::vector<Ref> Leaves;
    values(E, Leaves);
    return Leaves.front();
  }
  if (Ty.isPointer() && isNullPointer(E))
    return fail("it uses a null pointer");

  Ref A = value(E->operand(0));
  if (E->isConversion())
    return conversion(A, E->operand(0)->type(), Ty);
  if (E->is(Op::Negate))
    return Ty.isFloat() ? -A
                        : integerOperation(Op::Subtract, Ty, G.constant(0), A);
  if (E->is(Op::Complement))
    return integerOperation(Op::Complement, Ty, A, G.constant(0));
  Ref B = value(E->operand(1));
  if (E->operand(1)->type().isPointer())
    return Ty.isPointer() ? element(B, A) : fail("it subtracts pointers");
  if (Ty.isPointer())
    return element(A, B.negatedIf(E->is(Op::Subtract)));
  return Ty.isFloat() ? floatOperation(E->op(), Ty, A, B)
                      : integerOperation(E->op(), Ty, A, B);
}

/// Appends the scalars of \p E, which may be an aggregate.
void Converter::values(const ir::Expr *E, std::vector<Ref> &Leaves) {
  if (E->is(Op::Construct)) {
    for (const ir::Expr *Part : E->operands())
      values(Part, Leaves);
  } else if (E->is(Op::Select)) {
    Ref Condition = condition(E->operand(0));
    std::vector<Ref> Then, Else;
    evaluateIf(Condition, [&] { values(E->operand(1), Then); });
    evaluateIf(~Condition, [&] { values(E->operand(2), Else); });
    for (auto [A, B] : zip(Then, Else))
      Leaves.push_back(G.select(Condition, A, B));
  } else if (E->isPlace() && !E->type().isScalar()) {
    read(locate(E), E->type(), Leaves);
  } else {
    Leaves.push_back(value(E));
  }
}

} // namespace symflat::batch
