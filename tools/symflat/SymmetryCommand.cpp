//===- SymmetryCommand.cpp - symflat symmetry -----------------------------===//

#include "Command.h"

#include "symflat/Build/Flags.h"
#include "symflat/Symmetry/Symmetry.h"

#include "llvm/Support/WithColor.h"

using namespace llvm;

namespace symflat {

namespace {

class SymmetryCommand : public Command {
public:
  SymmetryCommand() : Command("symmetry", "FILE... [-- FLAGS]") {}
  Expected<ExitStatus> run() override;

private:
  enum class Format { Text, JSON, SARIF };

  Expected<SymmetryOptions> options() const;

  cl::list<std::string> Swaps{
      "swap",
      cl::value_desc("A:B,..."),
      cl::CommaSeparated,
      cl::desc("State a symmetry that exchanges these inputs and outputs"),
      cl::sub(Sub),
      cl::cat(Category)};
  cl::list<std::string> Negations{
      "negate",
      cl::value_desc("A,..."),
      cl::CommaSeparated,
      cl::desc("State a symmetry that negates these, or 'result'"),
      cl::sub(Sub),
      cl::cat(Category)};
  cl::opt<std::string> Twin{
      "twin", cl::value_desc("NAME"),
      cl::desc("State that this function is the entry's mirror image"),
      cl::sub(Sub), cl::cat(Category)};
  cl::list<std::string> Assumptions{
      "assume", cl::value_desc("EXPR"),
      cl::desc("State the symmetry only for inputs for which EXPR holds"),
      cl::sub(Sub), cl::cat(Category)};
  cl::opt<bool> RequireProof{
      "require-proof",
      cl::desc("Exit with 3 if a stated symmetry is only 'tested'"),
      cl::sub(Sub), cl::cat(Category)};
  cl::opt<unsigned> TimeLimit{
      "time-limit",
      cl::value_desc("SECONDS"),
      cl::init(SymmetryOptions().TimeLimit),
      cl::desc("Spend at most this long on a stated symmetry (default 20)"),
      cl::sub(Sub),
      cl::cat(Category)};
  cl::opt<Format> OutputFormat{
      "format", cl::desc("How to print the result"),
      cl::values(clEnumValN(Format::Text, "text", "For people (default)"),
                 clEnumValN(Format::JSON, "json", "As one JSON object"),
                 clEnumValN(Format::SARIF, "sarif", "As a SARIF 2.1.0 log")),
      cl::sub(Sub), cl::cat(Category)};
};

} // namespace

Expected<SymmetryOptions> SymmetryCommand::options() const {
  SymmetryOptions Options{{Entries.begin(), Entries.end()},
                          {},
                          Twin,
                          {Assumptions.begin(), Assumptions.end()},
                          TimeLimit};
  for (StringRef Pair : Swaps) {
    // A colon that stands alone parts the two.
    size_t Colon = Pair.find(':');
    while (Pair.substr(Colon).starts_with("::"))
      Colon = Pair.find(':', Colon + 2);
    StringRef A = Pair.take_front(Colon).trim();
    StringRef B =
        Pair.substr(Colon).drop_front(Colon != StringRef::npos).trim();
    if (A.empty() || B.empty() || A == B)
      return createStringError(
          "--swap takes pairs of different names, as in x:y, and not '" + Pair +
          "'");
    if (is_contained(Options.Stated.Swaps, std::pair(B.str(), A.str())))
      return createStringError("--swap has '" + Pair +
                               "' both ways round, which undoes it");
    Options.Stated.Swaps.emplace_back(A, B);
  }
  for (StringRef Name : Negations) {
    if (Name.trim(" !").empty())
      return createStringError("--negate takes names, as in x,result");
    Options.Stated.Negations.emplace_back(Name.trim());
  }
  if (Twin.getNumOccurrences() && Twin.empty())
    return createStringError("--twin takes the name of a function");
  if (!Options.statesSymmetry() && (RequireProof || !Assumptions.empty()))
    return createStringError("--assume and --require-proof need a symmetry, "
                             "from --swap, --negate or --twin");
  return Options;
}

Expected<ExitStatus> SymmetryCommand::run() {
  SymmetryOptions Options;
  if (Error Failure = options().moveInto(Options))
    return Failure;
  std::vector<std::string> Paths = Files;
  if (Paths.empty() && BuildDirectory.empty())
    return createStringError(
        "'symmetry' takes files, or -p for all of a build");
  if (Paths.empty())
    if (Error Failure = build::listSources(BuildDirectory, [](const Twine &) {
                        }).moveInto(Paths))
      return Failure;

  SymmetryReport Report;
  std::vector<std::string> Missing = Options.Entries;
  bool HasFailed = false;
  for (const std::string &Path : Paths) {
    Expected<Source> Input = load(Path);
    auto Found =
        Input ? checkSymmetry(*Input, Options, Report) : Input.takeError();
    if (!Found && Paths.size() == 1)
      return Found.takeError();
    if (!Found) {
      // The other files are still worth a look.
      WithColor::error(errs(), "symflat")
          << "skipped '" << Path << "': " << toString(Found.takeError())
          << '\n';
      HasFailed = true;
      continue;
    }
    erase_if(Missing, [&](const std::string &Name) {
      return is_contained(*Found, Name);
    });
  }
  if (!Missing.empty())
    return createStringError(
        "no function '" + Missing.front() + "' in " +
        (Paths.size() == 1 ? "'" + Paths[0] + "'" : "these files"));
  if (Options.statesSymmetry() && Report.Symmetries.empty())
    return createStringError(
        "no function fits that symmetry; name one with --entry, to be told "
        "which name it lacks");

  if (OutputFormat == Format::Text)
    printSymmetryReport(outs(), Report, Options.statesSymmetry());
  else
    outs() << (OutputFormat == Format::JSON ? toJSON(Report)
                                            : toSARIF(Report, SYMFLAT_VERSION))
           << '\n';
  if (Report.worst() == Verdict::Different)
    return ExitStatus::Difference;
  if (HasFailed)
    return ExitStatus::Error;
  return Report.worst() == Verdict::Tested && RequireProof
             ? ExitStatus::NoProof
             : ExitStatus::Success;
}

static CommandRegistration<SymmetryCommand>
    RegisterSymmetry("symmetry",
                     "Find the slip in mirrored code, by running it");

} // namespace symflat
