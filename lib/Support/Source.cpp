//===- Source.cpp - A source file and how to compile it -------------------===//

#include "symflat/Support/Source.h"

#include "clang/Basic/FileManager.h"
#include "clang/Frontend/FrontendAction.h"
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

/// The language to assume before the user's flags have had their say.
static std::vector<std::string> defaultLanguage(const Source &Input) {
  std::string Language = sys::path::extension(Input.Path) == ".c" ? "c" : "c++";
  bool HasStandard = false;
  bool Forced = false;
  for (size_t I = 0; I != Input.Flags.size(); ++I) {
    StringRef Flag = Input.Flags[I];
    if (Flag.consume_front("-x")) {
      bool Separate = Flag.empty() && I + 1 != Input.Flags.size();
      Language = Separate ? Input.Flags[I + 1] : Flag.str();
      Forced = true;
    } else if (Flag.starts_with("-std=") || Flag.starts_with("--std=")) {
      HasStandard = true;
      // A header is C if it is compiled to a C standard.
      if (!Forced && !Flag.contains("++") &&
          sys::path::extension(Input.Path) == ".h")
        Language = "c";
    }
  }
  std::vector<std::string> Flags = {"-x" + Language};
  if (!HasStandard && StringRef(Language).starts_with("c++"))
    Flags.emplace_back("-std=gnu++20");
  return Flags;
}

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
  Memory->addFile(Input.Path, 0,
                  MemoryBuffer::getMemBufferCopy(Input.Text, Input.Path));

  // Clang finds its built-in headers from the path of its own driver.
  std::vector<std::string> Command = {SYMFLAT_CLANG_DRIVER, "-fsyntax-only",
                                      "-resource-dir=" SYMFLAT_RESOURCE_DIR};
  append_range(Command, defaultLanguage(Input));
  append_range(Command, Input.Flags);
  append_range(Command, ExtraFlags);
  Command.insert(Command.end(), {"-w", "-Qunused-arguments", "--", Input.Path});

  auto Files = makeIntrusiveRefCnt<clang::FileManager>(
      clang::FileSystemOptions(), Overlay);
  clang::tooling::ToolInvocation Invocation(std::move(Command),
                                            std::move(Action), Files.get());
  Invocation.setDiagnosticConsumer(Consumer);
  if (!Invocation.run())
    return make_error<ReportedError>();
  return Error::success();
}

} // namespace symflat
