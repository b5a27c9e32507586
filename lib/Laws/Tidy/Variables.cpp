//===- Variables.cpp - Takes variables apart ------------------------------===//

#include "Analysis/Memory.h"
#include "Names/Names.h"
#include "Tidy/Scopes.h"
#include "Tidy/Tidy.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static void splitAggregates(Context &Ctx, Function &F) {
  const Memory Mem(F);
  DenseSet<const Variable *> Unsplit, Touched, Signed;
  DenseMap<const Variable *, unsigned> Initialized;
  forEachStmt(F.Body, [&](Stmt &S) {
    forEachAccess(S, [&](const Expr *Place) {
      if (!Mem.isCell(Place) || (Place == S.Target && S.Held == Hold::Kept &&
                                 !S.Value->isConstant() && !S.isCreation()))
        Unsplit.insert(storageOf(Place));
      if (Place != S.Target)
        return;
      const Variable *Owner = storageOf(Place);
      if (S.Held == Hold::None)
        (countNegations(S.Value) ? Signed : Touched).insert(Owner);
      else if (S.isFirstStore())
        ++Initialized[Owner];
    });
  });
  // The author's object stays whole if its declaration can. But only a part
  // that is a variable can lose its sign.
  auto StaysWhole = [&](const Variable *V) {
    return V->Declaration && !Signed.contains(V) &&
           (!Touched.contains(V) || Initialized.lookup(V) == V->Ty->Leaves);
  };
  DenseMap<const Expr *, const Expr *> Scalars;
  std::function<const Expr *(const Expr *)> Split = [&](const Expr *E) {
    const Variable *Owner =
        E->isPlace() && !E->is(Op::Variable) ? storageOf(E) : nullptr;
    if (!Owner || !Owner->isMovable() || !Owner->Ty->Leaves ||
        Mem.escapes(*Owner) || Unsplit.contains(Owner) || StaysWhole(Owner))
      return Ctx.mapOperands(E, Split);
    const Expr *&Scalar = Scalars[E];
    if (!Scalar)
      Scalar =
          Ctx.variable(*Ctx.make(Variable{.Name = nameOfCell(E),
                                          .Ty = &E->type(),
                                          .Kind = Owner->Kind,
                                          .Spelling = E->type().Spelling,
                                          .IsPart = true,
                                          .IsConst = Owner->IsConst,
                                          .Declaration = Owner->Declaration,
                                          .DeclaredAt = Owner->DeclaredAt}));
    return Scalar;
  };
  forEachStmt(F.Body, [&](Stmt &S) { mapExprs(S, Split); });
}

void separateVariables(Context &Ctx, Function &F) {
  splitAggregates(Ctx, F);
  const Expr *Previous = nullptr;
  for (const VariableScope &Scope : findScopes(F)) {
    if (std::exchange(Previous, Scope.Variable) != Scope.Variable)
      continue;
    const Expr *Copy = Ctx.variable(*Ctx.make(Scope.Variable->variable()));
    for (Stmt *S : Scope.Users)
      mapExprs(*S, [&](const Expr *E) {
        return Ctx.replace(E, Scope.Variable, Copy);
      });
  }
}

} // namespace symflat::laws
