//===- Preprocessing.h - What only the preprocessor sees --------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_AST_PREPROCESSING_H
#define SYMFLAT_LIB_FRONTEND_AST_PREPROCESSING_H

#include "clang/Lex/Preprocessor.h"
#include "llvm/ADT/DenseSet.h"

#include <map>
#include <set>

namespace symflat::frontend {

/// A record of one file's preprocessing.
class Preprocessing {
public:
  /// Starts to listen to \p PP, which must not lex once this is gone.
  explicit Preprocessing(clang::Preprocessor &PP);
  Preprocessing(const Preprocessing &) = delete;
  /// To be called with each token that the parser is given.
  void noteToken(const clang::Token &Word);

  /// The first pragma in \p Text, also from a macro, that may change what code
  /// does; or an invalid location.
  clang::SourceLocation findPragma(clang::SourceRange Text) const;
  /// The first __COUNTER__ in \p Text, if the value of that or of a later one
  /// is used as a number; or an invalid location.
  clang::SourceLocation findCounter(clang::SourceRange Text) const;

  /// The names in the author's files that the parser did not see, and might
  /// with other macros: in an inactive #if arm, in an argument that a macro
  /// drops, in a macro that is not expanded, or in a pragma.
  std::vector<llvm::StringRef> findUnparsedNames() const;

  /// Whether the parser was given \p Name in the author's files.
  bool wasParsed(const clang::IdentifierInfo *Name) const {
    return Parsed.contains(Name);
  }
  /// The files that are not the system's, each time that one was read.
  llvm::ArrayRef<clang::FileID> authorsFiles() const { return AuthorsFiles; }
  /// Whether the text just before \p At is in an inactive arm of an #if.
  bool isSkippedBefore(clang::SourceLocation At) const;

private:
  class Listener;
  using Locations = std::set<clang::SourceLocation>;
  clang::SourceLocation findIn(const Locations &All,
                               clang::SourceRange Text) const;

  clang::Preprocessor &PP;
  std::vector<clang::FileID> AuthorsFiles;
  /// Where the identifiers are spelled that were parsed or expanded.
  llvm::DenseSet<clang::SourceLocation> Seen;
  llvm::DenseSet<const clang::IdentifierInfo *> Parsed;
  /// Where each stretch of inactive text starts and ends.
  std::map<clang::SourceLocation, clang::SourceLocation> Skipped;
  Locations Pragmas;
  Locations Counters;
  /// The expansions of __COUNTER__ since the last that was used as a number.
  std::vector<clang::SourceLocation> RecentCounters;
};

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_AST_PREPROCESSING_H
