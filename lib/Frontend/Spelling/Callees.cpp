//===- Callees.cpp - How an entry can name what it calls ------------------===//

#include "Spelling/Callees.h"

using namespace clang;

namespace symflat::frontend {

std::optional<std::string>
spellFunction(const Names &Scope, const DeclRefExpr &Name, bool Qualify) {
  const auto &Function = *cast<FunctionDecl>(Name.getDecl());
  // "std::fabs" is found as such, though it is declared as "::fabs".
  std::optional<std::string> Spelled;
  if (isa<UsingShadowDecl>(Name.getFoundDecl()))
    Spelled = Scope.spell(*Name.getFoundDecl(), Qualify);
  if (!Spelled)
    Spelled = Scope.spell(Function, Qualify);
  if (!Spelled || !Name.hasExplicitTemplateArgs() ||
      !Function.getTemplateSpecializationArgs())
    return Spelled;
  std::optional<std::string> Arguments = Scope.spell(
      Function.getTemplateSpecializationArgs()->asArray().take_front(
          Name.getNumTemplateArgs()),
      Function.getPrimaryTemplate());
  return Arguments ? std::optional(*Spelled + "<" + *Arguments + ">")
                   : std::nullopt;
}

StringRef mathMacro(const Names &Scope, const CallExpr &E) {
  const FunctionDecl *Callee = E.getDirectCallee();
  if (!Callee || !Callee->getIdentifier() ||
      !Callee->getASTContext().getSourceManager().isInSystemMacro(
          E.getBeginLoc()))
    return "";
  StringRef Name = libraryName(*Callee);
  bool Classifies =
      Name.consume_front("__builtin_") &&
      llvm::is_contained({"fpclassify", "isfinite", "isinf_sign", "isnan",
                          "isnormal", "signbit", "isgreater", "isgreaterequal",
                          "isless", "islessequal", "islessgreater",
                          "isunordered"},
                         Name);
  Name.consume_back("_sign");
  return (Classifies || isTypeGeneric(*Callee)) && Scope.isLibraryMacro(Name)
             ? Name
             : "";
}

std::optional<std::string> spellCallee(const Names &Scope, const CallExpr &E) {
  if (StringRef Macro = mathMacro(Scope, E); !Macro.empty())
    return Macro.str();
  const auto *Name =
      dyn_cast<DeclRefExpr>(E.getCallee()->IgnoreParenImpCasts());
  bool HasAssociates = llvm::any_of(E.arguments(), [](const Expr *Argument) {
    const Type *T =
        Argument->IgnoreImplicit()->getType()->getPointeeOrArrayElementType();
    return T->isRecordType() || T->isEnumeralType();
  });
  if (!Name)
    return std::nullopt;
  return spellFunction(Scope, *Name,
                       HasAssociates &&
                           (Name->hasQualifier() ||
                            isa<ParenExpr>(E.getCallee()->IgnoreImpCasts())));
}

} // namespace symflat::frontend
