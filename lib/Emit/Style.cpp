//===- Style.cpp - Finding the layout that a project asks for -------------===//
//
// Clang's own lookup rejects a whole .clang-format for one value that it does
// not know, and projects write theirs for other releases. So the lookup runs on
// a file system in which each such file holds only what this release can use.
//
//===----------------------------------------------------------------------===//

#include "Style.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Config/llvm-config.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/VirtualFileSystem.h"
#include "llvm/Support/YAMLParser.h"

#include <map>

using namespace llvm;
using clang::format::FormatStyle;

namespace symflat::emit {

static constexpr StringLiteral InheritedStyle =
    "BasedOnStyle: InheritParentConfig";

static void ignoreDiagnostic(const SMDiagnostic & /*D*/, void * /*Context*/) {}

static std::error_code tryStyle(StringRef Text) {
  FormatStyle Style = clang::format::getLLVMStyle();
  return clang::format::parseConfiguration(MemoryBufferRef(Text, ""), &Style,
                                           /*AllowUnknownOptions=*/false,
                                           ignoreDiagnostic);
}

namespace {

/// A key of a YAML mapping, and its value: other options, or else YAML text.
struct StyleOption {
  std::string Key;
  std::string Value;
  std::vector<StyleOption> Parts;
};

/// Shows each .clang-format as repairStyle leaves it.
class RepairingFileSystem : public vfs::ProxyFileSystem {
public:
  RepairingFileSystem(bool IsC, std::vector<std::string> &Warnings)
      : ProxyFileSystem(vfs::getRealFileSystem()), IsC(IsC),
        Warnings(Warnings) {}
  ErrorOr<std::unique_ptr<vfs::File>>
  openFileForRead(const Twine &Path) override;

  bool HasOpened = false;

private:
  bool IsC;
  std::vector<std::string> &Warnings;
  vfs::InMemoryFileSystem Repaired;
};

} // namespace

static std::string printOptions(ArrayRef<StyleOption> Options) {
  auto Print = [](const StyleOption &O) {
    return O.Key + ": " + (O.Parts.empty() ? O.Value : printOptions(O.Parts));
  };
  return "{" + join(map_range(Options, Print), ", ") + "}";
}

static std::string scalarText(yaml::Node *Node) {
  SmallString<32> Storage;
  if (auto *Block = dyn_cast_or_null<yaml::BlockScalarNode>(Node))
    return Block->getValue().str();
  auto *Scalar = dyn_cast_or_null<yaml::ScalarNode>(Node);
  return Scalar ? Scalar->getValue(Storage).str() : "";
}

static std::vector<StyleOption> readOptions(yaml::Node *Node);

/// \p Node as YAML on one line.
static std::string printNode(yaml::Node *Node) {
  if (isa_and_nonnull<yaml::MappingNode>(Node))
    return printOptions(readOptions(Node));
  auto *Sequence = dyn_cast_or_null<yaml::SequenceNode>(Node);
  if (!Sequence)
    return "\"" + yaml::escape(scalarText(Node)) + "\"";
  std::vector<std::string> Items;
  for (yaml::Node &Item : *Sequence)
    Items.push_back(printNode(&Item));
  return "[" + join(Items, ", ") + "]";
}

/// Of a key that is repeated, the last value counts.
static std::vector<StyleOption> readOptions(yaml::Node *Node) {
  std::vector<StyleOption> Options;
  if (auto *Mapping = dyn_cast_or_null<yaml::MappingNode>(Node))
    for (yaml::KeyValueNode &Pair : *Mapping) {
      StyleOption Next{scalarText(Pair.getKey())};
      if (isa_and_nonnull<yaml::MappingNode>(Pair.getValue()))
        Next.Parts = readOptions(Pair.getValue());
      if (Next.Parts.empty())
        Next.Value = printNode(Pair.getValue());
      erase_if(Options,
               [&](const StyleOption &O) { return O.Key == Next.Key; });
      Options.push_back(std::move(Next));
    }
  return Options;
}

/// Whether the key and the value are known. It may still need other options.
static bool isKnownOption(const StyleOption &Option) {
  std::error_code Code = tryStyle(printOptions(Option));
  return !Code || Code.category() == clang::format::getParseCategory();
}

/// Moves the options that are not known from \p Options to \p Dropped.
static void dropUnknownOptions(std::vector<StyleOption> &Options,
                               std::vector<std::string> &Dropped) {
  std::vector<StyleOption> Kept;
  for (StyleOption &Option : Options) {
    if (Option.Parts.empty()) {
      if (isKnownOption(Option))
        Kept.push_back(std::move(Option));
      else
        Dropped.push_back(Option.Key);
      continue;
    }
    StyleOption Known{Option.Key};
    for (const StyleOption &Part : Option.Parts)
      if (isKnownOption({Option.Key, "", {Part}}))
        Known.Parts.push_back(Part);
      else
        Dropped.push_back(Option.Key + "." + Part.Key);
    if (!Known.Parts.empty())
      Kept.push_back(std::move(Known));
  }
  Options = std::move(Kept);
}

/// What can be used of \p Text, a .clang-format that does not parse as it is.
static std::string repairStyle(StringRef Text, bool IsC,
                               function_ref<void(const Twine &)> Warn) {
  SourceMgr Sources;
  int BadLine = 0;
  Sources.setDiagHandler(
      [](const SMDiagnostic &D, void *Line) {
        *static_cast<int *>(Line) = D.getLineNo();
      },
      &BadLine);
  // By their language, in quotes. The one for all languages has none.
  std::map<std::string, std::vector<StyleOption>> Sections;
  yaml::Stream Documents(Text, Sources);
  for (yaml::Document &Document : Documents) {
    std::vector<StyleOption> Options = readOptions(Document.getRoot());
    std::string Language;
    erase_if(Options, [&](const StyleOption &O) {
      if (O.Key == "Language")
        Language = O.Value;
      return O.Key == "Language";
    });
    if (!Options.empty() || !Language.empty())
      Sections.try_emplace(Language, std::move(Options));
  }
  if (Documents.failed())
    Warn("it is not valid YAML; ignoring it from line " + Twine(BadLine));
  if (Sections.empty()) {
    if (!Documents.failed())
      Warn("it sets no option; using LLVM's style");
    return "BasedOnStyle: LLVM";
  }

  // Since release 20, C may have a section of its own.
  std::string Own = IsC && Sections.count("\"C\"") ? "\"C\"" : "\"Cpp\"";
  std::string Result;
  std::vector<std::string> Dropped;
  for (const std::string &Language : {std::string(), Own}) {
    auto Section = Sections.find(Language);
    if (Section == Sections.end())
      continue;
    dropUnknownOptions(Section->second, Dropped);
    if (!Language.empty())
      Section->second.push_back({"Language", "Cpp"});
    Result += "---\n" + printOptions(Section->second) + "\n";
  }
  if (Result.empty()) {
    Warn("it is only for other languages; ignoring it");
    return InheritedStyle.str();
  }
  if (!Dropped.empty())
    Warn("ignoring what clang-format " + Twine(LLVM_VERSION_MAJOR) +
         " does not understand: " + join(Dropped, ", "));
  if (std::error_code Code = tryStyle(Result)) {
    Warn(Code.message() + "; ignoring it");
    return InheritedStyle.str();
  }
  return Result;
}

ErrorOr<std::unique_ptr<vfs::File>>
RepairingFileSystem::openFileForRead(const Twine &Path) {
  auto Warn = [&](const Twine &Message) {
    Warnings.push_back((Path + ": " + Message).str());
  };
  HasOpened = true;
  std::string Text = InheritedStyle.str();
  if (auto Buffer = getUnderlyingFS().getBufferForFile(Path); !Buffer)
    Warn(Buffer.getError().message() + "; ignoring it");
  else if (Text = (*Buffer)->getBuffer().str(); tryStyle(Text))
    Text = repairStyle(Text, IsC, Warn);
  Repaired.addFile(Path, /*ModificationTime=*/0,
                   MemoryBuffer::getMemBufferCopy(Text));
  return Repaired.openFileForRead(Path);
}

FoundStyle findStyle(const EditOptions &Options) {
  SmallString<256> Path(Options.Directory);
  if (sys::path::is_absolute(Options.Path))
    Path.clear();
  // Whatever the file is called, it is the style for C++ that applies.
  sys::path::append(Path, Options.Path + ".cpp");
  if (!sys::fs::make_absolute(Path))
    sys::path::remove_dots(Path, /*remove_dot_dot=*/true);

  FoundStyle Found{clang::format::getLLVMStyle()};
  RepairingFileSystem Files(StringRef(Options.Path).ends_with(".c"),
                            Found.Warnings);
  if (Error Failure = clang::format::getStyle("file", Path, "LLVM", "", &Files)
                          .moveInto(Found.Style))
    Found.Warnings.push_back(toString(std::move(Failure)) +
                             "; using LLVM's style");
  Found.IsGiven = Files.HasOpened;
  return Found;
}

std::vector<std::string> checkStyle(const EditOptions &Options) {
  return findStyle(Options).Warnings;
}

} // namespace symflat::emit
