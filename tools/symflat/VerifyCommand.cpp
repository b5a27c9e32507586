//===- VerifyCommand.cpp - symflat verify ---------------------------------===//

#include "VerifyCommand.h"
#include "Files.h"
#include "FlattenFlags.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Process.h"

#include <chrono>

using namespace llvm;

namespace symflat {

/// On a terminal, a line of standard error shows what a long check is doing.
static Expected<std::vector<VerifyReport>>
verifyWithProgress(const Source &Original, const Source &Other,
                   VerifyOptions Options) {
  using Clock = std::chrono::steady_clock;
  constexpr StringLiteral EraseLine = "\r\033[K";
  const Clock::time_point Start = Clock::now();
  std::string Shown;
  if (errs().is_displayed() && sys::Process::GetEnv("TERM") != "dumb")
    Options.Progress = [&](StringRef Function, StringRef Phase) {
      auto Passed = duration_cast<std::chrono::seconds>(Clock::now() - Start);
      std::string Line =
          formatv("{0} s: {1}: {2}", Passed.count(), Phase, Function);
      // A line that wraps could not be erased.
      Line.resize(std::min<size_t>(
          Line.size(), std::max(sys::Process::StandardErrColumns(), 61U) - 1));
      if (Passed.count() && Line != Shown)
        errs() << EraseLine << (Shown = Line);
    };
  auto Reports = verify(Original, Other, Options);
  if (!Shown.empty())
    errs() << EraseLine;
  return Reports;
}

Expected<Verdict> verifyAndPrint(const Source &Original, const Source &Other,
                                 const VerifyOptions &Options,
                                 raw_ostream &OS) {
  auto Reports = verifyWithProgress(Original, Other, Options);
  if (!Reports)
    return Reports.takeError();
  printReports(OS, *Reports);
  return worstVerdict(*Reports);
}

namespace {

class VerifyCommand : public FlatteningCommand {
public:
  VerifyCommand()
      : FlatteningCommand("verify", "ORIGINAL [OTHER] [-- FLAGS]") {}
  Expected<ExitStatus> run() override;

private:
  enum class Format { Text, JSON };

  Expected<Source> loadOther(const Source &Original) const;
  Expected<Source> flattenOriginal(const Source &Original,
                                   std::vector<std::string> &Names) const;
  ExitStatus conclude(ArrayRef<VerifyReport> Reports) const;

  const VerifyOptions Defaults;
  cl::opt<bool> BranchFree{
      "branch-free", cl::desc("Without OTHER, verify the branch-free form"),
      cl::sub(Sub), cl::cat(Category)};
  cl::opt<bool> RequireProof{
      "require-proof", cl::desc("Exit with 3 if the verdict is only 'tested'"),
      cl::sub(Sub), cl::cat(Category)};
  cl::list<std::string> Assumptions{
      "assume", cl::value_desc("EXPR"),
      cl::desc("Consider only inputs for which EXPR holds"), cl::sub(Sub),
      cl::cat(Category)};
  cl::opt<std::string> OtherName{"name", cl::value_desc("NEW"),
                                 cl::desc("The entry's name in OTHER"),
                                 cl::sub(Sub), cl::cat(Category)};
  cl::opt<std::string> Setup{
      "setup", cl::value_desc("FUNCTION"),
      cl::desc("Have this function make the inputs from a seed"), cl::sub(Sub),
      cl::cat(Category)};
  cl::list<std::string> Opaque{
      "opaque", cl::value_desc("NAME"),
      cl::desc("Treat this function as an outside call (may repeat)"),
      cl::sub(Sub), cl::cat(Category)};
  cl::opt<unsigned> LoopBound{
      "loop-bound",
      cl::value_desc("N"),
      cl::init(Defaults.LoopBound),
      cl::desc(
          "Where induction fails, prove loops up to N iterations (default 8)"),
      cl::sub(Sub),
      cl::cat(Category)};
  cl::opt<unsigned> TimeLimit{
      "time-limit",
      cl::value_desc("SECONDS"),
      cl::init(Defaults.TimeLimit),
      cl::desc("Spend at most this long on a function (default 20)"),
      cl::sub(Sub),
      cl::cat(Category)};
  cl::opt<unsigned> Runs{
      "runs",
      cl::value_desc("N"),
      cl::init(Defaults.Runs),
      cl::desc("Run N inputs before the proof (default 20000)"),
      cl::sub(Sub),
      cl::cat(Category)};
  cl::opt<unsigned> Seed{"seed",
                         cl::value_desc("N"),
                         cl::init(Defaults.Seed),
                         cl::desc("Choose other random inputs"),
                         cl::sub(Sub),
                         cl::cat(Category)};
  cl::opt<Format> OutputFormat{
      "format", cl::desc("How to print the result"),
      cl::values(clEnumValN(Format::Text, "text", "For people (default)"),
                 clEnumValN(Format::JSON, "json", "As one JSON object")),
      cl::sub(Sub), cl::cat(Category)};
};

} // namespace

/// OTHER stands in for the original, so it is compiled like it, wherever it was
/// written to. A compile database would only guess at a generated file.
Expected<Source> VerifyCommand::loadOther(const Source &Original) const {
  Source Other = Original;
  if (Error Failure = readSourceText(Files[1]).moveInto(Other.Text))
    return Failure;
  // An includer finds its header by the original's path.
  if (!Original.Includers.empty())
    return Other;
  SmallString<128> Path(Files[1]);
  if (!Original.Directory.empty())
    if (std::error_code Code = sys::fs::make_absolute(Path))
      return createFileError(Files[1], Code);
  Other.Path = Path.str();
  StringRef Folder = sys::path::parent_path(Original.Path);
  Other.Flags.push_back("-iquote" + (Folder.empty() ? "." : Folder).str());
  return Other;
}

ExitStatus VerifyCommand::conclude(ArrayRef<VerifyReport> Reports) const {
  Verdict Worst = worstVerdict(Reports);
  if (OutputFormat == Format::JSON)
    outs() << json::Value(json::Object{{"verdict", Worst},
                                       {"functions", json::Array(Reports)}})
           << '\n';
  else
    printReports(outs(), Reports);
  if (Worst == Verdict::Different)
    return ExitStatus::Difference;
  return Worst == Verdict::Tested && RequireProof ? ExitStatus::NoProof
                                                  : ExitStatus::Success;
}

/// If \p Names is empty, it gets the entries that flattening chose.
Expected<Source>
VerifyCommand::flattenOriginal(const Source &Original,
                               std::vector<std::string> &Names) const {
  FlattenOptions Options = flattenOptions();
  append_range(Options.Keep, Opaque);
  Options.BranchFree = BranchFree && Files.size() == 1;
  if (Files.size() == 1)
    Options.NewName = OtherName;
  Expected<FlattenResult> Result = flatten(Original, Options);
  if (!Result)
    return Result.takeError();
  if (Names.empty())
    for (const std::string &Name : Result->Entries)
      if (!is_contained(Names, Name))
        Names.push_back(Name);
  Source Flat = Original;
  Flat.Text = std::move(Result->Text);
  return Flat;
}

Expected<ExitStatus> VerifyCommand::run() {
  if (Files.empty() || Files.size() > 2)
    return createStringError("'verify' takes ORIGINAL, and at most one OTHER");
  Expected<Source> Original = load(Files[0]);
  if (!Original)
    return Original.takeError();
  std::vector<std::string> Names(Entries.begin(), Entries.end());
  Source Other;
  if (Files.size() == 1 || Names.empty())
    if (Error Failure = flattenOriginal(*Original, Names).moveInto(Other))
      return Failure;
  if (Files.size() == 1 && Other.Text == Original->Text)
    errs() << "symflat: note: flattening leaves the file as it is, so it is "
              "compared with itself; try --inline=all\n";
  if (Files.size() == 2)
    if (Error Failure = loadOther(*Original).moveInto(Other))
      return Failure;

  std::vector<VerifyReport> Reports;
  for (const std::string &Name : Names) {
    auto Found = verifyWithProgress(
        *Original, Other,
        {Name, OtherName, Exact, Assumptions, LoopBound, TimeLimit, Runs, Seed,
         /*OtherAssumesNoOverlap=*/Files.size() == 1, Setup, Opaque});
    if (!Found)
      return Found.takeError();
    append_range(Reports, *Found);
  }
  return conclude(Reports);
}

static CommandRegistration<VerifyCommand>
    RegisterVerify("verify",
                   "Test and prove that two versions of a function agree");

} // namespace symflat
