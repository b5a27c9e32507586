//===- Names.cpp - How an entry can name things ---------------------------===//

#include "Spelling/Names.h"

#include "clang/AST/DeclFriend.h"
#include "clang/AST/DeclTemplate.h"

using namespace clang;

namespace symflat::frontend {

void forEachTemplateArgument(
    const FunctionDecl &F,
    llvm::function_ref<void(const NamedDecl &, const TemplateArgument &)>
        Visit) {
  auto VisitAll = [&](const TemplateParameterList &Parameters,
                      const TemplateArgumentList &Arguments) {
    for (auto [Parameter, Argument] :
         llvm::zip(Parameters, Arguments.asArray()))
      Visit(*Parameter, Argument);
  };
  const FunctionDecl *Pattern = F.getTemplateInstantiationPattern();
  if (!Pattern)
    return;
  if (const FunctionTemplateDecl *Template =
          Pattern->getDescribedFunctionTemplate())
    VisitAll(*Template->getTemplateParameters(),
             *F.getTemplateSpecializationArgs());
  // A member that is defined outside its class names the parameters anew.
  unsigned Lists = Pattern->getNumTemplateParameterLists();
  const DeclContext *Owner =
      F.getFriendObjectKind() ? F.getLexicalParent() : F.getParent();
  for (; Owner; Owner = Owner->getParent()) {
    const auto *Class = dyn_cast<ClassTemplateSpecializationDecl>(Owner);
    if (!Class || Class->isExplicitSpecialization())
      continue;
    const CXXRecordDecl *Written = Class->getTemplateInstantiationPattern();
    VisitAll(Lists ? *Pattern->getTemplateParameterList(--Lists)
                   : *Written->getDescribedTemplateParams(),
             Class->getTemplateInstantiationArgs());
  }
}

Names::Names(Preprocessor &PP, const FunctionDecl &Entry, StringRef NewName)
    : PP(PP), Function(Entry), AST(Entry.getASTContext()),
      Start(AST.getSourceManager().getFileLoc(Entry.getBody()->getBeginLoc())),
      NewName(NewName) {
  for (const ParmVarDecl *Parameter : Entry.parameters())
    Shadowing.insert(Parameter->getName());
  forEachTemplateArgument(Entry, [&](const NamedDecl &Parameter,
                                     const TemplateArgument &Argument) {
    Shadowing.insert(Parameter.getName());
    if (Argument.getKind() == TemplateArgument::Type &&
        !Parameter.isImplicit() && !Parameter.getName().empty())
      TypeParameters.emplace_back(Argument.getAsType(), Parameter.getName());
  });
}

static void lookUpIn(const DeclContext &Scope, DeclarationName Name,
                     SmallVectorImpl<const NamedDecl *> &Found) {
  llvm::append_range(Found, Scope.lookup(Name));
  const auto *Class = dyn_cast<CXXRecordDecl>(&Scope);
  if (Class && Class->hasDefinition() && Found.empty())
    for (const CXXBaseSpecifier &Base : Class->bases())
      if (const CXXRecordDecl *Parent = Base.getType()->getAsCXXRecordDecl())
        lookUpIn(*Parent, Name, Found);
  // An unnamed namespace is seen through a using-directive too.
  if (Scope.isFileContext())
    for (const UsingDirectiveDecl *Using : Scope.using_directives()) {
      if (const NamespaceDecl *Space = Using->getNominatedNamespace();
          Space->isAnonymousNamespace())
        lookUpIn(*Space, Name, Found);
      else
        llvm::append_range(Found, Space->lookup(Name));
    }
}

SmallVector<const NamedDecl *, 2> Names::lookUp(DeclarationName Name) const {
  SmallVector<const NamedDecl *, 2> Found;
  for (const DeclContext *Scope = Function.getDeclContext();
       Scope && Found.empty(); Scope = Scope->getParent())
    if (Scope->isFileContext() || Scope->isRecord())
      lookUpIn(*Scope, Name, Found);
  return Found;
}

bool Names::finds(const NamedDecl &D) const {
  if (D.getIdentifier() && Shadowing.contains(D.getName()))
    return false;
  auto Meaning = [](const NamedDecl *Name) -> const Decl * {
    Name = Name->getUnderlyingDecl();
    if (const auto *Class = dyn_cast<CXXRecordDecl>(Name);
        Class && Class->isInjectedClassName())
      Name = cast<CXXRecordDecl>(Class->getParent());
    if (const auto *Callee = dyn_cast<FunctionDecl>(Name);
        Callee && Callee->getPrimaryTemplate())
      Name = Callee->getPrimaryTemplate();
    return Name->getCanonicalDecl();
  };
  SmallVector<const NamedDecl *, 2> Found = lookUp(D.getDeclName());
  auto IsIt = [&](const NamedDecl *Other) {
    return Meaning(Other) == Meaning(&D);
  };
  // A name from a using-directive need not be in view yet.
  const DeclContext *Home = D.getDeclContext()->getRedeclContext();
  while (Home->isInlineNamespace() ||
         (Home->isNamespace() &&
          cast<NamespaceDecl>(Home)->isAnonymousNamespace()))
    Home = Home->getParent()->getRedeclContext();
  return llvm::any_of(Found, IsIt) &&
         (Home->isRecord() || Home->Encloses(Function.getDeclContext())) &&
         llvm::all_of(Found, [&](const NamedDecl *Other) {
           return IsIt(Other) || Other->getUnderlyingDecl()->getAsFunction() ||
                  !AST.getLangOpts().CPlusPlus;
         });
}

bool Names::isMacro(StringRef Name) const {
  const MacroInfo *Macro =
      PP.getMacroDefinitionAtLoc(PP.getIdentifierInfo(Name), Start)
          .getMacroInfo();
  // The C library defines names such as stderr as themselves.
  return Macro &&
         !AST.getSourceManager().isInSystemHeader(Macro->getDefinitionLoc());
}

bool Names::isLibraryMacro(StringRef Name) const {
  const MacroInfo *Macro =
      PP.getMacroDefinitionAtLoc(PP.getIdentifierInfo(Name), Start)
          .getMacroInfo();
  return Macro && Macro->isFunctionLike() && !isMacro(Name);
}

bool Names::hasSameMacro(StringRef Name, SourceLocation Where,
                         bool Deeply) const {
  auto Definition = [&](const IdentifierInfo *Macro, SourceLocation At) {
    return PP.getMacroDefinitionAtLoc(Macro, At).getMacroInfo();
  };
  llvm::SetVector<const IdentifierInfo *> Used;
  Used.insert(PP.getIdentifierInfo(Name));
  for (size_t I = 0; I != Used.size(); ++I) {
    const MacroInfo *Here = Definition(Used[I], Start);
    if (Here != Definition(Used[I], Where) ||
        (Here ? Here->isBuiltinMacro() : I == 0))
      return false;
    if (Here && Deeply)
      for (const Token &Word : Here->tokens())
        if (Word.is(tok::identifier))
          Used.insert(Word.getIdentifierInfo());
  }
  return true;
}

bool Names::canAccess(const Decl &D) const {
  const auto *Owner =
      dyn_cast<CXXRecordDecl>(D.getDeclContext()->getRedeclContext());
  if (!Owner || D.getAccess() == AS_public || D.getAccess() == AS_none)
    return true;
  for (const DeclContext *Scope = &Function; Scope;
       Scope = Scope->getParent()) {
    const auto *Class = dyn_cast<CXXRecordDecl>(Scope);
    if (Class &&
        (declaresSameEntity(Class, Owner) ||
         (D.getAccess() == AS_protected && Class->isDerivedFrom(Owner))))
      return true;
    for (const FriendDecl *Friend : Owner->friends()) {
      const NamedDecl *Named =
          Friend->getFriendType()
              ? Friend->getFriendType()->getType()->getAsCXXRecordDecl()
              : Friend->getFriendDecl();
      if (Named && isa<NamedDecl>(Scope) &&
          writtenDecl(*Named) == writtenDecl(*cast<NamedDecl>(Scope)))
        return true;
    }
  }
  return false;
}

bool Names::isDeclared(const Decl &D) const {
  const Decl *First = isa<NamedDecl>(D) ? writtenDecl(cast<NamedDecl>(D)) : &D;
  if (First->getLocation().isInvalid() ||
      (First->isImplicit() && isa<FunctionDecl>(First)))
    return true;
  // The body of a member function sees the whole of its class.
  for (const DeclContext *Scope = First->getDeclContext();
       Scope->isRecord() || isa<EnumDecl>(Scope); Scope = Scope->getParent())
    if (Scope->Encloses(Function.getDeclContext()) ||
        Scope->Encloses(writtenDecl(Function)->getDeclContext()))
      return true;
  const SourceManager &SM = AST.getSourceManager();
  return SM.isBeforeInTranslationUnit(SM.getFileLoc(First->getLocation()),
                                      Start);
}

bool Names::isDeclaredBetween(const Decl &D, SourceLocation Where) const {
  const SourceManager &SM = AST.getSourceManager();
  SourceLocation First = D.getCanonicalDecl()->getLocation();
  // What another translation unit has declared is not known.
  if (isBorrowed(Where, SM))
    return !D.getDeclContext()->isRecord() && isDeclared(D);
  return First.isValid() && !D.getDeclContext()->isRecord() &&
         isDeclared(D) != SM.isBeforeInTranslationUnit(SM.getFileLoc(First),
                                                       SM.getFileLoc(Where));
}

std::vector<const NamedDecl *>
Names::otherOverloads(const NamedDecl &Found,
                      const FunctionDecl &Callee) const {
  SmallVector<const NamedDecl *, 4> All;
  if (!AST.getLangOpts().CPlusPlus)
    return {};
  auto Add = [&](const DeclContext *Scope) {
    llvm::append_range(All,
                       Scope->getRedeclContext()->lookup(Callee.getDeclName()));
  };
  Add(Found.getDeclContext());
  Add(Callee.getDeclContext());
  if (!isa<CXXMethodDecl>(Callee)) {
    llvm::append_range(All, lookUp(Callee.getDeclName()));
    for (const ParmVarDecl *Parameter : Callee.parameters())
      if (const TagDecl *Tag = Parameter->getType()
                                   .getNonReferenceType()
                                   ->getPointeeOrArrayElementType()
                                   ->getAsTagDecl())
        Add(Tag->getEnclosingNamespaceContext());
  }
  std::vector<const NamedDecl *> Overloads;
  for (const NamedDecl *Other : All)
    if (!isa<UsingDecl>(Other) &&
        writtenDecl(*Other->getUnderlyingDecl()) != writtenDecl(Callee))
      Overloads.push_back(Other);
  return Overloads;
}

std::optional<std::string> Names::spellMember(const NamedDecl &D) const {
  std::string Name = D.getNameAsString();
  if (!NewName.empty() && writtenDecl(D) == writtenDecl(Function))
    Name = NewName;
  if (Name.empty() || !canAccess(D) || isMacro(Name))
    return std::nullopt;
  return Name;
}

/// What goes before a name that \p Scope declares.
std::optional<std::string> Names::spellScope(const DeclContext &Scope) const {
  if (Scope.isTranslationUnit())
    return "::";
  const auto *Space = dyn_cast<NamespaceDecl>(&Scope);
  if (Scope.isTransparentContext() ||
      (Space && (Space->isAnonymousNamespace() || Space->isInline())))
    return spellScope(*Scope.getParent());
  std::optional<std::string> Name;
  if (Space || isa<TagDecl>(Scope))
    Name = Space ? spell(*Space) : spellTag(cast<TagDecl>(Scope));
  return Name ? std::optional(*Name + "::") : std::nullopt;
}

std::optional<std::string> Names::spell(const NamedDecl &D,
                                        bool Qualify) const {
  std::optional<std::string> Name = spellMember(D);
  if (const DeclContext *Owner = D.getLexicalDeclContext()->getRedeclContext();
      Owner->isFunctionOrMethod() && !D.isImplicit())
    // The entry's local types and functions keep their declarations.
    return Owner == &Function && !isa<TypedefNameDecl, UsingShadowDecl>(D)
               ? Name
               : std::nullopt;
  if (!Name || !isDeclared(D))
    return std::nullopt;
  if (!AST.getLangOpts().CPlusPlus)
    return Shadowing.contains(*Name) && !isa<TagDecl>(D) ? std::nullopt : Name;
  const auto *Callee = dyn_cast<FunctionDecl>(&D);
  bool NeedsArguments =
      Callee && (Callee->isImplicit() ||
                 Callee->getMostRecentDecl()->getFriendObjectKind());
  if (NeedsArguments ? !Shadowing.contains(*Name) : !Qualify && finds(D))
    return Name;
  std::optional<std::string> Scope = spellScope(*D.getDeclContext());
  return Scope ? std::optional(*Scope + *Name) : std::nullopt;
}

} // namespace symflat::frontend
