//===- Header.h - An input that another file includes -----------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_ENTRIES_HEADER_H
#define SYMFLAT_LIB_FRONTEND_ENTRIES_HEADER_H

#include "AST/Search.h"

#include "symflat/Support/Source.h"

#include "clang/Lex/Preprocessor.h"
#include "llvm/ADT/SetVector.h"

namespace symflat::frontend {

/// A header that is parsed as a part of its includer. For any other input, this
/// does nothing.
class IncludedInput {
public:
  /// Starts to listen to \p PP, which must not lex once this is gone.
  IncludedInput(clang::Preprocessor &PP, const Source &Input);
  IncludedInput(const IncludedInput &) = delete;

  /// After parsing, makes the header the main file of the source manager. All
  /// that is to be said of "the main file" then holds for the header.
  llvm::Error makeMainFile(clang::ASTContext &AST);
  /// The file at which parsing started.
  clang::FileID root() const { return Root; }
  /// Whether the input sees \p D whichever file includes it.
  bool alwaysSees(const clang::Decl &D) const;

private:
  class Listener;

  const Source &Input;
  clang::SourceManager &SM;
  clang::FileID Root;
  const clang::FileEntry *Header = nullptr;
  /// Each time that the header was read.
  std::vector<clang::FileID> Readings;
  /// The files that each includes, also to no effect.
  llvm::DenseMap<const clang::FileEntry *,
                 std::vector<const clang::FileEntry *>>
      Includes;
  /// The header, and all that it leads to.
  llvm::SetVector<const clang::FileEntry *> Own;
};

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_ENTRIES_HEADER_H
