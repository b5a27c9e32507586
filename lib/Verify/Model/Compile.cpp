//===- Compile.cpp - A source file, compiled to LLVM IR -------------------===//

#include "Model/Describe.h"
#include "symflat/Support/Compatibility.h"
#include "symflat/Support/Instantiate.h"

#include "clang/AST/DeclFriend.h"
#include "clang/AST/DeclTemplate.h"
#include "clang/AST/GlobalDecl.h"
#include "clang/Basic/TargetInfo.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendAction.h"
#include "clang/Frontend/MultiplexConsumer.h"
#include "clang/Frontend/TextDiagnosticBuffer.h"
#include "clang/Lex/Preprocessor.h"
#include "clang/Lex/PreprocessorOptions.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"
#include "llvm/TargetParser/Host.h"

#include <set>

namespace symflat::check {
namespace ast {

using namespace clang;

namespace {

/// The definitions that a file and its own headers hold.
struct Definitions {
  void collect(const Decl &D);
  llvm::Expected<std::vector<const FunctionDecl *>>
  select(StringRef Entry, StringRef Path, Sema &Semantics);

  llvm::SetVector<const FunctionDecl *> Functions;
  llvm::SetVector<const CXXRecordDecl *> DynamicClasses;
  llvm::SetVector<const TypeDecl *> Types;
  llvm::StringSet<> Variables;
};

/// What one run of Clang is given, and what it finds.
struct Compilation {
  const Source &Input;
  const Request &Wanted;
  Arena &Storage;
  /// Text to put at the start of each entry's body on the next run.
  std::string Prologue;
  /// Texts that replace files, by path.
  std::map<std::string, std::string> Edited;
  Unit Result;
  std::string Problem;
};

/// Generates code, including that of entries which nothing calls.
class UnitConsumer : public MultiplexConsumer {
public:
  UnitConsumer(std::vector<std::unique_ptr<ASTConsumer>> Owned,
               CodeGenerator &Generator, Compilation &Job)
      : MultiplexConsumer(std::move(Owned)), Generator(Generator), Job(Job) {}

  void InitializeSema(Sema &Active) override {
    Semantics = &Active;
    MultiplexConsumer::InitializeSema(Active);
  }
  bool HandleTopLevelDecl(DeclGroupRef Group) override;
  void HandleTranslationUnit(ASTContext &AST) override {
    if (!AST.getDiagnostics().hasErrorOccurred())
      if (llvm::Error Failure = finish(AST))
        Job.Problem = toString(std::move(Failure));
  }

private:
  llvm::Error finish(ASTContext &AST);
  void requestVirtuals(const Definitions &All);
  bool isOpaque(const FunctionDecl &Function, StringRef Symbol);
  llvm::Error insertPrologues(ArrayRef<const FunctionDecl *> Entries,
                              const SourceManager &Sources);

  CodeGenerator &Generator;
  Compilation &Job;
  Sema *Semantics = nullptr;
};

/// Has libstdc++ instantiate std::string from its headers, instead of leaving
/// that to the compiled library. It does so if this macro is -1 and not 1.
class StringInstantiator : public PPCallbacks {
public:
  explicit StringInstantiator(Preprocessor &Macros) : Macros(Macros) {}

  void MacroDefined(const Token &Name, const MacroDirective *Made) override {
    const MacroInfo &Old = *Made->getMacroInfo();
    if (!Name.getIdentifierInfo()->isStr("_GLIBCXX_EXTERN_TEMPLATE") ||
        Old.getNumTokens() != 1)
      return;
    Token Minus;
    Minus.startToken();
    Minus.setKind(tok::minus);
    Minus.setLocation(Old.tokens()[0].getLocation());
    MacroInfo *New = Macros.AllocateMacroInfo(Old.getDefinitionLoc());
    New->setTokens({Minus, Old.tokens()[0]}, Macros.getPreprocessorAllocator());
    New->setDefinitionEndLoc(Old.getDefinitionEndLoc());
    Macros.appendDefMacroDirective(Name.getIdentifierInfo(), New);
  }

private:
  Preprocessor &Macros;
};

class UnitAction : public ASTFrontendAction {
public:
  explicit UnitAction(Compilation &Job) : Job(Job) {}

  bool BeginInvocation(CompilerInstance &Compiler) override;

  std::unique_ptr<ASTConsumer> CreateASTConsumer(CompilerInstance &Compiler,
                                                 StringRef File) override {
    if (Preprocessor &Macros = Compiler.getPreprocessor();
        !Job.Wanted.Setup.empty())
      Macros.addPPCallbacks(std::make_unique<StringInstantiator>(Macros));
    auto Generator = compat::owned(CreateLLVMCodeGen(
        Compiler.getDiagnostics(), File, &Compiler.getVirtualFileSystem(),
        Compiler.getHeaderSearchOpts(), Compiler.getPreprocessorOpts(),
        Compiler.getCodeGenOpts(), Job.Storage.Context));
    CodeGenerator &Borrowed = *Generator;
    std::vector<std::unique_ptr<ASTConsumer>> Owned;
    Owned.push_back(std::move(Generator));
    return std::make_unique<UnitConsumer>(std::move(Owned), Borrowed, Job);
  }

private:
  Compilation &Job;
};

} // namespace

static bool canRunHere(const TargetInfo &Target) {
  llvm::Triple Host(llvm::sys::getProcessTriple());
  return Target.getTriple().getArch() == Host.getArch() &&
         Target.getTriple().getObjectFormat() == Host.getObjectFormat() &&
         Target.getCXXABI().isItaniumFamily() &&
         Target.getPointerWidth(LangAS::Default) == 8 * sizeof(void *);
}

/// Switches off what would add calls and variables of the compiler's own to the
/// IR. Most instrumentation is only asked for, by attributes that runs ignore.
static void dropInstrumentation(CodeGenOptions &Options) {
  Options.setProfileInstr({});
  Options.CoverageMapping = false;
  Options.MCDCCoverage = false;
  Options.WholeProgramVTables = false;
  Options.VirtualFunctionElimination = false;
  Options.StrictVTablePointers = false;
}

bool UnitAction::BeginInvocation(CompilerInstance &Compiler) {
  const TargetInfo &Target = Compiler.getTarget();
  if (!canRunHere(Target)) {
    Job.Problem = "cannot run code for " + Target.getTriple().str() +
                  " on this machine, which is " + llvm::sys::getProcessTriple();
    return false;
  }
  Job.Result.HasExcessPrecision =
      Target.getTriple().isX86() && !Target.hasFeature("sse2");
  Job.Result.MathSetsErrno = Compiler.getLangOpts().MathErrno;
  Compiler.getLangOpts().MathErrno = false;
  dropInstrumentation(Compiler.getCodeGenOpts());
  // Without the sanitizer, all this does is to mark the lifetimes of locals.
  Compiler.getCodeGenOpts().SanitizeAddressUseAfterScope = true;
  for (const auto &[Path, Text] : Job.Edited)
    Compiler.getPreprocessorOpts().addRemappedFile(
        Path, llvm::MemoryBuffer::getMemBufferCopy(Text, Path).release());
  return true;
}

void Definitions::collect(const Decl &D) {
  if (D.getASTContext().getSourceManager().isInSystemHeader(D.getLocation()))
    return;
  if (isa<RecordDecl, TypedefNameDecl>(D) && !D.isTemplated() &&
      !D.isImplicit() && cast<TypeDecl>(D).getIdentifier())
    Types.insert(cast<TypeDecl>(&D));
  if (const auto *Class = dyn_cast<CXXRecordDecl>(&D))
    if (Class->isCompleteDefinition() && !Class->isTemplated() &&
        Class->isDynamicClass())
      DynamicClasses.insert(Class);
  if (const auto *Function = dyn_cast<FunctionDecl>(&D)) {
    if (Function->doesThisDeclarationHaveABody() && !Function->isImplicit())
      Functions.insert(Function);
  } else if (const auto *Variable = dyn_cast<VarDecl>(&D)) {
    Variables.insert(nameOf(*Variable));
  } else if (const auto *Friend = dyn_cast<FriendDecl>(&D)) {
    if (Friend->getFriendDecl())
      collect(*Friend->getFriendDecl());
  } else if (const auto *Template = dyn_cast<FunctionTemplateDecl>(&D)) {
    collect(*Template->getTemplatedDecl());
    for (const FunctionDecl *Instance : Template->specializations())
      collect(*Instance);
  } else if (const auto *Class = dyn_cast<ClassTemplateDecl>(&D)) {
    collect(*Class->getTemplatedDecl());
    // The template itself need have no definition.
    if (Class->isCanonicalDecl() || Class->isThisDeclarationADefinition())
      for (const CXXRecordDecl *Instance : Class->specializations())
        collect(*Instance);
  } else if (const auto *Scope = dyn_cast<DeclContext>(&D)) {
    for (const Decl *Member : Scope->decls())
      collect(*Member);
  }
}

static std::string withoutSpaces(StringRef Text) {
  std::string Result = Text.str();
  llvm::erase(Result, ' ');
  return Result;
}

/// Whether \p Entry spells \p Function: in full, or else without some scopes.
static bool spells(StringRef Entry, const FunctionDecl &Function, bool InFull) {
  std::string Wanted = withoutSpaces(Entry);
  if (!Entry.starts_with("::"))
    Wanted.insert(0, "::");
  else if (!InFull)
    return false;
  for (bool TemplateArguments : {false, true})
    for (const std::string &Tail : {std::string(), signatureOf(Function)}) {
      std::string Name =
          withoutSpaces("::" + nameOf(Function, TemplateArguments) + Tail);
      if (InFull ? Name == Wanted : StringRef(Name).ends_with(Wanted))
        return true;
    }
  return false;
}

static bool isNamed(StringRef Name, const FunctionDecl &Function) {
  return !Name.empty() &&
         (spells(Name, Function, true) || spells(Name, Function, false));
}

static llvm::Error listCandidates(std::string Message,
                                  ArrayRef<const FunctionDecl *> Candidates) {
  constexpr size_t MostListed = 30;
  if (!Candidates.empty())
    Message += "; the candidates are:";
  for (const FunctionDecl *F : Candidates.take_front(MostListed))
    Message += "\n  " + nameOf(*F) + signatureOf(*F);
  if (Candidates.size() > MostListed)
    Message += "\n  ...";
  return llvm::createStringError(Message);
}

/// Instantiations to stand for \p Pattern, of which the file makes none.
static std::vector<const FunctionDecl *> samplesOf(const FunctionDecl &Pattern,
                                                   Sema &Semantics) {
  std::vector<const FunctionDecl *> Made =
      instantiateInClasses(Semantics, Pattern);
  const ASTContext &AST = Pattern.getASTContext();
  if (Made.empty())
    for (QualType T : {AST.DoubleTy, AST.FloatTy, AST.IntTy})
      if (const FunctionDecl *F = instantiateFor(Semantics, Pattern, T))
        Made.push_back(F);
  return Made;
}

llvm::Expected<std::vector<const FunctionDecl *>>
Definitions::select(StringRef Entry, StringRef Path, Sema &Semantics) {
  std::vector<const FunctionDecl *> Found;
  if (Entry.empty())
    return Found;
  for (bool InFull : {true, false})
    if (Found.empty())
      llvm::copy_if(
          Functions, std::back_inserter(Found),
          [&](const FunctionDecl *F) { return spells(Entry, *F, InFull); });
  std::string Subject = ("'" + Entry + "' in '" + Path + "'").str();
  if (Found.empty())
    return listCandidates("no function " + Subject, Functions.getArrayRef());
  if (llvm::any_of(Found, [&](const FunctionDecl *F) {
        return nameOf(*F, false) != nameOf(*Found.front(), false);
      }))
    return listCandidates(Subject + " is ambiguous", Found);
  for (const FunctionDecl *Pattern : std::vector(Found))
    if (Pattern->isTemplated() &&
        llvm::none_of(Found, [&](const FunctionDecl *F) {
          return !F->isTemplated() &&
                 F->getTemplateInstantiationPattern() == Pattern;
        }))
      llvm::append_range(Found, samplesOf(*Pattern, Semantics));
  llvm::erase_if(Found, [](const FunctionDecl *F) { return F->isTemplated(); });
  if (Found.empty())
    return llvm::createStringError("the template " + Subject +
                                   NeverInstantiated);
  return Found;
}

bool UnitConsumer::HandleTopLevelDecl(DeclGroupRef Group) {
  // Unoptimised C leaves a call to an inline function to some other file.
  for (Decl *D : Group)
    if (auto *Function = dyn_cast<FunctionDecl>(D))
      if (!D->getLangOpts().CPlusPlus && !Function->getBuiltinID())
        Function->setInlineSpecified(false);
  Definitions New;
  for (const Decl *D : Group)
    if (Job.Wanted.LevelsLines)
      New.collect(*D);
  for (const FunctionDecl *Function : New.Functions)
    Job.Result.UsesLineNumbers |= levelLineNumbers(*Function);
  return MultiplexConsumer::HandleTopLevelDecl(Group);
}

llvm::Error
UnitConsumer::insertPrologues(ArrayRef<const FunctionDecl *> Entries,
                              const SourceManager &Sources) {
  // From the back, so that each offset still holds when its turn comes.
  std::set<SourceLocation, std::greater<>> Braces;
  for (const FunctionDecl *Entry : Entries)
    Braces.insert(Entry->getBody()->getBeginLoc());
  for (SourceLocation Brace : Braces) {
    if (Brace.isMacroID() || *Sources.getCharacterData(Brace) != '{')
      return llvm::createStringError(
          "an assumption needs an entry whose body begins with a plain '{'");
    auto [File, Offset] = Sources.getDecomposedLoc(Brace);
    Job.Edited
        .try_emplace(Sources.getFilename(Brace).str(),
                     Sources.getBufferData(File))
        .first->second.insert(Offset + 1, Job.Prologue);
  }
  return llvm::Error::success();
}

/// Has the virtual functions generated, which other files may put in vtables.
void UnitConsumer::requestVirtuals(const Definitions &All) {
  for (const CXXRecordDecl *Class : All.DynamicClasses) {
    Job.Result.Overriders[nameOf(*Class)] = overridersOf(*Class);
    Job.Result.VTables[nameOf(*Class)] = vtableOf(*Class, Generator);
  }
  for (const FunctionDecl *Function : All.Functions) {
    const auto *Method = dyn_cast<CXXMethodDecl>(Function);
    if (!Method || !Method->isVirtual() || Method->isTemplated() ||
        Method->isConsteval() || !Method->isExternallyVisible())
      continue;
    const auto *Destructor = dyn_cast<CXXDestructorDecl>(Method);
    GlobalDecl Which =
        Destructor ? GlobalDecl(Destructor, Dtor_Base) : GlobalDecl(Method);
    Job.Result.Virtuals.insert(
        Generator.GetAddrOfGlobal(Which, false)->getName());
  }
}

/// Records whether the user wants \p Function taken for an outside one.
bool UnitConsumer::isOpaque(const FunctionDecl &Function, StringRef Symbol) {
  for (const std::string &Name : Job.Wanted.Opaque)
    if (isNamed(Name, Function))
      Job.Result.Opaque.try_emplace(Symbol, Name);
  return Job.Result.Opaque.contains(Symbol);
}

llvm::Error UnitConsumer::finish(ASTContext &AST) {
  Definitions All;
  All.collect(*AST.getTranslationUnitDecl());
  auto Entries = All.select(Job.Wanted.Entry, Job.Input.Path, *Semantics);
  if (!Entries)
    return Entries.takeError();
  if (Job.Wanted.Select)
    *Entries = Job.Wanted.Select(*Semantics);
  // Choosing them may have instantiated more.
  All.collect(*AST.getTranslationUnitDecl());
  if (!Job.Prologue.empty())
    return insertPrologues(*Entries, AST.getSourceManager());

  Unit &Result = Job.Result;
  Describer Describe(AST, Job.Storage.Shapes);
  for (const FunctionDecl *Function : *Entries) {
    llvm::Expected<EntryPoint> Entry = Describe.entry(*Function, Generator);
    if (!Entry)
      return Entry.takeError();
    Result.Entries.push_back(std::move(*Entry));
  }
  for (const FunctionDecl *Function : All.Functions)
    if (!Function->isTemplated() && isNamed(Job.Wanted.Setup, *Function))
      Result.Setups.push_back(Describe.setup(*Function, *Semantics, Generator));
  requestVirtuals(All);
  MultiplexConsumer::HandleTranslationUnit(AST);
  if (!Generator.GetModule())
    return llvm::Error::success();

  // In C, the symbol of a static local does not lead back to its declaration.
  for (const FunctionDecl *Function : All.Functions)
    for (const Decl *Local : Function->decls())
      if (const auto *Variable = dyn_cast<VarDecl>(Local))
        if (Variable->isStaticLocal() && !AST.getLangOpts().CPlusPlus)
          Result.Globals.try_emplace(
              (Function->getName() + "." + Variable->getName()).str(),
              Describe.global(*Variable, *Entries));
  for (const llvm::GlobalObject &G : Generator.GetModule()->global_objects()) {
    const Decl *D = Generator.GetDeclForMangledName(G.getName());
    if (const auto *Variable = dyn_cast_or_null<VarDecl>(D))
      Result.Globals.try_emplace(G.getName(),
                                 Describe.global(*Variable, *Entries));
    else if (isa_and_nonnull<FunctionDecl>(D) &&
             (isOpaque(*cast<FunctionDecl>(D), G.getName()) ||
              G.isDeclaration()))
      Result.Callees.try_emplace(G.getName(),
                                 Describe.callee(*cast<FunctionDecl>(D)));
  }
  for (const TypeDecl *Named : All.Types)
    if (QualType T = AST.getTypeDeclType(Named); T->isRecordType())
      Result.Records[nameOf(*Named)] = &Describe.shapeOf(T);
  Result.Catches = llvm::any_of(All.Functions, [](const FunctionDecl *F) {
    return hasTryBlock(F->getBody());
  });
  Result.AsksIfConstant =
      llvm::any_of(All.Functions, [](const FunctionDecl *F) {
        return asksIfConstant(F->getBody());
      });
  Result.Declared = std::move(All.Variables);
  Result.IR = compat::owned(Generator.ReleaseModule());
  // Like any function that other files can call, these cannot be discarded.
  for (llvm::Function &F : *Result.IR)
    if (F.hasLinkOnceLinkage() && Result.Virtuals.contains(F.getName()))
      F.setLinkage(llvm::GlobalValue::WeakODRLinkage);
  // What such a function can reach, other files can.
  for (llvm::Function &F : *Result.IR)
    if (Result.Opaque.contains(F.getName()))
      F.setLinkage(llvm::GlobalValue::ExternalLinkage);
  evaluateInitializers(Result);
  declareErrno(Result, Job.Storage.Shapes);
  return llvm::Error::success();
}

static llvm::Error runClang(Compilation &Job) {
  // Names and lines are kept for counting and for messages.
  std::vector<std::string> Flags = {"-O0",
                                    "-ffp-contract=off",
                                    "-fbuiltin",
                                    "-fno-profile-instr-use",
                                    "-fno-threadsafe-statics",
                                    "-fno-sanitize=all",
                                    "-fno-stack-protector",
                                    "-ftrivial-auto-var-init=uninitialized",
                                    "-fno-discard-value-names",
                                    "-gline-tables-only"};
  TextDiagnosticBuffer Unseen;
  bool IsQuiet = Job.Wanted.Select && Job.Wanted.Assumptions.empty();
  // Clang would still count the errors aloud.
  if (IsQuiet)
    Flags.emplace_back("-fno-caret-diagnostics");
  if (llvm::Error Failure =
          runAction(Job.Input, std::make_unique<UnitAction>(Job), Flags,
                    IsQuiet ? &Unseen : nullptr))
    return Failure;
  if (!Job.Problem.empty())
    return llvm::createStringError(Job.Problem);
  return llvm::Error::success();
}

} // namespace ast

static std::string assumingPrologue(llvm::ArrayRef<std::string> Assumptions) {
  std::string Text = "\n#ifdef __cplusplus\n"
                     "if (!__builtin_is_constant_evaluated())\n"
                     "#endif\n"
                     "(void)__builtin_annotation(";
  for (const std::string &Condition : Assumptions)
    Text += "(\n#line 1 \"--assume\"\n" + Condition + "\n) && ";
  return Text + "1 ? 1 : 0, \"" + AssumeAnnotation.str() + "\");\n";
}

llvm::Expected<Unit> compile(const Source &Input, const Request &Wanted,
                             Arena &Storage) {
  ast::Compilation Job{Input, Wanted, Storage};
  if (!Wanted.Assumptions.empty()) {
    Job.Prologue = assumingPrologue(Wanted.Assumptions);
    if (llvm::Error Failure = ast::runClang(Job))
      return Failure;
    Job.Prologue.clear();
  }
  if (llvm::Error Failure = ast::runClang(Job))
    return Failure;
  llvm::StringSet<> Names;
  for (const Source *Companion : Input.otherUnits()) {
    std::string Name = llvm::sys::path::filename(Companion->Path).str();
    while (!Names.insert(Name).second)
      Name += "'";
    llvm::Expected<Unit> Other = compile(
        *Companion, {/*Entry=*/"", Wanted.Setup, Wanted.Opaque}, Storage);
    if (llvm::Error Failure = Other ? link(Job.Result, std::move(*Other), Name)
                                    : Other.takeError())
      return Failure;
  }
  return std::move(Job.Result);
}

std::string renamedEntry(llvm::StringRef Entry, llvm::StringRef NewName) {
  if (NewName.empty())
    return Entry.str();
  // The function's own name follows the last "::" outside all brackets.
  size_t Begin = 0;
  int Depth = 0;
  for (auto [Index, Character] : llvm::enumerate(Entry)) {
    Depth += llvm::StringRef("<(").contains(Character);
    Depth -= llvm::StringRef(">)").contains(Character);
    if (!Depth && Character == ':')
      Begin = Index + 1;
  }
  return (Entry.take_front(Begin) + NewName +
          Entry.substr(Entry.find_first_of("<(", Begin)))
      .str();
}

} // namespace symflat::check
