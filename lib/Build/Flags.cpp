//===- Flags.cpp - Reading a file as its build does -----------------------===//
//
// Clang does the reading, whatever compiler the build uses. This file gives
// Clang that compiler's target, headers and defaults: as the compiler states
// them if it can be asked, and otherwise as its name implies them.
//
//===----------------------------------------------------------------------===//

#include "symflat/Build/Flags.h"
#include "Database.h"

#include "clang/Frontend/FrontendActions.h"
#include "clang/Frontend/TextDiagnosticBuffer.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"
#include "llvm/TargetParser/Host.h"
#include "llvm/TargetParser/Triple.h"

using namespace llvm;

namespace symflat::build {

namespace {
/// Turns a recipe into flags for Clang.
class Translator {
public:
  Translator(Recipe &Found, StringRef File, WarningHandler Warn)
      : Found(Found), Line(Found.Line), Extension(sys::path::extension(File)),
        Warn(Warn) {}

  /// Takes over what the recipe's compiler does without being told.
  Error imitateCompiler(bool IsTrusted);
  /// Adds what Clang has to be told in another way than GCC.
  void translateSettings();
  /// Makes sure that Clang takes the flags, and has the compiler's types.
  Error check() const;
  Words flags() const;

private:
  bool isCL() const {
    return Found.Driver && Found.Driver->Kind == Compiler::Family::CL;
  }
  void setTarget(StringRef Name);
  Error adopt(const SelfDescription &Told);
  void guessFromName(StringRef Reason);
  /// Has Clang compile \p Text under the flags so far.
  Error tryOn(StringRef Text) const;
  /// Appends \p Flag to \p List, unless Clang would reject it.
  void addIfAccepted(Words &List, StringRef Flag);

  Recipe &Found;
  CommandLine &Line;
  StringRef Extension;
  WarningHandler Warn;
  /// Flags that go before those of \c Line, which override them, and after.
  Words Before, After;
  /// Preprocessor text that stops if Clang's types are not the compiler's.
  std::string TypeChecks;
  Triple Target;
  bool IsCross = false;
  bool HasExcessPrecision = false;
};
} // namespace

Words Translator::flags() const {
  Words All = Line.CLFlags;
  // runAction takes what comes before this for cl's flags.
  if (isCL())
    All.emplace_back("--driver-mode=cl");
  append_range(All, concat<const std::string>(Before, Line.Flags, After));
  return All;
}

Error Translator::tryOn(StringRef Text) const {
  clang::TextDiagnosticBuffer Messages;
  Error Failure = runAction(
      {"empty" + Extension.str(), Text.str(), flags(), Found.Directory},
      std::make_unique<clang::PreprocessOnlyAction>(),
      {"-fno-caret-diagnostics"}, &Messages);
  if (Messages.err_begin() == Messages.err_end())
    return Failure;
  consumeError(std::move(Failure));
  return createStringError(Messages.err_begin()->second);
}

void Translator::addIfAccepted(Words &List, StringRef Flag) {
  List.push_back(Flag.str());
  if (errorToBool(tryOn("")))
    List.pop_back();
}

/// LLVM would take the vendor in "arm-zephyr-eabi" for a part of the
/// environment.
static std::string withoutUnknownVendor(StringRef Name) {
  auto [Arch, Rest] = Name.split('-');
  auto [Second, Last] = Rest.split('-');
  Triple Parts(Arch, Second, Second);
  if (Last.empty() || Second == "none" ||
      Parts.getVendor() != Triple::UnknownVendor ||
      Parts.getOS() != Triple::UnknownOS)
    return Name.str();
  return (Arch + "-unknown-" + Last).str();
}

void Translator::setTarget(StringRef Name) {
  std::string Known = withoutUnknownVendor(Name);
  Target = Triple(Triple::normalize(Known));
  Triple Host(sys::getDefaultTargetTriple());
  // Some distributions leave "-gnu" out.
  IsCross = Target.getArch() != Host.getArch() ||
            Target.getOS() != Host.getOS() ||
            (Target.hasEnvironment() &&
             Target.getEnvironment() != Host.getEnvironment());
  if (IsCross)
    Before.push_back("--target=" + Known);
}

Error Translator::adopt(const SelfDescription &Told) {
  setTarget(Told.Target);
  if (Line.Standard.empty() && !is_contained(Line.Flags, "-ansi"))
    Line.Standard = Told.standard();
  Before.emplace_back(Told.macro("__CHAR_UNSIGNED__").empty()
                          ? "-fsigned-char"
                          : "-funsigned-char");
  if (Told.macro("__ARM_SIZEOF_MINIMAL_ENUM") == "1")
    Before.emplace_back("-fshort-enums");
  HasExcessPrecision =
      is_contained({"-1", "1", "2"}, Told.macro("__FLT_EVAL_METHOD__"));

  // GCC has one -march for a whole target, and Clang may have another.
  bool NamesProcessor = any_of(Line.MachineFlags, [](StringRef Flag) {
    return Flag.starts_with("-march=") || Flag.starts_with("-mcpu=");
  });
  Words Added;
  for (StringRef Flag : Told.AddedFlags)
    if (Regex("^-[fmO]").match(Flag) &&
        !is_contained(Line.MachineFlags, Flag) &&
        !(NamesProcessor && Flag.starts_with("-march=")))
      Added.push_back(Flag.str());
  CommandLine Defaults;
  if (Error Failure = Defaults.add(Added, /*IsCL=*/false, Found.Directory, ""))
    return createFileError(Found.Driver->Program, std::move(Failure));
  for (StringRef Flag : Defaults.Flags)
    addIfAccepted(Before, Flag);
  Line.HasSingleConstants |= Defaults.HasSingleConstants;

  // A macro without "__" may come from a script around the compiler. Those for
  // <stdint.h> vary: on ARM, GCC's int_fast8_t is an int, and Clang's a char.
  Regex ForStdint("^__U?INT(_FAST|_LEAST)?[0-9]+_(TYPE|MAX|WIDTH)__$");
  for (const auto &[Name, Value] : Told.Macros)
    if ((!StringRef(Name).starts_with("__") && Name != "_STDC_PREDEF_H") ||
        (IsCross && ForStdint.match(Name)))
      Before.push_back(formatv("-D{0}={1}", Name, Value));

  Before.emplace_back("-nostdlibinc");
  for (const std::string &Folder : Told.LateFolders)
    Before.push_back("-idirafter" + Folder);
  for (const std::string &Folder : Told.EarlyFolders)
    After.push_back("-isystem" + Folder);

  for (StringRef Name :
       {"__SIZEOF_INT__", "__SIZEOF_LONG__", "__SIZEOF_POINTER__",
        "__SIZEOF_WCHAR_T__", "__DBL_MANT_DIG__", "__LDBL_MANT_DIG__",
        "__BYTE_ORDER__"})
    if (!Told.macro(Name).empty())
      TypeChecks += formatv("#if {0} != {1}\n#error its {0} is {1}, and "
                            "Clang's is not\n#endif\n",
                            Name, Told.macro(Name));
  return Error::success();
}

void Translator::guessFromName(StringRef Reason) {
  const Compiler &Driver = *Found.Driver;
  if (!Driver.Target.empty())
    setTarget(Driver.Target);
  if (Line.Standard.empty() && !is_contained(Line.Flags, "-ansi"))
    Line.Standard = Driver.defaultStandard(Line.Language != "c");
  std::string Unasked =
      formatv("cannot ask '{0}' for its target and headers: {1}",
              Driver.Program, Reason);
  if (!IsCross || Line.NamesTarget) {
    if (!Line.NamesTarget)
      Warn(Unasked + "; reading the file for this machine");
    return;
  }

  if (Driver.Kind == Compiler::Family::GCC &&
      (Target.isARM() || Target.isThumb()) && !Target.isOSLinux() &&
      is_contained({Triple::EABI, Triple::EABIHF}, Target.getEnvironment()))
    Before.emplace_back("-fshort-enums");
  // Clang would fall back on this machine's headers, which are not the
  // target's.
  bool HasHeaders = Line.NamesHeaders ||
                    sys::fs::exists("/usr/" + Driver.Target + "/include");
  if (!HasHeaders)
    Before.emplace_back("-nostdlibinc");
  Warn(Unasked + "; reading the file for " + Driver.Target +
       (HasHeaders ? ""
                   : ", without its library's headers unless --sysroot names "
                     "them"));
}

Error Translator::imitateCompiler(bool IsTrusted) {
  const Compiler &Driver = *Found.Driver;
  if (isCL()) {
    if (!Driver.Target.empty() && !Line.NamesTarget)
      Line.CLFlags.push_back("--target=" + Driver.Target);
    return Error::success();
  }
  // GCC only warns of a standard for the other language.
  if (StringRef(Line.Standard).contains("++") == (Line.Language == "c"))
    Line.Standard.clear();

  Words Question = Line.MachineFlags;
  if (IsTrusted)
    append_range(Question, Line.ProgramFlags);
  if (!Line.FloatUnit.empty())
    Question.push_back("-mfpmath=" + Line.FloatUnit);
  if (!Line.Standard.empty())
    Question.push_back("-std=" + Line.Standard);
  if (is_contained(Line.Flags, "-ansi"))
    Question.emplace_back("-ansi");
  Question.emplace_back(Line.Language == "c" ? "-xc" : "-xc++");
  Expected<SelfDescription> Told =
      askCompiler(Driver, Question, Found.Directory, IsTrusted);
  if (Told)
    return adopt(*Told);
  guessFromName(toString(Told.takeError()));

  // For 32-bit x86, GCC computes on the x87 unless it is told otherwise.
  HasExcessPrecision =
      Driver.Kind == Compiler::Family::GCC && Line.FloatUnit != "sse" &&
      (Target.getArch() == Triple::x86 || is_contained(Line.Flags, "-m32"));
  return Error::success();
}

void Translator::translateSettings() {
  // What goes without saying is left unsaid, since verify compiles its second
  // file, which may be in the other language, with the same flags.
  bool IsPlainC = Line.Language == "c" && Extension == ".c";
  if (!Line.Language.empty() && !IsPlainC)
    After.push_back("-x" + Line.Language);
  if (!Line.Standard.empty() && !(IsPlainC && Line.Standard == "gnu17"))
    After.push_back("-std=" + Line.Standard);

  if (HasExcessPrecision || StringRef(Line.FloatUnit).contains("387") ||
      Line.FloatUnit == "both")
    After.emplace_back("-ffp-eval-method=extended");
  if (Line.HasSingleConstants)
    After.insert(After.end(), {"-Xclang", "-cl-single-precision-constant"});

  // The source can test for these. Others change no macro.
  for (StringRef Name : Line.Sanitizers) {
    if (!is_contained({"address", "hwaddress", "memory", "thread"}, Name))
      continue;
    addIfAccepted(After, "-fsanitize=" + Name.str());
    if (Found.Driver && Found.Driver->Kind == Compiler::Family::GCC)
      After.push_back("-D__SANITIZE_" + Name.upper() + "__");
  }
}

Error Translator::check() const {
  // Left to itself, Clang's tooling reports a bad flag and goes on without it.
  Error Failure = flags().empty() ? Error::success() : tryOn(TypeChecks);
  if (!Failure)
    return Error::success();
  return createStringError(
      (Found.Driver
           ? "cannot read the file as '" + Found.Driver->Program + "' does: "
           : "cannot use the compiler flags: ") +
      toString(std::move(Failure)));
}

/// The flags that include headers ahead of the file.
static Words forcedIncludes(const Recipe &Found, WarningHandler Warn) {
  Words Flags;
  for (const std::string &Name : Found.Line.Precompiled) {
    // CMake names the header too.
    if (is_contained(Found.Line.Includes, StringRef(Name).rsplit('.').first))
      continue;
    if (Found.Origin.empty() ||
        sys::fs::exists(resolvePath(Found.Directory, Name)))
      Flags.insert(Flags.end(), {"-include-pch", Name});
    else
      Warn("leaving out the precompiled header '" + Name +
           "', which does not exist");
  }
  // Clang's driver would prefer a precompiled form that lies beside the header.
  for (auto [Index, Name] : enumerate(Found.Line.Includes))
    if (Index == 0 || Name != Found.Line.Includes[Index - 1])
      Flags.insert(Flags.end(), {"-Xclang", "-include", "-Xclang", Name});
  return Flags;
}

Error findFlags(Source &Input, StringRef BuildDirectory,
                const std::optional<Words> &Given, WarningHandler Warn) {
  Recipe Found;
  if (!BuildDirectory.empty() || !Given)
    if (Error Failure =
            findRecipe(resolvePath("", Input.Path), BuildDirectory, Warn)
                .moveInto(Found))
      return Failure;
  if (!Found.Origin.empty()) {
    SmallString<128> Absolute(Input.Path);
    if (std::error_code Code = sys::fs::make_absolute(Absolute))
      return createFileError(Input.Path, Code);
    Input.Path = Absolute.str();
    Input.Directory = Found.Directory;
  }
  if (Given)
    if (Error Failure =
            Found.Line.add(*Given, /*IsCL=*/false, Found.Directory, ""))
      return Failure;
  for (const std::string &Flag : Found.Line.Unknown)
    Warn("leaving out the compiler flag '" + Flag +
         "', whose effect is unknown");

  Translator Imitation(Found, Input.Path, Warn);
  if (Found.Driver)
    if (Error Failure = Imitation.imitateCompiler(!BuildDirectory.empty()))
      return Failure;
  Imitation.translateSettings();
  if (Error Failure = Imitation.check())
    return Failure;
  Input.ResponseFiles = Found.Line.ResponseFiles;
  Input.Flags = Imitation.flags();
  append_range(Input.Flags, forcedIncludes(Found, Warn));
  return Error::success();
}

} // namespace symflat::build
