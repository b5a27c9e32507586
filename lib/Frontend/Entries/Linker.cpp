//===- Linker.cpp - Brings in what other sources define -------------------===//

#include "Entries/Linker.h"

#include "Spelling/Names.h"

#include "symflat/Support/Instantiate.h"

#include "clang/AST/ASTImporter.h"
#include "clang/AST/ASTImporterSharedState.h"

using namespace clang;

namespace symflat::frontend {

/// Calls \p Visit on each node of \p Definition and of its member initializers.
static void forEachNodeOf(const FunctionDecl &Definition,
                          llvm::function_ref<void(const Stmt &)> Visit) {
  auto Test = [&](const Stmt &Node) {
    Visit(Node);
    return false;
  };
  anyNode(Definition.getBody(), Test);
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(&Definition))
    for (const CXXCtorInitializer *Member : Constructor->inits())
      anyNode(Member->getInit(), Test);
}

static const ValueDecl *declarationUsedBy(const Stmt &Node) {
  if (const auto *Name = dyn_cast<DeclRefExpr>(&Node))
    return Name->getDecl();
  if (const auto *Member = dyn_cast<MemberExpr>(&Node))
    return Member->getMemberDecl();
  const auto *Construction = dyn_cast<CXXConstructExpr>(&Node);
  return Construction ? Construction->getConstructor() : nullptr;
}

llvm::SetVector<const FunctionDecl *> findCallTree(const FunctionDecl &Entry) {
  llvm::SetVector<const FunctionDecl *> Tree;
  Tree.insert(&Entry);
  for (size_t I = 0; I != Tree.size(); ++I)
    forEachNodeOf(*Tree[I], [&](const Stmt &Node) {
      const auto *F = dyn_cast_or_null<FunctionDecl>(declarationUsedBy(Node));
      if (F && !isInSystemHeader(*F->getCanonicalDecl()))
        Tree.insert(F->getDefinition() ? F->getDefinition()
                                       : F->getCanonicalDecl());
    });
  return Tree;
}

Linker::Linker(Preprocessor &PP, ASTContext &AST, FileID Root,
               ArrayRef<Companion *> Companions)
    : PP(PP), AST(AST), Companions(Companions) {
  if (Companions.empty())
    return;
  SourceManager &SM = AST.getSourceManager();
  for (const auto &Read :
       llvm::make_range(SM.fileinfo_begin(), SM.fileinfo_end()))
    OwnFiles.insert(Read.first.getUniqueID());
  End = SM.createFileID(llvm::MemoryBuffer::getMemBuffer("", "<end>"),
                        SrcMgr::C_User, /*LoadedID=*/0, /*LoadedOffset=*/0,
                        SM.getLocForEndOfFile(Root));
}

Linker::~Linker() = default;

/// A file and an offset in it, which translation units agree on.
using Place = std::pair<llvm::sys::fs::UniqueID, unsigned>;

static Place placeOf(SourceLocation At, const SourceManager &SM) {
  auto [File, Offset] = SM.getDecomposedExpansionLoc(At);
  const FileEntry *Read = SM.getFileEntryForID(File);
  return {Read ? Read->getUniqueID() : llvm::sys::fs::UniqueID(0, 0), Offset};
}

static Place placeOf(const Decl &D) {
  return placeOf(D.getLocation(), D.getASTContext().getSourceManager());
}

/// Where \p PP defines the macro \p Name, if it does so just once, in a file.
static std::optional<Place> onlyDefinition(const Preprocessor &PP,
                                           StringRef Name) {
  const MacroDirective *Last =
      PP.getLocalMacroDirectiveHistory(PP.getIdentifierInfo(Name));
  if (!Last || Last->getPrevious() || Last->getLocation().isInvalid())
    return std::nullopt;
  Place Found = placeOf(Last->getLocation(), PP.getSourceManager());
  return Found.first.getFile() ? std::optional(Found) : std::nullopt;
}

void Linker::separateMacros(const Companion &Other) {
  llvm::StringSet<> Names;
  for (const Preprocessor *Either : {&PP, &Other.PP})
    for (const IdentifierInfo *Name : llvm::make_first_range(Either->macros()))
      Names.insert(Name->getName());
  SourceLocation At = AST.getSourceManager().getIncludeLoc(End);
  for (StringRef Name : Names.keys())
    if (std::optional<Place> Own = onlyDefinition(PP, Name);
        !Own || Own != onlyDefinition(Other.PP, Name))
      PP.appendDefMacroDirective(PP.getIdentifierInfo(Name),
                                 PP.AllocateMacroInfo(At));
}

void Linker::importFrom(Companion &Other,
                        llvm::function_ref<void(ASTImporter &)> Step) {
  SourceManager &SM = AST.getSourceManager();
  std::unique_ptr<ASTImporter> &Importer = Importers[&Other];
  if (!Importer) {
    separateMacros(Other);
    if (!Shared)
      Shared = std::make_shared<ASTImporterSharedState>(
          *AST.getTranslationUnitDecl());
    // The companion's paths start from its own folder, so its files are handed
    // over as they were read.
    SourceManager &Theirs = Other.AST.getSourceManager();
    for (const auto &[File, Content] :
         llvm::make_range(Theirs.fileinfo_begin(), Theirs.fileinfo_end()))
      if (std::optional<llvm::MemoryBufferRef> Text =
              Content->getBufferIfLoaded())
        SM.overrideFileContents(File, *Text);
    Importer = std::make_unique<ASTImporter>(AST, Theirs.getFileManager(),
                                             Other.AST, Theirs.getFileManager(),
                                             /*MinimalImport=*/false, Shared);
    // What differs from its namesake in the input is something else.
    Importer->setODRHandling(ASTImporter::ODRHandlingType::Liberal);
  }
  // The importer takes the companion to be included at the start of the main
  // file.
  FileID Main = SM.getMainFileID();
  SM.setMainFileID(End);
  for (ASTContext *Tree : {&AST, &Other.AST})
    Tree->getDiagnostics().setSuppressAllDiagnostics(true);
  Step(*Importer);
  AST.getDiagnostics().setSuppressAllDiagnostics(false);
  SM.setMainFileID(Main);
}

void Linker::copyInstantiations(Sema &Semantics, const FunctionDecl &Pattern) {
  for (Companion *Other : Companions)
    for (const FunctionDecl *F : Other->code().Functions) {
      const FunctionDecl *Theirs = F->getTemplateInstantiationPattern();
      if (!Theirs || F->isDependentContext() ||
          placeOf(*Theirs) != placeOf(Pattern))
        continue;
      std::vector<TemplateArgument> Arguments;
      bool IsComplete = true;
      importFrom(*Other, [&](ASTImporter &Importer) {
        forEachTemplateArgument(
            *F, [&](const NamedDecl &Parameter, const TemplateArgument &Given) {
              bool IsType = Given.getKind() == TemplateArgument::Type;
              std::optional<QualType> T;
              if (IsType || Given.getKind() == TemplateArgument::Integral)
                T = llvm::expectedToOptional(Importer.Import(
                    IsType ? Given.getAsType() : Given.getIntegralType()));
              IsComplete &= T.has_value();
              // They come template by template, from the innermost.
              unsigned Index =
                  isa<TemplateTypeParmDecl>(Parameter)
                      ? cast<TemplateTypeParmDecl>(Parameter).getIndex()
                  : T ? cast<NonTypeTemplateParmDecl>(Parameter).getIndex()
                      : 0;
              if (IsComplete)
                Arguments.insert(
                    Arguments.begin() + Index,
                    IsType ? TemplateArgument(*T)
                           : TemplateArgument(AST, Given.getAsIntegral(), *T));
            });
      });
      size_t Next = 0;
      if (IsComplete)
        instantiate(Semantics, Pattern, [&](const NamedDecl &) {
          return Next < Arguments.size() ? std::optional(Arguments[Next++])
                                         : std::nullopt;
        });
    }
}

bool Linker::isShared(const NamedDecl &D) const {
  return OwnFiles.contains(placeOf(D).first) &&
         (isa<TypedefNameDecl>(D) || D.isExternallyVisible());
}

/// The author's declarations whose text decides what \p Definition does, as
/// far as \p Follows admits them.
static llvm::SetVector<const NamedDecl *>
findIngredients(const FunctionDecl &Definition,
                llvm::function_ref<bool(const NamedDecl &)> Follows) {
  llvm::SetVector<const NamedDecl *> All;
  auto Add = [&](const NamedDecl *D) {
    if (D && !isInSystemHeader(*D) && !D->isImplicit() && Follows(*D))
      All.insert(D);
  };
  auto AddType = [&](QualType T) {
    for (; !T.isNull(); T = T->getPointeeType())
      if (const auto *Alias = T->getAs<TypedefType>())
        Add(Alias->getDecl());
  };
  auto Visit = [&](const Stmt &Node) {
    const ValueDecl *Used = declarationUsedBy(Node);
    if (const auto *Value = dyn_cast<Expr>(&Node))
      AddType(Value->getType());
    if (const auto *F = dyn_cast_or_null<FunctionDecl>(Used)) {
      Add(F->getDefinition());
    } else if (const auto *V = dyn_cast_or_null<VarDecl>(Used)) {
      Add(V->getType().isConstQualified() && V->hasGlobalStorage()
              ? V->getInitializingDeclaration()
              : nullptr);
    } else if (isa_and_nonnull<EnumConstantDecl>(Used)) {
      Add(cast<EnumDecl>(Used->getDeclContext()));
    }
    return false;
  };
  All.insert(&Definition);
  for (size_t I = 0; I != All.size(); ++I) {
    if (const auto *F = dyn_cast<FunctionDecl>(All[I]))
      forEachNodeOf(*F, [&](const Stmt &Node) { Visit(Node); });
    else if (const auto *V = dyn_cast<VarDecl>(All[I]))
      anyNode(V->getInit(), Visit);
    else if (const auto *Alias = dyn_cast<TypedefNameDecl>(All[I]))
      AddType(Alias->getUnderlyingType());
  }
  return All;
}

std::string Linker::define(const FunctionDecl &Declared, Companion &Other,
                           const FunctionDecl &Definition) {
  std::string Why = Other.compareDialects(AST);
  // The input cannot test the macros of another file, so nothing could guard
  // against a change in them. The importer takes whatever a definition uses.
  for (const NamedDecl *Part : findIngredients(
           Definition, [&](const NamedDecl &D) { return !isShared(D); }))
    if (Why.empty())
      Why = Other.whyConfigurable(*Part);
  if (!Why.empty())
    return Why;
  importFrom(Other, [&](ASTImporter &Importer) {
    llvm::consumeError(Importer.Import(&Definition).takeError());
  });
  return Declared.hasBody() ? ""
                            : "the two files declare it, or something that it "
                              "uses, differently";
}

void Linker::link(const FunctionDecl &Entry) {
  for (bool HasGrown = !Companions.empty(); std::exchange(HasGrown, false);)
    for (const FunctionDecl *F : findCallTree(Entry)) {
      if (F->isDefined() || !F->isExternallyVisible() || F->getBuiltinID() ||
          !Sought.try_emplace(F).second)
        continue;
      SmallVector<std::pair<Companion *, const FunctionDecl *>> Found;
      for (Companion *Other : Companions)
        if (const FunctionDecl *Definition = Other->findDefinition(*F))
          Found.emplace_back(Other, Definition);
      if (Found.empty())
        continue;
      auto [Other, Definition] = Found.front();
      std::string Why = Found.size() > 1 && !Definition->isInlined() &&
                                !Definition->isTemplateInstantiation()
                            ? "'" + Found[1].first->File.Path + "' has one too"
                            : define(*F, *Other, *Definition);
      if (Why.empty())
        Lenders[F] = &Other->File;
      else
        Sought[F] = "its definition in '" + Other->File.Path +
                    "' cannot be used: " + Why;
      HasGrown |= Why.empty();
    }
}

StringRef Linker::whyUnused(const FunctionDecl &F) const {
  auto Found = Sought.find(F.getCanonicalDecl());
  return Found == Sought.end() ? StringRef() : Found->second;
}

} // namespace symflat::frontend
