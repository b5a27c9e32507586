//===- Internals.cpp - Finds what flattening may leave unused -------------===//

#include "Entries/DeclText.h"
#include "Entries/Entries.h"

#include "clang/AST/Attr.h"
#include "clang/AST/DeclFriend.h"

using namespace clang;

namespace symflat::frontend {

void findMentions(Unit &File, ArrayRef<const FunctionDecl *> Entries) {
  const SourceManager &SM = File.AST.getSourceManager();
  llvm::DenseMap<const NamedDecl *, std::vector<unsigned>> Uses;
  llvm::DenseMap<const NamedDecl *, std::set<unsigned>> Offsets;
  auto Add = [&](std::set<unsigned> &To, SourceLocation At) {
    if (At.isValid() && SM.isWrittenInMainFile(SM.getSpellingLoc(At)))
      To.insert(SM.getFileOffset(SM.getSpellingLoc(At)));
  };
  for (const FunctionDecl *F : Entries)
    for (const FunctionDecl *Other : F->redecls())
      Add(Offsets[writtenDecl(*F)], Other->getLocation());
  for (const Reference &Use : File.Code.References)
    if (auto Found = Offsets.find(writtenDecl(*Use.Target));
        Found != Offsets.end() && Use.At.isValid()) {
      Add(Found->second, Use.At);
      auto [In, Offset] = SM.getDecomposedExpansionLoc(Use.At);
      Uses[Found->first].push_back(In == SM.getMainFileID() ? Offset
                                                            : UINT_MAX);
    }
  for (auto [F, Described] : llvm::zip_equal(Entries, File.Result.Entries)) {
    Described.Uses = Uses.lookup(writtenDecl(*F));
    if (F->getIdentifier())
      for (unsigned Offset : Offsets[writtenDecl(*F)])
        Described.Mentions.push_back(
            {Offset, Offset + static_cast<unsigned>(F->getName().size())});
  }
}

/// Whether all code that has access to the private members of \p Class is in
/// this translation unit.
static bool isAllInView(const CXXRecordDecl &Class) {
  return Class.hasDefinition() &&
         llvm::all_of(Class.getDefinition()->decls(), [](const Decl *D) {
           if (D->isImplicit())
             return true;
           // Any file may specialize a template.
           if (isa<FriendDecl, TemplateDecl>(D))
             return false;
           if (const auto *F = dyn_cast<FunctionDecl>(D))
             return F->isDefined() || F->isPureVirtual();
           if (const auto *V = dyn_cast<VarDecl>(D))
             return V->getDefinition() || V->hasInit();
           const auto *Inner = dyn_cast<CXXRecordDecl>(D);
           return !Inner || isAllInView(*Inner);
         });
}

/// Whether \p D is a member function that only this translation unit can call.
static bool isPrivateMethod(const Decl &D, const Index &Code) {
  const auto *Method = dyn_cast<CXXMethodDecl>(&D);
  if (!Method || Method->isVirtual() || Method->getParent()->isTemplated() ||
      Method->getParent()->getParentFunctionOrMethod() ||
      isa<ClassTemplateSpecializationDecl>(Method->getParent()) ||
      Method->getAccess() != AS_private)
    return false;
  return Code.isPrivate(*Method) || (isAllInView(*Method->getParent()) &&
                                     !Code.Symbols.contains(Method->getName()));
}

/// Whether the program may need \p D though no code names it.
static bool isNeededUnnamed(const Decl *D) {
  return !hasOnlyHarmlessAttributes(*D) ||
         llvm::any_of(D->attrs(),
                      llvm::IsaPred<UsedAttr, RetainAttr, SectionAttr,
                                    ConstructorAttr, DestructorAttr>);
}

/// How to tell the compiler that \p D may be unused; nothing if it knows.
static StringRef unusedAttribute(const Decl &D) {
  const LangOptions &Language = D.getLangOpts();
  if (D.getMostRecentDecl()->hasAttr<UnusedAttr>())
    return "";
  return Language.CPlusPlus17 || Language.C23 ? "[[maybe_unused]] "
         : Language.MSVCCompat                ? ""
                                              : "__attribute__((unused)) ";
}

/// Whether argument-dependent lookup can find \p F.
static bool hasAssociatedTypes(const FunctionDecl &F) {
  return llvm::any_of(F.parameters(), [](const ParmVarDecl *Parameter) {
    const Type *T = Parameter->getType().getNonReferenceType().getTypePtr();
    return !T->getPointeeOrArrayElementType()->isBuiltinType() ||
           T->isDependentType();
  });
}

namespace {
/// Finds the internals, and who uses each.
class UseGraph {
public:
  UseGraph(const Unit &File, const DeclText &Text)
      : File(File), SM(File.AST.getSourceManager()), Text(Text),
        Internals(File.Result.Internals) {
    for (auto [I, Described] : llvm::enumerate(File.Result.Entries))
      Owners[Described.Body.End] = {Described.Body.Begin,
                                    static_cast<unsigned>(I), /*IsEntry=*/true};
  }

  /// \returns whether \p D could be removed.
  bool consider(const DeclaratorDecl &D) {
    bool IsMember = !D.getDeclContext()->getRedeclContext()->isFileContext();
    bool IsOperator =
        !IsMember && D.getDeclName().getCXXOverloadedOperator() != OO_None;
    if (!(D.getIdentifier() || IsOperator) ||
        !(IsMember ? isPrivateMethod(D, File.Code) : File.Code.isPrivate(D)) ||
        writtenDecl(D) != D.getCanonicalDecl() ||
        Positions.contains(writtenDecl(D)))
      return false;
    Internal Found{D.getNameAsString(), IsMember, IsOperator};
    for (const Decl *Other : D.redecls()) {
      std::optional<Range> Own = Text.removalOf(*cast<DeclaratorDecl>(Other));
      if (!Own || isNeededUnnamed(Other) ||
          File.Preprocessed.findCounter(Other->getSourceRange()).isValid())
        return false;
      Found.Text.push_back(*Own);
    }
    Found.UnusedAttribute = D.isExternallyVisible() ? "" : unusedAttribute(D);
    Found.UnusedAttributeAt =
        SM.getFileOffset(SM.getExpansionLoc(D.getInnerLocStart()));
    unsigned Position = Positions[writtenDecl(D)] = Internals.size();
    ByName[Found.Name].push_back(Position);
    for (Range Part : Found.Text)
      Owners[Part.End] = {Part.Begin, Position, /*IsEntry=*/false};
    Internals.push_back(std::move(Found));
    return true;
  }

  void addUse(const Reference &Use) {
    auto Used = Positions.find(writtenDecl(*Use.Target));
    if (Used == Positions.end() || Use.At.isInvalid())
      return;
    for (SourceLocation At = Use.At; At.isMacroID();
         At = SM.getImmediateMacroCallerLoc(At))
      if (std::string Macro =
              Lexer::getImmediateMacroName(At, SM, File.AST.getLangOpts())
                  .str();
          !SM.isMacroArgExpansion(At) &&
          !llvm::is_contained(Internals[Used->second].Macros, Macro))
        Internals[Used->second].Macros.push_back(Macro);
    // A statement that is kept as written may use it without showing its name.
    bool IsSpelled =
        SM.getFileLoc(Use.At) == SM.getSpellingLoc(Use.At) &&
        Text.isNameAt(SM.getFileLoc(Use.At), Internals[Used->second].Name);
    addUse(Used->second, !IsSpelled && File.isKeptAsWritten(Use.At)
                             ? SourceLocation()
                             : Use.At);
  }

  /// Adds a use of each function that a template may find under \p Name.
  void addUse(StringRef Name, SourceLocation At) {
    if (auto Found = ByName.find(Name); Found != ByName.end())
      for (unsigned Position : Found->second)
        addUse(Position, At);
  }

  void addPossibleUse(StringRef Name) {
    if (auto Found = ByName.find(Name); Found != ByName.end())
      for (unsigned Position : std::exchange(Found->second, {}))
        Internals[Position].MayBeNeeded = true;
  }

private:
  void addUse(unsigned Used, SourceLocation At) {
    auto [In, Offset] = SM.getDecomposedExpansionLoc(At);
    auto User = Owners.upper_bound(Offset);
    if (In != SM.getMainFileID() || User == Owners.end() ||
        Offset < User->second.Begin)
      Internals[Used].IsNeeded = true;
    else if (User->second.IsEntry)
      Internals[Used].UsedByEntries.push_back(User->second.Position);
    else
      Internals[User->second.Position].Uses.push_back(Used);
  }

  /// An internal or an entry's body.
  struct Owner {
    unsigned Begin, Position;
    bool IsEntry;
  };

  const Unit &File;
  const SourceManager &SM;
  const DeclText &Text;
  std::vector<Internal> &Internals;
  /// By the offsets of their ends.
  std::map<unsigned, Owner> Owners;
  llvm::DenseMap<const NamedDecl *, unsigned> Positions;
  llvm::StringMap<SmallVector<unsigned, 1>> ByName;
};
} // namespace

void findInternals(Unit &File, const DeclText &Text,
                   ArrayRef<const FunctionDecl *> Entries) {
  const Index &Code = File.Code;
  File.Result.Enclosures = Text.findEnclosures();

  UseGraph Graph(File, Text);
  const llvm::DenseSet<const FunctionDecl *> IsEntry(Entries.begin(),
                                                     Entries.end());
  bool MayBeCalledImplicitly = false;
  for (const FunctionDecl *F : Code.Functions)
    if (!IsEntry.contains(F) && Graph.consider(*F))
      MayBeCalledImplicitly |= hasAssociatedTypes(*F);
  for (const VarDecl *V : Code.Statics)
    if (!V->getType().isDestructedType() && !V->getDescribedTemplate() &&
        !(V->getAnyInitializer() &&
          V->getAnyInitializer()->HasSideEffects(File.AST)))
      Graph.consider(*V);
  if (File.Result.Internals.empty())
    return;

  for (const Reference &Use : Code.References)
    Graph.addUse(Use);
  if (MayBeCalledImplicitly && File.AST.getLangOpts().CPlusPlus)
    for (const Reference &Use : findImplicitReferences(File.AST))
      Graph.addUse(Use);
  for (const UnresolvedLookupExpr *Call : Code.DependentCalls)
    Graph.addUse(Call->getName().getAsString(), Call->getNameLoc());
  for (StringRef Name : File.Preprocessed.findUnparsedNames())
    Graph.addPossibleUse(Name);
}

} // namespace symflat::frontend
