//===- Objects.cpp - Lowers the making and copying of aggregates ----------===//

#include "Lower/Calls.h"
#include "Verbatim/Verbatim.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace clang;
using symflat::ir::Op;

namespace symflat::frontend {

const ir::Expr *ExprLowerer::materialize(const Expr *E, StringRef Name) {
  if (!Build.canHold(E->getType()))
    return Build.fail(E, "it has a temporary of the type '" +
                             E->getType().getAsString(AST.getPrintingPolicy()) +
                             "', which is not a plain value");
  const ir::Expr *Object = Build.temporary(Name, E->getType());
  initialize(Object, E);
  return Object;
}

const ir::Expr *ExprLowerer::assignObject(const Expr *Target,
                                          const Expr *Value) {
  if (Build.typeOf(Target).Kind == ir::TypeKind::Other ||
      (Build.typeOf(Target).Kind == ir::TypeKind::Array &&
       !Target->getType()->isRecordType()))
    return Build.fail(Target, Target->getType()->isVectorType()
                                  ? "it assigns a value of a vector type"
                                  : "it assigns a value that is not plain");
  Operands Both(Build);
  Both.addPlace(Build.stabilize(place(Value), Value), Value->getType());
  Both.addPlace(Build.stabilize(place(Target), Target), Target->getType());
  SmallVector<const ir::Expr *, 4> Sides = Both.finish();
  Build.copy(Sides[1], Sides[0], /*Initializes=*/false);
  return Sides[1];
}

void ExprLowerer::initializeParts(const ir::Expr *Target, const Expr *List,
                                  ArrayRef<const Expr *> Values,
                                  const Expr *Filler) {
  // A std::array is its one member.
  if (Target->type().Kind == ir::TypeKind::Array &&
      List->getType()->isRecordType() && Values.size() == 1)
    return initialize(Target, Values[0]);
  for (auto [I, Part] : llvm::enumerate(Ctx.parts(Target))) {
    const Expr *Value = I < Values.size() ? Values[I] : Filler;
    // A default member initializer speaks of the object that is being made.
    llvm::SaveAndRestore Object(Env.This);
    if (isa_and_nonnull<CXXDefaultInitExpr>(Value))
      Env.This = Ctx.address(Target, Tree.Typing.pointerTo(List->getType()));
    if (Value)
      initialize(Part, Value);
    else
      Build.zero(Part, List);
  }
}

void ExprLowerer::construct(const ir::Expr *Target, const CXXConstructExpr &E) {
  const CXXConstructorDecl &Constructor = *E.getConstructor();
  if (Constructor.isTrivial() && E.getNumArgs() == 1) {
    const Expr *From = peel(E.getArg(0));
    while (isa<MaterializeTemporaryExpr>(From) ||
           (isa<ImplicitCastExpr>(From) &&
            cast<CastExpr>(From)->getCastKind() == CK_NoOp))
      From = peel(cast<Expr>(*From->child_begin()));
    return initialize(Target, From);
  }
  if (Constructor.isTrivial() &&
      (!E.requiresZeroInitialization() || Constructor.getParent()->isEmpty()))
    return;
  if (!Target->type().Leaves)
    return void(lowerVerbatim(Build, *this, &E, Target));
  if (isStandard(Constructor.getParent(), {"tuple"})) {
    if (!Lib.makeTuple(Target, Constructor, {E.getArgs(), E.getNumArgs()}))
      lowerVerbatim(Build, *this, &E, Target);
    return;
  }
  if (E.getType()->isArrayType() &&
      Target->type().Kind == ir::TypeKind::Array &&
      &Target->type() !=
          &Tree.Typing.get(Constructor.getFunctionObjectParameterType())) {
    for (const ir::Expr *Element : Ctx.parts(Target))
      construct(Element, E);
    return;
  }
  if (E.requiresZeroInitialization())
    Build.zero(Target, &E);
  if (!Constructor.isTrivial())
    Calls.callConstructor(E, Target);
}

void ExprLowerer::initialize(const ir::Expr *Target, const Expr *E) {
  if (Build.failed())
    return;
  if (Target->type().isScalar())
    return void(Build.assign(Target, value(E), /*Initializes=*/true));
  if (Target->type().isVector())
    return createVector(Target, E);
  if (Target->type().IsBundle)
    return fill(Target, E);
  if (const ir::Expr *Bundle =
          Tree.Typing.opened(E->getType()) ? opened(E) : nullptr)
    return close(Bundle, Target->type(), Target);
  E = peel(E);
  const auto *Cast = dyn_cast<CastExpr>(E);
  const auto *Binary = dyn_cast<BinaryOperator>(E);
  const auto *List = dyn_cast<InitListExpr>(E);
  bool HasParts = Target->type().Leaves;
  if (tryOpen(E, [&](const Expr *Inner) { initialize(Target, Inner); }))
    return;
  if (const auto *Choice = dyn_cast<ConditionalOperator>(E);
      Choice && !contains<CXXThrowExpr>(E)) {
    branch(Choice->getCond(), [&](bool Truth) {
      initialize(Target,
                 Truth ? Choice->getTrueExpr() : Choice->getFalseExpr());
    });
  } else if (Cast && llvm::is_contained({CK_NoOp, CK_LValueToRValue,
                                         CK_ConstructorConversion,
                                         CK_UserDefinedConversion},
                                        Cast->getCastKind())) {
    initialize(Target, Cast->getSubExpr());
  } else if (const auto *Literal = dyn_cast<CompoundLiteralExpr>(E)) {
    initialize(Target, Literal->getInitializer());
  } else if (Binary && Binary->isCommaOp()) {
    discard(Binary->getLHS());
    initialize(Target, Binary->getRHS());
  } else if (const auto *Elementwise = dyn_cast<ArrayInitLoopExpr>(E);
             Elementwise && HasParts) {
    initialize(Target, Elementwise->getCommonExpr()->getSourceExpr());
  } else if (isa<StringLiteral>(E) ||
             (!HasParts && E->getType()->isArrayType() &&
              !isa<CXXConstructExpr>(E))) {
    Build.fail(E, "it fills an array that is not a few plain values");
  } else if (E->isGLValue() || isa<MemberExpr>(E) ||
             (Binary && Binary->isAssignmentOp())) {
    Build.copy(Target, place(E), /*Initializes=*/true);
  } else if (const auto *Call = dyn_cast<CallExpr>(E)) {
    const ir::Expr *Result = Calls.call(*Call, Target);
    if (Result && Result != Target)
      Build.copy(Target, Result, /*Initializes=*/true);
  } else if (const auto *Construct = dyn_cast<CXXConstructExpr>(E)) {
    construct(Target, *Construct);
  } else if (List && HasParts) {
    initializeParts(
        Target, E,
        ArrayRef<const Expr *>(List->getInits(), List->getNumInits()),
        List->getArrayFiller());
  } else if (isa<ImplicitValueInitExpr, CXXScalarValueInitExpr>(E)) {
    Build.zero(Target, E);
  } else if (const CXXRecordDecl *Class = E->getType()->getAsCXXRecordDecl();
             !List || !Class || !Class->isEmpty()) {
    lowerVerbatim(Build, *this, E, Target);
  }
}

} // namespace symflat::frontend
