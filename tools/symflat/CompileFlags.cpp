//===- CompileFlags.cpp - Finding a file's compiler flags -----------------===//

#include "CompileFlags.h"

#include "symflat/Support/Compatibility.h"

#include "clang/Tooling/CompilationDatabase.h"
#include "llvm/Option/ArgList.h"
#include "llvm/Support/FileSystem.h"

using namespace llvm;
using clang::tooling::CompilationDatabase;
namespace options = symflat::compat::options;

namespace symflat {

/// Whether \p Option says what to read, what to make or where to put it.
static bool selectsWork(const opt::Option &Option) {
  return Option.matches(options::OPT_INPUT) || Option.matches(options::OPT_o) ||
         Option.matches(options::OPT__DASH_DASH) ||
         Option.matches(options::OPT_Action_Group) ||
         Option.matches(options::OPT_M_Group) ||
         Option.matches(options::OPT_driver_mode) ||
         Option.matches(options::OPT_save_temps_EQ);
}

/// Whether Clang may reject \p Option, from a command line meant for GCC, and
/// can read the source the same way without it.
static bool isForeign(const opt::Option &Option) {
  return Option.matches(options::OPT_UNKNOWN) ||
         Option.hasFlag(options::Unsupported) ||
         Option.matches(options::OPT_flto_EQ) ||
         Option.matches(options::OPT_fsanitize_EQ) ||
         Option.matches(options::OPT_fplugin_EQ) ||
         Option.matches(options::OPT_fprofile_use) ||
         Option.matches(options::OPT_fprofile_use_EQ) ||
         Option.matches(options::OPT_mtune_EQ) ||
         Option.matches(options::OPT_mfpmath_EQ) ||
         Option.matches(options::OPT_g_Group);
}

static void appendFlags(Source &Input, ArrayRef<std::string> Flags,
                        bool DropForeign) {
  std::vector<const char *> Strings;
  for (const std::string &Flag : Flags)
    Strings.push_back(Flag.c_str());
  unsigned MissingIndex = 0;
  unsigned MissingCount = 0;
  opt::InputArgList Arguments = compat::getDriverOptTable().ParseArgs(
      Strings, MissingIndex, MissingCount,
      opt::Visibility(options::ClangOption));
  opt::ArgStringList Kept;
  bool IsPrecompiled = false;
  for (const opt::Arg *Argument : Arguments) {
    const opt::Option &Option = Argument->getOption();
    // A build's precompiled header may be stale, or another compiler's. CMake
    // names the header itself too.
    bool NamesPrecompiled = std::exchange(
        IsPrecompiled, DropForeign && Option.matches(options::OPT_Xclang) &&
                           Argument->containsValue("-include-pch"));
    if (IsPrecompiled || NamesPrecompiled)
      continue;
    if (!selectsWork(Option) && !(DropForeign && isForeign(Option)))
      Argument->render(Arguments, Kept);
  }
  Input.Flags.insert(Input.Flags.end(), Kept.begin(), Kept.end());
}

void addCompilerFlags(Source &Input, ArrayRef<std::string> Flags) {
  if (!Flags.empty())
    appendFlags(Input, Flags, /*DropForeign=*/false);
}

Error useCompileDatabase(Source &Input, StringRef BuildDirectory) {
  SmallString<128> Absolute(Input.Path);
  if (std::error_code Code = sys::fs::make_absolute(Absolute))
    return createFileError(Input.Path, Code);
  std::string Problem;
  std::unique_ptr<CompilationDatabase> Database =
      BuildDirectory.empty()
          ? CompilationDatabase::autoDetectFromSource(Absolute, Problem)
          : CompilationDatabase::loadFromDirectory(BuildDirectory, Problem);
  if (!Database) {
    if (BuildDirectory.empty())
      return Error::success();
    return createStringError("cannot load a compile database from '" +
                             BuildDirectory + "':\n" +
                             StringRef(Problem).rtrim());
  }

  auto Commands = Database->getCompileCommands(Absolute);
  if (Commands.empty() || Commands.front().CommandLine.empty())
    return Error::success();
  const clang::tooling::CompileCommand &Found = Commands.front();
  Input.Path = Absolute.str();
  Input.Directory = Found.Directory;
  appendFlags(Input, ArrayRef(Found.CommandLine).drop_front(),
              /*DropForeign=*/true);
  return Error::success();
}

} // namespace symflat
