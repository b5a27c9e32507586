//===- Tokens.h - Source text as it is written ------------------*- C++ -*-===//
//
// The AST leaves out comments, directives, semicolons and some attributes.
// Whatever needs them reads these tokens, which come from Clang's raw lexer.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_FRONTEND_AST_TOKENS_H
#define SYMFLAT_LIB_FRONTEND_AST_TOKENS_H

#include "clang/Basic/LangOptions.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Basic/TokenKinds.h"

namespace symflat::frontend {

/// A token or a comment, before preprocessing. A keyword is a raw_identifier.
struct RawToken {
  clang::tok::TokenKind Kind;
  llvm::StringRef Text;
  /// Offsets in its file.
  unsigned Begin, End;
  bool StartsLine;
  bool IsInDirective;

  bool is(clang::tok::TokenKind Other) const { return Kind == Other; }
};

/// The tokens of a file, or of a stretch of one.
class RawTokens {
public:
  RawTokens() = default;
  /// Those that start from the offset \p First to the offset \p Last.
  RawTokens(const clang::SourceManager &SM, const clang::LangOptions &Language,
            clang::FileID File, unsigned First = 0, unsigned Last = UINT_MAX);
  /// Those of \p Text; none unless it starts and ends in one file.
  static RawTokens of(const clang::SourceManager &SM,
                      const clang::LangOptions &Language,
                      clang::SourceRange Text);

  llvm::ArrayRef<RawToken> all() const { return Tokens; }
  /// Those that start before \p Offset.
  llvm::ArrayRef<RawToken> before(unsigned Offset) const;
  /// Those that start at or after \p Offset.
  llvm::ArrayRef<RawToken> from(unsigned Offset) const {
    return all().drop_front(before(Offset).size());
  }
  /// Those that start from \p Begin up to \p End.
  llvm::ArrayRef<RawToken> between(unsigned Begin, unsigned End) const {
    return before(End).drop_front(before(std::min(Begin, End)).size());
  }
  /// The tokens of each directive, from its hash sign on.
  std::vector<llvm::ArrayRef<RawToken>> directives() const;

  clang::SourceLocation locate(const RawToken &Word) const {
    return Start.getLocWithOffset(static_cast<int>(Word.Begin));
  }

private:
  clang::SourceLocation Start;
  std::vector<RawToken> Tokens;
};

/// 1 for an opening bracket of any shape, -1 for a closing one, and else 0.
int bracketStep(clang::tok::TokenKind Kind);
/// The word after the hash sign of \p Directive, or nothing.
llvm::StringRef directiveName(llvm::ArrayRef<RawToken> Directive);
/// The text from the first to the last of \p Words, with each CRLF as LF.
std::string spellTokens(llvm::ArrayRef<RawToken> Words);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_AST_TOKENS_H
