//===- BodyText.h - The text of a function ----------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_AST_BODYTEXT_H
#define SYMFLAT_LIB_FRONTEND_AST_BODYTEXT_H

#include "AST/Tokens.h"

#include "symflat/IR/Passage.h"

#include "clang/AST/ASTContext.h"

namespace symflat::frontend {

/// The tokens of a function's body, comments and directives included, and where
/// the nodes of its tree lie among them.
class BodyText {
public:
  BodyText() = default;
  BodyText(const clang::ASTContext &AST, clang::SourceRange Text);

  /// Whether there is no text, because a macro or the library writes it.
  bool empty() const { return Tokens.all().empty(); }
  /// From the first to the last token between the braces.
  ir::Span inside() const {
    return {Tokens.all()[1].Begin, Tokens.all().drop_back().back().End};
  }
  const RawTokens &tokens() const { return Tokens; }
  llvm::ArrayRef<RawToken> in(ir::Span Part) const {
    return Tokens.between(Part.Begin, Part.End);
  }
  clang::SourceLocation locate(unsigned Offset) const {
    return Tokens.locate({.Begin = Offset});
  }
  /// The offset of \p At, if it is written here and not made by a macro.
  std::optional<unsigned> offsetOf(clang::SourceLocation At) const;

  /// The text that gives just \p Range, if any. It may be a macro's argument.
  std::optional<ir::Span> spanOf(clang::SourceRange Range) const;
  /// The text that \p S comes from, with its semicolon and with the whole of
  /// each macro. It is empty if that lies in another file.
  ir::Span extentOf(const clang::Stmt &S) const;
  /// Whether \p S starts where its extent does, and not inside a macro.
  bool startsExtent(const clang::Stmt &S) const;

  /// The last token before \p Offset that is no comment, or null.
  const RawToken *codeBefore(unsigned Offset) const;
  /// The first from \p Offset on, likewise.
  const RawToken *codeFrom(unsigned Offset) const;
  /// The comment that ends the line after \p Offset, or null.
  const RawToken *trailerAt(unsigned Offset) const;

private:
  std::optional<unsigned> startOfCallBefore(unsigned Offset) const;
  unsigned endOf(const clang::Stmt &S) const;

  const clang::ASTContext *AST = nullptr;
  clang::FileID File;
  RawTokens Tokens;
  mutable llvm::DenseMap<const clang::Stmt *, unsigned> Ends;
};

/// \p Text with each CRLF as LF.
std::string withPlainLineEnds(llvm::StringRef Text);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_AST_BODYTEXT_H
