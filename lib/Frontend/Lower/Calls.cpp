//===- LowerCall.cpp - Lowers calls, to inline or to keep -----------------===//

#include "Lowering.h"

using namespace clang;

namespace symflat::frontend {

std::pair<const Expr *, ArrayRef<const Expr *>>
splitArguments(const CallExpr &E) {
  ArrayRef<const Expr *> Arguments(E.getArgs(), E.getNumArgs());
  if (const auto *Member =
          dyn_cast<MemberExpr>(E.getCallee()->IgnoreParenImpCasts());
      Member && E.getDirectCallee())
    return {Member->getBase(), Arguments};
  if (isa<CXXOperatorCallExpr>(E) &&
      isa_and_nonnull<CXXMethodDecl>(E.getDirectCallee()))
    return {Arguments.front(), Arguments.drop_front()};
  return {nullptr, Arguments};
}

std::optional<Obstacle> Lowerer::whyKept(const FunctionDecl &Callee) {
  const FunctionDecl *Definition = Callee.getDefinition();
  auto Found = Whole.Helpers.find(Definition);
  if (Found == Whole.Helpers.end() || Found->second.Code ||
      isInSystemHeader(*Definition))
    return std::nullopt;
  return Found->second.Why;
}

bool Lowerer::isCallback(const FunctionDecl &F) const {
  const auto *Method = dyn_cast<CXXMethodDecl>(&F);
  return Method && Method->getOverloadedOperator() == OO_Call &&
         Method->isInstance() &&
         !Whole.Scope
              .parameterFor(
                  Method->getFunctionObjectParameterType().getUnqualifiedType())
              .empty();
}

const Attempt::Helper *Lowerer::inlinable(const FunctionDecl *Callee,
                                          ArrayRef<const Expr *> Arguments) {
  const FunctionDecl *Definition = Callee ? Callee->getDefinition() : nullptr;
  if (!Definition || !Definition->getBody() || Definition->isInvalidDecl() ||
      (Arguments.size() != Definition->getNumParams() &&
       !Definition->isVariadic()) ||
      Whole.File.Keep.contains(writtenDecl(*Definition)) ||
      isCallback(*Definition) ||
      (isInSystemHeader(*Definition) && !isLibraryHelper(*Definition)))
    return nullptr;
  // A function of old C may be given arguments of other types than it takes.
  if (!Callee->hasPrototype() && !Arguments.empty())
    return nullptr;
  if (isLambdaCallOperator(Definition) &&
      !isOpenClosure(cast<CXXMethodDecl>(Definition)->getParent()))
    return nullptr;
  for (auto [Parameter, Argument] :
       llvm::zip(Definition->parameters(), Arguments)) {
    if (!isClosure(Parameter->getType()))
      continue;
    // A lambda's body is lowered as part of the helper that is given it.
    makeClosure(Argument, Parameter->getName());
    if (Failure)
      return nullptr;
  }
  const Attempt::Helper &Known = Whole.helper(*Definition);
  if (const Attempt::Helper *Variant =
          Known.IsRecursive ? nullptr : variantOf(*Definition, Arguments))
    return Variant;
  return Known.Code ? &Known : nullptr;
}

void Lowerer::emitCall(const Attempt::Helper &Callee, const ir::Expr *Self,
                       ArrayRef<const Expr *> Arguments, const ir::Expr *Target,
                       const Expr &Site) {
  Operands All(*this);
  if (Self)
    All.add(Self);
  for (auto [Parameter, Argument] :
       llvm::zip(Callee.Source->parameters(), Arguments)) {
    if (isClosure(Parameter->getType()) ||
        llvm::is_contained(Callee.Omitted, Parameter))
      continue;
    StringRef Name =
        Parameter->getName().ltrim(isInSystemHeader(*Parameter) ? "_" : "");
    const auto *Temporary = dyn_cast<MaterializeTemporaryExpr>(peel(Argument));
    if (Temporary)
      All.add(Ctx.address(materialize(Temporary->getSubExpr(), Name),
                          Whole.Typing.get(Parameter->getType())));
    else if (Parameter->getType()->isReferenceType())
      All.add(addressOf(Argument));
    else
      All.add(typeOf(Argument).isScalar() ? value(Argument)
                                          : materialize(Argument, Name));
  }
  SmallVector<const ir::Expr *, 4> Values = All.finish();
  Writes |= Whole.Writers.contains(Callee.Code);
  MayThrow |= Callee.MayThrow;
  emit({.Kind = ir::StmtKind::Call,
        .From = {Whole.File.locate(Site.getExprLoc())},
        .Target = Target,
        .Detail =
            ir::Invocation{Callee.Code, Ctx.save<const ir::Expr *>(Values)}});
}

const ir::Expr *Lowerer::call(const CallExpr &E, const ir::Expr *Target,
                              bool IsUsed) {
  if (!IsUsed && (assignTied(E) || permute(E)))
    return nullptr;
  if (Target && isStandard(E.getDirectCallee(), {"make_tuple"}) &&
      makeTuple(Target, *E.getDirectCallee(), {E.getArgs(), E.getNumArgs()}))
    return Target;
  if (const ir::Expr *Known = E.isGLValue() ? libraryPlace(E) : libraryValue(E))
    return Known;
  auto [Declared, Object, Arguments] = takeApart(E);
  const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Declared);
  bool IsArrow = Object && Object->getType()->isPointerType();
  if (Method && Object && !IsArrow &&
      (Method->isCopyAssignmentOperator() ||
       Method->isMoveAssignmentOperator()) &&
      (Method->isTrivial() ||
       (isStandard(Method->getParent(), {"pair", "tuple"}) &&
        !runsAuthorsCode(*Method))) &&
      Whole.Typing.isStorable(Object->getType()))
    return assignObject(Object, Arguments[0]);

  if (Object && isClosure(Object->getType()) &&
      !isa<DeclRefExpr>(Object->IgnoreParenImpCasts()))
    makeClosure(Object, "lambda");
  // A lambda that has become a pointer has nothing to capture.
  if (!Object && Method && isLambdaCallOperator(Method))
    Whole.Closures.try_emplace(Method->getParent(), Attempt::Closure{"lambda"});
  const Attempt::Helper *Callee =
      Failure || isa<UserDefinedLiteral>(E) ||
              isa_and_nonnull<CXXDestructorDecl>(Method)
          ? nullptr
          : inlinable(Declared, Arguments);
  if (!Callee) {
    const ir::Expr *Value = verbatim(&E, Target, IsUsed);
    return Value && E.isGLValue() ? Ctx.dereference(Value) : Value;
  }

  const ir::Expr *Self = nullptr;
  if (Object && !isClosure(Object->getType())) {
    if (Method->isStatic())
      discard(Object);
    else
      Self = IsArrow ? value(Object) : addressOf(Object);
  }
  QualType Returned = Declared->getReturnType();
  if (!Target && !Returned->isVoidType())
    Target = temporary("result", Returned);
  emitCall(*Callee, Self, Arguments, Target, E);
  return E.isGLValue() ? Ctx.dereference(Target) : Target;
}

} // namespace symflat::frontend
