//===- Report.cpp - A verdict, for people and for scripts -----------------===//

#include "symflat/Support/Wording.h"
#include "symflat/Verify/Verify.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace symflat {

static constexpr StringLiteral VerdictNames[] = {"proved", "tested",
                                                 "different"};

Verdict worstVerdict(ArrayRef<VerifyReport> Reports) {
  Verdict Worst = Verdict::Proved;
  for (const VerifyReport &Report : Reports)
    Worst = std::max(Worst, Report.Result);
  return Worst;
}

static std::string assignments(ArrayRef<Binding> Bindings, StringRef Operator,
                               StringRef Separator) {
  std::vector<std::string> Parts;
  for (const Binding &B : Bindings)
    Parts.push_back(B.Name + Operator.str() + B.Value);
  return join(Parts, Separator);
}

/// The index of the first call in which the two versions part.
static size_t firstDifferentCall(const Counterexample &Found) {
  const std::vector<std::string> &A = Found.Original.Calls;
  const std::vector<std::string> &B = Found.Other.Calls;
  return std::mismatch(A.begin(), A.end(), B.begin(), B.end()).first -
         A.begin();
}

/// The results of \p Of that \p Lacking does not have.
static std::vector<Binding> unshared(const Behavior &Of,
                                     const Behavior &Lacking) {
  StringMap<StringRef> Values;
  for (const Binding &B : Lacking.Results)
    Values[B.Name] = B.Value;
  std::vector<Binding> Own = Of.Results;
  erase_if(Own, [&](const Binding &B) {
    StringRef Its = Values[B.Name];
    return Its == B.Value ||
           (Its.ends_with("NAN") && StringRef(B.Value).ends_with("NAN"));
  });
  return Own;
}

static void printBehavior(raw_ostream &OS, StringRef Who, const Behavior &Did,
                          const Behavior &Versus, size_t Parting) {
  constexpr size_t CallsAround = 8;
  constexpr size_t MostResults = 40;
  OS << "  " << Who << ":\n";
  size_t Begin = Parting - std::min(Parting, CallsAround);
  size_t End = std::min(Did.Calls.size(), Parting + CallsAround);
  if (Begin)
    OS << "    // " << counted(Begin, "equal call") << ", then\n";
  for (size_t I = Begin; I < End; ++I)
    OS << "    " << Did.Calls[I] << ";\n";
  if (End < Did.Calls.size())
    OS << "    // and more calls\n";
  std::vector<Binding> Listed =
      Did.Results.size() > MostResults ? unshared(Did, Versus) : Did.Results;
  Listed.resize(std::min(Listed.size(), MostResults));
  if (!Listed.empty())
    OS << "    " << assignments(Listed, " == ", " && ") << '\n';
  if (Listed.size() != Did.Results.size())
    OS << "    // and more results\n";
  if (!Did.Failure.empty())
    OS << "    // " << Did.Failure << '\n';
}

/// What \p Did shows that \p Versus does not, in a few words.
static std::string contrast(const Behavior &Did, const Behavior &Versus,
                            size_t Parting) {
  if (Parting < Did.Calls.size() &&
      (Versus.Failure.empty() || Parting < Versus.Calls.size()))
    return "calls " + Did.Calls[Parting];
  bool EndAlike = Did.Failure == Versus.Failure;
  if (!EndAlike && !Did.Failure.empty())
    return Did.Failure;
  if (Parting < Versus.Calls.size())
    return Parting ? "makes no further call" : "makes no call";
  if (Parting < Did.Calls.size())
    return "calls " + Did.Calls[Parting];
  std::vector<Binding> Own = unshared(Did, Versus);
  constexpr size_t MostShown = 8;
  if (!Own.empty())
    return (EndAlike && !Did.Failure.empty() ? Did.Failure + " with "
                                             : "gives ") +
           assignments(ArrayRef(Own).take_front(MostShown), " = ", ", ");
  std::vector<Binding> Missing = unshared(Versus, Did);
  return EndAlike && !Missing.empty() ? "gives no " + Missing.front().Name
                                      : "returns";
}

static void printPlaces(raw_ostream &OS, const Counterexample &Found) {
  SmallVector<std::string, 2> Tests;
  SmallVector<std::string, 2> Values;
  for (auto [Did, Who] : {std::pair(&Found.Original, " in the original"),
                          std::pair(&Found.Other, " in the other")}) {
    const char *Outcome = !Did->TestHolds   ? " is a switch"
                          : *Did->TestHolds ? " is true"
                                            : " is false";
    if (!Did->PartsAt.empty())
      Tests.push_back("the test at " + Did->PartsAt + Outcome + Who);
    if (!Did->ComputedAt.empty())
      Values.push_back("at " + Did->ComputedAt + Who);
  }
  if (!Tests.empty())
    OS << "  parting:  " << join(Tests, ", and ")
       << (Tests.size() == 1 ? ", and has no counterpart\n" : "\n");
  if (!Values.empty())
    OS << "  computed: " << join(Values, ", and ") << '\n';
}

static void printDifference(raw_ostream &OS, const VerifyReport &Report) {
  const Counterexample &Found = *Report.Difference;
  size_t Parting = firstDifferentCall(Found);
  constexpr size_t MostListed = 16;
  std::vector<Binding> Listed = Found.Inputs;
  if (Listed.size() > MostListed)
    erase_if(Listed, [](const Binding &B) { return B.Value == "0"; });
  bool Partial = Listed.size() != Found.Inputs.size();
  if (!Found.Inputs.empty())
    OS << "  input:\n";
  if (!Found.Nodes.empty())
    OS << "    " << join(Found.Nodes, " = {}; ") << " = {};\n";
  if (!Listed.empty())
    OS << "    " << assignments(Listed, " = ", "; ") << ";\n";
  if (Partial)
    OS << "    // all other numbers are 0\n";
  printBehavior(OS, "original", Found.Original, Found.Other, Parting);
  printBehavior(OS, "other", Found.Other, Found.Original, Parting);
  printPlaces(OS, Found);
  std::string Input = assignments(Listed, " = ", ", ");
  if (Listed.size() > MostListed)
    Input = "the input above";
  else if (Partial)
    Input += Listed.empty() ? "all zeros" : ", and otherwise zeros";
  OS << "different on " << (Input.empty() ? "any input" : Input)
     << ": the original " << contrast(Found.Original, Found.Other, Parting)
     << "; the other " << contrast(Found.Other, Found.Original, Parting)
     << '\n';
}

static void printSkips(raw_ostream &OS, ArrayRef<Skipped> Skips) {
  constexpr size_t MostListed = 4;
  uint64_t Rest = 0;
  for (auto [Index, Skip] : enumerate(Skips)) {
    if (Index < MostListed)
      OS << "  skipped:  " << Skip.Inputs << " where " << Skip.Reason << '\n';
    else
      Rest += Skip.Inputs;
  }
  if (Rest)
    OS << "  skipped:  " << Rest << " for other reasons\n";
}

/// As in "a.c:3, 7, b.h:9".
static std::string listPlaces(ArrayRef<std::string> Places, size_t Most) {
  std::vector<StringRef> Parts;
  StringRef Last;
  for (StringRef Place : Places.take_front(Most)) {
    auto [File, Line] = Place.rsplit(':');
    Parts.push_back(std::exchange(Last, File) == File ? Line : Place);
  }
  return join(Parts, ", ") + (Places.size() > Most ? " and more" : "");
}

static void printTested(raw_ostream &OS, const VerifyReport &Report) {
  constexpr size_t MostPlaces = 24;
  constexpr size_t MostInVerdict = 4;
  constexpr double FewBranches = 0.75;
  std::string Warning;
  for (auto [Of, Who] : {std::pair(&Report.OriginalCoverage, "the original"),
                         std::pair(&Report.OtherCoverage, "the other")}) {
    if (!Of->NeverRun.empty())
      OS << "  not run:  " << listPlaces(Of->NeverRun, MostPlaces) << " in "
         << Who << '\n';
    if (!Warning.empty() ||
        double(Of->Reached) >= FewBranches * double(Of->Total))
      continue;
    Warning = formatv("; the runs reached only {0} of {1} branches in {2}",
                      Of->Reached, Of->Total, Who);
    if (!Of->NeverRun.empty())
      Warning += ", and never " + listPlaces(Of->NeverRun, MostInVerdict);
  }
  if (!Warning.empty())
    Warning += "; other inputs, from --setup, may reach more";
  OS << "tested on " << counted(Report.Compared, "input")
     << " with no difference; " << Report.Reason << Warning << '\n';
}

static void printReport(raw_ostream &OS, const VerifyReport &Report) {
  OS << Report.Function << '\n';
  OS << "  compared: " << counted(Report.Compared, "input") << '\n';
  printSkips(OS, Report.Skips);
  OS << formatv("  branches: {0} of {1} in the original, {2} of {3} in the "
                "other\n",
                Report.OriginalCoverage.Reached, Report.OriginalCoverage.Total,
                Report.OtherCoverage.Reached, Report.OtherCoverage.Total);
  for (const std::string &Assumption : Report.Assumptions)
    OS << "  assumes:  " << Assumption << '\n';
  if (Report.Difference)
    printDifference(OS, Report);
  else if (Report.Result == Verdict::Proved)
    OS << "proved for all inputs, on " << counted(Report.Paths, "path")
       << ", under the assumptions above\n";
  else
    printTested(OS, Report);
}

void printReports(raw_ostream &OS, ArrayRef<VerifyReport> Reports) {
  for (const VerifyReport &Report : Reports)
    printReport(OS, Report);
  if (Reports.size() < 2)
    return;
  Verdict Worst = worstVerdict(Reports);
  std::vector<std::string> Names;
  for (const VerifyReport &Report : Reports)
    if (Report.Result == Worst)
      Names.push_back(Report.Function);
  OS << formatv("\n{0} for {1} of {2} functions: {3}\n",
                VerdictNames[unsigned(Worst)], Names.size(), Reports.size(),
                join(Names, "; "));
}

json::Value toJSON(Verdict Result) { return VerdictNames[unsigned(Result)]; }

static json::Value text(const std::string &Text) {
  return json::isUTF8(Text) ? Text : json::fixUTF8(Text);
}

static json::Value toJSON(const Binding &B) {
  return json::Object{{"name", text(B.Name)}, {"value", text(B.Value)}};
}

static json::Value toJSON(const Behavior &B) {
  return json::Object{
      {"failure", text(B.Failure)},  {"calls", B.Calls},
      {"results", B.Results},        {"computed_at", text(B.ComputedAt)},
      {"parts_at", text(B.PartsAt)}, {"test_holds", B.TestHolds}};
}

static json::Value toJSON(const Counterexample &C) {
  return json::Object{{"nodes", C.Nodes},
                      {"inputs", C.Inputs},
                      {"original", C.Original},
                      {"other", C.Other}};
}

static json::Value toJSON(const Coverage &C) {
  return json::Object{{"reached", C.Reached},
                      {"total", C.Total},
                      {"never_run", json::Array(map_range(C.NeverRun, text))}};
}

static json::Value toJSON(const Skipped &S) {
  return json::Object{{"reason", text(S.Reason)}, {"inputs", S.Inputs}};
}

json::Value toJSON(const VerifyReport &R) {
  return json::Object{
      {"function", text(R.Function)},
      {"verdict", R.Result},
      {"reason", text(R.Reason)},
      {"assumptions", json::Array(map_range(R.Assumptions, text))},
      {"compared", R.Compared},
      {"skipped", R.Skips},
      {"original_branches", R.OriginalCoverage},
      {"other_branches", R.OtherCoverage},
      {"paths", R.Paths},
      {"loop_bound", R.LoopBound},
      {"counterexample", R.Difference}};
}

static bool fromJSON(const json::Value &V, Verdict &Result, json::Path) {
  const auto *Found = find(VerdictNames, V.getAsString().value_or(""));
  Result = Verdict(Found - VerdictNames);
  return Found != std::end(VerdictNames);
}

static bool fromJSON(const json::Value &V, Binding &B, json::Path Path) {
  json::ObjectMapper O(V, Path);
  return O && O.map("name", B.Name) && O.map("value", B.Value);
}

static bool fromJSON(const json::Value &V, Behavior &B, json::Path Path) {
  json::ObjectMapper O(V, Path);
  return O && O.map("failure", B.Failure) && O.map("calls", B.Calls) &&
         O.map("results", B.Results) && O.map("computed_at", B.ComputedAt) &&
         O.map("parts_at", B.PartsAt) && O.map("test_holds", B.TestHolds);
}

static bool fromJSON(const json::Value &V, Counterexample &C, json::Path Path) {
  json::ObjectMapper O(V, Path);
  return O && O.map("nodes", C.Nodes) && O.map("inputs", C.Inputs) &&
         O.map("original", C.Original) && O.map("other", C.Other);
}

static bool fromJSON(const json::Value &V, Coverage &C, json::Path Path) {
  json::ObjectMapper O(V, Path);
  return O && O.map("reached", C.Reached) && O.map("total", C.Total) &&
         O.map("never_run", C.NeverRun);
}

static bool fromJSON(const json::Value &V, Skipped &S, json::Path Path) {
  json::ObjectMapper O(V, Path);
  return O && O.map("reason", S.Reason) && O.map("inputs", S.Inputs);
}

bool fromJSON(const json::Value &V, VerifyReport &R, json::Path Path) {
  json::ObjectMapper O(V, Path);
  return O && O.map("function", R.Function) && O.map("verdict", R.Result) &&
         O.map("reason", R.Reason) && O.map("assumptions", R.Assumptions) &&
         O.map("compared", R.Compared) && O.map("skipped", R.Skips) &&
         O.map("original_branches", R.OriginalCoverage) &&
         O.map("other_branches", R.OtherCoverage) && O.map("paths", R.Paths) &&
         O.map("loop_bound", R.LoopBound) &&
         O.map("counterexample", R.Difference);
}

} // namespace symflat
