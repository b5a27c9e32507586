//===- BatchCommand.cpp - symflat batch -----------------------------------===//

#include "Files.h"
#include "FlattenFlags.h"

#include "symflat/Batch/Batch.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace symflat {

namespace {
class BatchCommand : public FlatteningCommand {
public:
  BatchCommand() : FlatteningCommand("batch", "FILE") {}
  Expected<ExitStatus> run() override;

private:
  Error checkOutputs(ArrayRef<std::string> Inputs) const;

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
  cl::opt<std::string> Depfile{
      "depfile", cl::value_desc("FILE"),
      cl::desc("Write the files that -o depends on, as a make rule"),
      cl::sub(Sub), cl::cat(Category)};
  cl::opt<bool> Quiet{"quiet", cl::desc("Print no summary"), cl::sub(Sub),
                      cl::cat(Category)};
};
} // namespace

static bool namesSameFile(StringRef A, StringRef B) {
  auto Normal = [](StringRef Path) {
    SmallString<128> Result = Path;
    if (!sys::fs::make_absolute(Result))
      sys::path::remove_dots(Result, /*remove_dot_dot=*/true);
    return Result;
  };
  return sys::fs::equivalent(A, B) || Normal(A) == Normal(B);
}

/// A kernel replaces nothing, so it must not be written over what it came from.
Error BatchCommand::checkOutputs(ArrayRef<std::string> Inputs) const {
  if (!Depfile.empty() && Output.empty())
    return createStringError("--depfile needs -o");
  std::vector<std::string> Others = Inputs;
  for (const cl::opt<std::string> *Target : {&Output, &Header, &Depfile}) {
    if (!Target->getNumOccurrences())
      continue;
    StringRef Path = *Target, Folder = sys::path::parent_path(Path);
    std::string Flag = (Target == &Output ? "-" : "--") + Target->ArgStr.str();
    if (Path.empty() || sys::fs::is_directory(Path))
      return createStringError(Flag + " needs the name of a file");
    if (!Folder.empty() && !sys::fs::is_directory(Folder))
      return createStringError("cannot write '" + Path +
                               "': its folder does not exist");
    for (StringRef Other : Others)
      if (namesSameFile(Path, Other))
        return createStringError(Flag + " would overwrite '" + Other + "'");
    Others.push_back(Path.str());
  }
  return Error::success();
}

static void summarize(StringRef Path, const batch::Report &Report) {
  auto Count = [](unsigned N, StringRef Noun) {
    return formatv("{0} {1}{2}", N, Noun, N == 1 ? "" : "s").str();
  };
  errs() << Path << ": " << Report.Name << ": "
         << Count(Report.Comparisons, "comparison") << ", "
         << Count(Report.Multiplications, "multiplication") << ", "
         << Count(Report.Divisions, "division") << ", "
         << Count(Report.Selects, "select") << "; "
         << (Report.HasFloatLanes ? "float" : "double") << " lanes"
         << (Report.IsSliced ? ", bit-sliced\n" : "\n");
}

Expected<ExitStatus> BatchCommand::run() {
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
                               .Exact = Exact,
                               .Bounds = Flattening.Bounds});
  if (!Made)
    return Made.takeError();
  std::vector<std::string> Inputs = {Files.front()};
  for (StringRef Path : Made->Files)
    Inputs.push_back(sys::path::is_absolute(Path) || Input->Directory.empty()
                         ? Path.str()
                         : Input->Directory + "/" + Path.str());
  if (Error Failure = checkOutputs(Inputs))
    return Failure;

  if (Error Failure =
          writeFile(Output.empty() ? "-" : Output.getValue(), Made->Text))
    return Failure;
  if (!Header.empty())
    if (Error Failure = writeFile(Header, Made->Header))
      return Failure;
  if (!Depfile.empty())
    if (Error Failure =
            writeDepfile(Depfile, Output, Input->Directory, Made->Files))
      return Failure;
  if (!Quiet)
    for (const batch::Report &Report : Made->Reports)
      summarize(Files.front(), Report);
  return ExitStatus::Success;
}

static const CommandRegistration<BatchCommand>
    Batching("batch", "Generate a branch-free SIMD kernel over arrays");

} // namespace symflat
