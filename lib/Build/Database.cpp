//===- Database.cpp - A file's command in a compile database --------------===//

#include "Database.h"

#include "clang/Tooling/JSONCompilationDatabase.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace clang::tooling;

namespace symflat::build {

static bool isHeader(StringRef Path) {
  return is_contained(
      {".h", ".h++", ".hh", ".hpp", ".hxx", ".inc", ".inl", ".ipp", ".tcc"},
      StringRef(sys::path::extension(Path).lower()));
}

static bool isCxxFor(const Compiler &Driver, StringRef File) {
  return Driver.IsForCxx ||
         !is_contained({".c", ".h", ".i"}, sys::path::extension(File));
}

/// The flags that stand for the search paths in the environment of \p Driver.
static Words searchPathFlags(const Compiler &Driver, bool IsCxx) {
  const std::pair<const char *, const char *> Variables[] = {
      {"CPATH", "-I"},
      {IsCxx ? "CPLUS_INCLUDE_PATH" : "C_INCLUDE_PATH", "-isystem"}};
  Words Flags;
  for (auto [Name, Flag] : Variables) {
    auto Found = Driver.Environment.find(Name);
    if (Found == Driver.Environment.end() || Found->second.empty())
      continue;
    SmallVector<StringRef> Folders;
    StringRef(Found->second).split(Folders, ':');
    for (StringRef Folder : Folders)
      Flags.insert(Flags.end(), {Flag, Folder.empty() ? "." : Folder.str()});
  }
  return Flags;
}

static Expected<Recipe> readEntry(const CompileCommand &Entry) {
  ArrayRef<std::string> Arguments = Entry.CommandLine;
  Recipe Result{.Driver = takeCompiler(Arguments),
                .Directory = Entry.Directory};
  if (Error Failure = Result.Line.add(
          Arguments, Result.Driver->Kind == Compiler::Family::CL,
          Entry.Directory, Entry.Filename))
    return Failure;
  StringRef Language = Result.Line.Language;
  Language.consume_back("-header");
  Result.Line.Language = !Language.empty() ? Language.str()
                         : isCxxFor(*Result.Driver, Entry.Filename) ? "c++"
                                                                    : "c";
  if (Error Failure = Result.Line.add(
          searchPathFlags(*Result.Driver, Result.Line.Language != "c"),
          /*IsCL=*/false, Entry.Directory, Entry.Filename))
    return Failure;
  return Result;
}

namespace {
/// A compile_commands.json.
class Database {
public:
  static Expected<Database> load(StringRef Path, WarningHandler Warn);
  Expected<Recipe> lookUp(StringRef File, bool WasNamed) const;
  Words files() const { return Entries->getAllFiles(); }

private:
  Database(StringRef Path, std::unique_ptr<CompilationDatabase> Entries,
           WarningHandler Warn)
      : Path(Path), Entries(std::move(Entries)), Warn(Warn) {}

  std::vector<CompileCommand> entriesFor(StringRef File) const;
  void checkAgreement(Recipe &First, ArrayRef<CompileCommand> All) const;
  void checkAge(StringRef File) const;
  void replacePrecompiled(Recipe &Found) const;

  std::string Path;
  /// Gives a file that has no entry the one of a file with a similar path.
  std::unique_ptr<CompilationDatabase> Entries;
  WarningHandler Warn;
};
} // namespace

Expected<Database> Database::load(StringRef Path, WarningHandler Warn) {
  auto Buffer = MemoryBuffer::getFile(Path);
  if (!Buffer)
    return createFileError(Path, Buffer.getError());
  // Clang reads it as YAML, and takes what it can get from a broken file.
  StringRef Text = (*Buffer)->getBuffer();
  Text.consume_front("\xEF\xBB\xBF");
  std::string Problem;
  if (Expected<json::Value> Parsed =
          json::parse(json::isUTF8(Text) ? Text.str() : json::fixUTF8(Text));
      !Parsed)
    Problem = toString(Parsed.takeError());
  std::string Fatal;
  std::unique_ptr<CompilationDatabase> Entries =
      JSONCompilationDatabase::loadFromBuffer(
          Text, Fatal, JSONCommandLineSyntax::AutoDetect);
  std::string Malformed = "'" + Path.str() + "' is malformed: ";
  if (!Entries)
    return createStringError(Malformed + (Problem.empty() ? Fatal : Problem));
  if (!Problem.empty())
    Warn(Malformed + Problem);
  return Database(Path, inferMissingCompileCommands(std::move(Entries)), Warn);
}

std::vector<CompileCommand> Database::entriesFor(StringRef File) const {
  std::vector<CompileCommand> Found = Entries->getCompileCommands(File);
  // bear may record the second process that Clang's driver starts.
  erase_if(Found, [](const CompileCommand &Entry) {
    return Entry.CommandLine.empty() || is_contained(Entry.CommandLine, "-cc1");
  });
  return Found;
}

/// The compiler and flags of \p Found, as two entries must share them.
static Words fingerprint(const Recipe &Found) {
  Words All = Found.Line.significantWords();
  All.push_back(Found.Driver->Program);
  for (const std::string &Folder : Found.Line.Folders)
    All.push_back("-I" + resolvePath(Found.Directory, Folder));
  return All;
}

/// Warns unless \p All agree with \p First, to which it adds the response files
/// that it reads.
void Database::checkAgreement(Recipe &First,
                              ArrayRef<CompileCommand> All) const {
  Words Used = fingerprint(First);
  for (const CompileCommand &Entry : All.drop_front()) {
    Expected<Recipe> Next = readEntry(Entry);
    if (Next)
      append_range(First.Line.ResponseFiles, Next->Line.ResponseFiles);
    Words Other = Next ? fingerprint(*Next) : Words();
    if (Next && Other == Used)
      continue;
    auto Lacked = [](const Words &Some, const Words &Rest) {
      auto Found = find_if(Some, [&](const std::string &Word) {
        return !is_contained(Rest, Word);
      });
      return Found == Some.end() ? "" : *Found;
    };
    std::string Added = Lacked(Other, Used), Removed = Lacked(Used, Other);
    std::string Difference = !Next ? "is refused: " + toString(Next.takeError())
                             : !Added.empty() ? "has '" + Added + "'"
                             : !Removed.empty()
                                 ? "lacks '" + Removed + "'"
                                 : "orders the flags differently";
    return Warn("'" + Path + "' has " + Twine(All.size()) + " entries for '" +
                Entry.Filename + "'; the result holds only for the first, " +
                "and another " + Difference);
  }
}

void Database::checkAge(StringRef File) const {
  auto Written = [](const Twine &Name) {
    sys::fs::file_status Status;
    return sys::fs::status(Name, Status) ? sys::TimePoint<>()
                                         : Status.getLastModificationTime();
  };
  SmallString<128> Real;
  if (sys::fs::real_path(Path, Real))
    return;
  // These are written whenever CMake or Meson runs. The database may not be.
  StringRef Build = sys::path::parent_path(Real);
  sys::TimePoint<> Generated =
      std::max(Written(Build + "/build.ninja"),
               Written(Build + "/CMakeFiles/cmake.check_cache"));
  if (Generated == sys::TimePoint<>())
    return;
  for (StringRef Folder = sys::path::parent_path(File); !Folder.empty();
       Folder = sys::path::parent_path(Folder))
    for (StringRef Name : {"CMakeLists.txt", "meson.build"})
      if (Written(Folder + "/" + Name) > Generated)
        return Warn("'" + Path + "' may be stale: '" + Folder + "/" + Name +
                    "' has changed since it was written");
}

/// A precompiled header may be missing, stale or another compiler's, so the
/// header is read instead. Meson names that only in the entry that compiles it.
void Database::replacePrecompiled(Recipe &Found) const {
  CommandLine &Line = Found.Line;
  if (Line.Includes.empty() && Line.Precompiled.empty())
    return;
  StringMap<std::string> Headers;
  for (const std::string &Header : Entries->getAllFiles())
    if (isHeader(Header))
      for (const CompileCommand &Entry : entriesFor(Header))
        if (auto Maker = expectedToOptional(readEntry(Entry)))
          Headers[resolvePath(Entry.Directory, Maker->Line.Output)] = Header;

  Words Folders = {"."};
  append_range(Folders, Line.Folders);
  for (std::string &Include : Line.Includes)
    for (const std::string &Folder : Folders) {
      std::string Place =
          resolvePath(resolvePath(Found.Directory, Folder), Include);
      if (sys::fs::exists(Place))
        break;
      if (std::string Header = Headers.lookup(Place + ".gch");
          !Header.empty()) {
        Include = Header;
        break;
      }
    }
  erase_if(Line.Precompiled, [&](StringRef Name) {
    std::string Header = Headers.lookup(resolvePath(Found.Directory, Name));
    if (!Header.empty())
      Line.Includes.insert(Line.Includes.begin(), Header);
    return !Header.empty();
  });
}

Expected<Recipe> Database::lookUp(StringRef File, bool WasNamed) const {
  std::vector<CompileCommand> Found = entriesFor(File);
  // Clang's own way of borrowing an entry loses a compiler behind a launcher.
  std::string Lender;
  if (!Found.empty() && !Found.front().Heuristic.empty()) {
    Lender =
        resolvePath(Found.front().Directory,
                    StringRef(Found.front().Heuristic).split("from ").second);
    Found = entriesFor(Lender);
  }
  if (Found.empty()) {
    if (WasNamed || !Entries->getAllFiles().empty())
      Warn("'" + Path + "' has no entry for '" + File +
           "'; using the default flags");
    return Recipe();
  }
  if (!Lender.empty() && !isHeader(File))
    Warn("'" + Path + "' has no entry for '" + File +
         "' and may be stale; using the flags of '" + Lender + "'");
  else
    checkAge(File);

  Expected<Recipe> Result = readEntry(Found.front());
  if (!Result)
    return createFileError(Path, Result.takeError());
  checkAgreement(*Result, Found);
  Result->Origin = Path;
  if (!Lender.empty() && sys::path::extension(File) != ".h" &&
      sys::path::extension(File) != sys::path::extension(Lender))
    Result->Line.Language = sys::path::extension(File) == ".c" ? "c" : "c++";
  if (!sys::fs::is_directory(Result->Directory)) {
    Warn("'" + Path + "' is stale: the folder '" + Result->Directory +
         "' does not exist");
    Result->Directory = sys::path::parent_path(Path);
  }
  replacePrecompiled(*Result);
  return Result;
}

/// Reads a compile_flags.txt, which has one argument a line.
static Expected<Recipe> readFlagsFile(StringRef Path, StringRef File) {
  auto Buffer = MemoryBuffer::getFile(Path);
  if (!Buffer)
    return createFileError(Path, Buffer.getError());
  Words Arguments;
  for (StringRef Line : split((*Buffer)->getBuffer(), '\n'))
    if (!Line.trim().empty())
      Arguments.push_back(Line.trim().str());
  Recipe Result{.Origin = Path.str(),
                .Directory = sys::path::parent_path(Path).str()};
  if (Error Failure =
          Result.Line.add(Arguments, /*IsCL=*/false, Result.Directory, File))
    return createFileError(Path, std::move(Failure));
  return Result;
}

Expected<Words> listSources(StringRef BuildDirectory, WarningHandler Warn) {
  Expected<Database> Loaded = Database::load(
      resolvePath(resolvePath("", BuildDirectory), "compile_commands.json"),
      Warn);
  if (!Loaded)
    return createStringError("cannot load a compile database: " +
                             toString(Loaded.takeError()));
  Words Sources = Loaded->files();
  erase_if(Sources, std::not_fn(isSourcePath));
  sort(Sources);
  return Sources;
}

Expected<Recipe> findRecipe(StringRef File, StringRef BuildDirectory,
                            WarningHandler Warn) {
  bool IsNamed = !BuildDirectory.empty();
  std::string Start =
      IsNamed ? resolvePath("", BuildDirectory) : resolvePath(File, "..");
  for (StringRef Folder = Start; !Folder.empty();
       Folder = sys::path::parent_path(Folder)) {
    if (std::string Path = resolvePath(Folder, "compile_commands.json");
        sys::fs::exists(Path)) {
      Expected<Database> Loaded = Database::load(Path, Warn);
      if (Loaded)
        return Loaded->lookUp(File, IsNamed);
      if (IsNamed)
        return createStringError("cannot load a compile database: " +
                                 toString(Loaded.takeError()));
      Warn("ignoring a compile database: " + toString(Loaded.takeError()));
    }
    if (std::string Path = resolvePath(Folder, "compile_flags.txt");
        sys::fs::exists(Path))
      return readFlagsFile(Path, File);
    if (IsNamed)
      return createStringError("cannot load a compile database from '" +
                               BuildDirectory +
                               "': it has no compile_commands.json");
  }
  return Recipe();
}

} // namespace symflat::build
