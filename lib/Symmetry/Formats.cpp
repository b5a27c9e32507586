//===- Formats.cpp - Slips and verdicts, as JSON and as SARIF -------------===//

#include "Report.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace symflat {

static json::Value validText(StringRef Text) {
  return json::isUTF8(Text) ? Text.str() : json::fixUTF8(Text);
}

static json::Value toJSON(const SourceToken &At) {
  return json::Object{{"file", validText(At.File)},
                      {"line", At.Line},
                      {"column", At.Column},
                      {"text", validText(At.Text)}};
}

static json::Value toJSON(const Symmetry &Claim) {
  json::Array Swaps;
  for (const auto &[A, B] : Claim.By.Swaps)
    Swaps.push_back(json::Array{validText(A), validText(B)});
  return json::Object{
      {"twin", Claim.Twin.empty() ? nullptr : validText(Claim.Twin)},
      {"swap", std::move(Swaps)},
      {"negate", json::Array(map_range(Claim.By.Negations, validText))},
      {"assume", Claim.Conditions},
      {"words", validText(inWords(Claim))},
      {"options", validText(asOptions(Claim))}};
}

static json::Value toJSON(const Slip &Found) {
  VerifyReport Carrier;
  Carrier.Difference = Found.Evidence;
  return json::Object{
      {"function", Found.Function},
      {"message", validText(mirror::warningOf(Found))},
      {"token", Found.Odd},
      {"replacement", Found.Replacement},
      {"image", Found.Image},
      {"image_replacement", Found.OtherReplacement.empty()
                                ? json::Value(nullptr)
                                : Found.OtherReplacement},
      {"symmetry", Found.Restores},
      {"mended", Found.Restores ? toJSON(Found.Mended) : nullptr},
      {"counterexample",
       *toJSON(Carrier).getAsObject()->get("counterexample")}};
}

static json::Value toJSON(const CheckedSymmetry &Checked) {
  static constexpr StringLiteral ExcuseNames[] = {"tie", "rounding", "extreme"};
  json::Value Result = Checked.Outcome;
  json::Object &Keys = *Result.getAsObject();
  Keys["name"] = Checked.Name;
  Keys["symmetry"] = Checked.Claim;
  Keys["differs_only_by"] = nullptr;
  for (auto [Name, Reason] : zip_equal(ExcuseNames, ExcuseReasons))
    if (Checked.Outcome.Reason == Reason)
      Keys["differs_only_by"] = Name;
  return Result;
}

static json::Value toJSON(const UncheckedFunction &Function) {
  return json::Object{{"name", Function.Name},
                      {"reason", validText(Function.Reason)}};
}

json::Value toJSON(const SymmetryReport &Report) {
  return json::Object{{"broken", Report.worst() == Verdict::Different},
                      {"functions", Report.Functions},
                      {"run", Report.Run},
                      {"silenced", Report.Silenced},
                      {"slips", Report.Slips},
                      {"symmetries", Report.Symmetries},
                      {"unchecked", Report.Unchecked}};
}

static json::Value sarifMessage(const Twine &Text) {
  return json::Object{{"text", validText(Text.str())}};
}

static json::Value sarifArtifact(StringRef Path) {
  std::string URI = sys::path::is_absolute(Path) ? "file://" : "";
  for (char C : Path)
    if (isAlnum(C) || StringRef("/-._~").contains(C))
      URI += C;
    else
      URI += "%" + toHex(StringRef(&C, 1));
  return json::Object{{"uri", URI}};
}

static json::Value sarifRegion(const SourceToken &At) {
  auto Characters = [](StringRef Text) {
    return count_if(Text, [](char C) { return (C & 0xC0) != 0x80; });
  };
  int64_t Column =
      1 + Characters(StringRef(At.LineText).take_front(At.Column - 1));
  return json::Object{{"startLine", At.Line},
                      {"startColumn", Column},
                      {"endColumn", Column + Characters(At.Text)}};
}

static json::Object sarifLocation(const SourceToken &At) {
  return json::Object{
      {"physicalLocation",
       json::Object{{"artifactLocation", sarifArtifact(At.File)},
                    {"region", sarifRegion(At)}}}};
}

static json::Object sarifResult(StringRef Rule, const Twine &Message,
                                const SourceToken &At) {
  return json::Object{{"ruleId", Rule},
                      {"level", "warning"},
                      {"message", sarifMessage(Message)},
                      {"locations", json::Array{sarifLocation(At)}}};
}

static constexpr StringLiteral SlipRule = "symmetry";
static constexpr StringLiteral StatedRule = "stated-symmetry";

static json::Value sarifResult(const Slip &Found) {
  std::string Message = mirror::warningOf(Found);
  for (const auto &[Label, Text] : mirror::detailsOf(Found))
    Message += "\n" + Label + ": " + Text;
  json::Object Result = sarifResult(SlipRule, Message, Found.Odd);
  json::Object Image = sarifLocation(Found.Image);
  Image["message"] = sarifMessage(mirror::noteOf(Found));
  Result["relatedLocations"] = json::Array{std::move(Image)};
  json::Object Replacement{
      {"deletedRegion", sarifRegion(Found.Odd)},
      {"insertedContent", sarifMessage(Found.Replacement)}};
  json::Object Change{{"artifactLocation", sarifArtifact(Found.Odd.File)},
                      {"replacements", json::Array{std::move(Replacement)}}};
  Result["fixes"] = json::Array{
      json::Object{{"artifactChanges", json::Array{std::move(Change)}}}};
  return Result;
}

json::Value toSARIF(const SymmetryReport &Report, StringRef Version) {
  json::Array Results;
  for (const Slip &Found : Report.Slips)
    Results.push_back(sarifResult(Found));
  for (const CheckedSymmetry &Checked : Report.Symmetries)
    if (Checked.Outcome.Result == Verdict::Different)
      Results.push_back(
          sarifResult(StatedRule,
                      "'" + Checked.Claim.Function +
                          "' lacks the symmetry: " + inWords(Checked.Claim),
                      Checked.Name));
  json::Array Notifications;
  for (const auto &[Name, Reason] : Report.Unchecked)
    Notifications.push_back(
        json::Object{{"level", "note"},
                     {"message", sarifMessage("not checked: " + Reason)},
                     {"locations", json::Array{sarifLocation(Name)}}});
  auto Rule = [](StringRef Name, StringRef Text) {
    return json::Object{{"id", Name}, {"shortDescription", sarifMessage(Text)}};
  };
  json::Object Driver{
      {"name", "symflat"},
      {"version", Version.str()},
      {"rules",
       json::Array{
           Rule(SlipRule, "One token breaks the symmetry of mirrored code"),
           Rule(StatedRule, "A function lacks a stated symmetry")}}};
  json::Object Invocation{
      {"executionSuccessful", true},
      {"toolExecutionNotifications", std::move(Notifications)}};
  json::Object Run{{"tool", json::Object{{"driver", std::move(Driver)}}},
                   {"invocations", json::Array{std::move(Invocation)}},
                   {"columnKind", "unicodeCodePoints"},
                   {"results", std::move(Results)}};
  return json::Object{
      {"$schema", "https://json.schemastore.org/sarif-2.1.0.json"},
      {"version", "2.1.0"},
      {"runs", json::Array{std::move(Run)}}};
}

} // namespace symflat
