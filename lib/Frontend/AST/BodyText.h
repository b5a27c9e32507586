//===- BodyText.h - A function's comments and directives --------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_AST_BODYTEXT_H
#define SYMFLAT_LIB_FRONTEND_AST_BODYTEXT_H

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
    /// For a comment, the token that it follows on its line, with nothing but
    /// semicolons in between; or an invalid location.
    clang::SourceLocation Follows;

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

#endif // SYMFLAT_LIB_FRONTEND_AST_BODYTEXT_H
