//===- ExplainCommand.cpp - symflat explain -------------------------------===//

#include "FlattenFlags.h"
#include "Outputs.h"

#include "symflat/Explain/Explain.h"

#include "llvm/Support/Process.h"

using namespace llvm;

namespace symflat {

namespace {
class ExplainCommand : public FlatteningCommand {
public:
  ExplainCommand() : FlatteningCommand("explain", "FILE [-- FLAGS]") {}
  Expected<ExitStatus> run() override;

private:
  enum class Format { Text, JSON };

  Error checkFlags() const;
  Error print(const explain::Derivation &D, Outputs &Results) const;
  Error addPage(const explain::Derivation &D, Outputs &Results) const;

  cl::opt<std::string> Helper{
      "helper", cl::value_desc("NAME"),
      cl::desc("Show only what happened in the calls of this helper"),
      cl::sub(Sub), cl::cat(Category)};
  cl::opt<unsigned> Line{
      "line", cl::value_desc("N"),
      cl::desc("Show only what led to this line of the flattened file"),
      cl::sub(Sub), cl::cat(Category)};
  cl::opt<Format> OutputFormat{
      "format", cl::desc("How to print the derivation"),
      cl::values(clEnumValN(Format::Text, "text", "For reading (default)"),
                 clEnumValN(Format::JSON, "json", "As one JSON object")),
      cl::sub(Sub), cl::cat(Category)};
  cl::opt<std::string> Page{
      "html", cl::value_desc("PAGE"),
      cl::desc("Write the derivation to this file, as an interactive page"),
      cl::sub(Sub), cl::cat(Category)};
};
} // namespace

Error ExplainCommand::checkFlags() const {
  if (Helper.getNumOccurrences() && Line.getNumOccurrences())
    return createStringError("--helper cannot be used with --line");
  if (!Page.getNumOccurrences())
    return Error::success();
  if (Page.empty())
    return createStringError("--html needs the name of a file");
  if (Helper.getNumOccurrences() || Line.getNumOccurrences() ||
      OutputFormat.getNumOccurrences())
    return createStringError("--html writes the whole derivation, and cannot "
                             "be used with --helper, --line or --format");
  return Error::success();
}

Error ExplainCommand::print(const explain::Derivation &D,
                            Outputs &Results) const {
  Expected<explain::Selection> Part =
      Helper.getNumOccurrences() ? explain::selectHelper(D, Helper)
      : Line.getNumOccurrences() ? explain::selectLine(D, Line)
                                 : explain::selectAll(D);
  if (!Part)
    return Part.takeError();
  std::string Text;
  raw_string_ostream OS(Text);
  OS.enable_colors(sys::Process::StandardOutHasColors() &&
                   sys::Process::GetEnv("NO_COLOR").value_or("").empty());
  if (OutputFormat == Format::JSON)
    explain::printJSON(OS, D, *Part);
  else
    explain::printText(OS, D, *Part);
  return Results.print(std::move(Text));
}

Error ExplainCommand::addPage(const explain::Derivation &D,
                              Outputs &Results) const {
  std::string Text;
  raw_string_ostream OS(Text);
  explain::printHTML(OS, D);
  return Results.add("--html", Page, std::move(Text));
}

Expected<ExitStatus> ExplainCommand::run() {
  if (Error Failure = checkFlags())
    return Failure;
  Expected<Source> Input = loadOnlyFile();
  if (!Input)
    return Input.takeError();
  Expected<explain::Derivation> D = explain::derive(*Input, flattenOptions());
  if (!D)
    return D.takeError();
  Outputs Results;
  Results.protect(*Input, D->FilesRead, BuildDirectory);
  if (Error Failure = Page.empty() ? print(*D, Results) : addPage(*D, Results))
    return Failure;
  if (Error Failure = Results.write())
    return Failure;
  return ExitStatus::Success;
}

static const CommandRegistration<ExplainCommand>
    Explaining("explain", "Show the steps by which the flat code is derived");

} // namespace symflat
