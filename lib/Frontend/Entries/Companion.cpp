//===- Companion.cpp - Another translation unit of the program ------------===//

#include "Entries/Companion.h"

#include "clang/AST/Mangle.h"
#include "clang/Basic/TargetInfo.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendActions.h"

using namespace clang;

namespace symflat::frontend {

class Companion::Listener : public PPCallbacks {
public:
  explicit Listener(Companion &Record) : Record(Record), SM(Record.SM) {}

private:
  void PragmaDirective(SourceLocation At,
                       PragmaIntroducerKind /*Introducer*/) override {
    Record.Pragmas.insert(SM.getExpansionLoc(At));
  }
  void MacroExpands(const Token &Name, const MacroDefinition &Definition,
                    SourceRange /*Text*/,
                    const MacroArgs * /*Arguments*/) override {
    SourceLocation At = SM.getExpansionLoc(Name.getLocation());
    if (!SM.isInSystemHeader(At))
      Record.Expansions.insert(
          {At,
           {Name.getIdentifierInfo()->getName(),
            Definition.getMacroInfo()->getDefinitionLoc()}});
  }

  Companion &Record;
  const SourceManager &SM;
};

Companion::Companion(const Source &File, Preprocessor &PP, ASTContext &AST)
    : File(File), PP(PP), AST(AST), SM(AST.getSourceManager()) {
  PP.addPPCallbacks(std::make_unique<Listener>(*this));
}

const Index &Companion::code() { return Code ? *Code : Code.emplace(AST); }

const FunctionDecl *Companion::findDefinition(const FunctionDecl &Declared) {
  auto SymbolOf = [](const FunctionDecl &F) {
    return ASTNameGenerator(F.getASTContext()).getName(&F);
  };
  std::string Name = Declared.getNameAsString();
  for (const FunctionDecl *F : code().Functions)
    if (F->isExternallyVisible() && !F->isDependentContext() &&
        F->getNameAsString() == Name && SymbolOf(*F) == SymbolOf(Declared) &&
        AST.GetGVALinkageForFunction(F) > GVA_AvailableExternally)
      return F;
  return nullptr;
}

std::string Companion::compareDialects(const ASTContext &Other) const {
  const LangOptions &Own = AST.getLangOpts(), &Theirs = Other.getLangOpts();
  if (Own.CPlusPlus != Theirs.CPlusPlus)
    return Own.CPlusPlus ? "it is C++, and the entry is C"
                         : "it is C, and the entry is C++";
  const std::pair<bool, StringRef> Differences[] = {
      {AST.getTargetInfo().getTriple() != Other.getTargetInfo().getTriple(),
       "target"},
      {Own.getSignedOverflowBehavior() != Theirs.getSignedOverflowBehavior(),
       "rule for signed overflow"},
      {FPOptions(Own) != FPOptions(Theirs) ||
           Own.getFPEvalMethod() != Theirs.getFPEvalMethod() ||
           Own.SinglePrecisionConstants != Theirs.SinglePrecisionConstants,
       "rule for floating point"},
      {Own.CharIsSigned != Theirs.CharIsSigned ||
           Own.ShortEnums != Theirs.ShortEnums ||
           Own.WCharSize != Theirs.WCharSize ||
           Own.LongDoubleSize != Theirs.LongDoubleSize ||
           Own.PackStruct != Theirs.PackStruct,
       "layout of types"}};
  for (auto [Differs, What] : Differences)
    if (Differs)
      return ("it is compiled with another " + What + " than the entry").str();
  return "";
}

const RawTokens &Companion::tokensOf(FileID Part) {
  return Tokens.try_emplace(Part, SM, AST.getLangOpts(), Part).first->second;
}

bool Companion::isConditional(SourceLocation At) {
  auto [Part, Offset] = SM.getDecomposedExpansionLoc(At);
  std::vector<ArrayRef<RawToken>> Lines = tokensOf(Part).directives();
  int Depth = 0;
  for (auto [I, Line] : llvm::enumerate(Lines)) {
    if (Line.front().Begin > Offset)
      break;
    // A guard comes first, and defines its own name at once.
    bool IsGuard = Part != SM.getMainFileID() && Depth == 0 &&
                   directiveName(Line) == "ifndef" && Line.size() > 2 &&
                   (I == 0 || directiveName(Lines[I - 1]) == "pragma") &&
                   I + 1 != Lines.size() && Lines[I + 1].size() > 2 &&
                   Lines[I + 1][2].Text == Line[2].Text &&
                   Lines[I + 1].back().End <= Offset;
    Depth += directiveName(Line).starts_with("if") && !IsGuard;
    Depth -= Depth && directiveName(Line) == "endif";
  }
  return Depth > 0;
}

std::string Companion::whyConfigurable(const Decl &D) {
  CharSourceRange Text = SM.getExpansionRange(D.getSourceRange());
  std::string Name = "'" + cast<NamedDecl>(D).getNameAsString() + "'";
  if (Name == "''")
    Name = "a type without a name";
  if (isConditional(Text.getBegin()))
    return "an '#if' chooses " + Name;
  RawTokens Own = RawTokens::of(SM, AST.getLangOpts(), Text.getAsRange());
  if (!Own.directives().empty() || Pragmas.lower_bound(Text.getBegin()) !=
                                       Pragmas.upper_bound(Text.getEnd()))
    return Name + " contains a directive or a pragma";
  for (auto [Macro, Defined] : llvm::make_second_range(
           llvm::make_range(Expansions.lower_bound(Text.getBegin()),
                            Expansions.upper_bound(Text.getEnd())))) {
    bool MayVary = Defined.isValid() &&
                   (SM.isWrittenInCommandLineFile(Defined) ||
                    (SM.isInSystemHeader(Defined) ? Macro == "assert"
                                                  : isConditional(Defined)));
    if (MayVary)
      return (Name + " uses the macro '" + Macro +
              "', which the build can change")
          .str();
  }
  return "";
}

namespace {
/// Parses a file, and goes on to other work before its tree is gone.
class KeepAliveAction : public SyntaxOnlyAction {
public:
  KeepAliveAction(const Source &File,
                  llvm::function_ref<void(Companion &)> Continue)
      : File(File), Continue(Continue) {}

private:
  void ExecuteAction() override {
    CompilerInstance &Compiler = getCompilerInstance();
    Parsed.emplace(File, Compiler.getPreprocessor(), Compiler.getASTContext());
    SyntaxOnlyAction::ExecuteAction();
    if (!Compiler.getDiagnostics().hasErrorOccurred())
      Continue(*Parsed);
  }

  const Source &File;
  llvm::function_ref<void(Companion &)> Continue;
  std::optional<Companion> Parsed;
};
} // namespace

llvm::Error
withCompanions(ArrayRef<const Source *> Files,
               llvm::function_ref<llvm::Error(ArrayRef<Companion *>)> Use) {
  if (Files.empty())
    return Use({});
  llvm::Error Failure = llvm::Error::success();
  auto ParseRest = [&](Companion &First) {
    Failure = llvm::joinErrors(
        std::move(Failure),
        withCompanions(Files.drop_front(), [&](ArrayRef<Companion *> Rest) {
          std::vector<Companion *> All = {&First};
          llvm::append_range(All, Rest);
          return Use(All);
        }));
  };
  llvm::Error Parsing =
      runAction(*Files.front(),
                std::make_unique<KeepAliveAction>(*Files.front(), ParseRest));
  return llvm::joinErrors(std::move(Parsing), std::move(Failure));
}

} // namespace symflat::frontend
