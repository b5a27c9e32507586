//===- Calls.cpp - Lowers calls, to inline or to keep ---------------------===//

#include "Lower/Calls.h"

#include "Lower/Functions.h"
#include "Verbatim/Verbatim.h"

#include "clang/AST/ASTLambda.h"

using namespace clang;

namespace symflat::frontend {

CallLowerer::CallParts CallLowerer::takeApart(const CallExpr &E) const {
  auto [Object, Arguments] = splitArguments(E);
  if (E.getDirectCallee())
    return {certainCallee(E), Object, Arguments};
  const auto *Access = dyn_cast<BinaryOperator>(E.getCallee()->IgnoreParens());
  if (!Access || !Access->isPtrMemOp())
    return {dyn_cast_or_null<FunctionDecl>(Tree.designee(E.getCallee())),
            nullptr, Arguments};
  const auto *Method =
      dyn_cast_or_null<CXXMethodDecl>(Tree.designee(Access->getRHS()));
  return {Method && !Method->isVirtual() ? Method : nullptr, Access->getLHS(),
          Arguments};
}

const Helper *CallLowerer::variantOf(const FunctionDecl &Definition,
                                     ArrayRef<const Expr *> Arguments) {
  std::vector<const ValueDecl *> Named;
  for (auto [Parameter, Argument] :
       llvm::zip(Definition.parameters(), Arguments))
    Named.push_back(Tree.designee(*Parameter, Argument, Definition));
  // A lambda is lowered once, with what it captures. A constructor has code
  // outside its body.
  if (llvm::all_of(Named, std::logical_not()) ||
      isa<CXXConstructorDecl>(Definition) ||
      contains<LambdaExpr>(Definition.getBody()))
    return nullptr;
  const Helper &Variant = lowerVariant(Tree, Definition, Named);
  return Variant.Code ? &Variant : nullptr;
}

const Helper *CallLowerer::inlinable(const FunctionDecl *Callee,
                                     ArrayRef<const Expr *> Arguments) {
  const FunctionDecl *Definition = Callee ? Callee->getDefinition() : nullptr;
  if (!Definition || !Definition->getBody() || Definition->isInvalidDecl() ||
      (Arguments.size() != Definition->getNumParams() &&
       !Definition->isVariadic()) ||
      Tree.File.Keep.contains(writtenDecl(*Definition)) ||
      Tree.isCallback(*Definition) ||
      (isInSystemHeader(*Definition) &&
       (!isLibraryHelper(*Definition) ||
        (!Arguments.empty() && Build.typeOf(Arguments[0]).isVector()))))
    return nullptr;
  // A function of old C may be given arguments of other types than it takes.
  if (!Callee->hasPrototype() && !Arguments.empty())
    return nullptr;
  if (isLambdaCallOperator(Definition) &&
      !Tree.knowsCaptures(cast<CXXMethodDecl>(Definition)->getParent()))
    return nullptr;
  for (auto [Parameter, Argument] :
       llvm::zip(Definition->parameters(), Arguments)) {
    if (!isClosure(Parameter->getType()))
      continue;
    // A lambda's body is lowered as part of the helper that is given it.
    Decls.makeClosure(Argument, Parameter->getName());
    if (Build.failed())
      return nullptr;
  }
  const Helper &Known = lowerHelper(Tree, *Definition);
  if (const Helper *Variant =
          Known.IsRecursive ? nullptr : variantOf(*Definition, Arguments))
    return Variant;
  return Known.Code ? &Known : nullptr;
}

std::optional<const ir::Expr *> CallLowerer::tryKeep(const Expr &Site,
                                                     const Helper &Callee,
                                                     const ir::Expr *Target,
                                                     bool IsUsed) {
  // A lambda's declaration is gone, so nothing can call it or pass it on.
  if (Build.failed() || !Tree.keeps(Site, *Callee.Source) ||
      isLambdaCallOperator(Callee.Source) ||
      llvm::any_of(Callee.Source->parameters(), [](const ParmVarDecl *P) {
        return isClosure(P->getType());
      }))
    return std::nullopt;
  size_t Before = Build.block().size();
  const ir::Expr *Value = lowerVerbatim(Build, Exprs, &Site, Target, IsUsed);
  if (!Build.takeFailure())
    return Value;
  Build.block().resize(Before);
  Tree.Unwritable.insert(&Site);
  return std::nullopt;
}

void CallLowerer::emitCall(const Helper &Callee, const ir::Expr *Self,
                           ArrayRef<const Expr *> Arguments,
                           const ir::Expr *Target, const Expr &Site) {
  Operands All(Build);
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
    if (Tree.Typing.opened(Parameter->getType()))
      All.add(Exprs.passOptional(Argument, *Parameter,
                                 !Tree.Writers.contains(Callee.Code) &&
                                     !Callee.Code->ReturnType->isPointer()));
    else if (Temporary)
      All.add(Ctx.address(Exprs.materialize(Temporary->getSubExpr(), Name),
                          Tree.Typing.get(Parameter->getType())));
    else if (Parameter->getType()->isReferenceType())
      All.add(Exprs.addressOf(Argument));
    else
      All.add(Build.typeOf(Argument).isScalar()
                  ? Exprs.value(Argument)
                  : Exprs.materialize(Argument, Name));
  }
  SmallVector<const ir::Expr *, 4> Values = All.finish();
  Build.Writes |= Tree.Writers.contains(Callee.Code);
  Build.MayThrow |= Callee.MayThrow;
  Build.emit({.Kind = ir::StmtKind::Call,
              .From = {Tree.File.locate(Site.getExprLoc())},
              .Target = Target,
              .Detail = ir::Invocation{Callee.Code,
                                       Ctx.save<const ir::Expr *>(Values)}});
}

const ir::Expr *CallLowerer::call(const CallExpr &E, const ir::Expr *Target,
                                  bool IsUsed) {
  if (!IsUsed && (Lib.assignTied(E) || Lib.permute(E) || algorithm(E)))
    return nullptr;
  if (const ir::Expr *Vector = Exprs.assignVector(E))
    return Vector;
  // A bundle can only come from a helper.
  const bool IsForBundle = Target && Target->type().IsBundle;
  if (const ir::Expr *Part =
          IsForBundle ? nullptr : Exprs.useOptional(E, IsUsed))
    return Part;
  if (Target && isStandard(E.getDirectCallee(), {"make_tuple"}) &&
      Lib.makeTuple(Target, *E.getDirectCallee(),
                    {E.getArgs(), E.getNumArgs()}))
    return Target;
  if (const ir::Expr *Known =
          E.isGLValue() ? Lib.lowerPlace(E) : Lib.lowerValue(E))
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
      Tree.Typing.isStorable(Object->getType()))
    return Exprs.assignObject(Object, Arguments[0]);

  if (Object && isClosure(Object->getType()) &&
      !isa<DeclRefExpr>(Object->IgnoreParenImpCasts()))
    Decls.makeClosure(Object, "lambda");
  // A lambda that has become a pointer has nothing to capture.
  if (!Object && Method && isLambdaCallOperator(Method))
    Tree.Closures.try_emplace(Method->getParent(), Closure{"lambda"});
  const Helper *Callee = Build.failed() || isa<UserDefinedLiteral>(E) ||
                                 isa_and_nonnull<CXXDestructorDecl>(Method)
                             ? nullptr
                             : inlinable(Declared, Arguments);
  if (IsForBundle) {
    // A call that stays is lowered again, for a real std::optional.
    bool Stays = !Callee;
    Build.collect(
        [&] { Stays = Stays || tryKeep(E, *Callee, nullptr, IsUsed); });
    if (Stays)
      return nullptr;
  } else if (std::optional<const ir::Expr *> Kept =
                 Callee ? tryKeep(E, *Callee, Target, IsUsed)
                        : lowerVerbatim(Build, Exprs, &E, Target, IsUsed))
    return *Kept && E.isGLValue() ? Ctx.dereference(*Kept) : *Kept;

  const ir::Expr *Self = nullptr;
  if (Object && !isClosure(Object->getType())) {
    if (Method->isStatic())
      Exprs.discard(Object);
    else
      Self = IsArrow ? Exprs.value(Object) : Exprs.addressOf(Object);
  }
  QualType Returned = Declared->getReturnType();
  if (!Target && !Returned->isVoidType())
    Target = Callee->Code->Result->Ty->IsBundle
                 ? Build.makeTemporary("result", *Callee->Code->Result->Ty)
                 : Build.temporary("result", Returned);
  emitCall(*Callee, Self, Arguments, Target, E);
  return E.isGLValue() ? Ctx.dereference(Target) : Target;
}

void CallLowerer::callConstructor(const CXXConstructExpr &E,
                                  const ir::Expr *Target) {
  const CXXConstructorDecl &Constructor = *E.getConstructor();
  ArrayRef<const Expr *> Arguments(E.getArgs(), E.getNumArgs());
  const Helper *Callee = inlinable(&Constructor, Arguments);
  if (!Callee)
    lowerVerbatim(Build, Exprs, &E, Target);
  else if (!tryKeep(E, *Callee, Target, /*IsUsed=*/true))
    emitCall(*Callee,
             Ctx.address(Target, Tree.Typing.get(Constructor.getThisType())),
             Arguments, nullptr, E);
}

} // namespace symflat::frontend
