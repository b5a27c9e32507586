//===- CheckSyntax.cpp - Parses a result again ----------------------------===//

#include "CheckSyntax.h"
#include "Entries/Entries.h"

#include "symflat/Support/Instantiate.h"

#include "clang/Basic/DiagnosticSema.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendActions.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"

using namespace clang;

namespace symflat::frontend {

std::string nestingFlag(const ir::Limits &Bounds) {
  // The parser's own limit ends the work once symflat's has been reported.
  constexpr unsigned Margin = 256;
  return "-fbracket-depth=" +
         llvm::utostr(std::min(Bounds.Nesting, 1U << 20) + Margin);
}

/// The message of \p Info, with the line that it is about.
static std::string withSourceLine(const Diagnostic &Info) {
  SmallString<128> Message;
  Info.FormatDiagnostic(Message);
  if (!Info.hasSourceManager() || Info.getLocation().isInvalid())
    return Message.str().str();
  const SourceManager &SM = Info.getSourceManager();
  auto [File, Offset] = SM.getDecomposedExpansionLoc(Info.getLocation());
  StringRef Text = SM.getBufferData(File);
  StringRef Line =
      Text.slice(Text.rfind('\n', Offset) + 1, Text.find('\n', Offset));
  return (Message + ", in '" + Line.trim() + "'").str();
}

static constexpr unsigned UnusedWarnings[] = {
    diag::warn_unused_function, diag::warn_unused_variable,
    diag::warn_unused_const_variable, diag::warn_unneeded_internal_decl,
    diag::warn_unneeded_static_internal_decl};

namespace {
/// Reports each use of a later standard, and each unused declaration, as a
/// remark, which -w does not silence.
class StandardCheckAction : public SyntaxOnlyAction {
public:
  StandardCheckAction(const llvm::StringSet<> &Tried,
                      std::set<std::string> &Unfit)
      : Tried(Tried), Unfit(Unfit) {}

private:
  void ExecuteAction() override {
    SyntaxOnlyAction::ExecuteAction();
    CompilerInstance &Compiler = getCompilerInstance();
    if (Tried.empty() || Compiler.getDiagnostics().hasErrorOccurred())
      return;
    ASTContext &AST = Compiler.getASTContext();
    for (const FunctionDecl *F : Index(AST).Functions)
      if (F->isDependentContext() && Tried.contains(signatureOf(*F)))
        for (QualType T : usualNumbers(AST))
          if (!instantiateFor(Compiler.getSema(), *F, T))
            Unfit.insert("'" + signatureOf(*F) +
                         "' cannot be instantiated for '" + T.getAsString() +
                         "'");
  }

  bool BeginSourceFileAction(CompilerInstance &Compiler) override {
    for (StringRef Standard : {"c99", "c11", "c23", "c2y", "c++11", "c++14",
                               "c++17", "c++20", "c++23", "c++26"})
      Compiler.getDiagnostics().setSeverityForGroup(
          diag::Flavor::WarningOrError, Standard.str() + "-extensions",
          diag::Severity::Remark);
    for (unsigned ID : UnusedWarnings)
      Compiler.getDiagnostics().setSeverity(ID, diag::Severity::Remark, {});
    return SyntaxOnlyAction::BeginSourceFileAction(Compiler);
  }

  const llvm::StringSet<> &Tried;
  std::set<std::string> &Unfit;
};

/// What there is to say against a file.
class Objections : DiagnosticConsumer {
public:
  Objections(const Source &Input, const ir::Limits &Bounds,
             const llvm::StringSet<> &Tried) {
    Failed = llvm::errorToBool(
        runAction(Input, std::make_unique<StandardCheckAction>(Tried, Unfit),
                  {nestingFlag(Bounds), "-fno-caret-diagnostics"}, this));
  }

  bool Failed = false;
  std::string FirstError;
  /// The first use of each extension, by the ID of its diagnostic.
  llvm::MapVector<unsigned, std::string> Extensions;
  /// A message for each number type that a template does not take.
  std::set<std::string> Unfit;
  /// What is declared outside any function, and is not needed: each name, by
  /// its qualified form.
  llvm::StringMap<std::string> Unused;

private:
  void HandleDiagnostic(DiagnosticsEngine::Level Level,
                        const Diagnostic &Info) override {
    DiagnosticConsumer::HandleDiagnostic(Level, Info);
    // That a function is not constant says nothing without the reason.
    if (std::exchange(WantsReason, false) && Level == DiagnosticsEngine::Note)
      FirstError += ": " + withSourceLine(Info);
    if (Level >= DiagnosticsEngine::Error && FirstError.empty()) {
      FirstError = withSourceLine(Info);
      WantsReason =
          Info.getID() == diag::ext_constexpr_function_never_constant_expr;
    }
    if (llvm::is_contained(UnusedWarnings, Info.getID()))
      noteUnused(Info);
    else if (Level == DiagnosticsEngine::Remark &&
             !Extensions.count(Info.getID()))
      Extensions[Info.getID()] = withSourceLine(Info);
  }

  void noteUnused(const Diagnostic &Info) {
    const unsigned Last = Info.getNumArgs() - 1;
    if (Info.getArgKind(Last) != DiagnosticsEngine::ak_nameddecl)
      return;
    // NOLINTNEXTLINE(performance-no-int-to-ptr): how Clang stores the argument.
    const auto *D = reinterpret_cast<const NamedDecl *>(Info.getRawArg(Last));
    if (!D->getParentFunctionOrMethod())
      Unused[D->getQualifiedNameAsString()] = D->getNameAsString();
  }

  bool WantsReason = false;
};
} // namespace

/// \p IsOptional says that the original itself may well not compile.
static llvm::Error checkView(const Source &Original, StringRef NewText,
                             const ir::Limits &Bounds,
                             const llvm::StringSet<> &Tried,
                             llvm::StringSet<> &Unused, bool IsOptional) {
  Source Changed = Original;
  Changed.Text = NewText;
  const Objections After(Changed, Bounds, Tried);
  if (After.Failed && !IsOptional)
    return llvm::createStringError(After.FirstError);
  if (!After.Failed && After.Extensions.empty() && After.Unfit.empty() &&
      After.Unused.empty())
    return llvm::Error::success();
  const Objections Before(Original, Bounds, Tried);
  if (Before.Failed)
    return llvm::Error::success();
  if (After.Failed)
    return llvm::createStringError("by itself, " + After.FirstError);
  for (const auto &[Qualified, Name] : After.Unused)
    if (!Before.Unused.contains(Qualified))
      Unused.insert(Name);
  for (const auto &[ID, Message] : After.Extensions)
    if (!Before.Extensions.count(ID))
      return llvm::createStringError(Message);
  for (const std::string &Message : After.Unfit)
    if (!Before.Unfit.contains(Message))
      return llvm::createStringError(Message);
  return llvm::Error::success();
}

llvm::Error checkSyntax(const Source &Original, StringRef NewText,
                        const ir::Limits &Bounds,
                        const llvm::StringSet<> &Tried,
                        llvm::StringSet<> &Unused) {
  for (const Source &View : Original.views())
    if (llvm::Error Failure = checkView(View, NewText, Bounds, Tried, Unused,
                                        /*IsOptional=*/false))
      return Failure;
  if (Original.Includers.empty())
    return llvm::Error::success();
  // The result must not come to need what just these includers declare.
  Source Alone = Original;
  Alone.Includers.clear();
  if (llvm::sys::path::extension(Original.root().Path) == ".c")
    Alone.Flags.insert(Alone.Flags.begin(), "-xc");
  return checkView(Alone, NewText, Bounds, {}, Unused, /*IsOptional=*/true);
}

} // namespace symflat::frontend
