//===- Scopes.cpp - The names that are in view at an entry ----------------===//

#include "Spelling/Scopes.h"

#include "clang/AST/DeclCXX.h"
#include "clang/AST/DeclLookups.h"

using namespace clang;

namespace symflat::frontend {

/// The offset of \p At in the main file, or of the #include that leads to it.
/// What an includer of the main file has lies before or after all of that.
static unsigned offsetInMainFile(SourceLocation At, const SourceManager &SM) {
  for (SourceLocation In = At; In.isValid();
       In = SM.getIncludeLoc(SM.getFileID(SM.getExpansionLoc(In))))
    if (SM.isWrittenInMainFile(SM.getExpansionLoc(In)))
      return SM.getFileOffset(SM.getExpansionLoc(In));
  SourceLocation Start = SM.getLocForStartOfFile(SM.getMainFileID());
  return At.isValid() && SM.getIncludeLoc(SM.getMainFileID()).isValid() &&
                 SM.isBeforeInTranslationUnit(Start, At)
             ? UINT_MAX
             : 0;
}

Scopes::Scopes(const Preprocessor &PP)
    : Macros(std::make_shared<llvm::StringMap<std::vector<Range>>>()) {
  for (const IdentifierInfo *Name : llvm::make_first_range(PP.macros())) {
    unsigned End = UINT_MAX;
    for (const MacroDirective *Line = PP.getLocalMacroDirectiveHistory(Name);
         Line; Line = Line->getPrevious()) {
      unsigned Begin =
          offsetInMainFile(Line->getLocation(), PP.getSourceManager());
      if (isa<DefMacroDirective>(Line))
        (*Macros)[Name->getName()].push_back({Begin, End});
      End = Begin;
    }
  }
}

/// Adds the names of \p Scope that a local should not hide, and if \p Inherits
/// those of its base classes.
static void addNames(const DeclContext &Scope, bool Inherits,
                     llvm::StringSet<> &Names) {
  for (DeclContext::lookup_result Found : Scope.lookups())
    for (const NamedDecl *D : Found)
      // Nothing warns of a variable that hides a free function.
      if (D->getIdentifier() &&
          !(Scope.isFileContext() && D->getUnderlyingDecl()->getAsFunction()))
        Names.insert(D->getName());
  if (const auto *Class = dyn_cast<CXXRecordDecl>(&Scope)) {
    for (const CXXBaseSpecifier &Base : Class->bases())
      if (Inherits)
        addNames(*Base.getType()->getAsCXXRecordDecl(), Inherits, Names);
    return;
  }
  for (const UsingDirectiveDecl *Using : Scope.using_directives())
    if (Using->getNominatedNamespace()->isAnonymousNamespace())
      addNames(*Using->getNominatedNamespace(), Inherits, Names);
}

std::shared_ptr<const llvm::StringSet<>>
Scopes::namesIn(const DeclContext &Scope, bool Inherits) {
  auto &Shared = Known[{Scope.getPrimaryContext(), Inherits}];
  if (!Shared) {
    auto Names = std::make_shared<llvm::StringSet<>>();
    addNames(Scope, Inherits, *Names);
    Shared = std::move(Names);
  }
  return Shared;
}

void Scopes::describe(const FunctionDecl &F, const llvm::StringSet<> &Locals,
                      Entry &Result) {
  SmallVector<std::shared_ptr<const llvm::StringSet<>>> Around;
  for (const DeclContext *Scope = F.getDeclContext(); Scope;
       Scope = Scope->getParent())
    if (Scope->isFileContext() || Scope->isRecord())
      Around.push_back(namesIn(*Scope, /*Inherits=*/true));
  // The instantiations of a template share one text.
  Result.IsNameTaken = [Around, Locals, Macros = Macros, At = Result.Body.Begin,
                        Earlier =
                            std::move(Result.IsNameTaken)](StringRef Name) {
    auto Macro = Macros->find(Name);
    return Locals.contains(Name) || (Earlier && Earlier(Name)) ||
           llvm::any_of(Around,
                        [&](const auto &Set) { return Set->contains(Name); }) ||
           (Macro != Macros->end() &&
            llvm::any_of(Macro->second, [&](Range Defined) {
              return Defined.Begin <= At && At < Defined.End;
            }));
  };

  // A template does not see into the bases that depend on its arguments.
  auto Members =
      F.getDeclContext()->isRecord()
          ? namesIn(*F.getDeclContext(), !F.isTemplateInstantiation())
          : nullptr;
  Result.IsBareMember = [Members, Locals,
                         Earlier =
                             std::move(Result.IsBareMember)](StringRef Name) {
    return (Members && Members->contains(Name) && !Locals.contains(Name)) ||
           (Earlier && Earlier(Name));
  };
}

} // namespace symflat::frontend
