//===- BodyText.cpp - What the AST leaves out of a function's text --------===//

#include "BodyText.h"

#include "clang/Basic/SourceManager.h"
#include "clang/Lex/Lexer.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;

namespace symflat::frontend {

std::string withPlainLineEnds(StringRef Text) {
  return llvm::join(llvm::split(Text, "\r\n"), "\n");
}

BodyText::BodyText(const ASTContext &AST, SourceRange Tokens) {
  const SourceManager &SM = AST.getSourceManager();
  if (!Tokens.isValid() || !Tokens.getBegin().isFileID())
    return;
  auto [File, Begin] = SM.getDecomposedLoc(Tokens.getBegin());
  auto [LastFile, End] = SM.getDecomposedExpansionLoc(Tokens.getEnd());
  if (File != LastFile)
    return;
  StringRef Buffer = SM.getBufferData(File);
  Lexer Raw(SM.getLocForStartOfFile(File), AST.getLangOpts(), Buffer.begin(),
            Buffer.begin() + Begin, Buffer.end());
  Raw.SetCommentRetentionState(true);
  Token Word;
  Raw.LexFromRawLexer(Word);
  while (!Word.is(tok::eof) && SM.getFileOffset(Word.getLocation()) <= End) {
    const Token First = Word;
    Piece Found{First.getLocation()};
    SourceLocation Last = First.getEndLoc();
    Raw.LexFromRawLexer(Word);
    bool IsDirective = First.is(tok::hash) && First.isAtStartOfLine();
    if (IsDirective && Word.is(tok::raw_identifier))
      Found.Keyword = Word.getRawIdentifier();
    for (; IsDirective && !Word.is(tok::eof) && !Word.isAtStartOfLine();
         Raw.LexFromRawLexer(Word))
      Last = Word.getEndLoc();
    if (!IsDirective && !First.is(tok::comment))
      continue;
    Found.Text = withPlainLineEnds(
        Buffer.slice(SM.getFileOffset(Found.At), SM.getFileOffset(Last))
            .rtrim());
    // Line markers say nothing about the code.
    if (!IsDirective || (Found.Keyword != "line" && !Found.Keyword.empty()))
      (IsDirective ? Directives : Comments).push_back(std::move(Found));
  }
}

} // namespace symflat::frontend
