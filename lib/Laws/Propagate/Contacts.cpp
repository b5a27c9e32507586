//===- Contacts.cpp - How statements meet transformations -----------------===//

#include "Analysis/Transformations.h"
#include "Propagate/Cursor.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

void Cursor::noteContact(const Stmt &S, const SignedPermutation &Homes) const {
  if (!W->Contacts || Homes.isIdentity() || S.is(StmtKind::Comment))
    return;
  Contact &Met = W->Contacts->of(S);
  Met.IsUnder = true;
  Met.IsUnderShared |= any_of(Homes.entries(), [&](const auto &Home) {
    return W->Mem.isShared(Home.Target);
  });
  forEachAccess(S, [&](const Expr *Written) {
    const Expr *Place = resolvePlace(Written);
    if (!W->Mem.isCell(Place))
      return;
    Met.UsesDisplaced |= Homes.changes(Place);
    Met.UsesNegated |= Homes[Place].IsNegated;
  });
}

void Cursor::noteChoices(const Stmt &S) const {
  // Outside a case, what is known is no more than a constant.
  if (!W->Contacts || Cases.empty())
    return;
  bool Selects = S.is(StmtKind::If) && selectsArrangement(S) && decide(S.Value);
  forEachNode(S, [&](const Expr *Node) {
    if (choosesSignOrPlace(Node))
      Selects |= decide(Node->operand(0)).has_value();
    if (Node->is(Op::Multiply))
      Selects |= any_of(Node->operands(), [&](const Expr *Factor) {
        const Expr *Known = isAtom(withoutCast(Factor)) && !Factor->isConstant()
                                ? constantOf(Factor)
                                : nullptr;
        return Known && equalsInteger(Known, -1);
      });
  });
  if (Selects)
    W->Contacts->of(S).Selects = true;
}

} // namespace symflat::laws
