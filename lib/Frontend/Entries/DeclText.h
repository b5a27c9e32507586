//===- DeclText.h - The text of the main file's declarations ----*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_ENTRIES_DECLTEXT_H
#define SYMFLAT_LIB_FRONTEND_ENTRIES_DECLTEXT_H

#include "AST/Tokens.h"

#include "symflat/Frontend/Frontend.h"

#include "clang/AST/ASTContext.h"

namespace symflat::frontend {

class DeclText {
public:
  explicit DeclText(const clang::ASTContext &AST);

  /// Where the text of \p D starts, with its template head and attributes.
  unsigned startOf(const clang::DeclaratorDecl &D) const;
  /// What to delete to be rid of \p D and its comments, if that can be done.
  std::optional<Range> removalOf(const clang::DeclaratorDecl &D) const;
  /// The unnamed namespaces and the private parts of classes, innermost first.
  std::vector<Enclosure> findEnclosures() const;
  /// Whether the token at \p At is \p Name, in the main file.
  bool isNameAt(clang::SourceLocation At, llvm::StringRef Name) const;

private:
  unsigned offsetOf(clang::SourceLocation At) const {
    return SM.getFileOffset(SM.getExpansionLoc(At));
  }
  void findEnclosures(const clang::DeclContext &Scope,
                      std::vector<Enclosure> &Found) const;
  void findPrivateParts(const clang::CXXRecordDecl &Class,
                        std::vector<Enclosure> &Found) const;
  /// \p Before without the banner that is about \p Name, if it ends with one.
  llvm::ArrayRef<RawToken> dropBanner(llvm::ArrayRef<RawToken> Before,
                                      llvm::StringRef Name) const;
  /// Adds the lines that \p Code has to itself, its comments, and a blank line.
  /// \p Name is what it declares.
  Range withSurroundings(Range Code, llvm::StringRef Name = "") const;

  const clang::ASTContext &AST;
  const clang::SourceManager &SM;
  llvm::StringRef Text;
  RawTokens Tokens;
};

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_ENTRIES_DECLTEXT_H
