//===- Designators.cpp - Follows pointers to functions and members --------===//
//
// In "around(rotate, x, y)" or "cut(&Point::x, p)", an argument says which
// transformation or axis is meant. A variable *designates* a function or member
// if it is sure to name it for as long as it lives. A helper is lowered again
// for each set of things that its parameters designate.
//
//===----------------------------------------------------------------------===//

#include "State/CallTree.h"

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

const ValueDecl *CallTree::designee(const Expr *E) const {
  if (!canDesignate(E->getType()))
    return nullptr;
  E = peel(E);
  if (const auto *Name = dyn_cast<DeclRefExpr>(E))
    if (const ValueDecl *Known = Designees.lookup(Name->getDecl()).Designee)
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
  return File.Calls.dependsOnConstantEvaluation(*E)
             ? nullptr
             : evaluateDesignee(E, File.AST);
}

const ValueDecl *CallTree::designee(const VarDecl &V, const Expr *Init,
                                    const FunctionDecl &Owner) const {
  return Init && V.hasLocalStorage() && !V.hasAttrs() &&
                 canDesignate(V.getType()) && isFixed(V, Owner.getBody(), File)
             ? designee(Init)
             : nullptr;
}

bool CallTree::designate(const VarDecl &V, const ValueDecl *Designee,
                         bool KeepsPointer) {
  bool IsOnlyName = Designee && !(KeepsPointer && V.getType()->isPointerType());
  Designees[&V] = {Designee, IsOnlyName};
  Places.erase(&V);
  return IsOnlyName;
}

} // namespace symflat::frontend
