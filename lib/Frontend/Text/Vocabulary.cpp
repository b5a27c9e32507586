//===- Vocabulary.cpp - What the names in copied text need ----------------===//

#include "Text/Vocabulary.h"

#include "clang/AST/DeclTemplate.h"

using namespace clang;

namespace symflat::frontend {

/// What the template parameter \p Name stands for in \p F, if it has one.
static std::optional<TemplateArgument> argumentFor(const FunctionDecl &F,
                                                   StringRef Name) {
  std::optional<TemplateArgument> Found;
  forEachTemplateArgument(
      F, [&](const NamedDecl &Parameter, const TemplateArgument &Argument) {
        if (Parameter.getName() == Name)
          Found = F.getASTContext().getCanonicalTemplateArgument(Argument);
      });
  return Found;
}

static bool isNameOf(const NamedDecl &D, StringRef Name) {
  return D.getIdentifier() && D.getName() == Name;
}

bool meansSame(Builder &Build, StringRef Name) {
  const CallTree &Tree = Build.Tree;
  const Names &Scope = Tree.Scope;
  // A lambda is also in the scope of the function around it.
  const FunctionDecl *Home = &Build.Source;
  for (const DeclContext *Around = Home; Around; Around = Around->getParent()) {
    const auto *F = dyn_cast<FunctionDecl>(Around);
    if (F && F != &Tree.Root && llvm::any_of(F->decls(), [&](const Decl *D) {
          return isa<UsingDirectiveDecl>(D) ||
                 (isa<NamedDecl>(D) && !isa<VarDecl>(D) &&
                  isNameOf(*cast<NamedDecl>(D), Name)) ||
                 (isa<EnumDecl>(D) &&
                  llvm::any_of(cast<EnumDecl>(D)->enumerators(),
                               [&](auto *E) { return isNameOf(*E, Name); }));
        }))
      return false;
    Home = F ? F : Home;
  }
  if (std::optional<TemplateArgument> Theirs = argumentFor(*Home, Name)) {
    std::optional<TemplateArgument> Mine = argumentFor(Tree.Root, Name);
    return Mine && Mine->structurallyEquals(*Theirs);
  }
  DeclarationName Key = &Build.AST.Idents.get(Name);
  const auto Found = Scope.lookUp(Key);
  return !Scope.Shadowing.contains(Name) &&
         Found == Names(Tree.File.PP, *Home, "").lookUp(Key) &&
         (Found.empty() || llvm::any_of(Found,
                                        [&](const NamedDecl *D) {
                                          return Scope.isDeclared(*D);
                                        })) &&
         llvm::all_of(Found, [&](const NamedDecl *D) {
           const DeclContext *Owner = D->getDeclContext()->getRedeclContext();
           // A using-directive or a base class may not be in view, and another
           // source may have something of its own by that name.
           return (isInSystemHeader(*D) || Scope.isDeclared(*D)) &&
                  Scope.canAccess(*D) && !D->isCXXInstanceMember() &&
                  (Owner->Encloses(Tree.Root.getDeclContext()) ||
                   D->isInAnonymousNamespace());
         });
}

void Vocabulary::readMacro(const MacroInfo &Macro, SourceLocation At) {
  UsesMacro = true;
  if (!Macros.insert(&Macro).second || Macro.isBuiltinMacro() ||
      Build.AST.getSourceManager().isInSystemHeader(Macro.getDefinitionLoc()))
    return;
  tok::TokenKind Previous = tok::unknown;
  for (const Token &Word : Macro.tokens()) {
    IsRigid |= Word.isOneOf(tok::hash, tok::hashhash);
    // Nobody can tell what a pasted name is.
    IsPortable &= Build.IsEntry || !Word.is(tok::hashhash);
    if (const IdentifierInfo *Name = Word.getIdentifierInfo();
        Name && Macro.getParameterNum(Name) < 0) {
      readName(Name->getName(), Previous, At);
      IsRigid |= Previous != tok::period && Previous != tok::arrow &&
                 llvm::any_of(Build.Tree.Scope.lookUp(Name), [](auto *D) {
                   return isa<VarDecl, FieldDecl>(D) &&
                          !cast<ValueDecl>(D)->getType().isConstQualified();
                 });
    }
    Previous = Word.getKind();
  }
}

void Vocabulary::readName(StringRef Name, tok::TokenKind After,
                          SourceLocation At) {
  CallTree &Tree = Build.Tree;
  Preprocessor &PP = Tree.File.PP;
  const IdentifierInfo *Word = PP.getIdentifierInfo(Name);
  StringRef Previous = std::exchange(Qualifier, Name);
  auto MacroAt = [&](SourceLocation Where) {
    return PP.getMacroDefinitionAtLoc(Word, Where).getMacroInfo();
  };
  const MacroInfo *Macro = MacroAt(At);
  if (!Build.IsEntry)
    IsPortable &= Macro == MacroAt(Tree.Root.getBody()->getBeginLoc()) &&
                  Macro == MacroAt(Tree.Root.getBody()->getEndLoc());
  if (Macro)
    return readMacro(*Macro, At);
  if (!Tree.File.Wanted.NewName.empty() && isNameOf(Tree.Root, Name))
    IsPortable = false;
  if (Word->isKeyword(PP.getLangOpts())) {
    IsRigid |= Name == "this";
    IsPortable &= Build.IsEntry ||
                  !(Name == "this" || Name == "static" || Name == "register" ||
                    Name.contains_insensitive("func"));
    return;
  }
  IsPortable &= Build.IsEntry || !Hidden.contains(Name);
  if (After == tok::period || After == tok::arrow)
    return;
  if (After == tok::coloncolon) {
    IsPortable &=
        Build.IsEntry ||
        llvm::all_of(Tree.Scope.lookUp(PP.getIdentifierInfo(Previous)),
                     llvm::IsaPred<NamespaceDecl, EnumDecl>);
    IsPortable &= Build.IsEntry || !argumentFor(Build.Source, Previous);
    return;
  }
  if (const ValueDecl *Local = Build.localAt(Name, At)) {
    // It is the macro's own, and goes with it.
    if (Local->getLocation().isMacroID() &&
        Build.AST.getSourceManager().getExpansionLoc(Local->getLocation()) ==
            At)
      return;
    IsRigid = true;
    IsPortable &= Build.IsEntry;
    const ir::Expr *Place = Tree.Places.lookup(Local->getCanonicalDecl());
    if (Place && Place->is(ir::Op::Index))
      Place = Place->operand(0);
    if (Place && Place->is(ir::Op::Variable) && Place->variable().isMovable())
      Locals.push_back(&Place->variable());
    else if (!isa<ParmVarDecl>(Local) && !Tree.Pinned.contains(Local))
      IsPortable = false;
  } else if (!Build.IsEntry) {
    IsPortable &= meansSame(Build, Name);
    FreeNames.push_back(Name.str());
  }
}

void Vocabulary::read(ArrayRef<RawToken> Words) {
  for (const RawToken &Word : Words) {
    // Text with an #if that lowering has passed over has lost its other arms.
    IsPortable &=
        !Word.IsInDirective || Build.isHandled(Word.Begin) || Build.IsEntry;
    if (!Word.is(tok::raw_identifier) || Word.IsInDirective)
      continue;
    const RawToken *Before = Build.Text.codeBefore(Word.Begin);
    readName(Word.Text, Before ? Before->Kind : tok::unknown,
             Build.Text.tokens().locate(Word));
  }
}

} // namespace symflat::frontend
