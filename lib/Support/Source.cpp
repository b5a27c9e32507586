//===- Source.cpp - A source file and how to compile it -------------------===//

#include "symflat/Support/Source.h"

#include "clang/Basic/FileManager.h"
#include "clang/Frontend/CompilerInvocation.h"
#include "clang/Frontend/FrontendAction.h"
#include "clang/Lex/PreprocessorOptions.h"
#include "clang/Tooling/Tooling.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/VirtualFileSystem.h"

using namespace llvm;

namespace symflat {

char ReportedError::ID;

void ReportedError::log(raw_ostream &OS) const {
  OS << "stopped by the errors above";
}

std::error_code ReportedError::convertToErrorCode() const {
  return inconvertibleErrorCode();
}

/// The language of \p Input: what its flags name, or else its extension.
static std::string languageOf(const Source &Input) {
  StringRef Extension = sys::path::extension(Input.root().Path);
  std::string Implied = Extension == ".c" ? "c" : "c++";
  std::optional<std::string> Named;
  for (size_t I = 0; I != Input.Flags.size(); ++I) {
    StringRef Flag = Input.Flags[I];
    if (Flag.consume_front("-x")) {
      bool Separate = Flag.empty() && I + 1 != Input.Flags.size();
      Named = Separate ? Input.Flags[I + 1] : Flag.str();
    } else if (Flag.starts_with("-std=") && !Flag.contains("++") &&
               Extension == ".h") {
      // A header is C if it is compiled to a C standard.
      Implied = "c";
    }
  }
  return Named.value_or(Implied);
}

/// The arguments for Clang's driver, without the file. Flags are in the style
/// of GCC, but for those that come before a "--driver-mode=cl".
static std::vector<std::string> argumentsFor(const Source &Input,
                                             ArrayRef<std::string> ExtraFlags) {
  std::string Language = languageOf(Input);
  std::vector<std::string> Flags = Input.Flags;
  append_range(Flags, ExtraFlags);
  Flags.insert(Flags.end(), {"-w", "-Qunused-arguments"});

  if (auto Mode = find(Flags, "--driver-mode=cl"); Mode != Flags.end()) {
    for (std::string &Flag : make_range(std::next(Mode), Flags.end()))
      Flag = StringRef(Flag).starts_with("-x") ? "/nologo" : "/clang:" + Flag;
    Flags.emplace_back(Language == "c" ? "/TC" : "/TP");
    return Flags;
  }
  // Of several standards, the last counts.
  if (StringRef(Language).starts_with("c++"))
    Flags.insert(Flags.begin(), "-std=gnu++20");
  Flags.insert(Flags.begin(), "-x" + Language);
  return Flags;
}

namespace {
/// Runs one action, and has it write no file, however a flag may have asked.
class ReadOnlyRunner : public clang::tooling::FrontendActionFactory {
public:
  ReadOnlyRunner(const Source &Input,
                 std::unique_ptr<clang::FrontendAction> Action)
      : Input(Input), Action(std::move(Action)) {}

private:
  std::unique_ptr<clang::FrontendAction> create() override {
    return std::move(Action);
  }

  bool runInvocation(std::shared_ptr<clang::CompilerInvocation> Invocation,
                     clang::FileManager *Files,
                     std::shared_ptr<clang::PCHContainerOperations> Containers,
                     clang::DiagnosticConsumer *Consumer) override {
    Invocation->getDependencyOutputOpts() = clang::DependencyOutputOptions();
    Invocation->getDiagnosticOpts().DiagnosticLogFile.clear();
    Invocation->getDiagnosticOpts().DiagnosticSerializationFile.clear();
    Invocation->getFrontendOpts().StatsFile.clear();
    Invocation->getCodeGenOpts().OptRecordFile.clear();
    // Unlike a file in memory, this is found by every path that leads to it.
    if (!Input.Includers.empty())
      Invocation->getPreprocessorOpts().addRemappedFile(
          Input.Path,
          MemoryBuffer::getMemBufferCopy(Input.Text, Input.Path).release());
    return FrontendActionFactory::runInvocation(
        std::move(Invocation), Files, std::move(Containers), Consumer);
  }

  const Source &Input;
  std::unique_ptr<clang::FrontendAction> Action;
};
} // namespace

Error runAction(const Source &Input,
                std::unique_ptr<clang::FrontendAction> Action,
                ArrayRef<std::string> ExtraFlags,
                clang::DiagnosticConsumer *Consumer) {
  auto Memory = makeIntrusiveRefCnt<vfs::InMemoryFileSystem>();
  auto Overlay = makeIntrusiveRefCnt<vfs::OverlayFileSystem>(
      IntrusiveRefCntPtr<vfs::FileSystem>(vfs::createPhysicalFileSystem()));
  Overlay->pushOverlay(Memory);
  if (!Input.Directory.empty())
    if (std::error_code Code =
            Overlay->setCurrentWorkingDirectory(Input.Directory))
      return createFileError(Input.Directory, Code);
  const Source &Root = Input.root();
  Memory->addFile(Root.Path, 0,
                  MemoryBuffer::getMemBufferCopy(Root.Text, Root.Path));

  // Clang finds its built-in headers from the path of its own driver.
  std::vector<std::string> Command = {SYMFLAT_CLANG_DRIVER, "-fsyntax-only",
                                      "-resource-dir=" SYMFLAT_RESOURCE_DIR};
  append_range(Command, argumentsFor(Input, ExtraFlags));
  Command.insert(Command.end(), {"--", Root.Path});

  auto Files = makeIntrusiveRefCnt<clang::FileManager>(
      clang::FileSystemOptions(), Overlay);
  ReadOnlyRunner Runner(Input, std::move(Action));
  clang::tooling::ToolInvocation Invocation(
      std::move(Command), &Runner, Files.get(),
      std::make_shared<clang::PCHContainerOperations>());
  Invocation.setDiagnosticConsumer(Consumer);
  if (!Invocation.run())
    return make_error<ReportedError>();
  return Error::success();
}

} // namespace symflat
