//===- Search.cpp - Finds things in the AST -------------------------------===//

#include "AST/Search.h"

#include "symflat/Support/Compatibility.h"
#include "symflat/Support/Source.h"

#include "clang/AST/RecursiveASTVisitor.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;

namespace symflat::frontend {

/// Adds the identifiers in \p Text, and those that are mangled into them.
static void addSymbols(StringRef Text, llvm::StringSet<> &Symbols) {
  auto IsNamePart = [](char C) {
    return llvm::isAlnum(C) || C == '_' || !llvm::isASCII(C);
  };
  while (!(Text = Text.drop_until(IsNamePart)).empty()) {
    StringRef Word = Text.take_while(IsNamePart);
    Text = Text.drop_front(Word.size());
    Symbols.insert(Word);
    if (!Word.consume_front("_"))
      continue;
    // Some targets put an underscore before every symbol.
    Symbols.insert(Word);
    for (StringRef Rest = Word; Word.contains('Z') && !Rest.empty();
         Rest = Rest.drop_front())
      if (auto [Name, Length] = std::pair(Rest, 0U);
          !Name.consumeInteger(10, Length))
        Symbols.insert(Name.take_front(Length));
  }
}

namespace {
struct Collector : RecursiveASTVisitor<Collector> {
  bool shouldVisitTemplateInstantiations() const { return true; }

  bool shouldVisitImplicitCode() const { return IsThorough; }

  bool TraverseDecl(Decl *D) {
    if (D && !isa<TranslationUnitDecl>(D) && isInSystemHeader(*D)) {
      // Only instantiations can refer to the author's code.
      const auto *F = dyn_cast<FunctionDecl>(D);
      if (!IsThorough ||
          (F && (!F->isTemplateInstantiation() || F->isDependentContext())))
        return true;
    }
    return RecursiveASTVisitor::TraverseDecl(D);
  }
  bool VisitDecl(Decl *D) {
    if (const auto *Alias = D->getAttr<AliasAttr>())
      addSymbols(Alias->getAliasee(), Symbols);
    if (const auto *Indirect = D->getAttr<IFuncAttr>())
      addSymbols(Indirect->getResolver(), Symbols);
    if (const auto *Label = D->getAttr<AsmLabelAttr>())
      addSymbols(Label->getLabel(), Symbols);
    if (const auto *Assembly = dyn_cast<FileScopeAsmDecl>(D))
      addSymbols(compat::assemblyText(Assembly->getAsmString()), Symbols);
    return true;
  }
  bool VisitGCCAsmStmt(GCCAsmStmt *S) {
    addSymbols(compat::assemblyText(S->getAsmString()), Symbols);
    return true;
  }
  bool VisitUnresolvedLookupExpr(UnresolvedLookupExpr *E) {
    if (E->requiresADL())
      DependentCalls.push_back(E);
    return true;
  }
  bool VisitFunctionDecl(FunctionDecl *D) {
    if (D->doesThisDeclarationHaveABody())
      Functions.push_back(D);
    return true;
  }
  bool VisitVarDecl(VarDecl *D) {
    if (D->hasGlobalStorage())
      Statics.push_back(D);
    // No traversal enters the variable that holds the result of "get".
    if (const auto *Whole = dyn_cast<DecompositionDecl>(D); Whole && IsThorough)
      for (const BindingDecl *Part : Whole->bindings())
        if (Part->getBinding() && Part->getHoldingVar())
          TraverseStmt(Part->getHoldingVar()->getInit());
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
  std::vector<const VarDecl *> Statics;
  std::vector<Reference> References;
  std::vector<const UnresolvedLookupExpr *> DependentCalls;
  llvm::StringSet<> Symbols;
  /// Whether to look into implicit code and system headers too.
  bool IsThorough = false;
};
} // namespace

Index::Index(ASTContext &AST) {
  Collector All;
  All.TraverseAST(AST);
  Functions = std::move(All.Functions);
  Statics = std::move(All.Statics);
  References = std::move(All.References);
  DependentCalls = std::move(All.DependentCalls);
  Symbols = std::move(All.Symbols);
  const SourceManager &SM = AST.getSourceManager();
  IsHeader = AST.getLangOpts().IsHeaderFile ||
             !isSourcePath(
                 SM.getBufferName(SM.getLocForStartOfFile(SM.getMainFileID())));
}

bool Index::isPrivate(const NamedDecl &D) const {
  // Of a source that lends helpers, only a part is known.
  return !IsHeader && !D.isExternallyVisible() &&
         !isBorrowed(D.getLocation(), D.getASTContext().getSourceManager()) &&
         !(D.getIdentifier() && Symbols.contains(D.getName()));
}

std::vector<Reference> findImplicitReferences(ASTContext &AST) {
  Collector All;
  All.IsThorough = true;
  All.TraverseAST(AST);
  return std::move(All.References);
}

std::vector<Reference> referencesIn(const Stmt &S) {
  Collector Inside;
  Inside.TraverseStmt(const_cast<Stmt *>(&S));
  return std::move(Inside.References);
}

bool anyNode(const Stmt *S, NodeTest Test) {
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

llvm::DenseSet<const Decl *> findNotJustRead(const Stmt *Body) {
  llvm::DenseSet<const Stmt *> Read;
  llvm::DenseSet<const Decl *> Found;
  anyNode(Body, [&](const Stmt &Node) {
    if (const auto *Name = dyn_cast<DeclRefExpr>(&Node);
        Name && !Read.contains(Name))
      Found.insert(Name->getDecl());
    const auto *Load = dyn_cast<ImplicitCastExpr>(&Node);
    if (!Load || Load->getCastKind() != CK_LValueToRValue)
      return false;
    const Expr *Part = Load->IgnoreParenImpCasts();
    while (isa<ArraySubscriptExpr, MemberExpr>(Part))
      Part = (isa<MemberExpr>(Part) ? cast<MemberExpr>(Part)->getBase()
                                    : cast<ArraySubscriptExpr>(Part)->getBase())
                 ->IgnoreParenImpCasts();
    Read.insert(Part);
    return false;
  });
  return Found;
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

bool isBorrowed(SourceLocation At, const SourceManager &SM) {
  FileID Root = SM.getMainFileID();
  while (SM.getIncludeLoc(Root).isValid())
    Root = SM.getFileID(SM.getIncludeLoc(Root));
  while (At.isValid() && SM.getFileID(SM.getFileLoc(At)) != Root)
    At = SM.getIncludeLoc(SM.getFileID(SM.getFileLoc(At)));
  return At == SM.getLocForEndOfFile(Root);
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

bool belongsToLibrary(const Decl &D) {
  const DeclContext *Scope = D.getDeclContext();
  while (Scope && !Scope->isStdNamespace() &&
         !(Scope->isNamespace() &&
           cast<NamespaceDecl>(Scope)->getName().starts_with("__")))
    Scope = Scope->getParent();
  return Scope && isInSystemHeader(D);
}

bool isLibraryFunction(const FunctionDecl &F) {
  if (F.getBuiltinID() || isTypeGeneric(F))
    return true;
  if (!F.getIdentifier() || isa<CXXMethodDecl>(F) || !isInSystemHeader(F))
    return false;
  // A library may declare it anywhere, and bring it into std from there.
  const DeclContext *Standard = nullptr;
  for (const NamedDecl *D :
       F.getTranslationUnitDecl()->lookup(&F.getASTContext().Idents.get("std")))
    Standard = dyn_cast<NamespaceDecl>(D);
  return belongsToLibrary(F) ||
         (Standard &&
          llvm::any_of(
              Standard->lookup(F.getDeclName()), [&](const NamedDecl *D) {
                return writtenDecl(*D->getUnderlyingDecl()) == writtenDecl(F);
              }));
}

bool isClosure(QualType T) {
  const CXXRecordDecl *Class = T.getNonReferenceType()->getAsCXXRecordDecl();
  return Class && Class->isLambda();
}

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

bool runsAgain(const DoStmt &S, const ASTContext &AST) {
  bool Repeats = true;
  return S.getCond()->HasSideEffects(AST) ||
         !S.getCond()->EvaluateAsBooleanCondition(Repeats, AST) || Repeats;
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
