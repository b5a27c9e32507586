//===- Report.cpp - Slips and verdicts, for people ------------------------===//

#include "Report.h"

#include "symflat/Support/Wording.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/WithColor.h"

using namespace llvm;

namespace symflat {

/// As in "a, b and c".
static std::string listOf(ArrayRef<std::string> Items) {
  if (Items.size() < 2)
    return join(Items, "");
  return join(Items.drop_back(), ", ") + " and " + Items.back();
}

static std::string
exchanging(ArrayRef<std::pair<std::string, std::string>> Names) {
  std::vector<std::string> Pairs;
  for (size_t I = 0; I != Names.size(); ++I) {
    const auto &[A, B] = Names[I];
    if (I + 1 != Names.size() && Names[I + 1].first == A)
      Pairs.push_back(A + ", " + B + " and " + Names[++I].second +
                      " in a cycle");
    else
      Pairs.push_back(A + " with " + B);
  }
  return "exchange " + listOf(Pairs);
}

std::string inWords(const Symmetry &Claim) {
  std::vector<std::string> Parts;
  if (!Claim.By.Swaps.empty())
    Parts.push_back(exchanging(Claim.By.Swaps));
  std::vector<std::string> Negated;
  for (StringRef Name : Claim.By.Negations)
    Negated.push_back(Name == "result" ? "the result" : Name.ltrim('!').str());
  if (!Negated.empty())
    Parts.push_back("negate " + listOf(Negated));
  if (!Claim.Twin.empty())
    Parts.push_back("call " + Claim.Twin + " for " + Claim.Function);
  std::string Text = join(Parts, ", and ");
  if (!Claim.Conditions.empty())
    Text += ", where " + listOf(Claim.Conditions);
  return Text.empty() ? "change nothing" : Text;
}

std::string asOptions(const Symmetry &Claim) {
  std::vector<std::string> Options;
  auto Add = [&](StringRef Name, StringRef Value) {
    bool IsPlain = all_of(Value, [](char C) {
      return isAlnum(C) || StringRef("_:,.").contains(C);
    });
    if (!Value.empty())
      Options.push_back(
          formatv(IsPlain ? "--{0}={1}" : "--{0}='{1}'", Name, Value));
  };
  std::vector<std::string> Swaps;
  for (const auto &[A, B] : Claim.By.Swaps)
    Swaps.push_back(A + ":" + B);
  Add("entry", Claim.Function);
  Add("twin", Claim.Twin);
  Add("swap", join(Swaps, ","));
  Add("negate", join(Claim.By.Negations, ","));
  Add("assume", join(Claim.Conditions, " && "));
  return join(Options, " ");
}

namespace mirror {

using Details = std::vector<std::pair<std::string, std::string>>;

static std::string inputOf(const Counterexample &Found) {
  constexpr size_t MostListed = 12;
  std::vector<std::string> Parts;
  for (const std::string &Node : Found.Nodes)
    Parts.push_back(Node + " = {};");
  bool Omits = false;
  for (const Binding &B : Found.Inputs)
    if (B.Value == "0" && Found.Inputs.size() > MostListed)
      Omits = true;
    else
      Parts.push_back(B.Name + " = " + B.Value + ";");
  if (Omits)
    Parts.emplace_back("/* all other numbers are 0 */");
  return Parts.empty() ? "any" : join(Parts, " ");
}

/// What \p Did shows that \p Versus does not.
static std::string resultOf(const Behavior &Did, const Behavior &Versus) {
  constexpr size_t MostListed = 6;
  if (!Did.Failure.empty() && Did.Failure != Versus.Failure)
    return Did.Failure;
  auto [Own, Its] = std::mismatch(Did.Calls.begin(), Did.Calls.end(),
                                  Versus.Calls.begin(), Versus.Calls.end());
  if (Own != Did.Calls.end())
    return "calls " + *Own;
  if (Its != Versus.Calls.end() && Versus.Failure.empty())
    return Did.Calls.empty() ? "makes no call" : "makes no further call";
  std::vector<std::string> Parts;
  for (const Binding &B : Did.Results)
    if (!is_contained(Versus.Results, B) && Parts.size() < MostListed &&
        Versus.Failure == Did.Failure)
      Parts.push_back(B.Name + " == " + B.Value);
  return Parts.empty() ? "returns" : join(Parts, " && ");
}

static void addEvidence(Details &Lines, const Counterexample &Found,
                        StringRef Other) {
  Lines.emplace_back("input", inputOf(Found));
  Lines.emplace_back("as written", resultOf(Found.Original, Found.Other));
  Lines.emplace_back(Other, resultOf(Found.Other, Found.Original));
}

std::string warningOf(const Slip &Found) {
  return formatv("'{0}' breaks the symmetry of '{1}'; did you mean '{2}'?",
                 Found.Odd.Text, Found.Function, Found.Replacement);
}

std::string noteOf(const Slip &Found) {
  std::string Text = "its mirror image is here";
  if (!Found.OtherReplacement.empty())
    Text += formatv("; or else this '{0}' is the slip, for '{1}'",
                    Found.Image.Text, Found.OtherReplacement);
  return Text;
}

Details detailsOf(const Slip &Found) {
  Details Lines;
  if (!Found.Restores) {
    Lines.emplace_back("symmetry",
                       exchanging(Found.Renamed) + ", in these two places");
    addEvidence(Lines, Found.Evidence, "with fix");
    return Lines;
  }
  Lines.emplace_back("symmetry", inWords(*Found.Restores));
  addEvidence(Lines, Found.Evidence, "with fix");
  Lines.emplace_back("mended", Found.Mended == Verdict::Proved
                                   ? "the symmetry is proved"
                                   : "the symmetry is tested, and not proved");
  Lines.emplace_back("check with", asOptions(*Found.Restores));
  return Lines;
}

std::string verdictOf(const CheckedSymmetry &Checked) {
  const VerifyReport &Outcome = Checked.Outcome;
  if (Outcome.Result == Verdict::Proved)
    return "proved for all inputs, under the assumptions above";
  if (Outcome.Result == Verdict::Different)
    return "different on the input above" +
           (Outcome.Reason.empty() ? ", by more than rounding or a tie"
                                   : "; " + Outcome.Reason);
  return formatv("tested on {0} inputs; {1}{2}", Outcome.Compared,
                 Outcome.Reason,
                 Outcome.Difference ? ", as on the input above" : "");
}

static void printDetails(raw_ostream &OS, const Details &Lines) {
  for (const auto &[Label, Text] : Lines)
    OS << formatv("  {0,-12}{1}\n", Label + ":", Text);
}

static raw_ostream &printPlace(raw_ostream &OS, const SourceToken &At) {
  WithColor(OS, raw_ostream::SAVEDCOLOR, /*Bold=*/true)
      << formatv("{0}:{1}:{2}: ", At.File, At.Line, At.Column);
  return OS;
}

static void printSnippet(raw_ostream &OS, const SourceToken &At,
                         StringRef FixIt) {
  // Tabs are kept, so that the marks line up however wide those are.
  std::string Indent;
  for (char C : StringRef(At.LineText).take_front(At.Column - 1))
    if (bool ContinuesCharacter = (C & 0xC0) == 0x80; !ContinuesCharacter)
      Indent += C == '\t' ? C : ' ';
  OS << formatv("{0,5} | {1}\n      | {2}", At.Line, At.LineText, Indent);
  WithColor(OS, raw_ostream::GREEN, /*Bold=*/true)
      << '^' << std::string(At.Text.size() - 1, '~');
  if (!FixIt.empty())
    WithColor(OS << "\n      | " << Indent, raw_ostream::GREEN) << FixIt;
  OS << '\n';
}

static void printSlip(raw_ostream &OS, const Slip &Found) {
  WithColor::warning(printPlace(OS, Found.Odd))
      << warningOf(Found) << " [symmetry]\n";
  printSnippet(OS, Found.Odd, Found.Replacement);
  WithColor::note(printPlace(OS, Found.Image)) << noteOf(Found) << '\n';
  printSnippet(OS, Found.Image, "");
  printDetails(OS, detailsOf(Found));
}

static void printStated(raw_ostream &OS, const CheckedSymmetry &Checked) {
  const VerifyReport &Outcome = Checked.Outcome;
  Details Lines = {{"symmetry", inWords(Checked.Claim)}};
  for (const std::string &Assumption : Outcome.Assumptions)
    Lines.emplace_back("assumes", Assumption);
  if (Outcome.Difference)
    addEvidence(Lines, *Outcome.Difference, "mirrored");
  if (Outcome.Result == Verdict::Tested &&
      !Outcome.OriginalCoverage.NeverRun.empty())
    Lines.emplace_back("not run",
                       join(Outcome.OriginalCoverage.NeverRun, ", "));
  OS << Outcome.Function << '\n';
  printDetails(OS, Lines);
  OS << verdictOf(Checked) << '\n';
}

static void printSummary(raw_ostream &OS, const SymmetryReport &Report) {
  for (const CheckedSymmetry &Checked : Report.Symmetries)
    OS << formatv(
        "{0}: {1} ({2}:{3}): {4}{5}\n",
        *toJSON(Checked.Outcome.Result).getAsString(), Checked.Claim.Function,
        Checked.Name.File, Checked.Name.Line, inWords(Checked.Claim),
        Checked.Outcome.Difference ? "; " + Checked.Outcome.Reason : "");
  for (const auto &[Name, Reason] : Report.Unchecked)
    OS << formatv("not checked: {0} ({1}:{2}): {3}\n", Name.Text, Name.File,
                  Name.Line, Reason);
  OS << "checked " << counted(Report.Functions, "function") << ", and ran "
     << Report.Run << " of them on this machine: "
     << (Report.Slips.empty() ? "no slip"
                              : counted(Report.Slips.size(), "slip"));
  if (Report.Silenced)
    OS << ", " << Report.Silenced << " silenced";
  OS << '\n';
}

} // namespace mirror

void printSymmetryReport(raw_ostream &OS, const SymmetryReport &Report,
                         bool WasStated) {
  for (const Slip &Found : Report.Slips)
    mirror::printSlip(OS, Found);
  if (!WasStated)
    return mirror::printSummary(OS, Report);
  for (const CheckedSymmetry &Checked : Report.Symmetries)
    mirror::printStated(OS, Checked);
  if (Report.Symmetries.size() > 1)
    OS << formatv("\n{0} for {1} of {2} functions\n",
                  *toJSON(Report.worst()).getAsString(),
                  count_if(Report.Symmetries,
                           [&](const CheckedSymmetry &C) {
                             return C.Outcome.Result == Report.worst();
                           }),
                  Report.Symmetries.size());
}

} // namespace symflat
