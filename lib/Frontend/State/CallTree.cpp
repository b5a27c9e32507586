//===- CallTree.cpp - What an entry and its helpers share -----------------===//

#include "State/CallTree.h"

using namespace clang;

namespace symflat::frontend {

/// Adds the names that \p D, a declaration in a function, brings into scope.
static void addDeclaredNames(const Decl &D, llvm::StringSet<> &Names) {
  if (const auto *Named = dyn_cast<NamedDecl>(&D);
      Named && Named->getIdentifier())
    Names.insert(Named->getName());
  if (const auto *Whole = dyn_cast<DecompositionDecl>(&D))
    for (const BindingDecl *Part : Whole->bindings())
      Names.insert(Part->getName());
  if (const auto *Enum = dyn_cast<EnumDecl>(&D); Enum && !Enum->isScoped())
    for (const EnumConstantDecl *Value : Enum->enumerators())
      Names.insert(Value->getName());
}

/// Whether \p Code names the member \p Array only to take an element, and
/// \p Entry does not name it at all.
static bool isOnlySubscripted(const FieldDecl &Array, const Index &Code,
                              const FunctionDecl &Entry) {
  auto IsIt = [&](const Stmt &Node) {
    return isa<MemberExpr>(Node) &&
           cast<MemberExpr>(Node).getMemberDecl() == &Array;
  };
  int WholeUses = 0;
  for (const FunctionDecl *F : Code.Functions)
    anyNode(F->getBody(), [&](const Stmt &Node) {
      const auto *Element = dyn_cast<ArraySubscriptExpr>(&Node);
      WholeUses += IsIt(Node);
      WholeUses -= Element && IsIt(*Element->getBase()->IgnoreParenImpCasts());
      return false;
    });
  return WholeUses == 0 && !anyNode(Entry.getBody(), IsIt) &&
         Entry.getDeclContext() != Array.getDeclContext();
}

CallTree::CallTree(Unit &File, const FunctionDecl &Root,
                   llvm::DenseSet<const Decl *> &Pinned,
                   const ir::CallPlan *Plan)
    : File(File), Root(Root), Scope(File.PP, Root, File.Wanted.NewName),
      Typing(*File.Result.Ctx, File.AST, Scope, File.Operators), Pinned(Pinned),
      Plan(Plan) {
  for (const Decl *D : Pinned)
    if (const auto *Local = dyn_cast<VarDecl>(D);
        Local && Local->isLocalVarDecl())
      addDeclaredNames(*Local, Scope.Shadowing);
  // Beside code that is kept as written, all other declarations are kept too.
  // In C, one of a function can only repeat what is declared outside.
  if (Pinned.contains(&Root))
    for (const Decl *D : Root.decls())
      if (!isa<VarDecl, BindingDecl>(D) && !D->isImplicit() &&
          (File.AST.getLangOpts().CPlusPlus || !isa<FunctionDecl>(D)))
        addDeclaredNames(*D, Scope.Shadowing);
  Helpers[&Root].IsInProgress = true;
  Typing.IgnoresAccess = File.Wanted.IsForKernels && !File.Wanted.IsBranchFree;
  Typing.NeedsOnlyGetters = File.Wanted.IsBranchFree;
  // An inlined "v[i]" then reads as it did.
  if (File.Wanted.PlansCalls)
    Typing.PrefersSubscript = [this](const FieldDecl &Array) {
      return isOnlySubscripted(Array, this->File.Code, this->Root);
    };
}

bool CallTree::keeps(const Expr &Site, const FunctionDecl &Callee) const {
  return Plan && !Unwritable.contains(&Site) &&
         !Plan->Inlined.contains(
             ir::CallPlan::siteOf(File.locate(Site.getExprLoc()), &Callee));
}

/// Whether the plan may have seen \p Callee with only one of the functions or
/// members that it can be given.
static bool mayTakeCode(const FunctionDecl &Callee) {
  return llvm::any_of(Callee.parameters(), [](const ParmVarDecl *P) {
    QualType T = P->getType().getNonReferenceType();
    return T->isFunctionType() || T->isFunctionPointerType() ||
           T->isMemberPointerType() || isClosure(T);
  });
}

bool CallTree::isFloatBlind(const CallExpr &Call) const {
  const FunctionDecl *Callee = certainCallee(Call);
  // A scalar that is passed by value becomes an operand.
  return Plan && Callee && !mayTakeCode(*Callee) &&
         Plan->FloatBlind.contains(Callee->getDefinition()) &&
         llvm::all_of(Call.arguments(),
                      [](const Expr *Argument) {
                        return Argument->isPRValue() &&
                               Argument->getType()->isScalarType() &&
                               !isa<CXXDefaultArgExpr>(Argument) &&
                               !contains<CXXBindTemporaryExpr, LambdaExpr>(
                                   Argument);
                      }) &&
         !contains<CallExpr>(Call.getCallee());
}

std::optional<ir::Effect>
CallTree::effectAsReader(const FunctionDecl &Callee) const {
  if (!Plan || mayTakeCode(Callee))
    return std::nullopt;
  auto Found = Plan->Readers.find(Callee.getDefinition());
  return Found == Plan->Readers.end() ? std::nullopt
                                      : std::optional(Found->second);
}

std::optional<Obstacle> CallTree::whyKept(const FunctionDecl &Callee) const {
  const FunctionDecl *Definition = Callee.getDefinition();
  auto Found = Helpers.find(Definition);
  if (Found == Helpers.end() || Found->second.Code ||
      isInSystemHeader(*Definition))
    return std::nullopt;
  return Found->second.Why;
}

bool CallTree::isCallback(const FunctionDecl &F) const {
  const auto *Method = dyn_cast<CXXMethodDecl>(&F);
  return Method && Method->getOverloadedOperator() == OO_Call &&
         Method->isInstance() &&
         !Scope
              .parameterFor(
                  Method->getFunctionObjectParameterType().getUnqualifiedType())
              .empty();
}

bool CallTree::knowsCaptures(const CXXRecordDecl *Class) {
  // A lambda outside any function has nothing to capture.
  if (Class->getDeclContext()->getRedeclContext()->isFileContext() &&
      Class->captures().empty()) {
    const auto *Holder =
        dyn_cast_or_null<VarDecl>(Class->getLambdaContextDecl());
    Closures.try_emplace(
        Class, Closure{Holder ? Holder->getNameAsString() : "lambda"});
  }
  return Closures.contains(Class);
}

ir::Text &CallTree::intern(const ir::Text &Pure) {
  ir::Text *&Known = PureTexts[Pure.Pieces];
  if (!Known || Known->Meaning != Pure.Meaning ||
      Known->OnContainer != Pure.OnContainer ||
      Known->IsInterleaved != Pure.IsInterleaved ||
      Known->IsContinuousAtZero != Pure.IsContinuousAtZero ||
      !llvm::equal(Known->Holes, Pure.Holes))
    Known = File.Result.Ctx->make(Pure);
  return *Known;
}

void CallTree::pin(const Decl &D) {
  // The declaration is kept as written in turn, and so pins what it names.
  for (SmallVector<const Decl *> Work = {&D}; !Work.empty();) {
    const Decl *Next = Work.pop_back_val();
    if (const auto *Part = dyn_cast<BindingDecl>(Next))
      Next = Part->getDecomposedDecl();
    const auto *V = dyn_cast<VarDecl>(Next);
    if (!Pinned.insert(Next->getCanonicalDecl()).second || !V ||
        !V->hasLocalStorage() || !V->hasInit() || V->isCXXForRangeDecl())
      continue;
    for (const Reference &Use : referencesIn(*V->getInit()))
      if (isa<VarDecl, BindingDecl>(Use.Target) &&
          !isa<ParmVarDecl>(Use.Target) &&
          Use.Target->getDeclContext() == &Root)
        Work.push_back(Use.Target);
  }
}

} // namespace symflat::frontend
