//===- Lines.cpp - Source bytes as lines that can be shown ----------------===//

#include "Lines.h"

#include "symflat/Emit/Tokens.h"

#include "llvm/ADT/STLExtras.h"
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

size_t endOfStatement(StringRef Code, bool HeadOnly) {
  namespace tok = clang::tok;
  size_t End = Code.empty() ? 0 : Code.rtrim().size() - 1;
  unsigned Depth = 0;
  emit::forEachToken(Code, [&](const emit::Token &Next) {
    tok::TokenKind Kind = Next.Kind;
    Depth += Kind == tok::l_paren || Kind == tok::l_brace;
    // "} else if" starts by closing a block.
    Depth -= Depth && (Kind == tok::r_paren || Kind == tok::r_brace);
    bool EndsBlock =
        Kind == tok::r_brace &&
        Code.substr(Next.Offset + 1).ltrim(" \t").find_first_of("\r\n") == 0;
    bool EndsHead =
        (Depth == 0 && (Kind == tok::r_paren || Kind == tok::colon)) ||
        (Depth == 1 && Kind == tok::l_brace);
    bool Ends =
        HeadOnly ? EndsHead : Depth == 0 && (Kind == tok::semi || EndsBlock);
    End = Ends ? Next.Offset : End;
    return !Ends;
  });
  return End;
}

size_t endOfComments(StringRef Code) {
  size_t End = 0;
  emit::forEachToken(Code, [&](const emit::Token &Next) {
    const bool IsComment = Next.Kind == clang::tok::comment;
    End = IsComment ? Next.Offset + Next.Text.size() - 1 : End;
    return IsComment;
  });
  return End;
}

} // namespace symflat::explain
