//===- Verify.cpp - Do two versions of a function agree? ------------------===//

#include "symflat/Verify/Verify.h"
#include "Compare.h"
#include "symflat/Verify/Workbench.h"

#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace symflat::check;

namespace symflat {

/// What the child process gets beyond the time limit, should it not keep that.
/// The limits of a Workbench are only shares of its user's.
static constexpr double SecondsToSpare = 0.25;
static constexpr double SecondsToSpareOnWorkbench = 10;
/// However short the limit, there is this much time to compile and run.
static constexpr double LeastSeconds = 1.5;

static Expected<VerifyReport> compareInChild(ArrayRef<Version> Versions,
                                             ShapePool &Shapes,
                                             const VerifyOptions &Options,
                                             double Spare = SecondsToSpare) {
  auto Watch = [&](StringRef Phase) {
    if (Options.Progress)
      Options.Progress(Versions[0].Entry.Name, Phase);
  };
  Expected<json::Value> Result = runInChild(
      std::max(Options.TimeLimit + Spare, LeastSeconds),
      [&](Parent &Caller) {
        return compareVersions(Versions, Shapes, Options, Caller);
      },
      Watch);
  if (!Result)
    return Result.takeError();
  VerifyReport Report;
  json::Path::Root Root;
  if (!fromJSON(*Result, Report, Root))
    return Root.getError();
  return Report;
}

/// A proof about no input at all would say nothing.
static Error noInputError(const VerifyReport &Report,
                          const VerifyOptions &Options) {
  std::string Message = "cannot compare '" + Report.Function + "' on any input";
  StringRef Cause =
      Report.Skips.empty() ? "" : StringRef(Report.Skips[0].Reason);
  if (Cause.empty())
    return createStringError(Message +
                             ": none was run; raise --runs or --time-limit");
  Message += ": mostly " + Cause.str();
  if (Cause.contains("time limit"))
    Message += "; raise --time-limit";
  else if (Cause.contains("assumptions"))
    Message += "; weaken --assume, or make such inputs with --setup=FUNCTION";
  else if (Options.Setup.empty())
    Message += "; make valid inputs with --setup=FUNCTION, or leave out the "
               "function at fault with --opaque=NAME";
  else if (!Cause.starts_with("the setup"))
    Message += "; --opaque=NAME leaves out the function at fault";
  return createStringError(Message);
}

static bool sameInterface(const EntryPoint &A, const EntryPoint &B) {
  return sameShape(*A.Result.Type, *B.Result.Type) &&
         std::equal(A.Parameters.begin(), A.Parameters.end(),
                    B.Parameters.begin(), B.Parameters.end(),
                    [](const Parameter &P, const Parameter &Q) {
                      return sameShape(*P.Type, *Q.Type);
                    });
}

/// The entry of \p Other that stands for \p Entry.
static Expected<const EntryPoint *>
findCounterpart(const EntryPoint &Entry, const Unit &Other, StringRef NewName) {
  const EntryPoint *Best = nullptr;
  auto Likeness = [&](const EntryPoint &E) {
    return std::pair(E.Signature == Entry.Signature,
                     E.Name == renamedEntry(Entry.Name, NewName));
  };
  for (const EntryPoint &Candidate : Other.Entries)
    if (sameInterface(Entry, Candidate) &&
        (!Best || Likeness(Candidate) > Likeness(*Best)))
      Best = &Candidate;
  if (Best)
    return Best;
  const EntryPoint &First = Other.Entries.front();
  return createStringError("the two versions differ in their parameter or "
                           "result types: '" +
                           Entry.Name + Entry.Signature + "' and '" +
                           First.Name + First.Signature + "'");
}

/// "a = b" compiles, and is true for other inputs than were meant. The body of
/// a lambda may assign.
static bool looksLikeAssignment(StringRef Assumption) {
  return !Assumption.contains('{') &&
         Regex("[^=<>!'\"]=[^=]").match(Assumption);
}

static Error checkAssumptions(ArrayRef<std::string> Assumptions) {
  for (const std::string &Assumption : Assumptions)
    if (looksLikeAssignment(Assumption))
      return createStringError("the assumption '" + Assumption +
                               "' assigns; use '==' to compare");
  return Error::success();
}

/// The units of the original, of the other and, if any, of the assumptions.
static Expected<std::vector<Unit>> compileAll(const Source &Original,
                                              const Source &Other,
                                              const VerifyOptions &Options,
                                              Arena &Storage) {
  if (Error Failure = checkAssumptions(Options.Assumptions))
    return Failure;
  // OTHER stands in for the original, under that name.
  Source Renamed = Other;
  if (Other.Path != Original.Path)
    Renamed.Flags.push_back("-fmacro-prefix-map=" + Other.Path + "=" +
                            Original.Path);
  Request Usual{Options.Entry, Options.Setup, Options.Opaque,
                /*LevelsLines=*/true};
  std::vector<std::pair<const Source *, Request>> Jobs = {{&Original, Usual},
                                                          {&Renamed, Usual}};
  Jobs.back().second.Entry = renamedEntry(Options.Entry, Options.OtherName);
  if (!Options.Assumptions.empty())
    Jobs.emplace_back(&Original, Usual).second.Assumptions =
        Options.Assumptions;
  std::vector<Unit> Units;
  for (const auto &[Input, Wanted] : Jobs) {
    if (Error Failure =
            compile(*Input, Wanted, Storage).moveInto(Units.emplace_back()))
      return Failure;
    if (Options.Setup.empty())
      continue;
    if (Units.back().Setups.empty())
      return createStringError(
          "no function '" + Options.Setup + "' in '" + Input->Path +
          "'; define the setup in both files, or in one that --with names");
    if (Error Failure = joinErrors(fitSetups(Units.back()),
                                   linkLibrary(Units.back(), Storage)))
      return Failure;
  }
  for (const std::string &Name : Options.Opaque)
    if (none_of(Units[0].Opaque,
                [&](const auto &F) { return F.second == Name; }))
      return createStringError("no function '" + Name + "' is used in '" +
                               Original.Path + "', to be made opaque");
  return Units;
}

static Expected<std::vector<VerifyReport>>
compareEntries(const Source &Original, const Source &Other,
               const VerifyOptions &Options) {
  Arena Storage;
  std::vector<Unit> Units;
  if (Error Failure =
          compileAll(Original, Other, Options, Storage).moveInto(Units))
    return Failure;
  std::vector<VerifyReport> Reports;
  for (auto [Index, Entry] : enumerate(Units[0].Entries)) {
    auto Counterpart = findCounterpart(Entry, Units[1], Options.OtherName);
    if (!Counterpart)
      return Counterpart.takeError();
    SmallVector<Version, 3> Versions = {{Units[0], Entry},
                                        {Units[1], **Counterpart}};
    if (Units.size() > 2)
      Versions.push_back({Units[2], Units[2].Entries[Index]});
    Expected<VerifyReport> Report =
        compareInChild(Versions, Storage.Shapes, Options);
    if (!Report)
      return Report.takeError();
    if (!Report->Compared)
      return noInputError(*Report, Options);
    Reports.push_back(std::move(*Report));
  }
  return Reports;
}

static Expected<std::vector<VerifyReport>>
verifyView(const Source &Original, const Source &Other,
           const VerifyOptions &Options) {
  if (Options.Setup.empty())
    return compareEntries(Original, Other, Options);
  VerifyOptions Half = Options;
  Half.TimeLimit /= 2;
  auto Reports = compareEntries(Original, Other, Half);
  if (!Reports || worstVerdict(*Reports) == Verdict::Different)
    return Reports;
  // The two may agree even on the inputs that break the type's invariants. If
  // they do not, that says nothing.
  Half.Setup.clear();
  Half.Runs /= 10;
  if (auto Unguided = expectedToOptional(compareEntries(Original, Other, Half)))
    for (auto [Report, Proof] : zip(*Reports, *Unguided))
      if (Proof.Result == Verdict::Proved)
        Report = std::move(Proof);
  return Reports;
}

Expected<std::vector<VerifyReport>> verify(const Source &Original,
                                           const Source &Other,
                                           const VerifyOptions &Options) {
  if (Original.Includers.size() < 2)
    return verifyView(Original, Other, Options);
  // Each includer of a header has its own macros and instantiations.
  std::vector<VerifyReport> All;
  std::string Problem;
  for (auto [First, Second] : zip_equal(Original.views(), Other.views())) {
    auto Reports = verifyView(First, Second, Options);
    if (Reports) {
      append_range(All, *Reports);
      continue;
    }
    Problem = toString(Reports.takeError());
    if (!StringRef(Problem).ends_with(NeverInstantiated))
      return createStringError(Problem);
  }
  if (All.empty())
    return createStringError(Problem);
  return All;
}

struct Workbench::Storage : Arena {};

Workbench::Workbench() : Shared(std::make_unique<Storage>()) {}
Workbench::~Workbench() = default;

Expected<Workbench::Compiled>
Workbench::compile(const Source &Input, const EntrySelector &Select,
                   ArrayRef<std::string> Assumptions) {
  if (Error Failure = checkAssumptions(Assumptions))
    return Failure;
  Expected<Unit> Made = check::compile(
      Input,
      {.LevelsLines = true, .Assumptions = Assumptions, .Select = Select},
      *Shared);
  if (!Made)
    return Made.takeError();
  return std::make_shared<Unit>(std::move(*Made));
}

Expected<VerifyReport> Workbench::compare(const Entry &Original,
                                          const Entry &Other,
                                          const VerifyOptions &Options,
                                          const Entry *Assumed) {
  SmallVector<Version, 3> Versions;
  for (const Entry *Each : {&Original, &Other, Assumed}) {
    if (!Each)
      continue;
    const auto &From = *static_cast<const Unit *>(Each->File.get());
    Versions.push_back({From, From.Entries[Each->Position]});
  }
  const EntryPoint &First = Versions[0].Entry;
  const EntryPoint &Second = Versions[1].Entry;
  if (!sameInterface(First, Second))
    return createStringError("'" + First.Name + First.Signature + "' and '" +
                             Second.Name + Second.Signature +
                             "' differ in their parameter or result types");
  return compareInChild(Versions, Shared->Shapes, Options,
                        SecondsToSpareOnWorkbench);
}

} // namespace symflat
