//===- Instantiate.cpp - Instantiates templates unasked -------------------===//

#include "symflat/Support/Instantiate.h"

#include "symflat/Support/Compatibility.h"

#include "clang/AST/ExprCXX.h"
#include "clang/Parse/Parser.h"
#include "clang/Sema/Scope.h"
#include "clang/Sema/Sema.h"
#include "clang/Sema/Template.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace symflat {

/// Whether \p F and the instantiations that it calls are free of errors. Clang
/// reports those of a shared callee only for the first caller.
static bool isFreeOfErrors(const FunctionDecl &F) {
  llvm::SetVector<const Stmt *> Work;
  auto Enter = [&](const Decl *D) {
    const auto *Callee = dyn_cast<FunctionDecl>(D);
    if (Callee && Callee->isTemplateInstantiation() && Callee->hasBody(Callee))
      Work.insert(Callee->getBody());
    return !(Callee ? Callee : D)->isInvalidDecl();
  };
  bool IsValid = Enter(&F);
  for (size_t I = 0; IsValid && I != Work.size(); ++I) {
    const Stmt *Node = Work[I];
    if (!Node)
      continue;
    Work.insert(Node->child_begin(), Node->child_end());
    if (const auto *Name = dyn_cast<DeclRefExpr>(Node))
      IsValid = Enter(Name->getDecl());
    else if (const auto *Member = dyn_cast<MemberExpr>(Node))
      IsValid = Enter(Member->getMemberDecl());
    else if (const auto *Construction = dyn_cast<CXXConstructExpr>(Node))
      IsValid = Enter(Construction->getConstructor());
    IsValid &= !isa<RecoveryExpr>(Node);
  }
  return IsValid;
}

/// What \p Pattern has become in \p Class, an instantiation of its own class.
static Decl *counterpartIn(const DeclContext &Class, const Decl &Pattern) {
  for (Decl *Member : Class.decls()) {
    if (const auto *Template = dyn_cast<TemplateDecl>(Member))
      Member = Template->getTemplatedDecl();
    if (Member && Member->getKind() == Pattern.getKind() &&
        !Member->isImplicit() &&
        llvm::any_of(Pattern.redecls(), [&](const Decl *Written) {
          return Written->getLocation() == Member->getLocation();
        }))
      return Member;
  }
  return nullptr;
}

namespace {
/// One try at instantiating a function, whose errors nobody sees.
class Attempt {
public:
  Attempt(Sema &Semantics, const FunctionDecl &Pattern)
      : Semantics(Semantics), Pattern(Pattern), At(Pattern.getEndLoc()),
        Trap(Semantics.getDiagnostics()), Reopened(Semantics.TUScope) {
    if (!Semantics.getCurScope()) {
      ScopeOwner.emplace(Semantics.getPreprocessor(), Semantics,
                         /*SkipFunctionBodies=*/false);
      ScopeOwner->EnterScope(Scope::DeclScope);
      Semantics.getCurScope()->setEntity(
          Semantics.Context.getTranslationUnitDecl());
    }
    if (!Semantics.TUScope)
      Semantics.TUScope = Semantics.getCurScope();
    Semantics.getDiagnostics().setSuppressAllDiagnostics(true);
  }
  Attempt(const Attempt &) = delete;
  ~Attempt() { Semantics.getDiagnostics().setSuppressAllDiagnostics(false); }

  /// The declaration that \p Written becomes, with the classes around it.
  Decl *declare(const Decl &Written, ArgumentSource Source);
  const FunctionDecl *define(Decl *Declared);

private:
  std::optional<TemplateArgument>
  defaultOf(const NamedDecl &Parameter,
            const MultiLevelTemplateArgumentList &Earlier);
  Decl *specialize(Decl &Generic, ArgumentSource Source);

  Sema &Semantics;
  const FunctionDecl &Pattern;
  SourceLocation At;
  DiagnosticErrorTrap Trap;
  /// The file's parser may be gone with its scope. Clang needs one to declare
  /// the variables of a range-for, and the built-in functions of implicit code.
  std::optional<Parser> ScopeOwner;
  llvm::SaveAndRestore<Scope *> Reopened;
};
} // namespace

std::optional<TemplateArgument>
Attempt::defaultOf(const NamedDecl &Parameter,
                   const MultiLevelTemplateArgumentList &Earlier) {
  const ASTContext &AST = Semantics.Context;
  TemplateArgumentLoc Made;
  auto Substitute = [&](const auto *Typed) {
    return Typed && Typed->hasDefaultArgument() &&
           !Semantics.SubstTemplateArgument(Typed->getDefaultArgument(),
                                            Earlier, Made, At) &&
           !Trap.hasErrorOccurred();
  };
  if (Substitute(dyn_cast<TemplateTypeParmDecl>(&Parameter)))
    return AST.getCanonicalTemplateArgument(Made.getArgument());
  const auto *Value = dyn_cast<NonTypeTemplateParmDecl>(&Parameter);
  if (!Substitute(Value) ||
      Made.getArgument().getKind() != TemplateArgument::Expression)
    return std::nullopt;
  QualType T = Semantics.SubstType(Value->getType(), Earlier, At, {});
  std::optional<llvm::APSInt> Number =
      Made.getArgument().getAsExpr()->getIntegerConstantExpr(AST);
  if (!Number || T.isNull() || !T->isIntegralOrEnumerationType())
    return std::nullopt;
  return TemplateArgument(AST, AST.MakeIntValue(Number->getZExtValue(), T),
                          T.getCanonicalType());
}

/// Gives \p Generic its own template arguments, if it takes any.
Decl *Attempt::specialize(Decl &Generic, ArgumentSource Source) {
  const TemplateParameterList *Parameters =
      Generic.getDescribedTemplateParams();
  if (!Parameters)
    return &Generic;
  SmallVector<TemplateArgument> Arguments;
  {
    const Sema::InstantiatingTemplate Context(Semantics, At, &Generic);
    auto SoFar = [&] {
      return MultiLevelTemplateArgumentList(&Generic, Arguments,
                                            /*Final=*/true);
    };
    for (const NamedDecl *Parameter : *Parameters) {
      std::optional<TemplateArgument> Next = Source(*Parameter);
      if (!Next)
        Next = defaultOf(*Parameter, SoFar());
      if (!Next)
        return nullptr;
      Arguments.push_back(*Next);
    }
    // A partial specialization has other parameters than its template, so the
    // arguments go into the type as which the class sees itself.
    if (const auto *Class = dyn_cast<CXXRecordDecl>(&Generic)) {
      QualType T =
          Semantics.SubstType(compat::ownType(*Class), SoFar(), At, {});
      return T.isNull() ? nullptr : T->getAsCXXRecordDecl();
    }
  }
  return Semantics.InstantiateFunctionDeclaration(
      cast<FunctionDecl>(Generic).getDescribedFunctionTemplate(),
      TemplateArgumentList::CreateCopy(Semantics.Context, Arguments), At);
}

Decl *Attempt::declare(const Decl &Written, ArgumentSource Source) {
  auto *Generic = const_cast<Decl *>(&Written);
  if (const DeclContext *Owner = Written.getDeclContext();
      Owner->isDependentContext()) {
    const auto *Class = dyn_cast_or_null<CXXRecordDecl>(
        Owner->isRecord() ? declare(*cast<Decl>(Owner), Source) : nullptr);
    if (!Class || !Semantics.isCompleteType(
                      At, Semantics.Context.getTypeDeclType(
                              static_cast<const TypeDecl *>(Class))))
      return nullptr;
    Generic = counterpartIn(*Class->getDefinition(), Written);
  } else if (Written.getLexicalDeclContext()->isDependentContext()) {
    return nullptr;
  }
  return Generic && !Trap.hasErrorOccurred() ? specialize(*Generic, Source)
                                             : nullptr;
}

const FunctionDecl *Attempt::define(Decl *Declared) {
  auto *F = cast_or_null<FunctionDecl>(Declared);
  if (!F || Trap.hasErrorOccurred() || !F->isTemplateInstantiation() ||
      F->isDependentContext() ||
      !declaresSameEntity(F->getTemplateInstantiationPattern(), &Pattern))
    return nullptr;
  if (!F->isDefined())
    Semantics.InstantiateFunctionDefinition(At, F, /*Recursive=*/true);
  if (Trap.hasErrorOccurred() || !isFreeOfErrors(*F))
    F->setInvalidDecl();
  return F->isInvalidDecl() || !F->hasBody() ? nullptr : F->getDefinition();
}

const FunctionDecl *instantiate(Sema &Semantics, const FunctionDecl &Pattern,
                                ArgumentSource Arguments) {
  Attempt Once(Semantics, Pattern);
  return Once.define(Once.declare(Pattern, Arguments));
}

const FunctionDecl *instantiateFor(Sema &Semantics, const FunctionDecl &Pattern,
                                   QualType Number) {
  bool IsFirst = true;
  return instantiate(
      Semantics, Pattern,
      [&](const NamedDecl &Parameter) -> std::optional<TemplateArgument> {
        const auto *Type = dyn_cast<TemplateTypeParmDecl>(&Parameter);
        if (!Type || Type->isParameterPack() ||
            (!std::exchange(IsFirst, false) && Type->hasDefaultArgument()))
          return std::nullopt;
        return TemplateArgument(Number);
      });
}

std::vector<const FunctionDecl *>
instantiateInClasses(Sema &Semantics, const FunctionDecl &Pattern) {
  const auto *Owner = dyn_cast<CXXRecordDecl>(Pattern.getDeclContext());
  if (!Owner)
    return {};
  const auto *Partial = dyn_cast<ClassTemplateSpecializationDecl>(Owner);
  const ClassTemplateDecl *Template = Partial
                                          ? Partial->getSpecializedTemplate()
                                          : Owner->getDescribedClassTemplate();
  if (!Template)
    return {};
  std::vector<const FunctionDecl *> Made;
  // Instantiating may add to them.
  for (const CXXRecordDecl *Class : to_vector(Template->specializations())) {
    if (!Class->hasDefinition() || Class->isInvalidDecl())
      continue;
    Attempt Once(Semantics, Pattern);
    if (const FunctionDecl *F =
            Once.define(counterpartIn(*Class->getDefinition(), Pattern)))
      Made.push_back(F);
  }
  return Made;
}

} // namespace symflat
