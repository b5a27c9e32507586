//===- Designators.cpp - Follows pointers to functions and members --------===//
//
// In "around(rotate, x, y)" or "cut(&Point::x, p)", an argument says which
// transformation or axis is meant. A variable *designates* a function or member
// if it is sure to name it for as long as it lives. A helper is lowered again
// for each set of things that its parameters designate.
//
//===----------------------------------------------------------------------===//

#include "Lowering.h"

using namespace clang;

namespace symflat::frontend {

static bool canDesignate(QualType T) {
  T = T.getNonReferenceType();
  return !T.isVolatileQualified() &&
         (T->isFunctionType() || T->isFunctionPointerType() ||
          T->isMemberPointerType());
}

/// Whether \p V keeps its first value throughout \p Body.
static bool isFixed(const VarDecl &V, const Stmt *Body, Unit &File) {
  QualType T = V.getType();
  if (T->isReferenceType())
    return T->isFunctionReferenceType();
  return T.isConstQualified() || File.isJustRead(V, Body);
}

/// What the constant \p E names, or null.
static const ValueDecl *evaluateDesignee(const Expr *E, const ASTContext &AST) {
  Expr::EvalResult Result;
  bool IsFunction = E->getType()->isFunctionType();
  if (E->isValueDependent() ||
      !(IsFunction ? E->isLValue() && E->EvaluateAsLValue(Result, AST)
                   : E->EvaluateAsRValue(Result, AST)) ||
      Result.HasSideEffects)
    return nullptr;
  const APValue &Value = Result.Val;
  if (Value.isMemberPointer())
    return Value.getMemberPointerPath().empty() ? Value.getMemberPointerDecl()
                                                : nullptr;
  const auto *Function =
      Value.isLValue() && Value.getLValueOffset().isZero()
          ? dyn_cast_or_null<FunctionDecl>(
                Value.getLValueBase().dyn_cast<const ValueDecl *>())
          : nullptr;
  QualType Called = IsFunction ? E->getType() : E->getType()->getPointeeType();
  if (!Function || !Called->isFunctionProtoType() ||
      !AST.hasSameFunctionTypeIgnoringExceptionSpec(Called,
                                                    Function->getType()))
    return nullptr;
  // A lambda converts to a function whose body is empty until it is compiled.
  const auto *Method = dyn_cast<CXXMethodDecl>(Function);
  if (!Method || !Method->isLambdaStaticInvoker())
    return Function;
  const CXXRecordDecl &Lambda = *Method->getParent();
  return Lambda.isGenericLambda() ? nullptr : Lambda.getLambdaCallOperator();
}

const ValueDecl *Lowerer::designee(const Expr *E) const {
  if (!canDesignate(E->getType()))
    return nullptr;
  E = peel(E);
  if (const auto *Name = dyn_cast<DeclRefExpr>(E))
    if (const ValueDecl *Known =
            Whole.Designees.lookup(Name->getDecl()).Designee)
      return Known;
  if (const auto *Cast = dyn_cast<ImplicitCastExpr>(E);
      Cast && llvm::is_contained(
                  {CK_LValueToRValue, CK_FunctionToPointerDecay, CK_NoOp},
                  Cast->getCastKind()))
    return designee(Cast->getSubExpr());
  if (const auto *Unary = dyn_cast<UnaryOperator>(E);
      Unary &&
      (Unary->getOpcode() == UO_Deref || Unary->getOpcode() == UO_AddrOf) &&
      !E->getType()->isMemberPointerType())
    return designee(Unary->getSubExpr());
  if (const auto *Call = dyn_cast<CallExpr>(E);
      Call && Call->getNumArgs() == 1 &&
      isStandard(Call->getDirectCallee(), {"move", "forward"}))
    return designee(Call->getArg(0));
  return Whole.File.Calls.dependsOnConstantEvaluation(*E)
             ? nullptr
             : evaluateDesignee(E, AST);
}

const ValueDecl *Lowerer::designee(const VarDecl &V, const Expr *Init,
                                   const FunctionDecl &Owner) const {
  return Init && V.hasLocalStorage() && !V.hasAttrs() &&
                 canDesignate(V.getType()) &&
                 isFixed(V, Owner.getBody(), Whole.File)
             ? designee(Init)
             : nullptr;
}

bool Attempt::designate(const VarDecl &V, const ValueDecl *Designee,
                        bool KeepsPointer) {
  bool IsOnlyName = Designee && !(KeepsPointer && V.getType()->isPointerType());
  Designees[&V] = {Designee, IsOnlyName};
  Places.erase(&V);
  return IsOnlyName;
}

void Attempt::lowerVariant(const FunctionDecl &Definition,
                           ArrayRef<const ValueDecl *> Named, Helper &Variant) {
  // Another variant may be waiting for this one, with the same declarations.
  SmallVector<std::tuple<const Decl *, const ir::Expr *, Designation>> Before;
  auto Save = [&](const Decl *D) {
    Before.emplace_back(D, Places.lookup(D), Designees.lookup(D));
  };
  llvm::for_each(Definition.parameters(), Save);
  llvm::for_each(Definition.decls(), Save);
  for (bool KeepsPointers : {false, true}) {
    if (Variant.Code)
      break;
    Variant.Omitted.clear();
    for (auto [Parameter, Designee] : llvm::zip(Definition.parameters(), Named))
      if (designate(*Parameter, Designee, KeepsPointers))
        Variant.Omitted.push_back(Parameter);
    lower(Definition, Variant);
  }
  for (auto [D, Place, Designation] : Before) {
    Designees[D] = Designation;
    if (Place)
      Places[D] = Place;
  }
}

const Attempt::Helper *Lowerer::variantOf(const FunctionDecl &Definition,
                                          ArrayRef<const Expr *> Arguments) {
  std::vector<const ValueDecl *> Named;
  for (auto [Parameter, Argument] :
       llvm::zip(Definition.parameters(), Arguments))
    Named.push_back(designee(*Parameter, Argument, Definition));
  // A lambda is lowered once, with what it captures. A constructor has code
  // outside its body.
  if (llvm::all_of(Named, std::logical_not()) ||
      isa<CXXConstructorDecl>(Definition) ||
      contains<LambdaExpr>(Definition.getBody()))
    return nullptr;
  auto [Entry, IsNew] = Whole.Variants.try_emplace({&Definition, Named});
  Attempt::Helper &Variant = Entry->second;
  if (IsNew)
    Whole.lowerVariant(Definition, Named, Variant);
  return Variant.Code ? &Variant : nullptr;
}

Lowerer::CallParts Lowerer::takeApart(const CallExpr &E) const {
  auto [Object, Arguments] = splitArguments(E);
  if (E.getDirectCallee())
    return {certainCallee(E), Object, Arguments};
  const auto *Access = dyn_cast<BinaryOperator>(E.getCallee()->IgnoreParens());
  if (!Access || !Access->isPtrMemOp())
    return {dyn_cast_or_null<FunctionDecl>(designee(E.getCallee())), nullptr,
            Arguments};
  const auto *Method =
      dyn_cast_or_null<CXXMethodDecl>(designee(Access->getRHS()));
  return {Method && !Method->isVirtual() ? Method : nullptr, Access->getLHS(),
          Arguments};
}

} // namespace symflat::frontend
