//===- EnumOperators.cpp - The operators that an enumeration overloads ----===//
//
// "a + b" on two ints may become "e + b" once an enumeration is substituted for
// a. The printer has to know when that would call a function.
//
//===----------------------------------------------------------------------===//

#include "Spelling/Types.h"

#include "clang/AST/DeclFriend.h"
#include "clang/AST/DeclTemplate.h"

using namespace clang;

namespace symflat::frontend {

/// Whether \p Operator could be chosen for \p Enum and another number.
static bool accepts(const FunctionDecl &Operator, const EnumDecl &Enum) {
  bool Matches = false;
  for (const ParmVarDecl *Parameter : Operator.parameters()) {
    QualType Declared = Parameter->getType().getCanonicalType();
    QualType T = Declared.getNonReferenceType();
    // No number binds to a stream.
    if (Declared->isLValueReferenceType() && T->isRecordType() &&
        !T.isConstQualified())
      return false;
    const TagDecl *Named = T->getAsTagDecl();
    Matches |= Named ? declaresSameEntity(Named, &Enum)
                     : T->isDependentType() &&
                           !isa<TemplateSpecializationType>(T.getTypePtr());
  }
  return Matches;
}

static void note(const Decl *D, const EnumDecl &Enum,
                 llvm::StringSet<> &Symbols) {
  const FunctionDecl *Function = D ? D->getAsFunction() : nullptr;
  if (!Function || !Function->isOverloadedOperator() ||
      isa<CXXMethodDecl>(Function) || !accepts(*Function, Enum))
    return;
  OverloadedOperatorKind Kind = Function->getOverloadedOperator();
  Symbols.insert(getOperatorSpelling(Kind));
  // C++20 rewrites one comparison into another.
  if (Kind == OO_EqualEqual)
    Symbols.insert("!=");
  if (Kind == OO_Spaceship)
    for (const char *Symbol : {"<", "<=", ">", ">="})
      Symbols.insert(Symbol);
}

/// \p IsStandard scopes have no template that would win over a built-in
/// operator.
static void search(const DeclContext &Scope, bool IsStandard,
                   std::vector<const Decl *> &Found) {
  for (const Decl *D : Scope.decls()) {
    const auto *Namespace = dyn_cast<NamespaceDecl>(D);
    if (Namespace || isa<LinkageSpecDecl, ExportDecl>(D))
      search(*cast<DeclContext>(D),
             IsStandard || (Namespace && (Namespace->isStdNamespace() ||
                                          Namespace->getName() == "__gnu_cxx")),
             Found);
    else if (D->getAsFunction() && D->getAsFunction()->isOverloadedOperator() &&
             (!IsStandard || !isa<FunctionTemplateDecl>(D)))
      Found.push_back(D);
  }
}

llvm::StringSet<> EnumOperators::of(const EnumDecl &Enum) {
  if (!All)
    search(*Enum.getTranslationUnitDecl(), /*IsStandard=*/false, All.emplace());
  llvm::StringSet<> Symbols;
  for (const Decl *Operator : *All)
    note(Operator, Enum, Symbols);
  if (const auto *Owner = dyn_cast<CXXRecordDecl>(Enum.getDeclContext()))
    for (const FriendDecl *Friend : Owner->friends())
      note(Friend->getFriendDecl(), Enum, Symbols);
  return Symbols;
}

} // namespace symflat::frontend
