//===- Tokens.cpp - Source text as it is written --------------------------===//

#include "AST/Tokens.h"

#include "clang/Lex/Lexer.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;

namespace symflat::frontend {

RawTokens::RawTokens(const SourceManager &SM, const LangOptions &Language,
                     FileID File, unsigned First, unsigned Last)
    : Start(SM.getLocForStartOfFile(File)) {
  StringRef Buffer = SM.getBufferData(File);
  Lexer Raw(Start, Language, Buffer.begin(), Buffer.begin() + First,
            Buffer.end());
  Raw.SetCommentRetentionState(true);
  bool IsInDirective = false;
  // Whether the line has had nothing but comments, so that a directive may
  // still follow.
  bool IsBlank = true;
  for (Token Word; Raw.LexFromRawLexer(Word), !Word.is(tok::eof);) {
    unsigned Begin = SM.getFileOffset(Word.getLocation());
    if (Begin > Last)
      break;
    if (Word.isAtStartOfLine())
      std::tie(IsInDirective, IsBlank) = std::pair(false, true);
    IsInDirective |= IsBlank && Word.is(tok::hash);
    IsBlank &= Word.is(tok::comment);
    Tokens.push_back({Word.getKind(), Buffer.substr(Begin, Word.getLength()),
                      Begin, Begin + Word.getLength(), Word.isAtStartOfLine(),
                      IsInDirective});
  }
}

RawTokens RawTokens::of(const SourceManager &SM, const LangOptions &Language,
                        SourceRange Text) {
  if (Text.isInvalid() || !Text.getBegin().isFileID())
    return {};
  auto [File, First] = SM.getDecomposedLoc(Text.getBegin());
  auto [LastFile, Last] = SM.getDecomposedExpansionLoc(Text.getEnd());
  return File == LastFile ? RawTokens(SM, Language, File, First, Last)
                          : RawTokens();
}

ArrayRef<RawToken> RawTokens::before(unsigned Offset) const {
  return {all().begin(), llvm::partition_point(all(), [&](const RawToken &T) {
            return T.Begin < Offset;
          })};
}

std::vector<ArrayRef<RawToken>> RawTokens::directives() const {
  std::vector<ArrayRef<RawToken>> Lines;
  for (const RawToken &Word : Tokens) {
    if (!Word.IsInDirective)
      continue;
    if (Word.StartsLine || Lines.empty() || Lines.back().end() != &Word)
      Lines.emplace_back(Word);
    else
      Lines.back() = {Lines.back().begin(), &Word + 1};
  }
  return Lines;
}

int bracketStep(tok::TokenKind Kind) {
  if (llvm::is_contained({tok::l_paren, tok::l_square, tok::l_brace}, Kind))
    return 1;
  return llvm::is_contained({tok::r_paren, tok::r_square, tok::r_brace}, Kind)
             ? -1
             : 0;
}

StringRef directiveName(ArrayRef<RawToken> Directive) {
  ArrayRef<RawToken> Rest = Directive.drop_front().drop_while(
      [](const RawToken &Word) { return Word.is(tok::comment); });
  return !Rest.empty() && Rest[0].is(tok::raw_identifier) ? Rest[0].Text : "";
}

std::string spellTokens(ArrayRef<RawToken> Words) {
  StringRef Text(Words.front().Text.begin(),
                 Words.back().End - Words.front().Begin);
  return llvm::join(llvm::split(Text.rtrim(), "\r\n"), "\n");
}

} // namespace symflat::frontend
