//===- LowerObject.cpp - Lowers the making and copying of aggregates ------===//

#include "Lowering.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace clang;
using symflat::ir::Op;

namespace symflat::frontend {

const ir::Expr *Lowerer::zeroOf(const ir::Type &Ty) {
  if (Ty.Kind == ir::TypeKind::Bool || Ty.IsEnum)
    return Ctx.integer(Ty, 0);
  return convert(Ctx.integer(Ctx.intType(), 0), Ty);
}

void Lowerer::zero(const ir::Expr *Target, const Expr *Use) {
  if (!Target->type().isScalar() && !Target->type().Leaves)
    return void(
        fail(Use, "it clears an object that is not a few plain values"));
  for (const ir::Expr *Leaf : Ctx.leaves(Target))
    assign(Leaf, zeroOf(Leaf->type()), /*Initializes=*/true);
}

void Lowerer::copy(const ir::Expr *Target, const ir::Expr *From,
                   bool Initializes) {
  if (Failure)
    return;
  if (!Target->type().Leaves)
    return void(assign(Target, From, Initializes));
  for (auto [To, Leaf] : llvm::zip_equal(Ctx.leaves(Target), Ctx.leaves(From)))
    assign(To, Leaf, Initializes);
}

const ir::Expr *Lowerer::whole(const ir::Expr *Place) {
  if (Place->type().Construct == ir::Construction::None)
    return Place;
  std::vector<const ir::Expr *> Parts = Ctx.parts(Place);
  for (const ir::Expr *&Part : Parts)
    Part = whole(Part);
  return Ctx.operation(Op::Construct, Place->type(), Parts);
}

const ir::Expr *Lowerer::materialize(const Expr *E, StringRef Name) {
  if (!Whole.Typing.isStorable(E->getType()))
    return fail(E, "it has a temporary of the type '" +
                       E->getType().getAsString(AST.getPrintingPolicy()) +
                       "', which is not a plain value");
  const ir::Expr *Object = temporary(Name, E->getType());
  initialize(Object, E);
  return Object;
}

const ir::Expr *Lowerer::assignObject(const Expr *Target, const Expr *Value) {
  if (typeOf(Target).Kind == ir::TypeKind::Other ||
      (typeOf(Target).Kind == ir::TypeKind::Array &&
       !Target->getType()->isRecordType()))
    return fail(Target, "it assigns a value that is not plain");
  Operands Both(*this);
  Both.addPlace(stable(place(Value), Value), Value->getType());
  Both.addPlace(stable(place(Target), Target), Target->getType());
  SmallVector<const ir::Expr *, 4> Sides = Both.finish();
  copy(Sides[1], Sides[0], /*Initializes=*/false);
  return Sides[1];
}

void Lowerer::initializeParts(const ir::Expr *Target, const Expr *List,
                              ArrayRef<const Expr *> Values,
                              const Expr *Filler) {
  // A std::array is its one member.
  if (Target->type().Kind == ir::TypeKind::Array &&
      List->getType()->isRecordType() && Values.size() == 1)
    return initialize(Target, Values[0]);
  for (auto [I, Part] : llvm::enumerate(Ctx.parts(Target))) {
    const Expr *Value = I < Values.size() ? Values[I] : Filler;
    // A default member initializer speaks of the object that is being made.
    llvm::SaveAndRestore Object(This);
    if (isa_and_nonnull<CXXDefaultInitExpr>(Value))
      This = Ctx.address(Target, Whole.Typing.pointerTo(List->getType()));
    if (Value)
      initialize(Part, Value);
    else
      zero(Part, List);
  }
}

void Lowerer::construct(const ir::Expr *Target, const CXXConstructExpr &E) {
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
    return void(verbatim(&E, Target));
  if (isStandard(Constructor.getParent(), {"tuple"})) {
    if (!makeTuple(Target, Constructor, {E.getArgs(), E.getNumArgs()}))
      verbatim(&E, Target);
    return;
  }
  if (E.getType()->isArrayType() &&
      Target->type().Kind == ir::TypeKind::Array &&
      &Target->type() !=
          &Whole.Typing.get(Constructor.getFunctionObjectParameterType())) {
    for (const ir::Expr *Element : Ctx.parts(Target))
      construct(Element, E);
    return;
  }
  if (E.requiresZeroInitialization())
    zero(Target, &E);
  if (Constructor.isTrivial())
    return;
  if (const Attempt::Helper *Callee =
          inlinable(&Constructor, {E.getArgs(), E.getNumArgs()}))
    emitCall(*Callee,
             Ctx.address(Target, Whole.Typing.get(Constructor.getThisType())),
             {E.getArgs(), E.getNumArgs()}, nullptr, E);
  else
    verbatim(&E, Target);
}

void Lowerer::initialize(const ir::Expr *Target, const Expr *E) {
  if (Failure)
    return;
  if (Target->type().isScalar())
    return void(assign(Target, value(E), /*Initializes=*/true));
  E = peel(E);
  const auto *Cast = dyn_cast<CastExpr>(E);
  const auto *Binary = dyn_cast<BinaryOperator>(E);
  const auto *List = dyn_cast<InitListExpr>(E);
  bool HasParts = Target->type().Leaves;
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
    fail(E, "it fills an array that is not a few plain values");
  } else if (E->isGLValue() || isa<MemberExpr>(E) ||
             (Binary && Binary->isAssignmentOp())) {
    copy(Target, place(E), /*Initializes=*/true);
  } else if (const auto *Call = dyn_cast<CallExpr>(E)) {
    call(*Call, Target);
  } else if (const auto *Construct = dyn_cast<CXXConstructExpr>(E)) {
    construct(Target, *Construct);
  } else if (List && HasParts) {
    initializeParts(
        Target, E,
        ArrayRef<const Expr *>(List->getInits(), List->getNumInits()),
        List->getArrayFiller());
  } else if (isa<ImplicitValueInitExpr, CXXScalarValueInitExpr>(E)) {
    zero(Target, E);
  } else if (const CXXRecordDecl *Class = E->getType()->getAsCXXRecordDecl();
             !List || !Class || !Class->isEmpty()) {
    verbatim(E, Target);
  }
}

} // namespace symflat::frontend
