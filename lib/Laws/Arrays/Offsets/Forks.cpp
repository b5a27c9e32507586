//===- Forks.cpp - Reflections that depend on a flag ----------------------===//

#include "Arrays/Cases.h"
#include "Arrays/Offsets/ReflectedSums.h"
#include "Arrays/Offsets/Reflection.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

/// Decides each "Test ? a : b" in the arms of \p Fork that has its test, if
/// that reads only locals which they leave alone.
static void decideChoices(Context &Ctx, const Memory &Mem, Stmt &Fork) {
  bool IsSteady = Fork.Value->effects() == Effect::None;
  forEachRead(Fork.Value, [&](const Expr *Flag) {
    IsSteady &=
        Flag->is(Op::Variable) && Flag->type().isScalar() &&
        !Mem.isShared(Flag) &&
        !anyStmt({&Fork}, [&](const Stmt &S) { return S.Target == Flag; });
  });
  if (!IsSteady)
    return;
  for (const unsigned Arm : {1, 2}) {
    std::function<const Expr *(const Expr *)> Decided = [&](const Expr *E) {
      return E->is(Op::Select) && E->operand(0) == Fork.Value
                 ? Decided(E->operand(Arm))
                 : Ctx.mapOperands(E, Decided);
    };
    forEachStmt(Arm == 1 ? Fork.Body : Fork.Else,
                [&](Stmt &S) { mapExprs(S, Decided); });
  }
}

bool bringTogether(Context &Ctx, Function &F) {
  auto InPlace = [&](const Stmt &S) { return reflectsInPlace(Ctx, S); };
  unsigned Count = 0;
  for (; Count != caps::FrugalCases; ++Count) {
    Stmt *Fork = nullptr;
    anyStmt(F.Body, [&](const Stmt &S) {
      if (!S.is(StmtKind::If))
        return false;
      // One that is undone in its own branch needs no case.
      DenseSet<const Expr *> Open;
      for (const Stmt *Part : concat<Stmt *const>(S.Body, S.Else))
        if (InPlace(*Part) && !Open.erase(Part->Target))
          Open.insert(Part->Target);
      auto Undoes = [&](const Stmt &Later) {
        return (InPlace(Later) && Open.contains(Later.Target)) ||
               hasNode(Later.Value, [&](const Expr *E) {
                 const Reflection Again = asReflection(Ctx, E);
                 return Again && Again.mirrorsIndex() &&
                        Open.contains(Again.Operand);
               });
      };
      if (!Open.empty())
        Fork = absorbFollowers(Ctx, F.Body, S, Undoes);
      return Fork != nullptr;
    });
    if (!Fork)
      break;
    Buffers World(Ctx, F);
    forwardCopies(World, F.Body);
    decideChoices(Ctx, World.Mem, *Fork);
    const RangeSurvey Known(World,
                            [](const Stmt &S) { return S.is(StmtKind::If); });
    auto Reflects = [&](const Stmt &S) {
      return InPlace(S) || asReflection(Ctx, S.Value);
    };
    dropDecidedTests(F.Body, [&](const Stmt &S) {
      return S.is(StmtKind::If) && Known.before(S) &&
                     (anyStmt(S.Body, Reflects) || anyStmt(S.Else, Reflects))
                 ? Known.before(S)->decide(S.Value)
                 : std::nullopt;
    });
  }
  return Count;
}

} // namespace symflat::laws
