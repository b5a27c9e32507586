//===- Lines.cpp - Source bytes as lines that can be shown ----------------===//

#include "Lines.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"

using namespace llvm;

namespace symflat::explain {

static UTF32 standInFor(UTF32 Character) {
  constexpr UTF32 ControlPictures = 0x2400, Delete = 0x7F, LastControl = 0x9F;
  if (Character < ' ' && Character != '\t' && Character != '\n')
    return ControlPictures + Character;
  return Character >= Delete && Character <= LastControl ? UNI_REPLACEMENT_CHAR
                                                         : Character;
}

std::string displayable(StringRef Bytes) {
  std::string Result;
  for (const UTF8 *Next = Bytes.bytes_begin(); Next != Bytes.bytes_end();) {
    const UTF8 *Start = Next;
    UTF32 Character = 0;
    if (convertUTF8Sequence(&Next, Bytes.bytes_end(), &Character,
                            strictConversion) != conversionOK) {
      Character = *Start;
      Next = Start + 1;
    }
    if (Character == '\r' && Next != Bytes.bytes_end() && *Next == '\n')
      continue;
    char Encoded[UNI_MAX_UTF8_BYTES_PER_CODE_POINT];
    char *End = Encoded;
    ConvertCodePointToUTF8(standInFor(Character), End);
    Result.append(Encoded, End);
  }
  return Result;
}

LineTable::LineTable(StringRef Text) : Text(Text) {
  constexpr StringLiteral ByteOrderMark = "\xEF\xBB\xBF";
  size_t Start = Text.starts_with(ByteOrderMark) ? ByteOrderMark.size() : 0;
  while (Start < Text.size()) {
    Starts.push_back(Start);
    size_t End = std::min(Text.find_first_of("\r\n", Start), Text.size());
    Start = End + (Text.substr(End).starts_with("\r\n") ? 2 : 1);
  }
}

unsigned LineTable::lineOf(size_t Offset) const {
  return upper_bound(Starts, Offset) - Starts.begin();
}

std::vector<std::string> LineTable::lines() const {
  std::vector<std::string> Lines;
  Lines.reserve(Starts.size());
  for (size_t Start : Starts)
    Lines.push_back(
        displayable(Text.slice(Start, Text.find_first_of("\r\n", Start))));
  return Lines;
}

/// The length of the comment, literal or number that \p Code starts with, in
/// which punctuation means nothing; otherwise 1.
static size_t lengthOfToken(StringRef Code) {
  auto Through = [&](StringRef Closer) {
    size_t At = Code.find(Closer, 2);
    return At == StringRef::npos ? Code.size() : At + Closer.size();
  };
  if (Code.starts_with("//"))
    return Through("\n");
  if (Code.starts_with("/*"))
    return Through("*/");
  if (Code.starts_with("R\""))
    return Through((")" + Code.slice(2, Code.find('(')) + "\"").str());
  size_t Length = 1;
  if (Code[0] == '"' || Code[0] == '\'') {
    while (Length < Code.size() && Code[Length] != Code[0])
      Length += Code[Length] == '\\' ? 2 : 1;
    return Length + 1;
  }
  // A digit separator is no quotation mark.
  if (isHexDigit(Code[0]) && Code.substr(1).starts_with("'") &&
      Code.size() > 3 && isHexDigit(Code[2]) && Code[3] != '\'')
    return 2;
  return Length;
}

size_t endOfStatement(StringRef Code, bool HeadOnly) {
  int Depth = 0;
  for (size_t I = 0; I < Code.size(); I += lengthOfToken(Code.substr(I))) {
    char C = Code[I];
    Depth += (C == '(' || C == '{') - (C == ')' || C == '}');
    // "} else if" starts by closing a block.
    Depth = std::max(Depth, 0);
    bool EndsBlock =
        C == '}' && Code.substr(I + 1).ltrim(" \t").find_first_of("\r\n") == 0;
    bool EndsHead =
        (Depth == 0 && (C == ')' || C == ':')) || (Depth == 1 && C == '{');
    if (HeadOnly ? EndsHead : Depth == 0 && (C == ';' || EndsBlock))
      return I;
  }
  return Code.empty() ? 0 : Code.rtrim().size() - 1;
}

} // namespace symflat::explain
