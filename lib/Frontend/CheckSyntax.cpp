//===- CheckSyntax.cpp - Parses a result again ----------------------------===//

#include "CheckSyntax.h"

#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendActions.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringExtras.h"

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

namespace {
/// Reports each use of a later standard as a remark, which -w does not silence.
class StandardCheckAction : public SyntaxOnlyAction {
  bool BeginSourceFileAction(CompilerInstance &Compiler) override {
    for (StringRef Standard : {"c99", "c11", "c23", "c2y", "c++11", "c++14",
                               "c++17", "c++20", "c++23", "c++26"})
      Compiler.getDiagnostics().setSeverityForGroup(
          diag::Flavor::WarningOrError, Standard.str() + "-extensions",
          diag::Severity::Remark);
    return SyntaxOnlyAction::BeginSourceFileAction(Compiler);
  }
};

/// What there is to say against a file.
class Objections : DiagnosticConsumer {
public:
  Objections(const Source &Input, const ir::Limits &Bounds) {
    Failed = llvm::errorToBool(
        runAction(Input, std::make_unique<StandardCheckAction>(),
                  {nestingFlag(Bounds), "-fno-caret-diagnostics"}, this));
  }

  bool Failed = false;
  std::string FirstError;
  /// The first use of each extension, by the ID of its diagnostic.
  llvm::MapVector<unsigned, std::string> Extensions;

private:
  void HandleDiagnostic(DiagnosticsEngine::Level Level,
                        const Diagnostic &Info) override {
    DiagnosticConsumer::HandleDiagnostic(Level, Info);
    if (Level >= DiagnosticsEngine::Error && FirstError.empty())
      FirstError = withSourceLine(Info);
    if (Level == DiagnosticsEngine::Remark && !Extensions.count(Info.getID()))
      Extensions[Info.getID()] = withSourceLine(Info);
  }
};
} // namespace

llvm::Error checkSyntax(const Source &Original, StringRef NewText,
                        const ir::Limits &Bounds) {
  Source Changed = Original;
  Changed.Text = NewText;
  const Objections After(Changed, Bounds);
  if (After.Failed)
    return llvm::createStringError(After.FirstError);
  if (After.Extensions.empty())
    return llvm::Error::success();
  const Objections Before(Original, Bounds);
  for (const auto &[ID, Message] : After.Extensions)
    if (!Before.Extensions.count(ID))
      return llvm::createStringError(Message);
  return llvm::Error::success();
}

} // namespace symflat::frontend
