//===- Search.cpp - Finds things in the AST -------------------------------===//

#include "Search.h"

#include "clang/AST/RecursiveASTVisitor.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/ADT/SetVector.h"

using namespace clang;

namespace symflat::frontend {

namespace {
struct Collector : RecursiveASTVisitor<Collector> {
  bool shouldVisitTemplateInstantiations() const { return true; }

  bool TraverseDecl(Decl *D) {
    return !D || (!isa<TranslationUnitDecl>(D) && isInSystemHeader(*D)) ||
           RecursiveASTVisitor::TraverseDecl(D);
  }
  bool VisitFunctionDecl(FunctionDecl *D) {
    if (D->doesThisDeclarationHaveABody())
      Functions.push_back(D);
    return true;
  }
  bool VisitVarDecl(VarDecl *D) {
    if (D->isFileVarDecl())
      Globals.push_back(D);
    if (const auto *Cleanup = D->getAttr<CleanupAttr>())
      References.push_back({Cleanup->getFunctionDecl(), D->getLocation()});
    return true;
  }
  bool VisitDeclRefExpr(DeclRefExpr *E) {
    References.push_back({E->getDecl(), E->getLocation()});
    return true;
  }
  bool VisitMemberExpr(MemberExpr *E) {
    if (!isa<FieldDecl>(E->getMemberDecl()))
      References.push_back({E->getMemberDecl(), E->getMemberLoc()});
    return true;
  }
  bool VisitOverloadExpr(OverloadExpr *E) {
    for (const NamedDecl *Candidate : E->decls())
      References.push_back({Candidate->getUnderlyingDecl(), E->getNameLoc()});
    return true;
  }
  bool VisitUsingDecl(UsingDecl *D) {
    for (const UsingShadowDecl *Shadow : D->shadows())
      References.push_back({Shadow->getTargetDecl(), D->getLocation()});
    return true;
  }

  std::vector<const FunctionDecl *> Functions;
  std::vector<const VarDecl *> Globals;
  std::vector<Reference> References;
};
} // namespace

Index::Index(ASTContext &AST) {
  Collector All;
  All.TraverseAST(AST);
  Functions = std::move(All.Functions);
  Globals = std::move(All.Globals);
  References = std::move(All.References);
}

std::vector<Reference> referencesIn(const Stmt &S) {
  Collector Inside;
  Inside.TraverseStmt(const_cast<Stmt *>(&S));
  return std::move(Inside.References);
}

bool anyNode(const Stmt *S, llvm::function_ref<bool(const Stmt &)> Test) {
  if (!S)
    return false;
  if (const auto *Default = dyn_cast<CXXDefaultArgExpr>(S))
    return anyNode(Default->getExpr(), Test);
  if (const auto *Default = dyn_cast<CXXDefaultInitExpr>(S))
    return anyNode(Default->getExpr(), Test);
  return Test(*S) || llvm::any_of(S->children(), [&](const Stmt *Child) {
           return anyNode(Child, Test);
         });
}

const NamedDecl *writtenDecl(const NamedDecl &D) {
  const NamedDecl *Written = &D;
  if (const auto *Template = dyn_cast<TemplateDecl>(&D);
      Template && Template->getTemplatedDecl())
    Written = Template->getTemplatedDecl();
  if (const auto *Function = dyn_cast<FunctionDecl>(Written))
    if (const FunctionDecl *Pattern =
            Function->getTemplateInstantiationPattern())
      Written = Pattern;
  return cast<NamedDecl>(Written->getCanonicalDecl());
}

bool isInSystemHeader(const Decl &D) {
  return D.getLocation().isInvalid() ||
         D.getASTContext().getSourceManager().isInSystemHeader(D.getLocation());
}

static constexpr StringRef TypeGenericPrefix = "__tg_";

bool isTypeGeneric(const FunctionDecl &F) {
  return F.getIdentifier() && F.getName().starts_with(TypeGenericPrefix) &&
         isInSystemHeader(F);
}

StringRef libraryName(const FunctionDecl &F) {
  return F.getName().drop_front(isTypeGeneric(F) ? TypeGenericPrefix.size()
                                                 : 0);
}

bool isStandard(const NamedDecl *D, ArrayRef<StringRef> Names) {
  return D && D->getIdentifier() && D->isInStdNamespace() &&
         llvm::is_contained(Names, D->getName());
}

/// Whether \p D is in std, or in a namespace that is reserved to the library.
static bool belongsToLibrary(const Decl &D) {
  const DeclContext *Scope = D.getDeclContext();
  while (Scope && !Scope->isStdNamespace() &&
         !(Scope->isNamespace() &&
           cast<NamespaceDecl>(Scope)->getName().starts_with("__")))
    Scope = Scope->getParent();
  return Scope && isInSystemHeader(D);
}

bool runsAuthorsCode(const FunctionDecl &F) {
  llvm::SetVector<const FunctionDecl *> Reached;
  auto Collect = [&](const Stmt &Node) {
    if (const auto *Call = dyn_cast<CallExpr>(&Node))
      Reached.insert(Call->getDirectCallee());
    if (const auto *Construct = dyn_cast<CXXConstructExpr>(&Node))
      Reached.insert(Construct->getConstructor());
    return false;
  };
  Reached.insert(&F);
  for (size_t I = 0; I != Reached.size(); ++I) {
    const FunctionDecl *Next = Reached[I];
    if (Next && (Next->isTrivial() || Next->getBuiltinID()))
      continue;
    if (!Next || !belongsToLibrary(*Next))
      return true;
    anyNode(Next->getBody(), Collect);
    if (const auto *Maker =
            dyn_cast_or_null<CXXConstructorDecl>(Next->getDefinition()))
      for (const CXXCtorInitializer *Init : Maker->inits())
        anyNode(Init->getInit(), Collect);
  }
  return false;
}

const Expr *peel(const Expr *E) {
  E = E->IgnoreParens();
  if (const auto *Full = dyn_cast<FullExpr>(E))
    // The destructors of temporaries run exactly here.
    return contains<CXXBindTemporaryExpr>(E) ? E : peel(Full->getSubExpr());
  if (const auto *Default = dyn_cast<CXXDefaultArgExpr>(E))
    return peel(Default->getExpr());
  if (const auto *Default = dyn_cast<CXXDefaultInitExpr>(E))
    return peel(Default->getExpr());
  if (const auto *List = dyn_cast<InitListExpr>(E))
    if (List->getNumInits() == 1 && List->isSemanticForm() &&
        List->isTransparent())
      return peel(List->getInit(0));
  if (const auto *Rewritten = dyn_cast<CXXRewrittenBinaryOperator>(E))
    if (BinaryOperator::isEqualityOp(Rewritten->getOperator()))
      return peel(Rewritten->getSemanticForm());
  return E;
}

} // namespace symflat::frontend
