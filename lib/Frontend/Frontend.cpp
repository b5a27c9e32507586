//===- Frontend.cpp - From source text to IR ------------------------------===//

#include "CheckSyntax.h"
#include "Entries/Entries.h"
#include "Entries/Precision.h"
#include "Lower/Functions.h"

#include "clang/AST/ASTConsumer.h"
#include "clang/AST/ASTLambda.h"
#include "clang/Basic/TargetInfo.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendActions.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace clang;

namespace symflat::frontend {

static llvm::Expected<Entry> describeEntry(Unit &File, const DeclText &Text,
                                           const FunctionDecl &F) {
  const SourceManager &SM = File.AST.getSourceManager();
  Entry Result{.Name = qualifiedName(F),
               .At = File.locate(F.getLocation()),
               .DeducesReturnType =
                   F.getDeclaredReturnType()->getContainedAutoType() !=
                   nullptr};
  Result.IsConstexpr = F.isConstexpr();
  Result.Position = SM.getFileOffset(SM.getExpansionLoc(F.getLocation()));
  Result.IsPrivate = File.Code.isPrivate(F) || F.getAccess() == AS_private ||
                     F.getAccess() == AS_protected;
  Result.HasCLinkage = F.isExternC() || !File.AST.getLangOpts().CPlusPlus;
  for (const DeclContext *Scope = &F; Scope; Scope = Scope->getParent())
    if (const auto *Space = dyn_cast<NamespaceDecl>(Scope);
        Space && !Space->isAnonymousNamespace() && !Space->isInline())
      Result.Namespace.insert(0, Space->getNameAsString() +
                                     (Result.Namespace.empty() ? "" : "::"));
  SourceRange Body = F.getBody()->getSourceRange();
  if (!Body.getBegin().isFileID() || !Body.getEnd().isFileID() ||
      !SM.isWrittenInMainFile(Body.getBegin()) ||
      !SM.isWrittenInMainFile(Body.getEnd()))
    return File.refuse(F.getLocation(),
                       "cannot flatten '" + Result.Name +
                           "' because a macro writes its braces");
  Result.Start = Text.startOf(F);
  Result.Body = {SM.getFileOffset(Body.getBegin()),
                 SM.getFileOffset(Lexer::getLocForEndOfToken(
                     Body.getEnd(), 0, SM, File.AST.getLangOpts()))};
  for (const ParmVarDecl *Parameter : F.parameters())
    if (Parameter->isReferenced())
      Result.UsedVariables.insert(Parameter->getName());
  for (const Decl *D : F.decls())
    if (isa<VarDecl>(D) && D->isReferenced())
      Result.UsedVariables.insert(cast<VarDecl>(D)->getName());
  return Result;
}

/// Adds to \p Result the helpers of its instantiation \p F, and what it has in
/// other sources.
static void describeHelpers(Unit &File, const Source &Input,
                            const IncludedInput &Header, const Linker &Others,
                            const FunctionDecl &F, Entry &Result) {
  const SourceManager &SM = File.AST.getSourceManager();
  llvm::SetVector<const FunctionDecl *> Tree = findCallTree(F);
  findUnseenHelpers(File, Others, Tree.getArrayRef(), Result);
  for (const FunctionDecl *Helper : Tree) {
    if (Helper->hasBody() && !Helper->isImplicit() &&
        !isInSystemHeader(*Helper))
      Result.Functions.push_back(
          {isLambdaCallOperator(Helper) ? "lambda" : Helper->getNameAsString(),
           File.locate(Helper->getBeginLoc()),
           File.locate(Helper->getEndLoc()).Line});
    const Source *Lender = Others.lenderOf(*Helper);
    if (!Input.Includers.empty() && Helper->hasBody() &&
        !isLambdaCallOperator(Helper) &&
        Header.alwaysSees(*Helper->getCanonicalDecl()) &&
        SM.getFileID(SM.getFileLoc(Helper->getLocation())) == Header.root())
      Lender = &Input.root();
    if (StringRef Name = Lender ? llvm::sys::path::filename(Lender->Path) : "";
        Lender && !llvm::is_contained(Result.Lenders, Name))
      Result.Lenders.push_back(Name.str());
  }
}

static llvm::Error lowerInstances(Unit &File, const IncludedInput &Header,
                                  const FunctionDecl &F,
                                  const Instantiations &All, Entry &Result) {
  auto Lower = [&](const FunctionDecl &One, bool IsOptional) -> llvm::Error {
    if (llvm::Error Failure = checkPrecision(File, One))
      return Failure;
    llvm::Expected<Instance> Lowered = lowerEntry(File, One, Result);
    if (!Lowered)
      return Lowered.takeError();
    describeArguments(File, Header, One, Result, *Lowered);
    Lowered->IsOptional = IsOptional;
    Result.Instances.push_back(std::move(*Lowered));
    return llvm::Error::success();
  };
  if (All.Wanted.empty())
    return File.refuse(
        F.getLocation(),
        "cannot flatten the template '" + Result.Name +
            "' because nothing instantiates it, and numbers do not fit it; " +
            (File.Code.IsHeader
                 ? "name a source file that uses it with --with=FILE"
                 : "state its types with an explicit instantiation"));
  Result.IsGuessed = All.IsGuessed;
  for (const FunctionDecl *One : All.Wanted)
    if (llvm::Error Failure = Lower(*One, /*IsOptional=*/false))
      return Failure;
  for (const FunctionDecl *One : All.Optional)
    llvm::consumeError(Lower(*One, /*IsOptional=*/true));
  return llvm::Error::success();
}

/// Adds the files that were read for \p AST, by their paths from \p Directory.
static void addFiles(const ASTContext &AST, StringRef Directory,
                     std::vector<std::string> &Files) {
  const SourceManager &SM = AST.getSourceManager();
  for (const auto &Read :
       llvm::make_range(SM.fileinfo_begin(), SM.fileinfo_end())) {
    StringRef Name = Read.first.getName();
    SmallString<128> Path(llvm::sys::path::is_absolute(Name) ? "" : Directory);
    llvm::sys::path::append(Path, Name);
    Files.emplace_back(Path);
  }
}

namespace {
/// What lowering is given, apart from the tree of the input.
struct LoweringJob {
  const Source &Input;
  const Request &Wanted;
  ArrayRef<Companion *> Companions;
};
} // namespace

static llvm::Error lowerEntries(Unit &File, Sema &Semantics,
                                const LoweringJob &Job,
                                const IncludedInput &Header) {
  std::vector<const FunctionDecl *> Entries;
  if (llvm::Error Failure = findEntries(File, Job.Input).moveInto(Entries))
    return Failure;
  Linker Others(File.PP, File.AST, Header.root(), Job.Companions);
  std::vector<Instantiations> Instances =
      findInstantiations(File, Semantics, Others, Entries);
  for (const Instantiations &All : Instances)
    for (const FunctionDecl *F :
         llvm::concat<const FunctionDecl *const>(All.Wanted, All.Optional))
      Others.link(*F);
  if (Others.hasImported() ||
      llvm::any_of(Entries, std::mem_fn(&FunctionDecl::isDependentContext))) {
    File.Code = Index(File.AST);
    File.Calls = Effects(File.Code);
  }
  if (llvm::Error Failure = findKept(File))
    return Failure;

  const DeclText Text(File.AST);
  const bool IsSurvey = File.Wanted.IsSurvey;
  std::vector<const FunctionDecl *> Taken;
  for (auto [F, All] : llvm::zip_equal(Entries, Instances)) {
    llvm::Expected<Entry> Described = describeEntry(File, Text, *F);
    if (llvm::Error Failure =
            Described ? lowerInstances(File, Header, *F, All, *Described)
                      : Described.takeError()) {
      if (!IsSurvey)
        return Failure;
      llvm::consumeError(std::move(Failure));
      if (!Described)
        continue;
      Described->Instances.clear();
    }
    if (!IsSurvey)
      for (const FunctionDecl *One : All.Wanted)
        describeHelpers(File, Job.Input, Header, Others, *One, *Described);
    File.Result.Entries.push_back(std::move(*Described));
    Taken.push_back(F);
  }
  findMentions(File, Taken);
  if (!IsSurvey) {
    findCallSites(File, Taken);
    findInternals(File, Text, Taken);
  }
  if (File.Wanted.IsForKernels)
    findAudiences(File, Taken);
  return llvm::Error::success();
}

static llvm::Error lowerUnit(CompilerInstance &Compiler, const LoweringJob &Job,
                             const Preprocessing &Preprocessed,
                             IncludedInput &Header, Module &Result) {
  ASTContext &AST = Compiler.getASTContext();
  const LangOptions &Language = AST.getLangOpts();
  if (AST.getTargetInfo().getIntWidth() != 32)
    return llvm::createStringError(
        "symflat needs a target whose int has 32 bits");
  if (Language.RoundingMath)
    return llvm::createStringError(
        "symflat assumes rounding to nearest, which -frounding-math denies");
  if (Language.getSignedOverflowBehavior() == LangOptions::SOB_Trapping)
    return llvm::createStringError(
        "symflat removes and moves negations, on which -ftrapv may trap");
  Result.Ctx = std::make_unique<ir::Context>(
      Language.CPlusPlus ? ir::Language::Cxx : ir::Language::C,
      Language.getSignedOverflowBehavior() != LangOptions::SOB_Undefined);
  Result.Standard = Language.CPlusPlus17   ? 2017
                    : Language.CPlusPlus11 ? 2011
                                           : 1998;
  Result.IsGNU = !Language.MSVCCompat;
  addFiles(AST, /*Directory=*/"", Result.Files);
  for (const Companion *Other : Job.Companions) {
    SmallString<128> Directory(Other->File.Directory);
    // Without a current folder, a relative path is the best that there is.
    std::ignore = llvm::sys::fs::make_absolute(Directory);
    addFiles(Other->AST,
             Other->File.Directory == Job.Input.Directory ? ""
                                                          : Directory.str(),
             Result.Files);
  }
  llvm::sort(Result.Files);
  Result.Files.erase(llvm::unique(Result.Files), Result.Files.end());

  if (llvm::Error Failure = Header.makeMainFile(AST))
    return Failure;
  Unit File(Compiler.getPreprocessor(), AST, Preprocessed, Job.Wanted, Result);
  return lowerEntries(File, Compiler.getSema(), Job, Header);
}

namespace {
class LoweringAction : public SyntaxOnlyAction {
public:
  LoweringAction(const LoweringJob &Job, Module &Result, llvm::Error &Failure)
      : Job(Job), Wanted(Job.Wanted), Result(Result), Failure(Failure) {}

private:
  void ExecuteAction() override {
    CompilerInstance &Compiler = getCompilerInstance();
    Preprocessor &PP = Compiler.getPreprocessor();
    Preprocessed.emplace(PP);
    Header.emplace(PP, Job.Input);
    PP.setTokenWatcher([this, &PP](const Token &Word) {
      Preprocessed->noteToken(Word);
      watchNesting(PP, Word);
    });
    SyntaxOnlyAction::ExecuteAction();
    if (!Compiler.getDiagnostics().hasErrorOccurred())
      Failure = llvm::joinErrors(
          std::move(Failure),
          lowerUnit(Compiler, Job, *Preprocessed, *Header, Result));
  }

  /// Refuses deep brackets in symflat's words, before the parser does in its
  /// own.
  void watchNesting(Preprocessor &PP, const Token &Word) {
    Depth += Word.isOneOf(tok::l_brace, tok::l_paren, tok::l_square);
    Depth -= Depth && Word.isOneOf(tok::r_brace, tok::r_paren, tok::r_square);
    DiagnosticsEngine &Diagnostics = PP.getDiagnostics();
    if (Depth > Wanted.Bounds.Nesting && !Diagnostics.hasFatalErrorOccurred() &&
        !PP.getSourceManager().isInSystemHeader(Word.getLocation()))
      Diagnostics.Report(
          Word.getLocation(),
          Diagnostics.getCustomDiagID(DiagnosticsEngine::Fatal,
                                      "nesting passes the limit of %0 levels; "
                                      "raise it with --max-nesting"))
          << Wanted.Bounds.Nesting;
  }

  const LoweringJob &Job;
  const Request &Wanted;
  Module &Result;
  llvm::Error &Failure;
  std::optional<IncludedInput> Header;
  std::optional<Preprocessing> Preprocessed;
  unsigned Depth = 0;
};
} // namespace

llvm::Expected<Module> lower(const Source &Input, const Request &Wanted) {
  Module Result;
  std::vector<std::string> Flags = {nestingFlag(Wanted.Bounds)};
  // Otherwise Clang prints the number of errors.
  if (Wanted.Listener)
    Flags.emplace_back("-fno-caret-diagnostics");
  auto Lower = [&](ArrayRef<Companion *> Companions) {
    const LoweringJob Job{Input, Wanted, Companions};
    llvm::Error Failure = llvm::Error::success();
    llvm::Error Parsing =
        runAction(Input, std::make_unique<LoweringAction>(Job, Result, Failure),
                  Flags, Wanted.Listener);
    if (Parsing && !Wanted.Listener && !isSourcePath(Input.Path) &&
        Input.Includers.empty())
      Parsing = llvm::joinErrors(
          std::move(Parsing),
          llvm::createStringError(
              "'" + Input.Path +
              "' does not compile alone; name a source file that includes it "
              "with --with=FILE"));
    return llvm::joinErrors(std::move(Parsing), std::move(Failure));
  };
  if (llvm::Error Failure = withCompanions(Input.otherUnits(), Lower))
    return Failure;
  return Result;
}

} // namespace symflat::frontend
