//===- Variables.cpp - Takes variables apart ------------------------------===//

#include "Analysis/Memory.h"
#include "Analysis/Transformations.h"
#include "Names/Names.h"
#include "Tidy/Scopes.h"
#include "Tidy/Tidy.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static void splitAggregates(Context &Ctx, Function &F) {
  const Memory Mem(F);
  DenseSet<const Variable *> Unsplit, Touched;
  forEachStmt(F.Body, [&](Stmt &S) {
    forEachAccess(S, [&](const Expr *Place) {
      if (!Mem.isCell(Place))
        Unsplit.insert(storageOf(Place));
      // Only a part that is a variable can lose its sign, or make way for the
      // value that it copies.
      if (Place == S.Target && S.Held == Hold::None &&
          (countNegations(S.Value) || isAtom(withoutCast(S.Value)) ||
           (S.From.Call && S.isFirstStore())))
        Touched.insert(storageOf(Place));
    });
  });
  DenseMap<const Expr *, const Expr *> Scalars;
  std::function<const Expr *(const Expr *)> Split = [&](const Expr *E) {
    const Variable *Owner =
        E->isPlace() && !E->is(Op::Variable) ? storageOf(E) : nullptr;
    if (!Owner || !Owner->isMovable() || !Owner->Ty->Leaves ||
        Mem.escapes(*Owner) || Unsplit.contains(Owner) ||
        (Owner->Declaration && !Touched.contains(Owner)))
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
