//===- Parse.cpp - Parses a line of code for a test -----------------------===//

#include "Parse.h"

#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendActions.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;

namespace symflat::frontend {

namespace {
class InspectingAction : public SyntaxOnlyAction {
public:
  explicit InspectingAction(std::function<void(Unit &)> Inspect)
      : Inspect(std::move(Inspect)) {}

private:
  void ExecuteAction() override {
    CompilerInstance &Compiler = getCompilerInstance();
    Preprocessor &PP = Compiler.getPreprocessor();
    Preprocessed.emplace(PP);
    PP.setTokenWatcher(
        [this](const Token &Word) { Preprocessed->noteToken(Word); });
    SyntaxOnlyAction::ExecuteAction();
    if (Compiler.getDiagnostics().hasErrorOccurred())
      return;
    const Request Wanted;
    Module Result;
    Result.Ctx = std::make_unique<ir::Context>();
    Unit File(PP, Compiler.getASTContext(), *Preprocessed, Wanted, Result);
    Inspect(File);
  }

  std::function<void(Unit &)> Inspect;
  std::optional<Preprocessing> Preprocessed;
};
} // namespace

std::string describe(StringRef Code,
                     llvm::function_ref<std::string(Unit &)> Describe,
                     StringRef Path) {
  std::string Answer;
  Source Input{Path.str(), Code.str()};
  if (!Path.ends_with(".c"))
    Input.Flags = {"-xc++", "-std=c++2b"};
  if (llvm::errorToBool(
          runAction(Input, std::make_unique<InspectingAction>(
                               [&](Unit &File) { Answer = Describe(File); }))))
    return "does not compile";
  return Answer;
}

const FunctionDecl &functionNamed(const Unit &File, StringRef Name) {
  for (const FunctionDecl *F : llvm::reverse(File.Code.Functions))
    if (F->getNameAsString() == Name)
      return *F;
  llvm::report_fatal_error("the test defines no function " + Name);
}

std::string sorted(const std::vector<std::string> &Words) {
  return llvm::join(std::set(Words.begin(), Words.end()), " ");
}

} // namespace symflat::frontend
