//===- BodyText.h - What the AST leaves out of a function's text -*- C++
//-*-===//

#ifndef SYMFLAT_LIB_FRONTEND_BODYTEXT_H
#define SYMFLAT_LIB_FRONTEND_BODYTEXT_H

#include "clang/AST/ASTContext.h"

namespace symflat::frontend {

/// The comments and preprocessor lines in a stretch of one file.
struct BodyText {
  BodyText() = default;
  BodyText(const clang::ASTContext &AST, clang::SourceRange Text);

  struct Piece {
    clang::SourceLocation At;
    std::string Text;
    /// For a directive, the word after the hash sign.
    llvm::StringRef Keyword;

    bool definesMacro() const {
      return Keyword == "define" || Keyword == "undef";
    }
  };
  std::vector<Piece> Comments;
  std::vector<Piece> Directives;
};

/// \p Text with each CRLF as LF.
std::string withPlainLineEnds(llvm::StringRef Text);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_BODYTEXT_H
