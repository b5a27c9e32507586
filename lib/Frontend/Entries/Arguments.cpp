//===- Arguments.cpp - What sets an instantiation apart -------------------===//
//
// The flat text of an instantiation is right for any other whose arguments
// agree with it wherever they matter. This file finds which of them do, and how
// the entry can test them.
//
//===----------------------------------------------------------------------===//

#include "Entries/Arguments.h"
#include "Entries/Entries.h"

#include "clang/AST/RecursiveASTVisitor.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;

namespace symflat::frontend {

/// A template parameter, however many declarations it has.
using DepthAndIndex = std::pair<unsigned, unsigned>;

static DepthAndIndex positionOf(const NamedDecl &Parameter) {
  if (const auto *Type = dyn_cast<TemplateTypeParmDecl>(&Parameter))
    return {Type->getDepth(), Type->getIndex()};
  if (const auto *Value = dyn_cast<NonTypeTemplateParmDecl>(&Parameter))
    return {Value->getDepth(), Value->getIndex()};
  const auto &Template = cast<TemplateTemplateParmDecl>(Parameter);
  return {Template.getDepth(), Template.getIndex()};
}

/// Whether \p Call, in an instantiation, gives its callee each argument as it
/// is, so that its text suits a callee with other parameters.
static bool convertsNothing(const CallExpr &Call) {
  return llvm::all_of(splitArguments(Call).second, [](const Expr *Given) {
    return !isa<CXXDefaultArgExpr>(Given) &&
           Given->getType()->getUnqualifiedDesugaredType() ==
               Given->IgnoreUnlessSpelledInSource()
                   ->getType()
                   ->getUnqualifiedDesugaredType();
  });
}

namespace {
/// Finds the template parameters on which the body of an instantiation may
/// depend. The type of a callback is not among them: it stays an outside call.
class Dependence : public RecursiveASTVisitor<Dependence> {
public:
  explicit Dependence(const FunctionDecl &F)
      : F(F), Pattern(*F.getTemplateInstantiationPattern()) {
    anyNode(F.getBody(), [&](const Stmt &Node) {
      if (const auto *Call = dyn_cast<CallExpr>(&Node))
        Calls[Call->getEndLoc()] = Call;
      return false;
    });
    anyNode(Pattern.getBody(), [&](const Stmt &Node) {
      findCallbacksIn(Node);
      return false;
    });
    note(Pattern.getReturnType());
    TraverseStmt(Pattern.getBody());
  }

  bool isOn(const NamedDecl &Parameter) const {
    DepthAndIndex Position = positionOf(Parameter);
    return Used.contains(Position) ||
           (UsesClass && Position.first < classDepth());
  }

  bool TraverseCallExpr(CallExpr *Call) {
    if (!Opaque.contains(Call))
      return RecursiveASTVisitor::TraverseCallExpr(Call);
    for (Expr *Given : Call->arguments())
      if (!lambdaIn(Given))
        TraverseStmt(Given);
    return true;
  }
  bool VisitTemplateTypeParmType(TemplateTypeParmType *T) {
    Used.insert({T->getDepth(), T->getIndex()});
    return true;
  }
  bool VisitType(Type *T) {
    // An alias hides what it stands for.
    if (T->isDependentType() && !T->isCanonicalUnqualified())
      note(T->getCanonicalTypeInternal());
    else if (T->isDependentType() &&
             (T->getAsTagDecl() || isa<InjectedClassNameType>(T)))
      UsesClass = true;
    return true;
  }
  bool TraverseTemplateName(TemplateName Name) {
    if (const auto *Template = dyn_cast_or_null<TemplateTemplateParmDecl>(
            Name.getAsTemplateDecl()))
      Used.insert(positionOf(*Template));
    return RecursiveASTVisitor::TraverseTemplateName(Name);
  }
  bool TraverseMemberExpr(MemberExpr *E) {
    // Unlike a function, a field cannot be specialized for one class.
    const auto *Field = dyn_cast<FieldDecl>(E->getMemberDecl());
    if (!Field || !isa<CXXThisExpr>(E->getBase()->IgnoreParenImpCasts()))
      return RecursiveASTVisitor::TraverseMemberExpr(E);
    note(Field->getType());
    UsesClass |= Field->isBitField();
    return true;
  }
  bool VisitStmt(Stmt *S) {
    UsesClass |= isa<CXXThisExpr, UnresolvedMemberExpr>(S);
    if (const auto *Member = dyn_cast<CXXDependentScopeMemberExpr>(S))
      UsesClass |= Member->isImplicitAccess();
    if (const auto *Name = dyn_cast<DeclRefExpr>(S))
      note(*Name->getDecl());
    if (const auto *Size = dyn_cast<SizeOfPackExpr>(S))
      note(*Size->getPack());
    if (const auto *Name = dyn_cast<OverloadExpr>(S))
      for (const NamedDecl *Candidate : Name->decls())
        note(*Candidate);
    return true;
  }

  /// The callbacks that are given something which they could change.
  llvm::SetVector<StringRef> Trusted;

private:
  unsigned classDepth() const {
    const TemplateParameterList *Own = Pattern.getDescribedTemplateParams();
    return Own ? Own->getDepth() : UINT_MAX;
  }
  void note(QualType T) {
    if (T->isInstantiationDependentType())
      TraverseType(T);
  }
  void note(const NamedDecl &D) {
    if (D.isTemplateParameter())
      Used.insert(positionOf(D));
    else if (D.getDeclContext()->isRecord() || isa<EnumConstantDecl>(D))
      UsesClass |= D.getDeclContext()->isDependentContext();
    if (const auto *V = dyn_cast<VarDecl>(&D))
      note(V->getType());
  }

  /// The parameter that \p E names, if its type is just a template parameter.
  const ParmVarDecl *callbackIn(const Expr *E) const {
    const auto *Name = dyn_cast<DeclRefExpr>(E->IgnoreParens());
    const auto *P = Name ? dyn_cast<ParmVarDecl>(Name->getDecl()) : nullptr;
    return P && llvm::is_contained(Pattern.parameters(), P) &&
                   !P->isParameterPack() &&
                   P->getType().getNonReferenceType()->isTemplateTypeParmType()
               ? P
               : nullptr;
  }
  /// The same, if it is given a lambda from within a function. A helper that it
  /// is passed on to is then never inlined.
  const ParmVarDecl *lambdaIn(const Expr *E) const {
    const ParmVarDecl *P = callbackIn(E);
    if (!P || F.getNumParams() != Pattern.getNumParams())
      return nullptr;
    QualType T = F.getParamDecl(P->getFunctionScopeIndex())->getType();
    return isClosure(T) && T.getNonReferenceType()
                               ->getAsCXXRecordDecl()
                               ->getParentFunctionOrMethod()
               ? P
               : nullptr;
  }

  /// Notes \p S, whose value does not count or only as a condition, if it calls
  /// a callback or passes one on.
  void consider(const Stmt *S) {
    const auto *E = dyn_cast_or_null<Expr>(S);
    if (!E)
      return;
    E = E->IgnoreParens();
    if (const auto *Choice = dyn_cast<ConditionalOperator>(E)) {
      consider(Choice->getTrueExpr());
      return consider(Choice->getFalseExpr());
    }
    if (const auto *Not = dyn_cast<UnaryOperator>(E);
        Not && Not->getOpcode() == UO_LNot)
      return consider(Not->getSubExpr());
    const auto *Call = dyn_cast<CallExpr>(E);
    const CallExpr *Made = Call ? Calls.lookup(Call->getEndLoc()) : nullptr;
    if (!Made || isa<CXXOperatorCallExpr>(Call) || !convertsNothing(*Made))
      return;
    const ParmVarDecl *Callback = callbackIn(Call->getCallee());
    const auto *Helper = dyn_cast<UnresolvedLookupExpr>(Call->getCallee());
    bool MayChange = false;
    for (const Expr *Given : Call->arguments()) {
      const ParmVarDecl *Passed = lambdaIn(Given);
      if (Passed && !Callback && Helper && !Helper->hasExplicitTemplateArgs())
        Callback = Passed;
      MayChange |=
          !Passed && Given->isLValue() && !Given->getType().isConstQualified();
    }
    if (!Callback)
      return;
    Opaque.insert(Call);
    if (MayChange)
      Trusted.insert(Callback->getName());
  }
  void findCallbacksIn(const Stmt &Node) {
    if (isa<CompoundStmt, IfStmt, ForStmt, WhileStmt, DoStmt, SwitchCase,
            LabelStmt>(Node))
      for (const Stmt *Part : Node.children())
        consider(Part);
    else if (const auto *Loop = dyn_cast<CXXForRangeStmt>(&Node))
      consider(Loop->getBody());
  }

  const FunctionDecl &F;
  const FunctionDecl &Pattern;
  /// The calls in F, by their closing parentheses.
  llvm::DenseMap<SourceLocation, const CallExpr *> Calls;
  /// The calls in Pattern whose callees are left unknown.
  llvm::DenseSet<const CallExpr *> Opaque;
  llvm::DenseSet<DepthAndIndex> Used;
  /// Whether it uses a member that any argument of its class may change.
  bool UsesClass = false;
};

/// Finds a class or an enumeration that not every includer has declared.
struct ForeignTypeSearch : RecursiveASTVisitor<ForeignTypeSearch> {
  explicit ForeignTypeSearch(const IncludedInput &Input) : Input(Input) {}
  bool VisitTagType(TagType *T) {
    const TagDecl *Tag = T->getAsTagDecl();
    const auto *Class = dyn_cast<ClassTemplateSpecializationDecl>(Tag);
    if (!Class)
      return Input.alwaysSees(*Tag);
    return Input.alwaysSees(*Class->getSpecializedTemplate()) &&
           TraverseTemplateArguments(Class->getTemplateArgs().asArray());
  }
  const IncludedInput &Input;
};
} // namespace

static bool hasTypeTraits(ASTContext &AST, const Names &Scope,
                          const IncludedInput &Input) {
  const auto *Standard = AST.getTranslationUnitDecl()
                             ->lookup(&AST.Idents.get("std"))
                             .find_first<NamespaceDecl>();
  return Standard &&
         llvm::all_of(std::array{"is_same", "is_floating_point", "is_signed"},
                      [&](StringRef Name) {
                        const auto *Trait =
                            Standard->lookup(&AST.Idents.get(Name))
                                .find_first<ClassTemplateDecl>();
                        return Trait && Scope.isDeclared(*Trait) &&
                               Input.alwaysSees(*Trait);
                      });
}

/// The parameter of \p F whose "auto" stands for \p Invented; or null.
static const ParmVarDecl *parameterWith(const FunctionDecl &F,
                                        const NamedDecl &Invented) {
  for (const ParmVarDecl *P : F.parameters())
    if (P->getIdentifier() && !Invented.isParameterPack() &&
        F.getASTContext().getSourceManager().isPointWithin(
            Invented.getLocation(), P->getBeginLoc(), P->getEndLoc()))
      return P;
  return nullptr;
}

std::optional<std::string> spellValue(const llvm::APSInt &Value, QualType T,
                                      const Names &Scope,
                                      const IncludedInput &Input) {
  if (T->isBooleanType())
    return Value.isZero() ? "false" : "true";
  const auto *Enum = dyn_cast_or_null<EnumDecl>(T->getAsTagDecl());
  if (!Enum)
    return llvm::toString(Value, 10) +
           (Value.isUnsigned() && Value.isSignBitSet() ? "U" : "");
  for (const EnumConstantDecl *Known : Enum->enumerators())
    if (llvm::APSInt::isSameValue(Known->getInitVal(), Value) &&
        Input.alwaysSees(*Enum))
      if (std::optional<std::string> Name = Scope.spell(*Known))
        return Name;
  return std::nullopt;
}

void describeArguments(Unit &File, const IncludedInput &Input,
                       const FunctionDecl &F, Entry &Described,
                       Instance &Result) {
  if (!F.getTemplateInstantiationPattern())
    return;
  const Names Scope(File.PP, F, /*NewName=*/"");
  const Dependence Depends(F);
  Described.HasTypeTraits = hasTypeTraits(File.AST, Scope, Input);
  Result.Callbacks.assign(Depends.Trusted.begin(), Depends.Trusted.end());

  forEachTemplateArgument(F, [&](const NamedDecl &Parameter,
                                 const TemplateArgument &Given) {
    std::string Name = Parameter.isImplicit() ? "" : Parameter.getName().str();
    auto Add = [&](Argument Test, const Twine &Obstacle) {
      Test.Matters = Depends.isOn(Parameter);
      if (Test.Parameter.empty() || Test.Value.empty())
        Test.Obstacle = Test.Parameter.empty()
                            ? "a template parameter has no name"
                            : Obstacle.str();
      Result.Arguments.push_back(std::move(Test));
    };
    auto AddType = [&](const std::string &Subject, QualType T) {
      bool IsSeen = ForeignTypeSearch(Input).TraverseType(T.getCanonicalType());
      Add({Subject, IsSeen ? Scope.spellConcretely(T).value_or("") : "",
           /*IsType=*/true},
          isClosure(T)
              ? "'" + Subject + "' is the type of a lambda, which has no name"
              : "'" + Subject + "' is '" +
                    T.getAsString(File.AST.getPrintingPolicy()) +
                    "', which is not declared " +
                    (IsSeen ? "where the entry can name it"
                            : "in this header or one that it includes"));
    };
    if (Given.getKind() == TemplateArgument::Type) {
      const ParmVarDecl *Auto =
          Parameter.isImplicit() ? parameterWith(F, Parameter) : nullptr;
      if (Auto)
        return AddType("decltype(" + Auto->getNameAsString() + ")",
                       Auto->getType());
      return AddType(Name, Given.getAsType());
    }
    if (Given.getKind() != TemplateArgument::Integral)
      return Add({Name}, "'" + Name + "' is neither one type nor an integer");
    // With "template <auto N>", 1 and 1U are different arguments.
    if (!Name.empty() &&
        cast<ValueDecl>(Parameter).getType()->getContainedDeducedType())
      AddType("decltype(" + Name + ")", Given.getIntegralType());
    const llvm::APSInt Value = Given.getAsIntegral();
    Add({Name, spellValue(Value, Given.getIntegralType(), Scope, Input)
                   .value_or("decltype(" + Name + ")(" +
                             llvm::toString(Value, 10) + ")")},
        "");
  });
}

} // namespace symflat::frontend
