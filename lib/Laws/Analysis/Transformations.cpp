//===- Transformations.cpp - Knows a transformation by its form -----------===//

#include "Analysis/Transformations.h"

#include "symflat/IR/Limits.h"

#include "llvm/ADT/SmallPtrSet.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

bool isAtom(const Expr *E) {
  return E->isConstant() || (withoutSign(E)->isPlace() && E->type().isScalar());
}

bool isUnitOrZero(const Expr *E) {
  return equalsInteger(E, 1) || equalsInteger(E, -1) || equalsInteger(E, 0);
}

bool negates(const Expr *Node) {
  return !Node->isInvariant() &&
         (Node->is(Op::Negate) ||
          (Node->is(Op::Subtract) && equalsInteger(Node->operand(0), 0)) ||
          (Node->is(Op::Multiply) &&
           any_of(Node->operands(), [](const Expr *Factor) {
             return equalsInteger(Factor, -1);
           })));
}

bool mayBeSignIn(const Expr *Product, const Expr *Factor) {
  const Expr *Other = Product->operand(Product->operand(0) == Factor);
  return isAtom(withoutCast(Factor)) && Product->type().hasSignAlgebra() &&
         !(Other->is(Op::Convert) && !Other->isConstant() &&
           Other->type().isFloat() && !Other->operand(0)->type().isFloat());
}

const Expr *flagOf(const Expr *Condition) {
  SmallPtrSet<const Expr *, 2> Places;
  forEachRead(Condition, [&](const Expr *Place) {
    if (!Place->type().isPointer())
      Places.insert(Place);
  });
  return Places.size() == 1 && (*Places.begin())->type().isIntegral()
             ? *Places.begin()
             : nullptr;
}

ChoiceKind classifyChoice(const Expr *Choice,
                          function_ref<bool(const Expr *)> IsRoute) {
  if (!Choice->is(Op::Select))
    return {Choice->isConstant() || Choice->is(Op::Address) || IsRoute(Choice),
            isUnitOrZero(Choice), isAtom(Choice) && !Choice->isConstant()};
  ChoiceKind Then = classifyChoice(Choice->operand(1), IsRoute);
  ChoiceKind Else = classifyChoice(Choice->operand(2), IsRoute);
  return {Then.OfCodes && Else.OfCodes, Then.OfSigns && Else.OfSigns,
          Then.OfPlaces && Else.OfPlaces};
}

bool choosesSignOrPlace(const Expr *E) {
  if (!E->is(Op::Select))
    return false;
  ChoiceKind Kind = classifyChoice(E, [](const Expr *) { return false; });
  return Kind.OfPlaces || E->operand(1) == withoutSign(E->operand(2)) ||
         E->operand(2) == withoutSign(E->operand(1));
}

static std::optional<SignedCell> signedPlace(const Expr *E) {
  if (E->isPlace())
    return SignedCell{E};
  if (E->isConversion())
    return signedPlace(E->operand(0));
  const Expr *Negated = E->is(Op::Negate) ? E->operand(0) : nullptr;
  if (E->is(Op::Subtract) && equalsInteger(E->operand(0), 0))
    Negated = E->operand(1);
  for (unsigned Side : {0, 1})
    if (E->is(Op::Multiply) && equalsInteger(E->operand(Side), -1))
      Negated = E->operand(1 - Side);
  std::optional<SignedCell> Inner =
      Negated ? signedPlace(Negated) : std::nullopt;
  return Inner ? std::optional(Inner->negatedIf(true)) : std::nullopt;
}

std::optional<SignedCell> movedValue(const Stmt &S) {
  return S.isStore() && S.Value->type().isScalar() ? signedPlace(S.Value)
                                                   : std::nullopt;
}

std::optional<int64_t> positionInWhole(const Expr *Place) {
  if (Place->is(Op::Variable) || !Place->isPlace())
    return std::nullopt;
  const Type &Whole = Place->operand(0)->type();
  if (!Whole.Leaves)
    return std::nullopt;
  return Place->is(Op::Index) ? evaluateInteger(Place->operand(1))
                              : &Place->member() - Whole.Members.data();
}

bool rearranges(const Type &Whole, int64_t Position, const Expr *Value) {
  if (Value->is(Op::Negate))
    return Value->operand(0)->isPlace();
  std::optional<int64_t> From = positionInWhole(Value);
  return From && &Value->operand(0)->type() == &Whole && From != Position;
}

bool storesRearranged(const Stmt &S) {
  std::optional<int64_t> Position =
      S.isStore() ? positionInWhole(S.Target) : std::nullopt;
  return Position &&
         rearranges(S.Target->operand(0)->type(), *Position, S.Value);
}

/// The moves that \p All starts with. A store of a value from elsewhere is no
/// part of a swap that comes just before or after it.
static ArrayRef<Stmt *> takeRun(ArrayRef<Stmt *> All) {
  DenseMap<const Expr *, const Stmt *> LastMove;
  const ArrayRef<Stmt *> Run = All.take_while([&](const Stmt *S) {
    if (movedValue(*S))
      LastMove[S->Target] = S;
    return S->is(StmtKind::Comment) || movedValue(*S) ||
           (S->isStore() && S->Value->isConstant() &&
            !LastMove.contains(S->Target));
  });
  const auto Filled = find_if(reverse(Run), [&](const Stmt *S) {
    const std::optional<SignedCell> Value = movedValue(*S);
    return Value && LastMove[S->Target] != S && !LastMove.contains(Value->Cell);
  });
  return Filled == Run.rend() ? Run : Run.drop_back(Filled - Run.rbegin());
}

MoveRun::MoveRun(ArrayRef<Stmt *> All) : Statements(takeRun(All)) {
  for (const Stmt *S : Statements) {
    if (!S->isStore())
      continue;
    SignedCell Value = movedValue(*S).value_or(SignedCell{S->Value});
    if (const auto *Earlier = Effect.find(Value.Cell); Earlier != Effect.end())
      Value = Earlier->second.negatedIf(Value.IsNegated);
    Effect[S->Target] = Value;
  }
  // Each target has one source, so a path that meets itself has found a cycle.
  DenseMap<const Expr *, const Expr *> ReachedFrom;
  for (const Expr *Start : make_first_range(Effect)) {
    const Expr *Place = Start;
    while (Effect.contains(Place) &&
           ReachedFrom.try_emplace(Place, Start).second)
      Place = Effect[Place].Cell;
    if (ReachedFrom.lookup(Place) == Start &&
        Effect[Place] != SignedCell{Place})
      while (OnCycle.insert(Place).second)
        Place = Effect[Place].Cell;
  }
}

bool MoveRun::transformsInPlace(const Stmt &S) const {
  std::optional<SignedCell> Value = movedValue(S);
  return Value && (OnCycle.contains(S.Target) ||
                   (Value->IsNegated && (Value->Cell == S.Target ||
                                         OnCycle.contains(Value->Cell))));
}

bool shuffles(const Block &Statements) {
  SmallPtrSet<const Expr *, 8> Saved;
  for (const Stmt *S : Statements) {
    // A loop may do the same to each of several points.
    if (S->is(StmtKind::Loop) && shuffles(S->Body) &&
        all_of(S->Body, [](const Stmt *Inner) {
          return Inner->is(StmtKind::Assign) || Inner->is(StmtKind::Comment) ||
                 Inner->is(StmtKind::Loop);
        }))
      return true;
    if (!S->is(StmtKind::Assign))
      continue;
    if (S->Value->is(Op::Multiply) &&
        is_contained(S->Value->operands(), S->Target) &&
        any_of(S->Value->operands(),
               [](const Expr *Factor) { return equalsInteger(Factor, -1); }))
      return true;
    if (!isAtom(S->Value) || S->Value->isConstant())
      continue;
    // A swap writes back what it has saved, with a value that it has moved.
    if (S->Value->is(Op::Negate) ||
        (Saved.contains(S->Target) && Saved.size() > 1))
      return true;
    Saved.insert(S->Value);
  }
  return false;
}

/// The places that \p Statements read, in order, and the signs they take.
static std::vector<const Expr *> arrangement(const Block &Statements) {
  std::vector<const Expr *> Reads;
  for (const Stmt *S : Statements)
    if (S->Value && S->Body.empty())
      forEachNode(S->Value, [&](const Expr *E) {
        if (E->isPlace() || E->is(Op::Negate))
          Reads.push_back(E);
      });
  return Reads;
}

bool selectsArrangement(const Stmt &S) {
  if (shuffles(S.Body) || shuffles(S.Else))
    return true;
  std::vector<const Expr *> Then = arrangement(S.Body);
  std::vector<const Expr *> Else = arrangement(S.Else);
  // Each inlined call has its own copies of its parameters.
  for (auto [Reads, Arm] :
       {std::pair(&Then, &S.Body), std::pair(&Else, &S.Else)})
    for (const Stmt *Part : *Arm)
      if (Part->isFirstStore() && Part->Target->is(Op::Variable) &&
          Part->Target->variable().isIntroduced() &&
          Reads->size() <= 2 * caps::ArrangedReads)
        erase(*Reads, Part->Target);
  if (Then == Else || Then.size() > caps::ArrangedReads ||
      Else.size() > caps::ArrangedReads)
    return false;
  for (auto *Reads : {&Then, &Else})
    erase_if(*Reads, [](const Expr *E) { return E->is(Op::Negate); });
  return !Then.empty() && std::is_permutation(Then.begin(), Then.end(),
                                              Else.begin(), Else.end());
}

bool takesMagnitude(const Stmt &S, const Expr *Place) {
  return S.Value->isComparison() && is_contained(S.Value->operands(), Place);
}

bool isExit(const Stmt *S) {
  return S->is(StmtKind::If) && S->Else.empty() && S->Body.size() == 1 &&
         S->Body[0]->is(StmtKind::Break);
}

bool transformsInRound(const Stmt &Loop) {
  auto Transforms = [](const Stmt &S) {
    return shuffles(S.Body) || (S.is(StmtKind::If) && selectsArrangement(S));
  };
  return Transforms(Loop) || anyStmt(Loop.Body, Transforms);
}

bool onlyRepeatsTransformation(const Stmt &S) {
  return S.is(StmtKind::Loop) && shuffles(S.Body) &&
         all_of(S.Body, [](const Stmt *Part) {
           return Part->is(StmtKind::Comment) || isExit(Part) ||
                  (Part->is(StmtKind::Assign) &&
                   (isAtom(Part->Value) ||
                    flagOf(Part->Value) == Part->Target));
         });
}

std::optional<AffineStep> asAffineStep(const Stmt &S) {
  auto IsSum = [](const Expr *E) {
    return E->is(Op::Add) || E->is(Op::Subtract);
  };
  const Expr *Value = S.isStore() ? withoutCast(S.Value) : nullptr;
  if (!Value || !IsSum(Value) || Value->type().isPointer())
    return std::nullopt;
  auto PlaceIn = [](const Expr *E) {
    return withoutCast(E)->isPlace() ? withoutCast(E) : nullptr;
  };
  const Expr *Left = Value->operand(0), *Right = Value->operand(1);
  if (Value->is(Op::Add) && PlaceIn(Right) &&
      (PlaceIn(Right) == S.Target || !PlaceIn(Left)))
    std::swap(Left, Right);
  // "n - x - 1" is "n - 1 - x".
  if (Left->is(Op::Subtract) && Right->isConstant() &&
      PlaceIn(Left->operand(1)))
    return AffineStep{AffineStep::Reflection,
                      PlaceIn(Left->operand(1)),
                      {Left->operand(0), Right}};
  if (Value->is(Op::Subtract) && PlaceIn(Right) && PlaceIn(Left) != S.Target)
    return AffineStep{AffineStep::Reflection, PlaceIn(Right), {Left, nullptr}};
  // A sum without a factor is mostly a count, unless a helper is there for it.
  bool IsScaled = Right->is(Op::Multiply) || Right->is(Op::Divide);
  if (!PlaceIn(Left) || Right->isConstant() || Left == Right ||
      !(IsScaled || S.From.Call))
    return std::nullopt;
  return AffineStep{Value->is(Op::Add) ? AffineStep::ShearUp
                                       : AffineStep::ShearDown,
                    PlaceIn(Left),
                    {Right, nullptr}};
}

} // namespace symflat::laws
