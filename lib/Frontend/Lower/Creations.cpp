//===- Creations.cpp - Checks the variables that need an initializer ------===//
//
// The laws declare a variable wherever its uses end up, and store to it later.
// That fails for a type with no name, no default constructor or no assignment.
// Such a variable must get its value from one statement, its *creation*, which
// the laws keep with its uses. Code for which that does not hold is kept.
//
// Two kinds of small struct may be filled in parts all the same. One with
// constant members is created from them later, if need be. One with no name
// must be sure to dissolve into them.
//
//===----------------------------------------------------------------------===//

#include "Lower/Creations.h"

using symflat::ir::Op;

namespace symflat::frontend {

static bool needsCreation(const ir::Variable *V) {
  return V && V->isMovable() && V->Ty->NeedsInitializer &&
         !(V->Ty->Leaves && V->Ty->hasName());
}

/// Whether \p Place is a scalar that can become a variable of its own.
static bool isSeparable(const ir::Expr *Place) {
  if (!Place->type().isScalar() || Place->type().NeedsInitializer)
    return false;
  for (; !Place->is(Op::Variable); Place = Place->operand(0))
    if (Place->is(Op::Index) && !Place->operand(1)->is(Op::Literal))
      return false;
  return true;
}

const ir::Variable *findUncreatable(llvm::ArrayRef<ir::Stmt *> Statements) {
  llvm::DenseSet<const ir::Variable *> Created, InParts;
  const ir::Variable *Fault = nullptr;
  const ir::Block All = Statements.vec();
  ir::forEachStmt(All, [&](ir::Stmt &S) {
    const ir::Variable *V = S.Target ? ir::storageOf(S.Target) : nullptr;
    if (!needsCreation(V) ||
        !(S.isFirstStore() || S.is(ir::StmtKind::Call) || V->isIntroduced()))
      return;
    if (S.Target->is(Op::Variable) ? !Created.insert(V).second
                                   : !V->Ty->Leaves && S.isFirstStore())
      Fault = V;
    if (!S.Target->is(Op::Variable) && !Created.contains(V))
      InParts.insert(V);
  });
  ir::forEachStmt(InParts.empty() ? ir::Block() : All, [&](ir::Stmt &S) {
    auto Check = [&](const ir::Expr *Place) {
      if (InParts.contains(ir::storageOf(Place)) && !isSeparable(Place))
        Fault = ir::storageOf(Place);
    };
    ir::forEachRead(S, Check);
    if (S.Target)
      Check(S.Target);
    if (!S.is(ir::StmtKind::Call))
      return ir::forEachEscape(S, [&](const ir::Variable &V) {
        Fault = InParts.contains(&V) ? &V : Fault;
      });
    // A helper that is lent one scalar, as std::swap is, works on that alone.
    for (const ir::Expr *Argument : S.call().Arguments)
      ir::forEachRead(
          Argument->is(Op::Address) ? Argument->operand(0) : Argument, Check);
  });
  return Fault;
}

std::string whyUncreatable(const ir::Variable &V) {
  std::string Subject = V.Kind == ir::Storage::Local
                            ? "the variable '" + V.Name + "'"
                            : "one of its values";
  return Subject + (V.Ty->hasName()
                        ? " is made in several places, and its type '" +
                              V.Ty->Spelling.declare() +
                              "' cannot be declared ahead of them"
                        : " has a type that the entry cannot name");
}

} // namespace symflat::frontend
