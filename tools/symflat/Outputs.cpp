//===- Outputs.cpp - All that one run writes ------------------------------===//

#include "Outputs.h"
#include "Files.h"
#include "Streams.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

#include <climits>
#include <unistd.h>

using namespace llvm;
namespace fs = llvm::sys::fs;

namespace symflat {

void Outputs::protect(const Source &Input, ArrayRef<std::string> Included,
                      StringRef BuildDirectory) {
  auto Note = [&](const Twine &Path, StringRef What) {
    fs::UniqueID File;
    if (!fs::getUniqueID(Path, File))
      Inputs.try_emplace({File, ""}, What);
  };
  std::string Main = absolutePath(Input.Directory, Input.Path);
  Note(Main, "the source file");
  for (const std::string &Path : Included)
    Note(absolutePath(Input.Directory, Path), "the source file");

  for (const Source &Companion : Input.With)
    protect(Companion, {}, BuildDirectory);

  for (const std::string &Path : Input.ResponseFiles)
    Note(Path, "the response file");
  if (!BuildDirectory.empty())
    Note(BuildDirectory + "/compile_commands.json", "the configuration file");
  for (StringRef Folder = sys::path::parent_path(Main); !Folder.empty();
       Folder = sys::path::parent_path(Folder))
    for (StringRef Name : {"compile_commands.json", "compile_flags.txt",
                           ".clang-format", "_clang-format"})
      Note(Folder + "/" + Name, "the configuration file");
}

Error Outputs::claim(StringRef Flag, StringRef Path, const Identity &File) {
  bool IsPrinted = Path == "-";
  std::string Writer = IsPrinted ? "standard output" : Flag.str();
  std::string Name = IsPrinted ? "" : (" '" + Path + "'").str();
  if (auto Input = Inputs.find(File); Input != Inputs.end())
    return createStringError(Writer + " would overwrite " + Input->second +
                             Name);
  StringRef First = Writers.try_emplace(File, Writer).first->second;
  if (First == Writer)
    return Error::success();
  return createStringError(Writer + " would overwrite" +
                           (IsPrinted ? " the file" : Name) + ", which " +
                           First + " also writes");
}

/// The path at the end of the symbolic links from \p Start. Unlike real_path,
/// it need not exist. The links must not form a cycle.
static std::string followLinks(StringRef Start) {
  SmallString<256> Path = Start;
  char Buffer[PATH_MAX];
  for (ssize_t Size;
       (Size = readlink(Path.c_str(), Buffer, sizeof Buffer)) > 0;) {
    StringRef Next(Buffer, Size);
    Path.resize(
        sys::path::is_absolute(Next) ? 0 : sys::path::parent_path(Path).size());
    sys::path::append(Path, Next);
  }
  return Path.str().str();
}

/// Whether the shell has sent \p Stream to the regular file that has \p Status.
static bool isRedirected(int Stream, fs::file_status &Status) {
  return !fs::status(Stream, Status) && fs::is_regular_file(Status);
}

Error Outputs::add(StringRef Flag, StringRef Path, std::string Text) {
  fs::file_status Status;
  if (Path == "-" || Path == "/dev/stdout") {
    Streams.push_back({"-", "-", std::move(Text)});
    return isRedirected(STDOUT_FILENO, Status)
               ? claim(Flag, "-", {Status.getUniqueID(), ""})
               : Error::success();
  }
  if (Path.empty())
    return createStringError(Flag + " needs the name of a file");
  std::error_code Code = fs::status(Path, Status);
  if (Code && Code != std::errc::no_such_file_or_directory)
    return cannotWrite(Path, Code);
  if (fs::is_directory(Status))
    return cannotWrite(Path, make_error_code(std::errc::is_a_directory));
  if (!Code && (!fs::is_regular_file(Status) || Path == "/dev/stderr")) {
    Streams.push_back({Path.str(), Path.str(), std::move(Text)});
    return Error::success();
  }

  std::string Target = followLinks(Path);
  Identity File;
  if (Code) {
    StringRef Folder = sys::path::parent_path(Target);
    if (fs::getUniqueID(Folder.empty() ? "." : Folder, File.first))
      return createStringError("cannot write '" + Path + "': " +
                               Code.message() + "; its folder does not exist");
    File.second = sys::path::filename(Target);
  } else {
    File.first = Status.getUniqueID();
  }
  Files.push_back({Path.str(), Target, std::move(Text)});
  return claim(Flag, Path, File);
}

Error Outputs::rewrite(StringRef Path, StringRef Old, std::string New) {
  if (New == Old)
    return Error::success();
  fs::file_status Status;
  if (std::error_code Code = fs::status(Path, Status))
    return cannotWrite(Path, Code);
  if (!fs::is_regular_file(Status))
    return createStringError("-i cannot rewrite '" + Path +
                             "', which is not a regular file");
  auto [Known, IsNew] =
      Rewritten.try_emplace({Status.getUniqueID(), ""}, Files.size());
  if (IsNew)
    Files.push_back({Path.str(), followLinks(Path), std::move(New), Old.str()});
  else if (Files[Known->second].Text != New)
    return createStringError("'" + Path + "' and '" +
                             Files[Known->second].Name +
                             "' are one file, and come out differently");
  return Error::success();
}

static Error writeStream(const NewText &Stream) {
  if (Stream.Path == "-" || Stream.Path == "/dev/stderr") {
    (Stream.Path == "-" ? outs() : errs()) << Stream.Text;
    return checkStandardStreams();
  }
  std::error_code Code;
  raw_fd_ostream OS(Stream.Path, Code);
  if (!Code) {
    OS << Stream.Text;
    OS.close();
    Code = OS.error();
    OS.clear_error();
  }
  return Code ? cannotWrite(Stream.Name, Code) : Error::success();
}

Error Outputs::write() {
  // An error's exit status promises that no file was written, so whatever else
  // can fail comes first.
  if (Error Failure = checkStandardStreams())
    return Failure;
  for (const NewText &Stream : Streams)
    if (Error Failure = writeStream(Stream))
      return Failure;
  return replaceFiles(Files);
}

} // namespace symflat
