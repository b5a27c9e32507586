//===- Templates.cpp - Entries that are templates -------------------------===//
//
// Which laws hold depends on the types: negation reverses the order of doubles
// but not of unsigned integers. So it is instantiations that are flattened, and
// each result is guarded by a test of the template's arguments.
//
//===----------------------------------------------------------------------===//

#include "Entries/Entries.h"

#include "clang/Sema/Sema.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;

namespace symflat::frontend {

std::vector<const FunctionDecl *>
instantiateForNumbers(Sema &Semantics, const FunctionDecl &Pattern,
                      bool OnlyReals) {
  FunctionTemplateDecl *Template = Pattern.getDescribedFunctionTemplate();
  if (!Template || Pattern.getDeclContext()->isDependentContext() ||
      Template->getTemplateParameters()->size() != 1)
    return {};
  const auto *Parameter = dyn_cast<TemplateTypeParmDecl>(
      Template->getTemplateParameters()->getParam(0));
  if (!Parameter || Parameter->isParameterPack())
    return {};

  ASTContext &AST = Pattern.getASTContext();
  DiagnosticsEngine &Diagnostics = Semantics.getDiagnostics();
  Diagnostics.setSuppressAllDiagnostics(true);
  std::vector<const FunctionDecl *> Made;
  for (QualType T : {AST.DoubleTy, AST.FloatTy, AST.LongDoubleTy, AST.IntTy,
                     AST.LongTy, AST.LongLongTy}) {
    if (OnlyReals && T != AST.DoubleTy && T != AST.FloatTy)
      break;
    DiagnosticErrorTrap Trap(Diagnostics);
    FunctionDecl *F = Semantics.InstantiateFunctionDeclaration(
        Template, TemplateArgumentList::CreateCopy(AST, {TemplateArgument(T)}),
        Pattern.getLocation());
    if (!F || F->isDefined() ||
        F->getTemplateSpecializationKind() == TSK_ExplicitSpecialization)
      continue;
    Semantics.InstantiateFunctionDefinition(Pattern.getEndLoc(), F,
                                            /*Recursive=*/true);
    if (Trap.hasErrorOccurred())
      F->setInvalidDecl();
    else if (F->hasBody())
      Made.push_back(F);
  }
  Diagnostics.setSuppressAllDiagnostics(false);
  return Made;
}

llvm::Error describeInstance(Unit &File, const FunctionDecl &F,
                             Instance &Result) {
  const Names Scope(File.PP, F, /*NewName=*/"");
  const NamespaceDecl *Standard = File.AST.getTranslationUnitDecl()
                                      ->lookup(&File.AST.Idents.get("std"))
                                      .find_first<NamespaceDecl>();
  const auto *Trait = Standard
                          ? Standard->lookup(&File.AST.Idents.get("is_same"))
                                .find_first<ClassTemplateDecl>()
                          : nullptr;
  bool HasTrait = Trait && Scope.isDeclared(*Trait);

  std::vector<std::string> Tests;
  const NamedDecl *Unknown = nullptr;
  forEachTemplateArgument(F, [&](const NamedDecl &Parameter,
                                 const TemplateArgument &Argument) {
    std::string Name = Parameter.getNameAsString();
    auto IsSame = [&](const std::string &Type, const std::string &Other) {
      return HasTrait ? "std::is_same<" + Type + ", " + Other + ">::value"
                      : "__is_same(" + Type + ", " + Other + ")";
    };
    if (Name.empty()) {
      // The members of a class can be specialized for it all the same.
      if (!isa<FunctionDecl>(Parameter.getDeclContext()))
        Result.Unguarded.emplace_back("an unnamed template parameter");
    } else if (Argument.getKind() == TemplateArgument::Integral) {
      // With "template <auto N>", 1 and 1U are different arguments.
      if (cast<ValueDecl>(Parameter).getType()->getContainedDeducedType()) {
        if (std::optional<std::string> Type =
                Scope.spellConcretely(Argument.getIntegralType()))
          Tests.push_back(IsSame("decltype(" + Name + ")", *Type));
        else
          Result.Unguarded.push_back(Name);
      }
      Tests.push_back(
          Name + " == " +
          Scope.spell(ArrayRef(Argument))
              .value_or("decltype(" + Name + ")(" +
                        llvm::toString(Argument.getAsIntegral(), 10) + ")"));
    } else if (Argument.getKind() != TemplateArgument::Type ||
               Parameter.isImplicit()) {
      Unknown = &Parameter;
    } else if (std::optional<std::string> Type =
                   Scope.spellConcretely(Argument.getAsType())) {
      Tests.push_back(IsSame(Name, *Type));
    } else {
      Result.Unguarded.push_back(Name);
    }
  });
  if (Unknown)
    return File.refuse(Unknown->getLocation(),
                       "cannot flatten '" + qualifiedName(F) +
                           "' because this template parameter is neither a "
                           "named type nor an integer");
  Result.Guard = llvm::join(Tests, " && ");
  return llvm::Error::success();
}

} // namespace symflat::frontend
