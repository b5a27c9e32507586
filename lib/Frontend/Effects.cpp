//===- Effects.cpp - What a call can reach --------------------------------===//

#include "Effects.h"

#include "clang/AST/Attr.h"
#include "clang/Basic/Builtins.h"
#include "llvm/ADT/SetVector.h"

using namespace clang;

namespace symflat::frontend {

bool isNoexcept(const FunctionDecl &F) {
  const auto *Prototype = F.getType()->getAs<FunctionProtoType>();
  return Prototype &&
         !isUnresolvedExceptionSpec(Prototype->getExceptionSpecType()) &&
         Prototype->isNothrow();
}

const FunctionDecl *certainCallee(const CallExpr &Call) {
  const FunctionDecl *Callee = Call.getDirectCallee();
  const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Callee);
  if (!Method || !Method->isVirtual() || Method->hasAttr<FinalAttr>() ||
      Method->getParent()->hasAttr<FinalAttr>())
    return Callee;
  const auto *Member =
      dyn_cast<MemberExpr>(Call.getCallee()->IgnoreParenImpCasts());
  return Member && Member->hasQualifier() ? Callee : nullptr;
}

/// The effect of a function that the language or its library defines.
static std::optional<ir::Effect> libraryEffect(const FunctionDecl &F) {
  const Builtin::Context &Builtins = F.getASTContext().BuiltinInfo;
  auto IsMath = [&](unsigned ID) {
    return ID && (Builtins.isConst(ID) ||
                  Builtins.isConstWithoutErrnoAndExceptions(ID) ||
                  Builtins.isConstWithoutExceptions(ID));
  };
  if (F.isNoReturn())
    return std::nullopt;
  if (IsMath(F.getBuiltinID()) ||
      (F.hasAttr<ConstAttr>() && !F.getReturnType()->isVoidType()))
    return ir::Effect::None;
  bool TakesNumbers = llvm::all_of(F.parameters(), [](const ParmVarDecl *P) {
    return P->getType()->isArithmeticType();
  });
  if (isTypeGeneric(F) && TakesNumbers &&
      IsMath(F.getASTContext().Idents.get(libraryName(F)).getBuiltinID()))
    return ir::Effect::None;
  const auto *Method = dyn_cast<CXXMethodDecl>(&F);
  if (isInSystemHeader(F) && TakesNumbers &&
      F.getReturnType()->isArithmeticType() && F.getIdentifier() &&
      (Method ? Method->isStatic() &&
                    isStandard(Method->getParent(), {"numeric_limits"})
              : F.isInStdNamespace() && !F.param_empty() &&
                    (F.isConstexpr() ||
                     IsMath(F.getIdentifier()->getBuiltinID()))))
    return ir::Effect::None;
  if (F.getBuiltinID() && Builtins.isPredefinedLibFunction(F.getBuiltinID()) &&
      !F.hasAttr<ReturnsTwiceAttr>() && !F.getReturnType()->isPointerType())
    return ir::Effect::Isolated;
  return std::nullopt;
}

static const ValueDecl *namedBy(const Stmt &Node) {
  return isa<DeclRefExpr>(Node)  ? cast<DeclRefExpr>(Node).getDecl()
         : isa<MemberExpr>(Node) ? cast<MemberExpr>(Node).getMemberDecl()
                                 : nullptr;
}

const Effects::Footprint &Effects::footprintOf(const FunctionDecl &Callee) {
  auto [Entry, IsNew] = Footprints.try_emplace(Callee.getCanonicalDecl());
  Footprint &Result = Entry->second;
  if (!IsNew)
    return Result;
  llvm::DenseSet<const FunctionDecl *> Seen;
  std::vector<const FunctionDecl *> Work = {&Callee};
  auto Inspect = [&](const Stmt &Node) {
    if (const auto *Call = dyn_cast<CallExpr>(&Node))
      Work.push_back(certainCallee(*Call));
    if (const auto *Construct = dyn_cast<CXXConstructExpr>(&Node))
      Work.push_back(Construct->getConstructor());
    if (const auto *Store = dyn_cast<BinaryOperator>(&Node))
      Result.StoresPointers |=
          Store->isAssignmentOp() && !Store->getType()->isArithmeticType();
    const auto *E = dyn_cast<Expr>(&Node);
    const auto *Cast = dyn_cast<CastExpr>(&Node);
    if (const auto *V = dyn_cast_or_null<VarDecl>(namedBy(Node));
        V && V->hasGlobalStorage() &&
        !(V->getType().isConstQualified() &&
          V->getType()->getBaseElementTypeUnsafe()->isArithmeticType()))
      Result.Statics.insert(V->getCanonicalDecl());
    return isa<CXXThrowExpr, CXXNewExpr, CXXDeleteExpr, AsmStmt,
               CXXDynamicCastExpr, CXXTypeidExpr>(Node) ||
           (E && E->isPRValue() && E->getType().isDestructedType()) ||
           (Cast && (Cast->getCastKind() == CK_IntegralToPointer ||
                     Cast->getCastKind() == CK_PointerToIntegral));
  };
  while (!Work.empty() && !Result.IsOpen) {
    const FunctionDecl *F = Work.back();
    Work.pop_back();
    if (F && (!Seen.insert(F).second || F->isTrivial() || libraryEffect(*F)))
      continue;
    const FunctionDecl *Definition = F ? F->getDefinition() : nullptr;
    Result.IsOpen = !Definition || !Definition->getBody() ||
                    Definition->isWeak() ||
                    anyNode(Definition->getBody(), Inspect);
    if (const auto *Constructor =
            dyn_cast_or_null<CXXConstructorDecl>(Definition))
      for (const CXXCtorInitializer *Init : Constructor->inits())
        Result.IsOpen |= anyNode(Init->getInit(), Inspect);
  }
  QualType Returned = Callee.getReturnType();
  Result.StoresPointers |=
      !Returned->isVoidType() && !Returned->isArithmeticType();
  return Result;
}

Effects::Effects(const Index &Code) : Code(Code) {
  for (const Reference &Use : Code.References)
    if (Use.Target->getIdentifier())
      Named.insert(Use.Target->getName());
}

bool Effects::comesToName(const Stmt &Start, StringRef Name) {
  if (!Named.contains(Name))
    return false;
  auto [Known, IsNew] = Searches.try_emplace({&Start, Name}, false);
  llvm::SetVector<const Stmt *> Reached;
  auto Inspect = [&](const Stmt &Node) {
    const auto *Construct = dyn_cast<CXXConstructExpr>(&Node);
    const NamedDecl *D =
        Construct ? Construct->getConstructor() : namedBy(Node);
    if (const auto *F = dyn_cast_or_null<FunctionDecl>(D);
        F && F->hasBody(F) && !isInSystemHeader(*F)) {
      Reached.insert(F->getBody());
      if (Construct)
        for (const CXXCtorInitializer *Init :
             cast<CXXConstructorDecl>(F)->inits())
          Reached.insert(Init->getInit());
    }
    return D && D->getIdentifier() && D->getName() == Name;
  };
  if (IsNew)
    Reached.insert(&Start);
  for (size_t I = 0; I != Reached.size() && !Known->second; ++I)
    Known->second = anyNode(Reached[I], Inspect);
  return Known->second;
}

bool Effects::asksIfConstant(const VarDecl &V) {
  return V.getInit() &&
         V.mightBeUsableInConstantExpressions(V.getASTContext()) &&
         (comesToName(*V.getInit(), "is_constant_evaluated") ||
          comesToName(*V.getInit(), "__builtin_is_constant_evaluated"));
}

ir::Effect Effects::ofCalling(const FunctionDecl &Callee,
                              const FunctionDecl &Entry) {
  // What the macro errno is in glibc and musl, Newlib, and the BSDs.
  for (StringRef Errno : {"__errno_location", "__errno", "__error"})
    if (!Callee.hasAttr<ConstAttr>() && comesToName(*Entry.getBody(), Errno))
      return ir::Effect::Outside;
  if (std::optional<ir::Effect> Known = libraryEffect(Callee))
    return *Known;
  const Footprint &Reach = footprintOf(Callee);
  // The static locals of a function that is never inlined have no other name.
  bool KeepsToItself = llvm::all_of(Reach.Statics, [&](const VarDecl *V) {
    return V->isStaticLocal() && V->getType()->isArithmeticType() &&
           declaresSameEntity(cast<Decl>(V->getDeclContext()), &Callee);
  });
  QualType Returned = Callee.getReturnType();
  return Reach.IsOpen || !KeepsToItself ||
                 (!Reach.Statics.empty() &&
                  (Returned->isReferenceType() || Returned->isPointerType()))
             ? ir::Effect::Outside
             : ir::Effect::Isolated;
}

} // namespace symflat::frontend
