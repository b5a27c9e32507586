//===- CountCommand.cpp - symflat count -----------------------------------===//

#include "Files.h"
#include "FlattenFlags.h"
#include "symflat/Verify/Count.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/JSON.h"

using namespace llvm;

namespace symflat {
namespace {

/// What one version of the function does, for each row of input.
struct CountedVersion {
  std::string Label;
  std::vector<OperationCounts> Rows;

  double mean(size_t Which) const {
    double Total = 0;
    for (const OperationCounts &Row : Rows)
      Total += Row[Which];
    return Total / Rows.size();
  }
};

class CountCommand : public FlatteningCommand {
public:
  CountCommand() : FlatteningCommand("count", "FILE [-- FLAGS]") {}
  Expected<ExitStatus> run() override;

private:
  enum class Format { Table, JSON };

  Expected<std::vector<ArgumentRow>> readRows() const;
  void print(ArrayRef<CountedVersion> Versions) const;

  cl::list<std::string> Arguments{
      "args", cl::value_desc("V1,V2,..."),
      cl::desc("A value for each parameter, and NAME=VALUE for other inputs"),
      cl::sub(Sub), cl::cat(Category)};
  cl::opt<std::string> Table{
      "csv", cl::value_desc("FILE"),
      cl::desc("Count each row of this table, and take the mean"), cl::sub(Sub),
      cl::cat(Category)};
  cl::opt<bool> Flattened{
      "flattened",
      cl::desc("Count the flattened form too, beside the original"),
      cl::sub(Sub), cl::cat(Category)};
  cl::opt<Format> OutputFormat{
      "format", cl::desc("How to print the counts"),
      cl::values(clEnumValN(Format::Table, "text", "As a table (default)"),
                 clEnumValN(Format::JSON, "json", "As one JSON object")),
      cl::sub(Sub), cl::cat(Category)};
};

} // namespace

/// One line for each operation and one column for each version.
static void printCountsByOperation(ArrayRef<CountedVersion> Versions) {
  outs() << "operation";
  for (const CountedVersion &Version : Versions)
    outs() << formatv("{0,11}", Versions.size() > 1 ? Version.Label : "count");
  for (auto [Which, Name] : enumerate(OperationNames)) {
    outs() << formatv("\n{0,-9}", Name);
    for (const CountedVersion &Version : Versions)
      outs() << formatv("{0,11}", Version.Rows.front()[Which]);
  }
  outs() << '\n';
}

/// One line for each row and version, and then the means.
static void printCountsByRow(ArrayRef<CountedVersion> Versions) {
  auto Line = [&](const Twine &Row, StringRef Label,
                  function_ref<std::string(size_t)> Cell) {
    outs() << formatv("{0,-6}", Row.str());
    if (Versions.size() > 1)
      outs() << formatv("{0,-10}", Label);
    for (size_t Which = 0; Which != OperationNames.size(); ++Which)
      outs() << formatv(" {0,8}", Cell(Which));
    outs() << '\n';
  };
  Line("row", "version", [](size_t I) { return OperationNames[I].str(); });
  for (size_t Row = 0; Row != Versions.front().Rows.size(); ++Row)
    for (const CountedVersion &V : Versions)
      Line(Twine(Row + 1), V.Label,
           [&](size_t I) { return std::to_string(V.Rows[Row][I]); });
  for (const CountedVersion &V : Versions)
    Line("mean", V.Label,
         [&](size_t I) { return formatv("{0:f2}", V.mean(I)).str(); });
}

static void writeCounts(json::OStream &JSON, const CountedVersion &Version,
                        bool WithRows) {
  for (auto [Which, Name] : enumerate(OperationNames))
    JSON.attribute(Name, Version.mean(Which));
  if (WithRows)
    JSON.attributeArray("rows", [&] {
      for (const OperationCounts &Row : Version.Rows)
        JSON.object([&] { writeCounts(JSON, {"", {Row}}, false); });
    });
}

void CountCommand::print(ArrayRef<CountedVersion> Versions) const {
  bool WithRows = !Table.empty();
  if (OutputFormat == Format::Table)
    return WithRows ? printCountsByRow(Versions)
                    : printCountsByOperation(Versions);
  json::OStream JSON(outs());
  JSON.object([&] {
    writeCounts(JSON, Versions.front(), WithRows);
    for (const CountedVersion &Other : Versions.drop_front())
      JSON.attributeObject(Other.Label,
                           [&] { writeCounts(JSON, Other, WithRows); });
  });
  outs() << '\n';
}

Expected<std::vector<ArgumentRow>> CountCommand::readRows() const {
  std::vector<std::string> Given = splitArguments(join(Arguments, ","));
  if (Table.empty())
    return std::vector<ArgumentRow>{{Given, "--args"}};

  Expected<std::string> Text = readTableText(Table);
  if (!Text)
    return Text.takeError();
  std::vector<ArgumentRow> Rows;
  if (Error Failure = parseArgumentTable(*Text, Table).moveInto(Rows))
    return Failure;
  if (Rows.empty())
    return createStringError("'" + Table + "' has no rows");
  for (ArgumentRow &Row : Rows)
    Row.Common = Given;
  return Rows;
}

Expected<ExitStatus> CountCommand::run() {
  Expected<std::vector<ArgumentRow>> Rows = readRows();
  if (!Rows)
    return Rows.takeError();
  Expected<Source> Input = loadOnlyFile();
  if (!Input)
    return Input.takeError();
  std::vector<std::string> Names(Entries.begin(), Entries.end());
  FlattenResult Flat;
  if (Flattened || Names.empty())
    if (Error Failure = flatten(*Input, flattenOptions()).moveInto(Flat))
      return Failure;
  if (Names.empty())
    Names = Flat.Entries;
  if (Names.size() != 1)
    return createStringError("name one function to count with --entry");

  std::vector<CountedVersion> Versions;
  auto Count = [&](const char *Label) {
    return countOperations(*Input, Names[0], *Rows)
        .moveInto(Versions.emplace_back(CountedVersion{Label}).Rows);
  };
  if (Error Failure = Count("original"))
    return Failure;
  if (Flattened) {
    Input->Text = std::move(Flat.Text);
    if (Error Failure = Count("flattened"))
      return Failure;
  }
  print(Versions);
  return ExitStatus::Success;
}

static CommandRegistration<CountCommand>
    RegisterCount("count", "Count the operations that a function performs");

} // namespace symflat
