//===- Compiler.cpp - The compiler that a build uses ----------------------===//

#include "Compiler.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FileUtilities.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Program.h"
#include "llvm/Support/Regex.h"
#include "llvm/Support/StringSaver.h"
#include "llvm/TargetParser/Triple.h"

using namespace llvm;

namespace symflat::build {

static std::string plainName(StringRef Program) {
  std::string Name =
      sys::path::filename(Program, sys::path::Style::windows).lower();
  StringRef Stem = Name;
  Stem.consume_back(".exe");
  return Stem.str();
}

/// The target that \p Prefix stands for before "-gcc". Not every prefix is one:
/// there are "afl-gcc" and "musl-gcc".
static std::string targetOfPrefix(StringRef Prefix) {
  if (Prefix.consume_front("riscv-"))
    return "riscv32-" + Prefix.str();
  Triple Named(Triple::normalize(Prefix));
  bool IsTarget = Named.getArch() != Triple::UnknownArch ||
                  Named.getOS() != Triple::UnknownOS ||
                  Prefix.ends_with("-elf") || Prefix.contains("-eabi");
  return IsTarget ? Prefix.str() : "";
}

/// Microsoft keeps each cl.exe in a folder that is named after its target.
static std::string targetOfCL(StringRef Program) {
  return StringSwitch<std::string>(plainName(sys::path::parent_path(
                                       Program, sys::path::Style::windows)))
      .Case("x86", "i686-pc-windows-msvc")
      .Case("x64", "x86_64-pc-windows-msvc")
      .Case("arm", "thumbv7-pc-windows-msvc")
      .Case("arm64", "aarch64-pc-windows-msvc")
      .Default("");
}

Compiler::Compiler(StringRef Program) : Program(Program) {
  std::string Name = plainName(Program);
  if (Name == "cl" || StringRef(Name).contains("clang-cl")) {
    Kind = Family::CL;
    Target = targetOfCL(Program);
    return;
  }
  IsForCxx = StringRef(Name).contains("++") || StringRef(Name).ends_with("cxx");
  if (Name == "emcc" || Name == "em++") {
    Kind = Family::Clang;
    Target = "wasm32-unknown-emscripten";
    return;
  }
  SmallVector<StringRef> Parts;
  if (!Regex("^((.*)-)?(gcc|g\\+\\+|cc|c\\+\\+|clang|clang\\+\\+)"
             "(-?([0-9]+)[.0-9]*)?(-posix|-win32)?$")
           .match(Name, &Parts))
    return;
  Kind = Parts[3].starts_with("clang") ? Family::Clang : Family::GCC;
  Target = targetOfPrefix(Parts[2]);
  if (!to_integer(Parts[5], Version, 10))
    Version = 0;
}

StringRef Compiler::defaultStandard(bool IsCxx) const {
  if (Version == 0)
    return IsCxx ? "gnu++17" : "gnu17";
  if (Kind == Family::Clang && IsCxx)
    return Version < 6 ? "gnu++98" : Version < 16 ? "gnu++14" : "gnu++17";
  if (Kind == Family::Clang)
    return Version < 11 ? "gnu11" : "gnu17";
  if (IsCxx)
    return Version < 6    ? "gnu++98"
           : Version < 11 ? "gnu++14"
           : Version < 16 ? "gnu++17"
                          : "gnu++20";
  return Version < 5    ? "gnu89"
         : Version < 8  ? "gnu11"
         : Version < 15 ? "gnu17"
                        : "gnu23";
}

Compiler takeCompiler(ArrayRef<std::string> &Line) {
  auto IsLauncher = [](StringRef Word) {
    return is_contained({"buildcache", "ccache", "distcc", "env", "gomacc",
                         "icecc", "nice", "pump", "sccache", "time"},
                        StringRef(plainName(Word))) ||
           Regex("^[[:alnum:]_]+=").match(Word);
  };
  ArrayRef<std::string> Launchers = Line.take_while(IsLauncher);
  Line = Line.drop_front(Launchers.size());
  // "distcc -c a.c" leaves the compiler out.
  bool IsNamed = !Line.empty() && !StringRef(Line.front()).starts_with("-");
  Compiler Result(IsNamed ? StringRef(Line.front()) : "cc");
  Line = Line.drop_front(IsNamed);
  for (StringRef Word : Launchers)
    if (auto [Name, Value] = Word.split('='); Name != Word)
      Result.Environment[Name.str()] = Value;
  if (is_contained(Line, "--driver-mode=cl"))
    Result.Kind = Compiler::Family::CL;
  if (is_contained(Line, "--driver-mode=g++"))
    Result.IsForCxx = true;
  return Result;
}

StringRef SelfDescription::macro(StringRef Name) const {
  auto Found = Macros.find(Name);
  return Found == Macros.end() ? StringRef() : Found->second;
}

std::string SelfDescription::standard() const {
  bool IsCxx = !macro("__cplusplus").empty();
  // A draft has a date between those of two standards, and counts as the later.
  static constexpr std::pair<unsigned, StringLiteral> CxxDates[] = {
      {199711, "++98"}, {201103, "++11"}, {201402, "++14"}, {201703, "++17"},
      {202002, "++20"}, {202302, "++23"}, {~0U, "++26"}};
  static constexpr std::pair<unsigned, StringLiteral> CDates[] = {
      {199409, "89"},
      {199901, "99"},
      {201112, "11"},
      {201710, "17"},
      {~0U, "23"}};
  unsigned Date = 0;
  if (!to_integer(macro(IsCxx ? "__cplusplus" : "__STDC_VERSION__").rtrim('L'),
                  Date))
    Date = 0;
  const auto *Found =
      find_if(IsCxx ? ArrayRef(CxxDates) : ArrayRef(CDates),
              [&](const auto &Each) { return Date <= Each.first; });
  return (macro("__STRICT_ANSI__").empty() ? "gnu" : "c") + Found->second.str();
}

/// Whether \p Folder holds headers that only their own compiler can read.
static bool isBuiltIn(StringRef Folder) {
  auto Has = [&](StringRef Name) {
    return sys::fs::exists(Folder + "/" + Name);
  };
  return Folder.ends_with("/include-fixed") ||
         (Has("stdarg.h") && Has("varargs.h") && !Has("stdio.h"));
}

/// Reads what GCC and Clang print under "-E -dM -v".
static SelfDescription readDescription(StringRef Output, StringRef Log) {
  SelfDescription Result;
  for (StringRef Line : split(Output, '\n'))
    if (Line.consume_front("#define "))
      if (auto [Name, Value] = Line.split(' '); !Name.contains('('))
        Result.Macros[Name.str()] = Value.trim();

  Words *Folders = nullptr;
  for (StringRef Line : split(Log, '\n')) {
    if (Line.consume_front("Target: ")) {
      Result.Target = Line.trim();
    } else if (Line.consume_front("COLLECT_GCC_OPTIONS=")) {
      BumpPtrAllocator Storage;
      StringSaver Saver(Storage);
      SmallVector<const char *> Flags;
      cl::TokenizeGNUCommandLine(Line, Saver, Flags);
      Result.AddedFlags.assign(Flags.begin(), Flags.end());
    } else if (Line.starts_with("#include <...>")) {
      Folders = &Result.EarlyFolders;
    } else if (!Line.starts_with(" ")) {
      Folders = nullptr;
    } else if (Folders && isBuiltIn(Line.trim())) {
      Folders = &Result.LateFolders;
    } else if (Folders) {
      Folders->push_back(Line.trim().str());
    }
  }
  return Result;
}

static Expected<std::string> locate(const Compiler &Which, StringRef Directory,
                                    bool IsTrusted) {
  ErrorOr<std::string> OnPath =
      sys::findProgramByName(sys::path::filename(Which.Program));
  std::string Path = sys::path::has_parent_path(Which.Program)
                         ? resolvePath(Directory, Which.Program)
                     : OnPath ? resolvePath("", *OnPath)
                              : "";
  if (!sys::fs::can_execute(Path))
    return createStringError("it is not installed");
  // A database that was merely found may have come with someone else's code.
  if (!IsTrusted &&
      (Which.Kind == Compiler::Family::Unknown || !OnPath ||
       !sys::path::is_absolute(*OnPath) || !sys::fs::equivalent(*OnPath, Path)))
    return createStringError("it is run only if -p names the database");
  return Path;
}

Expected<SelfDescription> askCompiler(const Compiler &Which,
                                      ArrayRef<std::string> Flags,
                                      StringRef Directory, bool IsTrusted) {
  Expected<std::string> Path = locate(Which, Directory, IsTrusted);
  if (!Path)
    return Path.takeError();
  SmallString<128> Files[2];
  FileRemover Removers[2];
  for (auto [File, Remover] : zip(Files, Removers)) {
    if (std::error_code Code =
            sys::fs::createTemporaryFile("symflat", "", File))
      return createFileError("a temporary file", Code);
    Remover.setFile(File);
  }

  // The shell is for the folder, the language of the log, and the variables
  // that would have GCC write a depfile.
  constexpr StringLiteral Script =
      "cd \"$0\" && unset DEPENDENCIES_OUTPUT SUNPRO_DEPENDENCIES && "
      "LC_ALL=C exec \"$@\" -E -dM -v /dev/null";
  std::vector<StringRef> Command = {"/bin/sh", "-c", Script, Directory, *Path};
  append_range(Command, Flags);
  constexpr unsigned Seconds = 30;
  int Status = sys::ExecuteAndWait(
      Command[0], Command, std::nullopt,
      {StringRef(), Files[0].str(), Files[1].str()}, Seconds);
  auto Output = MemoryBuffer::getFile(Files[0]);
  auto Log = MemoryBuffer::getFile(Files[1]);
  if (!Output || !Log)
    return createStringError("its output was lost");
  SelfDescription Result =
      readDescription((*Output)->getBuffer(), (*Log)->getBuffer());
  if (Status == 0 && !Result.Target.empty() && !Result.Macros.empty())
    return Result;
  for (StringRef Line : split((*Log)->getBuffer(), '\n'))
    if (Line.contains("error: "))
      return createStringError("it says: " + Line.split("error: ").second);
  return createStringError("it does not answer as GCC and Clang do");
}

} // namespace symflat::build
