//===- Readers.cpp - Helpers that only read their arguments ---------------===//

#include "Analysis/Memory.h"
#include "Plan/Plan.h"

#include "llvm/ADT/Sequence.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static bool isNumbers(const Type &Ty) {
  if (Ty.isScalar() || !Ty.Leaves)
    return Ty.isIntegral() || Ty.isFloat();
  return Ty.Element ? isNumbers(*Ty.Element)
                    : all_of(Ty.Members,
                             [](const Member &M) { return isNumbers(*M.Ty); });
}

/// Whether \p Place lies in "*this", or in the very object that a parameter
/// refers to as a constant.
static bool isInArgument(const Expr *Place) {
  while (Place->isPlace() && !Place->is(Op::Variable) && Place->usesAsPlace(0))
    Place = Place->operand(0);
  if (!Place->is(Op::Index) || !equalsInteger(Place->operand(1), 0) ||
      !Place->operand(0)->is(Op::Variable))
    return false;
  const Variable &Route = Place->operand(0)->variable();
  return Route.Kind == Storage::Parameter &&
         (Route.IsThis || (Route.IsReference && Route.IsConst));
}

/// Whether \p E depends only on numbers in the function's own variables, in its
/// arguments and in constants.
static bool readsOwnNumbers(const Expr *E) {
  if (!isNumbers(E->type()))
    return false;
  if (!E->isPlace())
    return all_of(seq<unsigned>(E->operands().size()), [&](unsigned I) {
      return !E->usesAsPlace(I) && readsOwnNumbers(E->operand(I));
    });
  const Variable *Owner = storageOf(E);
  bool IsOwn = Owner ? Owner->Kind != Storage::Global || Owner->IsConst
                     : isInArgument(E);
  for (; IsOwn && E->isPlace() && !E->is(Op::Variable); E = E->operand(0))
    IsOwn = !E->is(Op::Index) || readsOwnNumbers(E->operand(1));
  return IsOwn;
}

static Effect effectOf(const Stmt &S) {
  const Variable *Owner = S.Target ? storageOf(S.Target) : nullptr;
  if (S.is(StmtKind::Scope) ||
      (S.Target && (!Owner || Owner->Kind == Storage::Global ||
                    !readsOwnNumbers(S.Target))))
    return Effect::Outside;
  if (!S.Value || (S.is(StmtKind::Evaluate) && S.Value->is(Op::Variable)))
    return Effect::None;
  bool HasNoResult = S.is(StmtKind::Evaluate) && S.Value->is(Op::Verbatim) &&
                     S.Value->effects() == Effect::Isolated;
  return (HasNoResult ? all_of(S.Value->operands(), readsOwnNumbers)
                      : readsOwnNumbers(S.Value))
             ? S.Value->effects()
             : Effect::Outside;
}

/// Whether another build could run other statements than those that were
/// lowered under \p Premises. A type alone changes none.
static bool mayRunOtherCode(ArrayRef<const Premise *> Premises) {
  return any_of(Premises, [](const Premise *Next) {
    return Next->Strictness == Premise::Typing::None;
  });
}

bool isFloatBlind(const Function &Helper) {
  return !mayRunOtherCode(Helper.Premises) &&
         !anyStmt(Helper.Body, [](const Stmt &S) {
           bool Sees = S.is(StmtKind::Call) || runsOutsideCode(S);
           forEachRead(S, [&](const Expr *Place) {
             const Variable *Owner = storageOf(Place);
             // A character may be a part of anything.
             Sees |= (!Owner || Owner->Kind == Storage::Global) &&
                     !Place->type().isPointer() &&
                     (!Place->type().isIntegral() ||
                      (Place->is(Op::Index) && Place->type().Bits == 8));
           });
           return Sees;
         });
}

Effect effectAsReader(Context &Ctx, const Function &Helper) {
  if (Helper.Result && !isNumbers(*Helper.Result->Ty))
    return Effect::Outside;
  Trace Silent;
  std::optional<Inlined> Whole = expectedToOptional(
      inlineCalls(Ctx, Helper, {.Statements = caps::TrialStatements}, Silent));
  if (!Whole || mayRunOtherCode(Whole->Premises))
    return Effect::Outside;
  // A call without a result is not dead code to its author.
  Effect Most = Helper.Result ? Effect::None : Effect::Isolated;
  forEachStmt(Whole->Body,
              [&](Stmt &S) { Most = std::max(Most, effectOf(S)); });
  return Most;
}

} // namespace symflat::laws
