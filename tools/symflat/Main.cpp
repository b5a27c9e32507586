//===- Main.cpp - The symflat command line --------------------------------===//

#include "Command.h"
#include "Streams.h"

#include "symflat/IR/Diagnostic.h"

#include "llvm/Config/llvm-config.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/WithColor.h"
#include "llvm/Support/thread.h"

using namespace llvm;
using namespace symflat;

static constexpr StringLiteral DefaultCommand = "flatten";

static const CommandInfo *findCommand(StringRef Name) {
  auto Found =
      find_if(commands(), [&](const CommandInfo &C) { return C.Name == Name; });
  return Found == commands().end() ? nullptr : &*Found;
}

static std::string overview(const CommandInfo &Chosen, bool WasNamed) {
  std::string Text = Chosen.Summary.str() + "\n";
  if (WasNamed)
    return Text;
  Text += "\nCOMMANDS (see symflat COMMAND --help):\n";
  for (const CommandInfo &C : commands())
    Text += formatv("  {0,-9}{1}\n", C.Name, C.Summary);
  return Text + "\nWithout a command, symflat flattens. Compiler flags follow "
                "\"--\".\n";
}

static ExitStatus runTool(std::vector<const char *> Arguments) {
  std::optional<std::vector<std::string>> CompilerFlags;
  auto Dashes = find(Arguments, StringRef("--"));
  if (Dashes != Arguments.end()) {
    CompilerFlags.emplace(Dashes + 1, Arguments.end());
    Arguments.erase(Dashes, Arguments.end());
  }
  if (is_contained(Arguments, StringRef("--version"))) {
    outs() << "symflat " SYMFLAT_VERSION " (LLVM " LLVM_VERSION_STRING ")\n";
    return ExitStatus::Success;
  }

  // The command is the first word that is neither a flag nor a flag's value.
  const CommandInfo *Info = nullptr;
  for (auto Word = Arguments.begin() + 1; Word != Arguments.end(); ++Word) {
    if (**Word == '-')
      continue;
    if (is_contained(
            {"-o", "-p", "--entry", "--name", "--keep", "--with", "--twin"},
            StringRef(Word[-1])))
      continue;
    Info = findCommand(*Word);
    if (Info)
      Arguments.erase(Word);
    break;
  }
  bool WasNamed = Info;
  if (!Info)
    Info = findCommand(DefaultCommand);
  Arguments[0] = "symflat";
  Arguments.insert(Arguments.begin() + 1, Info->Name.data());

  // The options that LLVM registers for itself mean nothing here.
  for (cl::Option *Option : to_vector(make_second_range(
           cl::getRegisteredOptions(cl::SubCommand::getTopLevel()))))
    if (Option->ArgStr != "help")
      Option->setHiddenFlag(cl::ReallyHidden);

  // LLVM's own -h would take any unknown "--h..." for a group of letters, print
  // the help and succeed.
  cl::opt<bool> Letter("h", cl::ReallyHidden,
                       cl::sub(cl::SubCommand::getAll()));
  for (const char *&Word : Arguments)
    if (Word == StringRef("-h"))
      Word = "--help";

  std::unique_ptr<Command> Chosen = Info->Create();
  Chosen->CompilerFlags = std::move(CompilerFlags);
  std::string Overview = overview(*Info, WasNamed);
  if (!cl::ParseCommandLineOptions(Arguments.size(), Arguments.data(), Overview,
                                   &errs()))
    return ExitStatus::Error;

  Expected<ExitStatus> Status = Chosen->run();
  if (Status)
    return *Status;
  handleAllErrors(
      Status.takeError(), [](const ReportedError &) {},
      [](const ir::Refusal &Located) { Located.log(errs()); },
      [](const ErrorInfoBase &Failure) {
        WithColor::error(errs(), "symflat") << Failure.message() << '\n';
      });
  return ExitStatus::Error;
}

int main(int Count, const char **Values) {
  watchStandardStreams();
  sort(commands(), [](const CommandInfo &A, const CommandInfo &B) {
    return A.Name < B.Name;
  });
  ExitStatus Status = ExitStatus::Error;
  llvm::thread Worker(std::make_optional(StackBytes),
                      [&] { Status = runTool({Values, Values + Count}); });
  Worker.join();
  return static_cast<int>(Status);
}
