//===- Command.cpp - What the subcommands have in common ------------------===//

#include "Command.h"
#include "Files.h"

#include "symflat/Build/Flags.h"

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
              cl::desc("The function to work on, by plain or qualified name"),
              cl::sub(Sub), cl::cat(Category)),
      BuildDirectory("p", cl::value_desc("BUILD_DIR"),
                     cl::desc("Take compiler flags from the compile database "
                              "in this folder"),
                     cl::sub(Sub), cl::cat(Category)) {}

Expected<Source> Command::load(StringRef Path) const {
  Expected<std::string> Text = readSourceText(Path);
  if (!Text)
    return Text.takeError();
  Source Input{Path.str(), std::move(*Text)};
  if (Error Failure = build::findFlags(
          Input, BuildDirectory, CompilerFlags, [](const Twine &Message) {
            WithColor::warning(errs(), "symflat") << Message << '\n';
          }))
    return Failure;
  return Input;
}

Expected<Source> Command::loadOnlyFile() const {
  if (Files.size() != 1)
    return createStringError("'" + Sub.getName() + "' takes exactly one file");
  return load(Files[0]);
}

} // namespace symflat
