//===- Files.cpp - Reading and writing the user's files -------------------===//

#include "Files.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;
namespace fs = llvm::sys::fs;

namespace symflat {

Expected<std::string> readFile(StringRef Path) {
  auto Buffer = MemoryBuffer::getFile(Path);
  if (!Buffer)
    return createStringError("cannot read '" + Path +
                             "': " + Buffer.getError().message());
  return (*Buffer)->getBuffer().str();
}

/// The name of the wide encoding that \p Text is in, or nothing.
static StringRef wideEncoding(StringRef Text) {
  if (Text.starts_with(StringRef("\xFF\xFE\0\0", 4)) ||
      Text.starts_with(StringRef("\0\0\xFE\xFF", 4)))
    return "UTF-32";
  if (Text.starts_with("\xFF\xFE") || Text.starts_with("\xFE\xFF"))
    return "UTF-16";
  // Without a mark, every other byte of ASCII text is zero.
  if (Text.size() >= 4 && ((!Text[0] && Text[1] && !Text[2] && Text[3]) ||
                           (Text[0] && !Text[1] && Text[2] && !Text[3])))
    return "UTF-16";
  return "";
}

Expected<std::string> readSourceText(StringRef Path) {
  Expected<std::string> Text = readFile(Path);
  if (Text)
    if (StringRef Encoding = wideEncoding(*Text); !Encoding.empty())
      return createStringError("'" + Path + "' is encoded as " + Encoding +
                               "; save it as UTF-8");
  return Text;
}

static std::error_code writeAll(raw_fd_ostream &OS, StringRef Text) {
  OS << Text;
  OS.flush();
  std::error_code Code = OS.error();
  OS.clear_error();
  return Code;
}

static std::error_code replaceFile(StringRef Path, StringRef Text) {
  fs::file_status Old;
  bool Exists = !fs::status(Path, Old);
  // A device or a pipe can only be written to, never replaced.
  if (Path == "-" || (Exists && !fs::is_regular_file(Old))) {
    std::error_code Code;
    raw_fd_ostream OS(Path, Code);
    return Code ? Code : writeAll(OS, Text);
  }

  SmallString<128> Target = Path;
  if (Exists) {
    if (std::error_code Code = fs::access(Path, fs::AccessMode::Write))
      return Code;
    if (std::error_code Code = fs::real_path(Path, Target))
      return Code;
  }
  Expected<fs::TempFile> Temporary =
      fs::TempFile::create(Target + ".tmp-%%%%%%");
  if (!Temporary)
    return errorToErrorCode(Temporary.takeError());
  raw_fd_ostream OS(Temporary->FD, /*shouldClose=*/false);
  std::error_code Code = writeAll(OS, Text);
  if (!Code && Exists)
    Code = fs::setPermissions(Temporary->FD, Old.permissions());
  if (Code) {
    consumeError(Temporary->discard());
    return Code;
  }
  return errorToErrorCode(Temporary->keep(Target));
}

Error writeFile(StringRef Path, StringRef Text) {
  if (std::error_code Code = replaceFile(Path, Text))
    return createStringError("cannot write '" + Path + "': " + Code.message());
  return Error::success();
}

static std::string escapeForMake(StringRef Path) {
  std::string Result;
  for (char C : Path) {
    if (C == ' ' || C == '#' || C == '$')
      Result += C == '$' ? '$' : '\\';
    Result += C;
  }
  return Result;
}

Error writeDepfile(StringRef Path, StringRef Target, StringRef Directory,
                   ArrayRef<std::string> Inputs) {
  std::string Rule = escapeForMake(Target) + ":";
  for (const std::string &Input : Inputs) {
    SmallString<256> Full(sys::path::is_absolute(Input) ? "" : Directory);
    sys::path::append(Full, Input);
    if (std::error_code Code = sys::fs::make_absolute(Full))
      return createFileError(Input, Code);
    Rule += " \\\n  " + escapeForMake(Full);
  }
  return writeFile(Path, Rule + "\n");
}

} // namespace symflat
