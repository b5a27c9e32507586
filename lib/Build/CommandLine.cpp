//===- CommandLine.cpp - What a compiler's arguments say ------------------===//

#include "CommandLine.h"
#include "GCCFlags.h"

#include "symflat/Support/Compatibility.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Option/ArgList.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/VirtualFileSystem.h"

using namespace llvm;

namespace symflat::build {

using namespace compat::options;

std::string resolvePath(StringRef Directory, StringRef Path) {
  SmallString<128> Result(sys::path::is_absolute(Path) ? "" : Directory);
  sys::path::append(Result, Path);
  if (!sys::fs::make_absolute(Result))
    sys::path::remove_dots(Result, /*remove_dot_dot=*/true);
  return Result.str().str();
}

static bool isOneOf(const opt::Option &Option, ArrayRef<ID> Kinds) {
  return any_of(Kinds, [&](ID Kind) { return Option.matches(Kind); });
}

/// Whether \p Option only says what to make or report, or where to put it.
/// runAction sees to it that those which get past this write nothing.
static bool selectsWork(const opt::Option &Option) {
  return isOneOf(Option, {OPT_Action_Group,
                          OPT_M_Group,
                          OPT_g_Group,
                          OPT_g_flags_Group,
                          OPT_driver_mode,
                          OPT_save_temps_EQ,
                          OPT_gen_cdb_fragment_path,
                          OPT__serialize_diags,
                          OPT_fproc_stat_report_EQ,
                          OPT_Wa_COMMA,
                          OPT_Wl_COMMA,
                          OPT_pipe,
                          OPT_v,
                          OPT__HASH_HASH_HASH,
                          OPT__SLASH_EP,
                          OPT__SLASH_FA,
                          OPT__SLASH_Fa,
                          OPT__SLASH_Fe,
                          OPT__SLASH_Fi,
                          OPT__SLASH_Fo,
                          OPT__SLASH_Fp,
                          OPT__SLASH_P,
                          OPT__SLASH_Yc,
                          OPT__SLASH_Yu,
                          OPT__SLASH_link,
                          OPT__SLASH_o,
                          OPT__SLASH_showIncludes,
                          OPT__SLASH_showIncludes_user,
                          OPT_cl_ignored_Group});
}

static bool namesHeaders(const opt::Option &Option) {
  return isOneOf(Option, {OPT__sysroot_EQ, OPT_isysroot, OPT_gcc_toolchain,
                          OPT_gcc_install_dir_EQ, OPT_nostdinc});
}

static bool describesMachine(const opt::Option &Option) {
  return namesHeaders(Option) ||
         isOneOf(Option,
                 {OPT_target, OPT_stdlib_EQ, OPT_nostdincxx, OPT_nostdlibinc,
                  OPT_fsigned_char, OPT_fno_signed_char, OPT_funsigned_char,
                  OPT_fno_unsigned_char, OPT_fshort_enums, OPT_fno_short_enums,
                  OPT_fshort_wchar, OPT_fno_short_wchar, OPT_mlittle_endian,
                  OPT_mbig_endian}) ||
         (Option.getName().starts_with("m") && !Option.matches(OPT_mllvm) &&
          Option.getKind() != opt::Option::SeparateClass);
}

namespace {
/// The real file system, which lists each file that is read.
class ListingFileSystem : public vfs::ProxyFileSystem {
public:
  explicit ListingFileSystem(Words &Read)
      : ProxyFileSystem(vfs::getRealFileSystem()), Read(Read) {}

  ErrorOr<std::unique_ptr<vfs::File>>
  openFileForRead(const Twine &Path) override {
    Read.push_back(Path.str());
    return ProxyFileSystem::openFileForRead(Path);
  }

private:
  Words &Read;
};
} // namespace

/// Replaces each "@FILE" by the file's words, and adds the file to \p Read.
static Error readResponseFiles(SmallVectorImpl<const char *> &Strings,
                               bool IsCL, StringRef Directory,
                               BumpPtrAllocator &Storage, Words &Read) {
  // CMake writes the map of a file's modules only as it builds.
  erase_if(Strings, [&](StringRef Word) {
    return Word.consume_front("@") && Word.ends_with(".modmap") &&
           !sys::fs::exists(resolvePath(Directory, Word));
  });
  cl::ExpansionContext Expander(Storage, IsCL ? cl::TokenizeWindowsCommandLine
                                              : cl::TokenizeGNUCommandLine);
  ListingFileSystem Files(Read);
  Expander.setVFS(&Files);
  if (Error Failure =
          Expander.setCurrentDir(Directory).expandResponseFiles(Strings))
    return Failure;
  for (StringRef Word : Strings)
    if (Word.consume_front("@"))
      return createStringError("cannot read the response file '" +
                               resolvePath(Directory, Word) + "'");
  return Error::success();
}

/// Takes -include and -include-pch out of the -Xclang in which CMake has them.
static void unwrapIncludes(SmallVectorImpl<const char *> &Strings) {
  for (size_t I = 0; I + 3 < Strings.size(); ++I)
    if (StringRef(Strings[I]) == "-Xclang" &&
        is_contained({"-include", "-include-pch"}, StringRef(Strings[I + 1])) &&
        StringRef(Strings[I + 2]) == "-Xclang") {
      Strings.erase(Strings.begin() + I + 2);
      Strings.erase(Strings.begin() + I);
    }
}

/// Stores \p Argument in its own field of \p Line, if it has one.
static bool recordSetting(CommandLine &Line, const opt::Arg &Argument) {
  switch (Argument.getOption().getID()) {
  case OPT_o:
    Line.Output = Argument.getValue();
    return true;
  case OPT_include:
    Line.Includes.emplace_back(Argument.getValue());
    return true;
  case OPT_include_pch:
    Line.Precompiled.emplace_back(Argument.getValue());
    return true;
  case OPT_std_EQ:
    Line.Standard = Argument.getValue();
    return true;
  case OPT_mfpmath_EQ:
    Line.FloatUnit = Argument.getValue();
    return true;
  case OPT_fsanitize_EQ:
  case OPT_fno_sanitize_EQ:
    for (StringRef Name : Argument.getValues())
      if (Argument.getOption().matches(OPT_fsanitize_EQ))
        Line.Sanitizers.push_back(Name.str());
      else
        erase_if(Line.Sanitizers,
                 [&](StringRef On) { return Name == "all" || Name == On; });
    return true;
  case OPT_fsingle_precision_constant:
  case OPT_fno_single_precision_constant:
    Line.HasSingleConstants =
        Argument.getOption().matches(OPT_fsingle_precision_constant);
    return true;
  default:
    return false;
  }
}

/// Files a flag under what it is for.
static Error recordFlag(CommandLine &Line, const opt::Arg &Argument,
                        const opt::ArgList &All, bool IsCL) {
  const opt::Option &Option = Argument.getOption();
  opt::ArgStringList Rendered;
  // An alias of cl's stands for an option that cl itself may not take.
  (IsCL && Argument.getAlias() ? *Argument.getAlias() : Argument)
      .render(All, Rendered);
  std::string Text = join(Words(Rendered.begin(), Rendered.end()), " ");
  if (Option.matches(OPT_specs_EQ) || Option.matches(OPT_B))
    append_range(Line.ProgramFlags, Rendered);
  if (std::optional<StringRef> Effect = findUnsupportedEffect(Text))
    return createStringError("cannot follow '" + Text + "', which " + *Effect);
  if (recordSetting(Line, Argument) || selectsWork(Option) || isHarmless(Text))
    return Error::success();
  if (Option.hasFlag(Unsupported) ||
      isOneOf(Option, {OPT_UNKNOWN, OPT_fplugin_EQ, OPT_specs_EQ})) {
    // Clang knows only some of the ways in which GCC can write debug data.
    if (!StringRef(Text).starts_with("-g"))
      Line.Unknown.push_back(Text);
    return Error::success();
  }

  Words &Flags = IsCL ? Line.CLFlags : Line.Flags;
  // In one piece, these compare and read better.
  if (isOneOf(Option, {OPT_D, OPT_U}))
    Flags.push_back(Option.getPrefixedName().str() + Argument.getValue());
  else
    append_range(Flags, Rendered);
  if (describesMachine(Option))
    append_range(Line.MachineFlags, Rendered);
  if (Option.matches(OPT_I))
    Line.Folders.emplace_back(Argument.getValue());
  Line.NamesTarget |= Option.matches(OPT_target);
  Line.NamesHeaders |= namesHeaders(Option);
  return Error::success();
}

Error CommandLine::add(ArrayRef<std::string> Arguments, bool IsCL,
                       StringRef Directory, StringRef File) {
  BumpPtrAllocator Storage;
  SmallVector<const char *> Strings;
  for (const std::string &Word : Arguments)
    Strings.push_back(Word.c_str());
  if (Error Failure =
          readResponseFiles(Strings, IsCL, Directory, Storage, ResponseFiles))
    return Failure;
  std::string Absolute = resolvePath(Directory, File);
  if (IsCL) // There "/opt/a.c" would be the flag /o.
    erase_if(Strings, [&](StringRef Word) { return Word == Absolute; });
  else
    unwrapIncludes(Strings);

  unsigned MissingIndex = 0;
  unsigned MissingCount = 0;
  opt::InputArgList Parsed = compat::getDriverOptTable().ParseArgs(
      Strings, MissingIndex, MissingCount,
      opt::Visibility(IsCL ? CLOption : ClangOption));
  if (MissingCount)
    return createStringError("the compiler flag '" +
                             Twine(Strings[MissingIndex]) + "' needs a value");

  Words Wrapped;
  bool IsPastFile = false;
  for (const opt::Arg *Argument : Parsed) {
    const opt::Option &Option = Argument->getOption();
    if (isOneOf(Option, {OPT_INPUT, OPT__DASH_DASH})) {
      for (StringRef Input : Argument->getValues()) {
        IsPastFile |= resolvePath(Directory, Input) == Absolute;
        // Any flag of cl's that Clang does not know looks like a path.
        if (IsCL && Input.rfind('/') == 0)
          Unknown.push_back(Input.str());
      }
    } else if (Option.matches(OPT_x)) {
      if (!IsPastFile)
        Language = Argument->containsValue("none") ? "" : Argument->getValue();
    } else if (isOneOf(Option, {OPT__SLASH_TC, OPT__SLASH_Tc})) {
      Language = "c";
    } else if (isOneOf(Option, {OPT__SLASH_TP, OPT__SLASH_Tp})) {
      Language = "c++";
    } else if (isOneOf(Option,
                       {OPT__SLASH_clang, OPT_Wp_COMMA, OPT_Xpreprocessor})) {
      // The file that follows -MD here is then an input, and is passed over.
      append_range(Wrapped, Argument->getValues());
    } else if (Error Failure = recordFlag(*this, *Argument, Parsed, IsCL)) {
      return Failure;
    }
  }
  return Wrapped.empty() ? Error::success()
                         : add(Wrapped, /*IsCL=*/false, Directory, File);
}

Words CommandLine::significantWords() const {
  Words All = CLFlags;
  append_range(All, concat<const std::string>(Flags, Unknown, ProgramFlags));
  erase_if(All, [](StringRef Flag) { return Flag.starts_with("-W"); });
  auto Add = [&](StringRef Flag, ArrayRef<std::string> Values) {
    for (const std::string &Value : Values)
      if (!Value.empty())
        All.push_back(Flag.str() + Value);
  };
  Add("-include ", Includes);
  Add("-fsanitize=", Sanitizers);
  Add("-x", Language);
  Add("-std=", Standard);
  Add("-mfpmath=", FloatUnit);
  if (HasSingleConstants)
    All.emplace_back("-fsingle-precision-constant");
  return All;
}

} // namespace symflat::build
