//===- FlattenCommand.cpp - The default command ---------------------------===//

#include "Files.h"
#include "FlattenFlags.h"
#include "Outputs.h"
#include "Survey.h"
#include "VerifyCommand.h"

#include "symflat/Build/Flags.h"
#include "symflat/IR/Print.h"
#include "symflat/Support/Wording.h"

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
  FlattenCommand() : FlatteningCommand("flatten", "FILE... [-- FLAGS]") {}
  Expected<ExitStatus> run() override;

private:
  struct Job {
    std::string Path;
    Source Input;
    FlattenResult Result;
  };
  Error checkFlags() const;
  Expected<FlattenResult> flattenAt(const Source &Input,
                                    std::vector<unsigned> Positions) const;
  Error report(const Job &Done) const;
  Expected<Verdict> verifyEntry(const Job &Done, StringRef Entry,
                                raw_ostream &OS) const;
  /// These return false if --verify finds a difference.
  Expected<bool> flattenFile(const std::string &Path,
                             std::vector<Job> &Jobs) const;
  Expected<bool> flattenGainers(Job &Done,
                                std::vector<unsigned> Positions) const;
  Expected<std::vector<Source>> loadAll(std::vector<std::string> &Paths) const;
  Expected<bool> flattenAll(std::vector<Job> &Jobs) const;
  bool isSeveral() const { return Files.size() != 1; }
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
  cl::opt<bool> All = flag<bool>(
      "all", "Flatten each function that gains; with -p and no FILE, in every "
             "source of the database");
  cl::opt<bool> RequireFlat =
      flag<bool>("require-flat", "Inline every call, let the code grow freely, "
                                 "and make whatever remains an error");
  cl::opt<bool> BranchFree =
      flag<bool>("branch-free", "Leave no branch that depends on the data");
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
  if (Files.empty() && (!All || BuildDirectory.empty()))
    return createStringError(All ? "--all needs a file, or -p"
                                 : "no input file; see symflat --help");
  if (All && (!Entries.empty() || NewName.getNumOccurrences()))
    return createStringError("--all cannot be used with --entry or --name");
  if (All && BranchFree)
    return createStringError("--all cannot be used with --branch-free, whose "
                             "gain depends on the data");
  if (InPlace && (Output.getNumOccurrences() || Diff || Check))
    return createStringError("-i cannot be used with -o, --diff or --check");
  if (Diff && !Check && Output.getNumOccurrences())
    return createStringError(
        "--diff prints to standard output, and takes -o only with --check");
  if (Output.getNumOccurrences() && Output.empty())
    return createStringError("-o needs the name of a file");
  if (isSeveral() && (!Output.empty() || !(InPlace || Diff || Check || All)))
    return createStringError(
        "several files need -i, --diff or --check, and no -o");
  if (!Depfile.empty() && Output.empty())
    return createStringError("--depfile needs -o");
  return Error::success();
}

static void summarize(StringRef Path, const EntryReport &Report, bool IsBrief) {
  size_t Left = Report.Remainders.size();
  if (!Report.IsRewritten && !Left) {
    errs() << Path << ": " << Report.Name
           << ": nothing to remove; left as it is\n";
    return;
  }
  errs() << Path << ": " << Report.Name << ": "
         << counted(Report.CallsInlined, "call") << " inlined, "
         << counted(Report.TransformationsRemoved, "transformation")
         << " removed, "
         << (Report.CasesSpecialized
                 ? counted(Report.CasesSpecialized, "case") + " specialised, "
                 : "")
         << (Left ? formatv("{0} remain{1}", Left, Left == 1 ? "s" : "").str()
                  : "nothing remains")
         << (Report.IsRewritten ? "\n" : "; left as it is\n");
  if (Report.IsRewritten && !IsBrief)
    errs() << formatv(
        "  calls {0} -> {1}, negations {2} -> {3}, moves {4} -> {5}, "
        "lines {6} -> {7}\n",
        Report.Before.Calls, Report.After.Calls, Report.Before.Negations,
        Report.After.Negations, Report.Before.Moves, Report.After.Moves,
        Report.Before.Lines, Report.After.Lines);
  if (!Report.Conditions.empty())
    errs() << "  guards stop a build unless "
           << join(Report.Conditions, ", and ") << "\n";
}

Expected<FlattenResult>
FlattenCommand::flattenAt(const Source &Input,
                          std::vector<unsigned> Positions) const {
  FlattenOptions Options = flattenOptions();
  Options.NewName = NewName;
  if (RequireFlat) {
    Options.Inlines = Inlining::All;
    Options.MaxGrowth.reset();
  }
  Options.Positions = std::move(Positions);
  Options.BranchFree = BranchFree;
  Options.LineDirectives = LineDirectives;
  TracePrinter Watcher;
  Options.Watcher = Trace ? &Watcher : nullptr;
  return flatten(Input, Options);
}

Error FlattenCommand::report(const Job &Done) const {
  std::vector<ir::Diagnostic> Remainders;
  for (const EntryReport &Report : Done.Result.Reports)
    append_range(Remainders, Report.Remainders);
  if (RequireFlat && !Remainders.empty())
    return make_error<ir::Refusal>(Remainders);
  for (const EntryReport &Report : Done.Result.Reports)
    for (const ir::Diagnostic &Warning : Report.Warnings)
      ir::print(errs(), Warning, ir::Severity::Warning);
  if (Quiet)
    return Error::success();
  if (!All)
    for (const ir::Diagnostic &Remainder : Remainders)
      ir::print(errs(), Remainder, ir::Severity::Remark);
  for (const EntryReport &Report : Done.Result.Reports)
    summarize(Done.Path, Report, /*IsBrief=*/All);
  return Error::success();
}

Expected<Verdict> FlattenCommand::verifyEntry(const Job &Done, StringRef Entry,
                                              raw_ostream &OS) const {
  Source Flat = Done.Input;
  Flat.Text = Done.Result.Text;
  VerifyOptions Options;
  Options.Entry = Entry;
  Options.OtherName = NewName;
  Options.Exact = Exact;
  Options.OtherAssumesNoOverlap = true;
  return verifyAndPrint(Done.Input, Flat, Options, OS);
}

Expected<bool> FlattenCommand::flattenFile(const std::string &Path,
                                           std::vector<Job> &Jobs) const {
  Job &Done = Jobs.emplace_back();
  Done.Path = Path;
  if (Error Failure = load(Path).moveInto(Done.Input))
    return Failure;
  if (Error Failure = flattenAt(Done.Input, {}).moveInto(Done.Result))
    return Failure;
  if (Error Failure = report(Done))
    return Failure;
  if (Verify)
    for (const std::string &Entry : Done.Result.Entries) {
      Expected<Verdict> Found = verifyEntry(Done, Entry, errs());
      if (!Found)
        return Found.takeError();
      if (*Found == Verdict::Different)
        return false;
    }
  return true;
}

/// Says that something is passed over, with the first line of \p Why.
static void warnOfSkip(const Twine &What, StringRef Why) {
  auto [Place, Message] = Why.split('\n').first.split(": error: ");
  WithColor::warning(errs(), "symflat")
      << "passing over " << What << ": " << Place
      << (Message.empty() ? "" : ": ") << Message << '\n';
}

/// Flattens the functions at \p Positions, but for any that is refused or
/// cannot be verified.
Expected<bool>
FlattenCommand::flattenGainers(Job &Done,
                               std::vector<unsigned> Positions) const {
  if (Positions.empty())
    return true;
  Job Trial{Done.Path, Done.Input, FlattenResult()};
  std::vector<unsigned> Sound;
  std::string Verdicts;
  if (Error Failure = flattenAt(Done.Input, Positions).moveInto(Trial.Result)) {
    if (Positions.size() > 1)
      copy_if(Positions, std::back_inserter(Sound), [&](unsigned Position) {
        Error Alone = flattenAt(Done.Input, {Position}).takeError();
        if (!Alone)
          return true;
        warnOfSkip("a function", toString(std::move(Alone)));
        return false;
      });
    std::string Why = toString(std::move(Failure));
    // They may also fail only together.
    if (Positions.size() == 1 || Sound == Positions) {
      warnOfSkip("a function", Why);
      Sound.assign(Positions.begin(), Positions.end() - 1);
    }
    return flattenGainers(Done, std::move(Sound));
  }
  raw_string_ostream OS(Verdicts);
  for (const frontend::Entry &Entry : Trial.Result.Lowered.Entries) {
    Expected<Verdict> Found =
        Verify ? verifyEntry(Trial, Entry.Name, OS) : Verdict::Proved;
    if (!Found) {
      warnOfSkip("'" + Entry.Name + "'", toString(Found.takeError()));
    } else if (*Found == Verdict::Different) {
      errs() << Verdicts;
      return false;
    } else {
      Sound.push_back(Entry.Position);
    }
  }
  if (Sound.size() != Positions.size())
    return flattenGainers(Done, std::move(Sound));
  Done.Result = std::move(Trial.Result);
  if (Error Failure = report(Done))
    return Failure;
  errs() << Verdicts;
  return true;
}

/// The files that were named, or else the database's, with their \p Paths.
Expected<std::vector<Source>>
FlattenCommand::loadAll(std::vector<std::string> &Paths) const {
  std::vector<std::string> Wanted(Files.begin(), Files.end());
  if (Wanted.empty())
    if (Error Failure = build::listSources(BuildDirectory, [](const Twine &) {
                        }).moveInto(Wanted))
      return Failure;
  std::vector<Source> Inputs;
  for (const std::string &Path : Wanted) {
    Expected<Source> Input = load(Path);
    if (!Input && !Files.empty())
      return Input.takeError();
    if (!Input) {
      warnOfSkip("'" + Path + "'", toString(Input.takeError()));
      continue;
    }
    Paths.push_back(Path);
    Inputs.push_back(std::move(*Input));
  }
  return Inputs;
}

Expected<bool> FlattenCommand::flattenAll(std::vector<Job> &Jobs) const {
  std::vector<std::string> Paths;
  std::vector<Source> Inputs;
  if (Error Failure = loadAll(Paths).moveInto(Inputs))
    return Failure;
  std::vector<SurveyedFile> Surveyed(1);
  if (isSeveral())
    Surveyed = surveyFiles(Inputs, flattenOptions());
  else if (Error Failure = findGains(Inputs[0], flattenOptions())
                               .moveInto(Surveyed[0].Found))
    return Failure;

  size_t Functions = 0, Unjudged = 0, Gainers = 0;
  for (auto [Path, Input, File] : zip_equal(Paths, Inputs, Surveyed)) {
    if (!File.Problem.empty()) {
      warnOfSkip("'" + Path + "'", File.Problem);
      continue;
    }
    Gains &Found = File.Found;
    Job Done{Path, std::move(Input), FlattenResult()};
    Done.Result.Text = Done.Input.Text;
    Done.Result.Lowered.Files = std::move(Found.Files);
    Expected<bool> Agrees = flattenGainers(Done, std::move(Found.Positions));
    if (!Agrees || !*Agrees)
      return Agrees;
    Functions += Found.Functions;
    Unjudged += Found.Unjudged;
    Gainers +=
        count_if(Done.Result.Reports, std::mem_fn(&EntryReport::IsRewritten));
    Jobs.push_back(std::move(Done));
  }
  if (Jobs.empty())
    return createStringError("there is no source that symflat can read");
  if (Quiet)
    return true;
  errs() << "symflat: " << Gainers << " of " << Functions
         << (Functions == 1 ? " function" : " functions");
  if (Jobs.size() > 1)
    errs() << " in " << Jobs.size() << " files";
  errs() << (Gainers == 1 ? " gains" : " gain");
  if (Unjudged)
    errs() << "; " << Unjudged << " could not be tried";
  if (Gainers && isSeveral() && !(InPlace || Diff || Check))
    errs() << "; see the changes with --diff, and make them with -i";
  errs() << '\n';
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
    return isSeveral() ? Error::success() : Results.print(Text);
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
  Expected<bool> Agrees = All ? flattenAll(Jobs) : true;
  for (size_t I = 0; !All && I != Files.size() && Agrees && *Agrees; ++I)
    Agrees = flattenFile(Files[I], Jobs);
  if (!Agrees)
    return Agrees.takeError();
  if (!*Agrees)
    return ExitStatus::Difference;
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
