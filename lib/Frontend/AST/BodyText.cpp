//===- BodyText.cpp - What the AST leaves out of a function's text --------===//

#include "AST/BodyText.h"

#include "AST/Tokens.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;

namespace symflat::frontend {

std::string withPlainLineEnds(StringRef Text) {
  return llvm::join(llvm::split(Text, "\r\n"), "\n");
}

BodyText::BodyText(const ASTContext &AST, SourceRange Text) {
  const RawTokens Tokens =
      RawTokens::of(AST.getSourceManager(), AST.getLangOpts(), Text);
  SourceLocation Previous;
  for (const RawToken &Word : Tokens.all()) {
    if (Word.StartsLine)
      Previous = {};
    if (Word.is(tok::comment) && !Word.IsInDirective)
      Comments.push_back({.At = Tokens.locate(Word),
                          .Text = spellTokens(Word),
                          .Follows = Previous});
    if (Word.StartsLine || !Word.is(tok::semi))
      Previous = Tokens.locate(Word);
  }
  for (ArrayRef<RawToken> Line : Tokens.directives())
    // Line markers say nothing about the code.
    if (StringRef Name = directiveName(Line); !Name.empty() && Name != "line")
      Directives.push_back({Tokens.locate(Line[0]), spellTokens(Line), Name});
}

} // namespace symflat::frontend
