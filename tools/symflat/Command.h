//===- Command.h - What the subcommands have in common ----------*- C++ -*-===//

#ifndef SYMFLAT_TOOLS_COMMAND_H
#define SYMFLAT_TOOLS_COMMAND_H

#include "symflat/Support/Source.h"

#include "llvm/Support/CommandLine.h"

#include <optional>

namespace symflat {

enum class ExitStatus { Success = 0, Difference = 1, Error = 2, NoProof = 3 };

/// The stack of each thread. Clang and symflat both recurse over the nesting of
/// the input. Pages that are never touched cost nothing.
inline constexpr unsigned StackBytes = 512U << 20;

/// A subcommand. It declares its options as members, with \c cl::sub(Sub) and
/// \c cl::cat(Category), and registers itself with a CommandRegistration.
class Command {
public:
  virtual ~Command() = default;
  virtual llvm::Expected<ExitStatus> run() = 0;

  /// The flags after "--", if that was given.
  std::optional<std::vector<std::string>> CompilerFlags;
  llvm::cl::OptionCategory Category{"Options"};
  llvm::cl::SubCommand Sub;

protected:
  /// \p FileUsage describes the positional arguments, as in "ORIGINAL [OTHER]".
  Command(llvm::StringRef Name, llvm::StringRef FileUsage);

  /// Reads \p Path and its companions, and finds the flags to compile them
  /// with.
  llvm::Expected<Source> load(llvm::StringRef Path) const;
  /// As load, for a command that takes exactly one file.
  llvm::Expected<Source> loadOnlyFile() const;

  llvm::cl::list<std::string> Files;
  llvm::cl::list<std::string> Entries;
  llvm::cl::opt<std::string> BuildDirectory;

private:
  llvm::Error findFlags(Source &Input) const;

  llvm::cl::list<std::string> With;
};

struct CommandInfo {
  llvm::StringRef Name;
  llvm::StringRef Summary;
  std::unique_ptr<Command> (*Create)();
};

/// Every subcommand. Only the one that runs is ever constructed.
std::vector<CommandInfo> &commands();

template <typename T> struct CommandRegistration {
  CommandRegistration(llvm::StringRef Name, llvm::StringRef Summary) {
    commands().push_back({Name, Summary, []() -> std::unique_ptr<Command> {
                            return std::make_unique<T>();
                          }});
  }
};

} // namespace symflat

#endif // SYMFLAT_TOOLS_COMMAND_H
