//===- Batch.cpp - SIMD kernels from scalar functions ---------------------===//

#include "PrintBlock.h"
#include "Signature.h"

#include "symflat/Laws/Laws.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace symflat::batch {

static constexpr StringRef Prelude =
#include "Prelude.inc"
    ;
static constexpr StringRef Slices =
#include "Slices.inc"
    ;

namespace {
/// The parts of the output, to each of which every kernel adds.
class FileWriter {
public:
  explicit FileWriter(const Options &Opts) : Opts(Opts) {}
  Error add(const frontend::Module &File, const frontend::Entry &Entry,
            const frontend::Instance &Instance);
  Expected<Result> finish(StringRef Path, bool IsC);

private:
  Error print(const frontend::Entry &Entry, const std::string &Name,
              const Kernel &K, const Plan &P);

  const Options &Opts;
  /// What is compiled for each target, what is compiled once, and the header.
  std::string PerTarget, Exports, Definitions, Declarations;
  NameSet Internals;
  StringSet<> Signatures, MatchedOptions;
  std::vector<Report> Reports;
  bool HasSlices = false;
};
} // namespace

static bool isIdentifier(StringRef Name) {
  return !isDigit(Name[0]) && NameSet().claim(Name) == Name &&
         all_of(Name,
                [](char C) { return !isASCII(C) || isAlnum(C) || C == '_'; });
}

static Report measure(const std::string &Name, const Plan &P) {
  std::vector<const Node *> Nodes = P.firstLoop();
  for (const Node *N : P.lastLoop())
    if (!P.isSliced() || !(N->isCondition() || is_contained(Nodes, N)))
      Nodes.push_back(N);
  auto Count = [&](Kind First, Kind Last) -> unsigned {
    return count_if(Nodes, [&](const Node *N) {
      return N->What >= First && N->What <= Last;
    });
  };
  return {Name,
          Count(Kind::Less, Kind::SignBit) + Count(Kind::Min, Kind::Max),
          Count(Kind::Multiply, Kind::Multiply),
          Count(Kind::Divide, Kind::Divide),
          Count(Kind::Select, Kind::Select) + Count(Kind::Min, Kind::Max),
          P.isSliced(),
          P.Lanes == Precision::Single};
}

static std::string inNamespace(StringRef Namespace, const std::string &Code) {
  return Namespace.empty()
             ? "\n" + Code
             : formatv("\nnamespace {0} {{\n{1}} // namespace {0}\n", Namespace,
                       Code);
}

Error FileWriter::print(const frontend::Entry &Entry, const std::string &Name,
                        const Kernel &K, const Plan &P) {
  std::vector<std::string> Declared = {"std::size_t n"}, Given = {"n"};
  std::string Signature = Entry.Namespace + "::" + Name;
  for (const Port &Each : K.Ports) {
    Declared.push_back(typeOf(Each) + Each.Name);
    Given.push_back(Each.Name);
    Signature += Entry.HasCLinkage ? "" : "," + typeOf(Each);
  }
  if (!Signatures.insert(Signature).second)
    return ir::refuse({Entry.At}, "cannot batch '" + Entry.Name +
                                      "' because another entry or "
                                      "instantiation also becomes '" +
                                      Name + "', with the same parameters");

  std::string Block = Internals.claim(Name + "_block");
  std::string All = Internals.claim(Name + "_all");
  std::vector<std::string> Forwarded = {Block};
  append_range(Forwarded, Given);
  PerTarget +=
      "\n" + printBlock(Block, K, P) + "\n" +
      fillCall("void " + All, Declared, " {") +
      fillCall(("  HWY_NAMESPACE::for_each_block<" + laneType(P) + ">").str(),
               Forwarded, ";") +
      "}\n";
  HasSlices |= P.isSliced();
  Exports += "HWY_EXPORT(" + All + ");\n";

  std::string Head =
      (Entry.HasCLinkage ? "extern \"C\" void " : "void ") + Name;
  Definitions += inNamespace(
      Entry.Namespace,
      fillCall(Head, Declared, " {") +
          fillCall("  HWY_DYNAMIC_DISPATCH(" + All + ")", Given, ";") + "}\n");
  Declared.front() = "size_t n";
  Declarations += inNamespace(
      Entry.Namespace,
      "// Applies " + Entry.Name + " to each of n elements.\n" +
          (Entry.HasCLinkage ? "#ifdef __cplusplus\nextern \"C\"\n#endif\n"
                             : "") +
          fillCall("void " + Name, Declared, ";"));
  return Error::success();
}

Error FileWriter::add(const frontend::Module &File,
                      const frontend::Entry &Entry,
                      const frontend::Instance &Instance) {
  const ir::Function &Code = *Instance.Code;
  std::string Name = Opts.NewName.empty() ? Code.Name + "_batch" : Opts.NewName;
  if (!isIdentifier(Name))
    return ir::refuse({Entry.At}, "'" + Name +
                                      "' cannot be the name of a kernel; give "
                                      "it a plain identifier with --name");
  // The graph relaxes signs itself, where that lets two values share a node.
  Expected<laws::Outcome> Flattened = laws::flatten(
      *File.Ctx, Code,
      {.Exact = true, .Bounds = Opts.Bounds, .FindsRemainders = false});
  if (!Flattened)
    return Flattened.takeError();
  Expected<Kernel> K = convert(File, *Flattened->Flat, Opts.Exact);
  if (Error Failure =
          K ? layOut(*K, Code, Opts, MatchedOptions) : K.takeError())
    return Failure;
  Plan P = makePlan(*K);
  Reports.push_back(measure(
      Entry.Namespace + (Entry.Namespace.empty() ? "" : "::") + Name, P));
  return print(Entry, Name, *K, P);
}

Expected<Result> FileWriter::finish(StringRef Path, bool IsC) {
  for (const std::string &Name :
       concat<const std::string>(Opts.Varying, Opts.Shared))
    if (!MatchedOptions.contains(Name))
      return createStringError(
          Twine(is_contained(Opts.Varying, Name) ? "--varying" : "--shared") +
          " names '" + Name + "', which is not a parameter");

  std::string Banner =
      formatv("// Generated by symflat batch from {0}. Do not edit.\n//\n"
              "// Results equal the scalar code's, {1}.\n"
              "// Floating-point exception flags and errno may differ. An "
              "array that is written\n// must not overlap another.\n",
              sys::path::filename(Path),
              Opts.Exact ? "but for the sign and payload of a NaN"
                         : "but for the sign of a zero or a NaN");
  Result Made{.Reports = std::move(Reports)};
  Made.Text = Banner + Prelude.str() + (HasSlices ? Slices.str() : "") +
              PerTarget +
              "\n} // namespace HWY_NAMESPACE\n} // namespace\n"
              "HWY_AFTER_NAMESPACE();\n\n#if HWY_ONCE\nnamespace {\n" +
              Exports + "} // namespace\n" + Definitions + "#endif\n";
  Made.Header = Banner + "\n#pragma once\n\n" +
                (IsC ? "#include <stdbool.h>\n" : "") +
                "#include <stddef.h>\n#include <stdint.h>\n" + Declarations;
  return Made;
}

Expected<Result> generate(const Source &Input, const Options &Opts) {
  for (const std::string &Name : Opts.Varying)
    if (is_contained(Opts.Shared, Name))
      return createStringError("'" + Name +
                               "' cannot be both varying and shared");
  Expected<frontend::Module> Lowered =
      frontend::lower(Input, {.Entries = Opts.Entries,
                              .Keep = Opts.Keep,
                              .Bounds = Opts.Bounds,
                              .IsForKernels = true});
  if (!Lowered)
    return Lowered.takeError();
  if (!Opts.NewName.empty() && Lowered->Entries.size() != 1)
    return createStringError("--name needs exactly one entry");

  FileWriter Writer(Opts);
  for (const frontend::Entry &Entry : Lowered->Entries)
    for (const frontend::Instance &Instance : Entry.Instances)
      if (!Instance.IsOptional)
        if (Error Failure = Writer.add(*Lowered, Entry, Instance))
          return Failure;
  Expected<Result> Made =
      Writer.finish(Input.Path, Lowered->Ctx->language() == ir::Language::C);
  if (Made)
    Made->Files = std::move(Lowered->Files);
  return Made;
}

} // namespace symflat::batch
