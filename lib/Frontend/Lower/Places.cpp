//===- Places.cpp - Lowers places and the stores to them ------------------===//

#include "Lower/Calls.h"

using namespace clang;
using symflat::ir::Op;

namespace symflat::frontend {

const ir::Expr *ExprLowerer::memberOf(const ir::Expr *Object,
                                      const NamedDecl &Part, const Expr *Use) {
  if (const ir::Member *Found = Tree.Typing.member(Object->type(), Part))
    return Found->IsReference ? Ctx.dereference(Ctx.field(Object, *Found))
                              : Ctx.field(Object, *Found);
  const auto *Field = dyn_cast<FieldDecl>(&Part);
  std::string Name = "'" + Part.getNameAsString() + "'";
  return Build.fail(
      Use, !Field ? "it uses the base class " + Name +
                        ", which is virtual, hidden or not public"
           : Field->isAnonymousStructOrUnion()
               ? "it uses a member of an anonymous union or struct"
           : Field->getParent()->isUnion()
               ? "it uses " + Name + ", a member of a union"
           : !Tree.Scope.spellMember(*Field)
               ? "the entry has no access to " + Name
               : "it uses " + Name + ", which is a bit-field or volatile");
}

const ir::Expr *ExprLowerer::baseOf(const ir::Expr *Object,
                                    const CastExpr &Cast) {
  for (const CXXBaseSpecifier *Base : Cast.path())
    Object = memberOf(Object, *Base->getType()->getAsCXXRecordDecl(), &Cast);
  return Object;
}

const ir::Expr *ExprLowerer::addressOf(const Expr *E) {
  const ir::Expr *Place = place(E);
  const ir::Type &Pointer = Tree.Typing.pointerTo(E->getType());
  if (Place->is(Op::Field) && !Place->member().IsBase &&
      Place->member().Spelling.empty())
    Build.fail(E, "the entry has no access to '" + Place->member().Name +
                      "' as a whole");
  if (Place->is(Op::Index) && !Place->usesAsPlace(0) &&
      ir::equalsInteger(Place->operand(1), 0))
    return Place->operand(0);
  return Ctx.address(Place, Pointer);
}

const ir::Expr *ExprLowerer::store(const BinaryOperator &E, bool IsUsed) {
  if (!Build.typeOf(&E).isScalar())
    return E.isCompoundAssignmentOp()
               ? Build.fail(
                     &E, "it computes with a type that is not a plain number")
               : assignObject(E.getLHS(), E.getRHS());
  // "j = i++" needs no temporary, and so fits into the head of a loop.
  if (const auto *Step = dyn_cast<UnaryOperator>(E.getRHS());
      Step && Step->isPostfix() && E.getOpcode() == BO_Assign && !IsUsed &&
      isa<DeclRefExpr>(E.getLHS()) && isa<DeclRefExpr>(Step->getSubExpr())) {
    const ir::Expr *To = place(E.getLHS()), *From = place(Step->getSubExpr());
    if (To != From && To->is(Op::Variable) && From->is(Op::Variable)) {
      Build.assign(To, From);
      step(*Step, /*IsUsed=*/false);
      return To;
    }
  }
  Operands Both(Build);
  Both.add(value(E.getRHS()));
  const ir::Expr *Target = place(E.getLHS());
  const ir::Expr *Value = Both.finish()[0];
  if (IsUsed)
    Target = Build.stabilize(Target, E.getLHS(),
                             /*Always=*/Target->type().isPointer() ||
                                 Target->type().isIntegral());
  const auto *Compound = dyn_cast<CompoundAssignOperator>(&E);
  if (Compound && !Build.failed()) {
    Op Operation =
        operatorFor(BinaryOperator::getOpForCompoundAssignment(E.getOpcode()));
    const ir::Type &Ty = Tree.Typing.get(Compound->getComputationResultType());
    const ir::Expr *Left = Build.convert(
        Target, Tree.Typing.get(Compound->getComputationLHSType()));
    Value = Build.convert(Ctx.operation(Operation, Ty, {Left, Value}),
                          Target->type());
  }
  Build.assign(Target, Value).Written =
      Compound ? ir::Form::Compound : ir::Form::Plain;
  return Target;
}

const ir::Expr *ExprLowerer::step(const UnaryOperator &E, bool IsUsed) {
  const ir::Expr *Target = place(E.getSubExpr());
  if (!Target->type().isScalar())
    return Build.fail(&E, "it computes with a type that is not a plain number");
  if (IsUsed)
    Target = Build.stabilize(Target, E.getSubExpr());
  const ir::Expr *Before =
      IsUsed && E.isPostfix() ? Build.save("previous", Target) : Target;
  QualType T = E.getSubExpr()->getType();
  const ir::Type &Ty = Tree.Typing.get(
      AST.isPromotableIntegerType(T) ? AST.getPromotedIntegerType(T) : T);
  const ir::Expr *One = Ctx.integer(Ctx.intType(), 1);
  const ir::Expr *After =
      Ctx.operation(E.isIncrementOp() ? Op::Add : Op::Subtract, Ty,
                    {Build.convert(Target, Ty),
                     Ty.isPointer() ? One : Build.convert(One, Ty)});
  Build.assign(Target, Build.convert(After, Target->type())).Written =
      E.isPrefix() ? ir::Form::Prefix : ir::Form::Postfix;
  return Before;
}

/// The value of a vector type that \p E selects from; or null.
static const Expr *vectorOf(const Expr *E) {
  if (const auto *Named = dyn_cast<ExtVectorElementExpr>(E))
    return Named->getBase();
  const auto *Element = dyn_cast<ArraySubscriptExpr>(E);
  return Element && Element->getBase()->getType()->isVectorType()
             ? Element->getBase()
             : nullptr;
}

const ir::Expr *ExprLowerer::vectorElement(const Expr *E) {
  const Expr *Vector = vectorOf(E);
  if (!Vector || !Vector->isLValue() || !Vector->getType()->isVectorType())
    return nullptr;
  ir::Text Read{.Pieces = {"", "[", "]"},
                .Holes = {{.Needs = ir::Precedence::Postfix}, {}}};
  Operands All(Build);
  All.addPlace(place(Vector), Vector->getType());
  if (const auto *Named = dyn_cast<ExtVectorElementExpr>(E)) {
    Read.Pieces = {"", "." + Named->getAccessor().getName().str()};
    Read.Holes.pop_back();
  } else {
    All.add(value(cast<ArraySubscriptExpr>(E)->getIdx()));
  }
  return Ctx.verbatim(Tree.intern(Read), Build.typeOf(E), All.finish());
}

const ir::Expr *ExprLowerer::place(const Expr *E) {
  return Build.noting(E, [&] { return lowerPlace(E); });
}

const ir::Expr *ExprLowerer::lowerPlace(const Expr *E) {
  E = peel(E);
  if (Build.failed() || E->getType().isVolatileQualified())
    return Build.fail(E, "it uses a volatile object");
  if (E->getType()->isAtomicType())
    return Build.fail(E, "it uses an atomic object");
  if (const ir::Expr *Element = Env.Elements.lookup(E))
    return Element;
  if (const auto *Name = dyn_cast<DeclRefExpr>(E))
    return Env.placeOf(*Name->getDecl(), E);
  if (const auto *Member = dyn_cast<MemberExpr>(E)) {
    if (!isa<FieldDecl>(Member->getMemberDecl())) {
      discard(Member->getBase());
      return Env.placeOf(*Member->getMemberDecl(), E);
    }
    const Expr *Base = Member->getBase();
    return memberOf(Member->isArrow() ? Ctx.dereference(value(Base))
                                      : place(Base),
                    *Member->getMemberDecl(), E);
  }
  if (const auto *Access = dyn_cast<BinaryOperator>(E);
      Access && Access->isPtrMemOp()) {
    const auto *Field =
        dyn_cast_or_null<FieldDecl>(Tree.designee(Access->getRHS()));
    if (!Field)
      return Build.fail(
          E, "it uses a pointer to a member that symflat cannot follow");
    const Expr *Base = Access->getLHS();
    return memberOf(Access->getOpcode() == BO_PtrMemI
                        ? Ctx.dereference(value(Base))
                        : place(Base),
                    *Field, E);
  }
  if (const auto *Element = dyn_cast<ArraySubscriptExpr>(E);
      Element && Element->getBase()->getType()->isPointerType()) {
    const auto *Decay = dyn_cast<ImplicitCastExpr>(Element->getBase());
    Operands Both(Build);
    if (Decay && Decay->getCastKind() == CK_ArrayToPointerDecay &&
        !isa<StringLiteral>(peel(Decay->getSubExpr())))
      Both.addPlace(place(Decay->getSubExpr()), Decay->getSubExpr()->getType());
    else
      Both.add(value(Element->getBase()));
    Both.add(Build.asSubscript(value(Element->getIdx())));
    SmallVector<const ir::Expr *, 4> Parts = Both.finish();
    return Build.failed() || E->getType()->isVariablyModifiedType()
               ? Build.fail(E, "it has an array of variable length")
               : Ctx.index(Parts[0], Parts[1]);
  }
  if (const Expr *Vector = vectorOf(E))
    return Build.fail(
        E, "it stores to, or refers to, an element of the vector type '" +
               Vector->getType().getUnqualifiedType().getAsString(
                   AST.getPrintingPolicy()) +
               "'");
  if (const auto *Call = dyn_cast<CallExpr>(E); Call && E->isGLValue())
    return Calls.call(*Call);
  if (const auto *Binary = dyn_cast<BinaryOperator>(E);
      Binary && Binary->isAssignmentOp())
    return store(*Binary, /*IsUsed=*/true);
  if (const auto *Cast = dyn_cast<CastExpr>(E);
      Cast && Cast->getCastKind() == CK_LValueToRValue &&
      !Build.typeOf(E).isScalar())
    return place(Cast->getSubExpr());
  if (E->isPRValue())
    return materialize(E, "value");

  if (const auto *Unary = dyn_cast<UnaryOperator>(E)) {
    if (Unary->getOpcode() == UO_Deref && !E->getType()->isFunctionType())
      return Ctx.dereference(value(Unary->getSubExpr()));
    if (Unary->isPrefix())
      return step(*Unary, /*IsUsed=*/true);
  }
  if (const auto *Binary = dyn_cast<BinaryOperator>(E);
      Binary && Binary->isCommaOp()) {
    discard(Binary->getLHS());
    return place(Binary->getRHS());
  }
  if (const auto *Choice = dyn_cast<ConditionalOperator>(E);
      Choice && !contains<CXXThrowExpr>(E))
    return Ctx.dereference(choose(
        Choice->getCond(), Tree.Typing.pointerTo(E->getType()),
        [&](bool Truth) {
          return addressOf(Truth ? Choice->getTrueExpr()
                                 : Choice->getFalseExpr());
        },
        /*IsReference=*/true));
  if (const auto *Temporary = dyn_cast<MaterializeTemporaryExpr>(E))
    return materialize(Temporary->getSubExpr(), "value");
  if (const auto *Literal = dyn_cast<CompoundLiteralExpr>(E))
    return materialize(Literal->getInitializer(), "value");
  if (const auto *Cast = dyn_cast<CastExpr>(E)) {
    bool DropsConst = Cast->getSubExpr()->getType().isConstQualified() &&
                      !E->getType().isConstQualified();
    if ((Cast->getCastKind() == CK_NoOp && !DropsConst &&
         &Build.typeOf(Cast->getSubExpr()) == &Build.typeOf(E)) ||
        Cast->getCastKind() == CK_UserDefinedConversion)
      return place(Cast->getSubExpr());
    if (Cast->getCastKind() == CK_DerivedToBase ||
        Cast->getCastKind() == CK_UncheckedDerivedToBase)
      return baseOf(place(Cast->getSubExpr()), *Cast);
    const ir::Type &Pointer = Tree.Typing.pointerTo(E->getType());
    if (isa<ExplicitCastExpr>(Cast) && Cast->getCastKind() != CK_Dynamic &&
        Pointer.hasName())
      return Ctx.dereference(
          Ctx.operation(Op::Cast, Pointer, addressOf(Cast->getSubExpr())));
  }
  if (const ir::Expr *Place = nullptr;
      tryOpen(E, [&](const Expr *Inner) { Place = place(Inner); }))
    return Place;
  if (isa<FullExpr>(E))
    return Build.fail(
        E, "it keeps a reference beyond a temporary that has a destructor");
  return Build.fail(E, Twine("it has an expression of the kind ") +
                           E->getStmtClassName());
}

} // namespace symflat::frontend
