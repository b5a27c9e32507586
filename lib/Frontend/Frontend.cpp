//===- Frontend.cpp - From source text to IR ------------------------------===//

#include "CheckSyntax.h"
#include "Entries/Entries.h"
#include "Entries/Precision.h"
#include "Lower/Functions.h"

#include "clang/AST/ASTConsumer.h"
#include "clang/Basic/TargetInfo.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendActions.h"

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
      Result.UsedParameters.insert(Parameter->getName());
  return Result;
}

/// Lowers the \p Instances of \p F, of which \p Extra were not asked for.
static llvm::Error lowerInstances(
    Unit &File, const FunctionDecl &F, ArrayRef<const FunctionDecl *> Instances,
    const llvm::DenseSet<const FunctionDecl *> &Extra, Entry &Result) {
  bool AnyStated = llvm::any_of(Instances, [&](const FunctionDecl *Other) {
    return !Extra.contains(Other);
  });
  for (const FunctionDecl *Other : Instances) {
    if (llvm::Error Failure = checkPrecision(File, *Other))
      return Failure;
    llvm::Expected<Instance> Lowered = lowerEntry(File, *Other, Result);
    bool IsOptional = Extra.contains(Other) && AnyStated;
    if (!Lowered && IsOptional) {
      llvm::consumeError(Lowered.takeError());
      continue;
    }
    if (llvm::Error Failure = Lowered ? describeInstance(File, *Other, *Lowered)
                                      : Lowered.takeError())
      return Failure;
    Lowered->IsOptional = IsOptional;
    Result.Instances.push_back(std::move(*Lowered));
  }
  if (Result.Instances.empty())
    return File.refuse(F.getLocation(),
                       "cannot flatten the template '" + Result.Name +
                           "' because nothing instantiates it; state its types "
                           "with an explicit instantiation");
  return llvm::Error::success();
}

static llvm::Error lowerUnit(CompilerInstance &Compiler, const Request &Wanted,
                             const Preprocessing &Preprocessed,
                             Module &Result) {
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
  Unit File(Compiler.getPreprocessor(), AST, Preprocessed, Wanted, Result);
  llvm::Expected<std::vector<const FunctionDecl *>> Entries = findEntries(File);
  if (llvm::Error Failure = Entries ? findKept(File) : Entries.takeError())
    return Failure;
  llvm::DenseSet<const FunctionDecl *> Extra;
  for (const FunctionDecl *F : *Entries)
    for (const FunctionDecl *Made :
         instantiateForNumbers(Compiler.getSema(), *F, Wanted.IsForKernels))
      Extra.insert(Made);
  if (!Extra.empty())
    File.Code = Index(AST);

  // A function that is no template is its own only instance.
  llvm::DenseMap<const NamedDecl *, llvm::SetVector<const FunctionDecl *>>
      Instances;
  for (const FunctionDecl *F : File.Code.Functions)
    if (!F->isDependentContext() && !F->isInvalidDecl())
      Instances[writtenDecl(*F)].insert(F);
  const DeclText Text(AST);
  for (const FunctionDecl *F : *Entries) {
    llvm::Expected<Entry> Described = describeEntry(File, Text, *F);
    if (llvm::Error Failure =
            Described ? lowerInstances(File, *F,
                                       Instances[writtenDecl(*F)].getArrayRef(),
                                       Extra, *Described)
                      : Described.takeError())
      return Failure;
    Result.Entries.push_back(std::move(*Described));
  }
  findCallSites(File, *Entries);
  findInternals(File, Text, *Entries);
  const SourceManager &SM = AST.getSourceManager();
  for (const auto &Included :
       llvm::make_range(SM.fileinfo_begin(), SM.fileinfo_end()))
    Result.Files.push_back(Included.first.getName().str());
  llvm::sort(Result.Files);
  return llvm::Error::success();
}

namespace {
class LoweringAction : public SyntaxOnlyAction {
public:
  LoweringAction(const Request &Wanted, Module &Result, llvm::Error &Failure)
      : Wanted(Wanted), Result(Result), Failure(Failure) {}

private:
  void ExecuteAction() override {
    CompilerInstance &Compiler = getCompilerInstance();
    Preprocessor &PP = Compiler.getPreprocessor();
    Preprocessed.emplace(PP);
    PP.setTokenWatcher([this, &PP](const Token &Word) {
      Preprocessed->noteToken(Word);
      watchNesting(PP, Word);
    });
    SyntaxOnlyAction::ExecuteAction();
    if (!Compiler.getDiagnostics().hasErrorOccurred())
      Failure =
          llvm::joinErrors(std::move(Failure),
                           lowerUnit(Compiler, Wanted, *Preprocessed, Result));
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

  const Request &Wanted;
  Module &Result;
  llvm::Error &Failure;
  std::optional<Preprocessing> Preprocessed;
  unsigned Depth = 0;
};
} // namespace

llvm::Expected<Module> lower(const Source &Input, const Request &Wanted) {
  Module Result;
  llvm::Error Failure = llvm::Error::success();
  llvm::Error Parsing = runAction(
      Input, std::make_unique<LoweringAction>(Wanted, Result, Failure),
      nestingFlag(Wanted.Bounds));
  if (llvm::Error Any =
          llvm::joinErrors(std::move(Parsing), std::move(Failure)))
    return Any;
  return Result;
}

} // namespace symflat::frontend
