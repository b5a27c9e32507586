//===- Command.cpp - What the subcommands have in common ------------------===//

#include "Command.h"
#include "Files.h"

#include "symflat/Build/Flags.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/WithColor.h"

using namespace llvm;

namespace symflat {

std::vector<CommandInfo> &commands() {
  static std::vector<CommandInfo> All;
  return All;
}

Command::Command(StringRef Name, StringRef FileUsage)
    : Sub(Name), Files(cl::Positional, cl::desc(FileUsage), cl::sub(Sub),
                       cl::cat(Category)),
      Entries("entry", cl::value_desc("NAME"),
              cl::desc("The function to work on, by plain or qualified name "
                       "(may repeat)"),
              cl::sub(Sub), cl::cat(Category)),
      BuildDirectory("p", cl::value_desc("BUILD_DIR"),
                     cl::desc("Take compiler flags from the compile database "
                              "in this folder"),
                     cl::sub(Sub), cl::cat(Category)),
      With("with", cl::value_desc("FILE"),
           cl::desc("Also read this source, which defines helpers or includes "
                    "the input (may repeat)"),
           cl::sub(Sub), cl::cat(Category)) {}

Error Command::findFlags(Source &Input) const {
  return build::findFlags(
      Input, BuildDirectory, CompilerFlags, [](const Twine &Message) {
        WithColor::warning(errs(), "symflat") << Message << '\n';
      });
}

Expected<Source> Command::load(StringRef Path) const {
  Source Input{Path.str()};
  if (Error Failure = readSourceText(Path).moveInto(Input.Text))
    return Failure;
  std::vector<Source> Companions;
  std::vector<StringRef> Read = {Path};
  for (const std::string &Other : With) {
    if (Other.empty())
      return createStringError("--with needs the name of a file");
    // A pattern of the shell may well name a file twice.
    if (any_of(Read,
               [&](StringRef P) { return sys::fs::equivalent(P, Other); }))
      continue;
    Read.emplace_back(Other);
    Source &Next = Companions.emplace_back(Source{Other});
    if (Error Failure = readSourceText(Other).moveInto(Next.Text))
      return Failure;
    if (Error Failure = findFlags(Next))
      return Failure;
  }
  if (Error Failure = addCompanions(Input, std::move(Companions)))
    return Failure;
  if (Input.Includers.empty())
    if (Error Failure = findFlags(Input))
      return Failure;
  return Input;
}

Expected<Source> Command::loadOnlyFile() const {
  if (Files.size() != 1)
    return createStringError("'" + Sub.getName() + "' takes exactly one file");
  return load(Files[0]);
}

} // namespace symflat
