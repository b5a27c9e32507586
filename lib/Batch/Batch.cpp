//===- Batch.cpp - SIMD kernels from scalar functions ---------------------===//

#include "Graph/Names.h"
#include "Vector/Interface.h"
#include "Vector/PrintBlock.h"
#include "Vector/PrintSingle.h"
#include "Vector/Screen.h"

#include "symflat/Laws/Laws.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace symflat::batch {

static constexpr StringRef Prelude =
#include "Vector/Prelude.inc"
    ;
static constexpr StringRef Blocks =
#include "Vector/Blocks.inc"
    ;
static constexpr StringRef Members =
#include "Vector/Members.inc"
    ;
static constexpr StringRef Slices =
#include "Vector/Slices.inc"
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
  Error checkUnique(const Interface &Own);
  void print(Interface &Own, Kernel &K);

  const Options &Opts;
  /// What is compiled for each target, what is compiled once, and the header.
  std::string PerTarget, Exports, Definitions, Declarations;
  NameSet Internals;
  StringSet<> Signatures, MatchedOptions;
  std::vector<Report> Reports;
  bool HasSlices = false, HasStructs = false;
};
} // namespace

static bool isIdentifier(StringRef Name) {
  return !isDigit(Name[0]) && NameSet().claim(Name) == Name &&
         all_of(Name,
                [](char C) { return !isASCII(C) || isAlnum(C) || C == '_'; });
}

static Report measure(const std::string &Name, const Plan &P, bool IsScreened) {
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
          IsScreened,
          P.Lanes == Precision::Single};
}

Error FileWriter::checkUnique(const Interface &Own) {
  const frontend::Entry &Entry = Own.Wanted.Entry;
  std::string Signature = Entry.Namespace + "::" + Own.Name;
  if (!Entry.HasCLinkage)
    for (const Parameter &Each : Own.Parameters)
      Signature += "," + Each.outerType(Each.Record ? Each.Record->Name : "");
  if (Signatures.insert(Signature).second)
    return Error::success();
  return ir::refuse({Entry.At}, "cannot batch '" + Entry.Name +
                                    "' because another entry or "
                                    "instantiation also becomes '" +
                                    Own.Name + "', with the same parameters");
}

/// Up to how many elements scalar code is quicker than \p Full, if that needs
/// \p Extra instructions besides, and is preceded by \p Screen.
static unsigned scalarLimit(const Recipe &Single, const Plan &Full,
                            unsigned Extra,
                            const std::optional<Plan> &Screen = std::nullopt) {
  constexpr unsigned DispatchCost = 80, ElementCost = 10;
  // The logic of a block is a long chain whose values do not fit the registers.
  constexpr unsigned LogicWeight = 4, UsualLanes = 4;
  constexpr unsigned VectorsOnTrial = 8;
  if (Screen)
    Extra += LogicWeight * Screen->blockCost() +
             VectorsOnTrial * Screen->vectorCost();
  unsigned Saved = ElementCost + Single.Cost -
                   std::min(Single.Cost, Full.vectorCost() / UsualLanes);
  return (DispatchCost + Extra + LogicWeight * Full.blockCost() +
          Full.vectorCost()) /
         Saved;
}

void FileWriter::print(Interface &Own, Kernel &K) {
  const Plan Full = makePlan(K);
  const std::optional<Plan> Screen = makeScreen(K, Full);
  const Recipe Single = makeRecipe(K.Nodes, K.outputs());
  StringRef Namespace = Own.Wanted.Entry.Namespace;
  Reports.push_back(
      measure((Namespace + (Namespace.empty() ? "" : "::") + Own.Name).str(),
              Full, Screen.has_value()));
  const bool TakesStructs =
      any_of(Own.Parameters, [](const Parameter &Each) { return Each.Record; });
  HasSlices |= Full.isSliced();
  HasStructs |= TakesStructs;

  // No parameter may hide one of these.
  auto Internal = [&](StringRef Suffix) {
    for (const Parameter &Each : Own.Parameters)
      Internals.reserve(Each.Name);
    return Internals.claim(Own.Name + Suffix.str());
  };
  std::string Block = Internal("_block"), All = Internal("_all");
  std::string Screener = Screen ? Internal("_screen") : "nullptr";
  std::string One = Internal("_one"), Easy = Screen ? Internal("_easy") : "";
  Own.Unique = Internal("_layout");
  Own.Symbol = Own.hasUndeclarable() ? Internal("_untyped") : Own.Name;
  NameSet Locals;
  std::vector<std::string> Declared = {"std::size_t n"}, Given = {"n"},
                           Forwarded = {Block, Screener, "n"};
  for (const Parameter &Each : Own.Parameters) {
    Locals.reserve(Each.Name);
    Declared.push_back(Each.innerType() + Each.Name);
    Forwarded.push_back(Each.Name);
    Given.push_back(Each.Record ? "reinterpret_cast<" + Each.innerType() +
                                      ">(" + Each.Name + ")"
                                : Each.Name);
  }

  // Structs are not copied to fill up a vector. None has this many lanes.
  constexpr unsigned CopyCost = 200, AnyTail = 64;
  unsigned Tail = TakesStructs ? AnyTail : scalarLimit(Single, Full, CopyCost);
  if (Screen)
    PerTarget += "\n" + printBlock(Screener, Own.Parameters, *Screen);
  PerTarget +=
      "\n" + printBlock(Block, Own.Parameters, Full) + "\n" +
      fillCall("std::size_t " + All, Declared, " {") +
      fillCall(formatv("  return HWY_NAMESPACE::for_each_block<{0}, {1}>",
                       laneType(Full), Tail)
                   .str(),
               Forwarded, ";") +
      "}\n";
  Exports += "HWY_EXPORT(" + All + ");\n\n" +
             printSingle(One, K, Own.Parameters, Single);

  std::string Position = Locals.claim("i");
  std::string Body =
      formatv("  std::size_t {0} = 0;\n  if (n > {1})\n", Position,
              scalarLimit(Single, Full, 0, Screen))
          .str() +
      fillCall("    " + Position + " = HWY_DYNAMIC_DISPATCH(" + All + ")",
               Given, ";");
  Given.front() = Position;
  // A branch for each element would be mispredicted on random input. This loop
  // is left only once.
  if (Screen) {
    Exports += "\n" + printSingleScreen(Easy, K.Nodes, Own.Parameters, *Screen,
                                        Own.Wanted.File.Ctx->truthType());
    Body += fillCall("  while (" + Position + " != n && " + Easy, Given, ")") +
            "    ++" + Position + ";\n";
  }
  Body += formatv("  for (; {0} != n; ++{0})\n", Position);
  Definitions += Own.define(Body + fillCall("    " + One, Given, ";"));
  Declarations += Own.declare();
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
  Expected<laws::Outcome> Flattened = laws::flatten(
      *File.Ctx, Code,
      {.Exact = true, .Bounds = Opts.Bounds, .FindsRemainders = false});
  if (!Flattened)
    return Flattened.takeError();
  const Task Wanted{File, Entry, *Flattened->Flat, Purpose::Arrays, Opts.Exact};
  Expected<Kernel> K = convert(Wanted);
  if (!K)
    return K.takeError();
  Expected<std::vector<Parameter>> Parameters =
      layOut(*K, Wanted, Opts, MatchedOptions);
  if (!Parameters)
    return Parameters.takeError();
  Interface Own{Wanted, Name, *Parameters};
  if (Error Failure = checkUnique(Own))
    return Failure;
  print(Own, *K);
  return Error::success();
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
              (HasStructs ? Members.str() : "") + Blocks.str() + PerTarget +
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
