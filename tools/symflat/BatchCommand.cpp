//===- BatchCommand.cpp - symflat batch -----------------------------------===//

#include "Files.h"
#include "FlattenFlags.h"
#include "Outputs.h"

#include "symflat/Batch/Batch.h"
#include "symflat/Support/Wording.h"

#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace symflat {

namespace {
class BatchCommand : public FlatteningCommand {
public:
  BatchCommand() : FlatteningCommand("batch", "FILE [-- FLAGS]") {}
  Expected<ExitStatus> run() override;

private:
  Error collect(const Source &Input, const batch::Result &Made,
                Outputs &Results) const;

  cl::opt<std::string> Output{"o", cl::value_desc("FILE"),
                              cl::desc("Write the kernel to this file"),
                              cl::sub(Sub), cl::cat(Category)};
  cl::opt<std::string> Header{"header", cl::value_desc("FILE"),
                              cl::desc("Declare the kernel in this file"),
                              cl::sub(Sub), cl::cat(Category)};
  cl::opt<std::string> NewName{
      "name", cl::value_desc("NEW"),
      cl::desc("Give the kernel this name, in place of ENTRY_batch"),
      cl::sub(Sub), cl::cat(Category)};
  cl::list<std::string> Varying{
      "varying",
      cl::value_desc("NAME"),
      cl::CommaSeparated,
      cl::desc("Make this value parameter an array (may repeat)"),
      cl::sub(Sub),
      cl::cat(Category)};
  cl::list<std::string> Shared{
      "shared",
      cl::value_desc("NAME"),
      cl::CommaSeparated,
      cl::desc("Make this reference parameter one value (may repeat)"),
      cl::sub(Sub),
      cl::cat(Category)};
  cl::opt<bool> Interleaved{"interleaved",
                            cl::desc("Take arrays of the entry's own structs"),
                            cl::sub(Sub), cl::cat(Category)};
  cl::opt<std::string> Depfile{
      "depfile", cl::value_desc("FILE"),
      cl::desc("Write the files that -o depends on, as a make rule"),
      cl::sub(Sub), cl::cat(Category)};
  cl::opt<bool> Quiet{"quiet", cl::desc("Print no summary"), cl::sub(Sub),
                      cl::cat(Category)};
};
} // namespace

Error BatchCommand::collect(const Source &Input, const batch::Result &Made,
                            Outputs &Results) const {
  Results.protect(Input, Made.Files, BuildDirectory);
  if (Error Failure = Output.getNumOccurrences()
                          ? Results.add("-o", Output, Made.Text)
                          : Results.print(Made.Text))
    return Failure;
  if (Header.getNumOccurrences())
    if (Error Failure = Results.add("--header", Header, Made.Header))
      return Failure;
  if (!Depfile.getNumOccurrences())
    return Error::success();
  return Results.add("--depfile", Depfile,
                     makeRule(Output, Input.Directory, Made.Files));
}

static void summarize(StringRef Path, const batch::Report &Report) {
  errs() << Path << ": " << Report.Name << ": "
         << counted(Report.Comparisons, "comparison") << ", "
         << counted(Report.Multiplications, "multiplication") << ", "
         << counted(Report.Divisions, "division") << ", "
         << counted(Report.Selects, "select") << "; "
         << (Report.HasFloatLanes ? "float" : "double") << " lanes"
         << (Report.IsSliced ? ", bit-sliced" : "")
         << (Report.IsScreened ? ", screened\n" : "\n");
}

Expected<ExitStatus> BatchCommand::run() {
  if (!Depfile.empty() && Output.empty())
    return createStringError("--depfile needs -o");
  Expected<Source> Input = loadOnlyFile();
  if (!Input)
    return Input.takeError();
  FlattenOptions Flattening = flattenOptions();
  Expected<batch::Result> Made =
      batch::generate(*Input, {.Entries = Flattening.Entries,
                               .Keep = Flattening.Keep,
                               .NewName = NewName,
                               .Varying = {Varying.begin(), Varying.end()},
                               .Shared = {Shared.begin(), Shared.end()},
                               .Interleaved = Interleaved,
                               .Exact = Exact,
                               .Bounds = Flattening.Bounds});
  if (!Made)
    return Made.takeError();
  Outputs Results;
  if (Error Failure = collect(*Input, *Made, Results))
    return Failure;
  if (!Quiet)
    for (const batch::Report &Report : Made->Reports)
      summarize(Files.front(), Report);
  if (Error Failure = Results.write())
    return Failure;
  return ExitStatus::Success;
}

static const CommandRegistration<BatchCommand>
    Batching("batch", "Generate a branch-free SIMD kernel over arrays");

} // namespace symflat
