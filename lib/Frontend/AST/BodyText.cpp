//===- BodyText.cpp - What the AST leaves out of a function's text --------===//

#include "BodyText.h"

#include "Tokens.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;

namespace symflat::frontend {

std::string withPlainLineEnds(StringRef Text) {
  return llvm::join(llvm::split(Text, "\r\n"), "\n");
}

BodyText::BodyText(const ASTContext &AST, SourceRange Text) {
  const RawTokens Tokens =
      RawTokens::of(AST.getSourceManager(), AST.getLangOpts(), Text);
  for (const RawToken &Word : Tokens.all())
    if (Word.is(tok::comment) && !Word.IsInDirective)
      Comments.push_back({Tokens.locate(Word), spellTokens(Word)});
  for (ArrayRef<RawToken> Line : Tokens.directives())
    // Line markers say nothing about the code.
    if (StringRef Name = directiveName(Line); !Name.empty() && Name != "line")
      Directives.push_back({Tokens.locate(Line[0]), spellTokens(Line), Name});
}

} // namespace symflat::frontend
