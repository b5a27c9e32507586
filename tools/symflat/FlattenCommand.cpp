//===- FlattenCommand.cpp - The default command ---------------------------===//

#include "Files.h"
#include "FlattenFlags.h"
#include "Outputs.h"
#include "VerifyCommand.h"

#include "symflat/IR/Print.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/WithColor.h"

using namespace llvm;

namespace symflat {

namespace {
struct TracePrinter : laws::Observer {
  void observe(const laws::Step &Taken) override {
    const ir::Location &At = Taken.From.At;
    if (At.File)
      OS << At.File->Path << ':' << At.Line << ':' << At.Column << ": ";
    OS << Taken.Law;
    if (!Taken.Pending.empty())
      OS << "\n  <P>:    " << ir::Printer().print(Taken.Pending);
    OS << "\n  before: " << Taken.Before << "\n  after:  " << Taken.After
       << '\n';
  }
  buffer_ostream OS{errs()};
};

class FlattenCommand : public FlatteningCommand {
public:
  FlattenCommand() : FlatteningCommand("flatten", "FILE...") {}
  Expected<ExitStatus> run() override;

private:
  struct Job {
    std::string Path;
    Source Input;
    FlattenResult Result;
  };
  Error checkFlags() const;
  Expected<Job> flattenFile(const std::string &Path) const;
  Expected<bool> verifies(const Job &Done) const;
  static void warnAboutStyles(ArrayRef<Job> Jobs);
  Error deliver(const Job &Done, Outputs &Results) const;
  Expected<bool> compare(const Job &Done, Outputs &Results) const;

  template <typename T, typename... More>
  cl::opt<T> flag(StringRef Name, StringRef Description, More... Others) {
    return cl::opt<T>(Name, cl::desc(Description), cl::sub(Sub),
                      cl::cat(Category), Others...);
  }
  cl::opt<std::string> Output = flag<std::string>(
      "o", "Write the result to this file", cl::value_desc("FILE"));
  cl::opt<bool> InPlace = flag<bool>("i", "Rewrite each file in place");
  cl::opt<bool> Diff =
      flag<bool>("diff", "Print the changes as a unified diff");
  cl::opt<bool> Check =
      flag<bool>("check", "Write nothing; exit with 1 unless the file named by "
                          "-o, or else the input, is current");
  cl::opt<std::string> NewName = flag<std::string>(
      "name", "Give the flattened entry this name", cl::value_desc("NEW"));
  cl::opt<bool> RequireFlat =
      flag<bool>("require-flat", "Make whatever remains an error");
  cl::opt<bool> Verify = flag<bool>(
      "verify", "Verify the result, and write nothing if it differs");
  cl::opt<bool> Trace =
      flag<bool>("trace", "Print each application of a law to standard error");
  cl::opt<bool> LineDirectives =
      flag<bool>("line-directives",
                 "Point compilers and debuggers at the original source");
  cl::opt<std::string> Depfile = flag<std::string>(
      "depfile", "Write the files that -o depends on, as a make rule",
      cl::value_desc("FILE"));
  cl::opt<bool> Quiet = flag<bool>("quiet", "Print no summary and no remarks");
};
} // namespace

Error FlattenCommand::checkFlags() const {
  if (Files.empty())
    return createStringError("no input file; see symflat --help");
  if (InPlace && (Output.getNumOccurrences() || Diff || Check))
    return createStringError("-i cannot be used with -o, --diff or --check");
  if (Diff && !Check && Output.getNumOccurrences())
    return createStringError(
        "--diff prints to standard output, and takes -o only with --check");
  if (Output.getNumOccurrences() && Output.empty())
    return createStringError("-o needs the name of a file");
  if (Files.size() > 1 && (!Output.empty() || !(InPlace || Diff || Check)))
    return createStringError(
        "several files need -i, --diff or --check, and no -o");
  if (RequireFlat && Inlines.getNumOccurrences() && Inlines != Inlining::All)
    return createStringError("--require-flat inlines every call, so it cannot "
                             "be used with --inline=needed");
  if (!Depfile.empty() && Output.empty())
    return createStringError("--depfile needs -o");
  return Error::success();
}

static void summarize(StringRef Path, const EntryReport &Report) {
  auto Count = [](size_t N, StringRef Noun) {
    return formatv("{0} {1}{2}", N, Noun, N == 1 ? "" : "s").str();
  };
  size_t Left = Report.Remainders.size();
  if (!Report.IsRewritten && !Left) {
    errs() << Path << ": " << Report.Name
           << ": nothing to remove; left as it is\n";
    return;
  }
  errs() << Path << ": " << Report.Name << ": "
         << Count(Report.CallsInlined, "call") << " inlined, "
         << Count(Report.TransformationsRemoved, "transformation")
         << " removed, "
         << (Left ? formatv("{0} remain{1}", Left, Left == 1 ? "s" : "").str()
                  : "nothing remains")
         << (Report.IsRewritten ? "\n" : "; left as it is\n");
  if (Report.IsRewritten)
    errs() << formatv(
        "  calls {0} -> {1}, negations {2} -> {3}, moves {4} -> {5}, "
        "lines {6} -> {7}\n",
        Report.Before.Calls, Report.After.Calls, Report.Before.Negations,
        Report.After.Negations, Report.Before.Moves, Report.After.Moves,
        Report.Before.Lines, Report.After.Lines);
}

Expected<FlattenCommand::Job>
FlattenCommand::flattenFile(const std::string &Path) const {
  Expected<Source> Input = load(Path);
  if (!Input)
    return Input.takeError();
  FlattenOptions Options = flattenOptions();
  Options.NewName = NewName;
  if (RequireFlat)
    Options.Inlines = Inlining::All;
  Options.LineDirectives = LineDirectives;
  Expected<FlattenResult> Result = [&] {
    TracePrinter Watcher;
    Options.Watcher = Trace ? &Watcher : nullptr;
    return flatten(*Input, Options);
  }();
  if (!Result)
    return Result.takeError();

  std::vector<ir::Diagnostic> Remainders;
  for (const EntryReport &Report : Result->Reports)
    append_range(Remainders, Report.Remainders);
  if (RequireFlat && !Remainders.empty())
    return make_error<ir::Refusal>(Remainders);
  for (const EntryReport &Report : Result->Reports)
    for (const ir::Diagnostic &Warning : Report.Warnings)
      ir::print(errs(), Warning, ir::Severity::Warning);
  if (!Quiet) {
    for (const ir::Diagnostic &Remainder : Remainders)
      ir::print(errs(), Remainder, ir::Severity::Remark);
    for (const EntryReport &Report : Result->Reports)
      summarize(Path, Report);
  }
  return Job{Path, std::move(*Input), std::move(*Result)};
}

Expected<bool> FlattenCommand::verifies(const Job &Done) const {
  Source Flat = Done.Input;
  Flat.Text = Done.Result.Text;
  for (const std::string &Entry : Done.Result.Entries) {
    VerifyOptions Options;
    Options.Entry = Entry;
    Options.OtherName = NewName;
    Options.Exact = Exact;
    Options.OtherAssumesNoOverlap = true;
    Expected<Verdict> Found = verifyAndPrint(Done.Input, Flat, Options, errs());
    if (!Found)
      return Found.takeError();
    if (*Found == Verdict::Different)
      return false;
  }
  return true;
}

void FlattenCommand::warnAboutStyles(ArrayRef<Job> Jobs) {
  StringSet<> Given;
  for (const Job &Done : Jobs)
    if (Done.Result.Text != Done.Input.Text)
      for (const std::string &Warning :
           emit::checkStyle({Done.Input.Path, Done.Input.Directory}))
        if (Given.insert(Warning).second)
          WithColor::warning(errs(), "symflat") << Warning << '\n';
}

Error FlattenCommand::deliver(const Job &Done, Outputs &Results) const {
  const std::string &Text = Done.Result.Text;
  if (InPlace)
    return Results.rewrite(Done.Path, Done.Input.Text, Text);
  if (Output.empty())
    return Results.print(Text);
  if (Error Failure = sys::fs::equivalent(Output, Done.Path)
                          ? Results.rewrite(Output, Done.Input.Text, Text)
                          : Results.add("-o", Output, Text))
    return Failure;
  if (Depfile.empty())
    return Error::success();
  return Results.add(
      "--depfile", Depfile,
      makeRule(Output, Done.Input.Directory, Done.Result.Lowered.Files));
}

/// For --diff and --check. \returns false if a check failed.
Expected<bool> FlattenCommand::compare(const Job &Done,
                                       Outputs &Results) const {
  const std::string &Text = Done.Result.Text;
  const std::string &Target = Output.empty() ? Done.Path : Output;
  bool Exists = Output.empty() || sys::fs::exists(Output);
  Expected<std::string> Current = Output.empty() ? Done.Input.Text
                                  : Exists       ? readFile(Output)
                                                 : std::string();
  if (Error Failure =
          !Current ? Current.takeError()
          : Diff   ? Results.print(emit::unifiedDiff(Target, *Current, Text))
                   : Error::success())
    return Failure;
  if (!Check || (Exists && *Current == Text))
    return true;
  errs() << Target
         << (Output.empty() ? " is not flat\n"
             : Exists       ? " is out of date\n"
                            : " is missing, so out of date\n");
  return false;
}

Expected<ExitStatus> FlattenCommand::run() {
  if (Error Failure = checkFlags())
    return Failure;
  std::vector<Job> Jobs;
  for (const std::string &Path : Files) {
    Expected<Job> Done = flattenFile(Path);
    if (!Done)
      return Done.takeError();
    Expected<bool> Agrees = Verify ? verifies(*Done) : true;
    if (!Agrees)
      return Agrees.takeError();
    if (!*Agrees)
      return ExitStatus::Difference;
    Jobs.push_back(std::move(*Done));
  }
  warnAboutStyles(Jobs);

  Outputs Results;
  for (const Job &Done : Jobs)
    Results.protect(Done.Input, Done.Result.Lowered.Files, BuildDirectory);
  ExitStatus Status = ExitStatus::Success;
  for (const Job &Done : Jobs) {
    bool IsCurrent = true;
    if (Error Failure = Check || Diff
                            ? compare(Done, Results).moveInto(IsCurrent)
                            : deliver(Done, Results))
      return Failure;
    if (!IsCurrent)
      Status = ExitStatus::Difference;
  }
  if (Error Failure = Results.write())
    return Failure;
  return Status;
}

static const CommandRegistration<FlattenCommand>
    Flattening("flatten",
               "Inline a function's helpers and remove its transformations");

} // namespace symflat
