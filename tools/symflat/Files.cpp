//===- Files.cpp - Reading and naming the user's files --------------------===//

#include "Files.h"

#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"

using namespace llvm;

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

static Error unreadableEncoding(StringRef Path, StringRef Encoding) {
  return createStringError("'" + Path + "' is encoded as " + Encoding +
                           "; save it as UTF-8");
}

Expected<std::string> readSourceText(StringRef Path) {
  Expected<std::string> Text = readFile(Path);
  if (Text)
    if (StringRef Encoding = wideEncoding(*Text); !Encoding.empty())
      return unreadableEncoding(Path, Encoding);
  return Text;
}

Expected<std::string> readTableText(StringRef Path) {
  Expected<std::string> Bytes = readFile(Path);
  if (!Bytes || wideEncoding(*Bytes).empty())
    return Bytes;
  std::string Text;
  if (wideEncoding(*Bytes) == "UTF-16" &&
      hasUTF16ByteOrderMark({Bytes->data(), Bytes->size()}) &&
      convertUTF16ToUTF8String(ArrayRef(Bytes->data(), Bytes->size()), Text))
    return Text;
  return unreadableEncoding(Path, wideEncoding(*Bytes));
}

std::string absolutePath(StringRef Directory, StringRef Path) {
  SmallString<256> Full(sys::path::is_absolute(Path) ? "" : Directory);
  sys::path::append(Full, Path);
  // Without a current folder, a relative path is the best that there is.
  std::ignore = sys::fs::make_absolute(Full);
  return Full.str().str();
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

std::string makeRule(StringRef Target, StringRef Directory,
                     ArrayRef<std::string> Inputs) {
  std::string Rule = escapeForMake(Target) + ":";
  for (const std::string &Input : Inputs)
    Rule += " \\\n  " + escapeForMake(absolutePath(Directory, Input));
  return Rule + "\n";
}

} // namespace symflat
