//===- Tokens.cpp - Splits text as Clang does -----------------------------===//

#include "symflat/Emit/Tokens.h"

#include "clang/Format/Format.h"
#include "clang/Lex/Lexer.h"

using namespace llvm;

namespace symflat::emit {

void forEachToken(StringRef Text, function_ref<bool(const Token &)> Visit) {
  static const clang::LangOptions Language =
      clang::format::getFormattingLangOpts();
  // The lexer needs a null character at the end.
  const std::string Buffer = Text.str();
  const char *Begin = Buffer.c_str();
  clang::Lexer Lex({}, Language, Begin, Begin, Begin + Buffer.size());
  Lex.SetCommentRetentionState(true);
  for (clang::Token Next;
       Lex.LexFromRawLexer(Next), Next.isNot(clang::tok::eof);) {
    size_t Offset = Lex.getCurrentBufferOffset() - Next.getLength();
    if (!Visit({Next.getKind(), Offset, Text.substr(Offset, Next.getLength()),
                Next.isAtStartOfLine()}))
      return;
  }
}

void forEachName(StringRef Text, function_ref<void(StringRef)> Visit) {
  bool IsMember = false;
  forEachToken(Text, [&](const Token &Next) {
    if (Next.Kind == clang::tok::raw_identifier && !IsMember)
      Visit(Next.Text);
    IsMember =
        Next.Kind == clang::tok::period || Next.Kind == clang::tok::arrow;
    return true;
  });
}

} // namespace symflat::emit
