//===- Selectors.cpp - Values that will select a case ---------------------===//

#include "Analysis/Selectors.h"
#include "Analysis/Memory.h"
#include "Analysis/Transformations.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static bool isCopy(const Stmt &S) { return isAtom(withoutCast(S.Value)); }

Selectors::Selectors(const Block &Body, const LiveIntervals &Intervals)
    : Intervals(Intervals) {
  scan(Body, /*IsRepeating=*/false);
  // A flag selects for as long as any copy of it does, or a code that follows
  // from it alone, as that of the inverse transformation would.
  for (const Stmt *Copy : reverse(Copies))
    for (LastUses *Uses : {&Selections, &Scalings})
      if (unsigned Last = Uses->lookup(Copy->Target);
          Last && (Uses == &Selections || isCopy(*Copy)))
        forEachRead(Copy->Value, [&](const Expr *Source) {
          (*Uses)[Source] = std::max((*Uses)[Source], Last);
          if (Uses == &Scalings && rootOf(Source) != rootOf(Copy->Target))
            Products[rootOf(Source)] += Products.lookup(rootOf(Copy->Target));
        });
}

void Selectors::note(LastUses &Uses, const Expr *Place, const Stmt &S) {
  Uses[Place] = std::max(Uses.lookup(Place), Intervals.reachOf(S, Place));
}

void Selectors::noteOperand(LastUses &Uses, const Expr *E, const Stmt &S) {
  forEachRead(E, [&](const Expr *Place) {
    bool Roams = Place->is(Op::Index) && !Place->operand(1)->isConstant();
    note(Uses, Roams ? Place->operand(0) : Place, S);
    if (Roams)
      Tables.insert(Place->operand(0));
  });
}

/// Whether \p Product multiplies a value by its own sign.
bool Selectors::isMagnitude(const Expr *Product) const {
  auto ValueOf = [&](const Expr *E) {
    const Expr *Held = Temporaries.lookup(withoutCast(E));
    return withoutCast(Held ? Held : E);
  };
  return any_of(std::array{0, 1}, [&](int Side) {
    const Expr *Test = SignTests.lookup(withoutCast(Product->operand(Side)));
    return Test && any_of(Test->operands(), [&](const Expr *Tested) {
             return ValueOf(Tested) == ValueOf(Product->operand(1 - Side));
           });
  });
}

/// Keeps track of the values that isMagnitude asks about.
void Selectors::noteStore(const Stmt &S) {
  const Expr *Value = withoutCast(S.Value);
  if (S.Target->is(Op::Variable) && S.Target->variable().isIntroduced())
    Temporaries[S.Target] = Value;
  SignTests.erase(S.Target);
  if (const Expr *Sign = SignOf.lookup(S.Target))
    SignTests.erase(Sign);
  if (Value->is(Op::Select) && Value->operand(0)->isComparison()) {
    SignTests[S.Target] = Value->operand(0);
    forEachRead(Value->operand(0),
                [&](const Expr *Place) { SignOf[Place] = S.Target; });
  }
}

void Selectors::scanNode(const Expr *Node, const Stmt &S) {
  if (Node->is(Op::Select) && isAtom(Node->operand(1)) &&
      isAtom(Node->operand(2)))
    noteOperand(Selections, Node->operand(0), S);
  else if (Node->is(Op::Index) && Node->operand(0)->type().Leaves)
    noteOperand(Selections, Node->operand(1), S);
  else if (Node->is(Op::Index) && !Node->usesAsPlace(0) &&
           Node->operand(0)->is(Op::Variable))
    note(Selections, Node->operand(0), S);
  else if (Node->is(Op::Multiply))
    for (const Expr *Factor : Node->operands())
      if (mayBeSignIn(Node, Factor))
        noteScaling(withoutCast(Factor), S, isMagnitude(Node));
}

void Selectors::noteScaling(const Expr *Factor, const Stmt &S,
                            bool IsMagnitude) {
  forEachRead(Factor, [&](const Expr *Place) {
    Products[rootOf(Place)] += 1 + Intervals.loopsOutlived(S, Place);
  });
  if (!IsMagnitude)
    noteOperand(Scalings, Factor, S);
}

/// \p IsRepeating says whether the innermost loop only repeats a
/// transformation.
void Selectors::scan(const Block &Statements, bool IsRepeating) {
  for (const Stmt *S : Statements) {
    bool Repeats =
        S->is(StmtKind::Loop) ? onlyRepeatsTransformation(*S) : IsRepeating;
    if (S->is(StmtKind::Assign)) {
      if (Intervals.loopsOutlived(*S, S->Target) > (Repeats ? 1U : 0U))
        Varying.insert(S->Target);
      if (isCopy(*S) || (S->Target->type().isIntegral() && flagOf(S->Value)))
        Copies.push_back(S);
    }
    forEachNode(*S, [&](const Expr *Node) { scanNode(Node, *S); });
    if (S->is(StmtKind::Assign))
      noteStore(*S);
    if (S->is(StmtKind::If) ? selectsArrangement(*S) || (Repeats && isExit(S))
                            : S->is(StmtKind::Loop) && Repeats)
      noteOperand(Selections, S->Value, *S);
    scan(S->Body, Repeats);
    scan(S->Else, Repeats);
  }
}

bool Selectors::occursAfter(const LastUses &Uses, const Expr *Place,
                            unsigned Position) const {
  return !Varying.contains(Place) &&
         (Uses.lookup(Place) > Position ||
          (Place->is(Op::Index) && Tables.contains(Place->operand(0)) &&
           Uses.lookup(Place->operand(0)) > Position));
}

bool Selectors::selectsAfter(const Expr *Place, unsigned Position) const {
  return occursAfter(Selections, Place, Position);
}

bool Selectors::scalesAfter(const Expr *Place, unsigned Position) const {
  return occursAfter(Scalings, Place, Position);
}

bool Selectors::scalesRepeatedly(const Expr *Place) const {
  return Products.lookup(rootOf(Place)) > 1;
}

} // namespace symflat::laws
