//===- Companion.h - Another translation unit of the program ----*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_ENTRIES_COMPANION_H
#define SYMFLAT_LIB_FRONTEND_ENTRIES_COMPANION_H

#include "AST/Search.h"
#include "AST/Tokens.h"

#include "symflat/Support/Source.h"

#include "clang/Lex/Preprocessor.h"

#include <map>
#include <set>

namespace symflat::frontend {

/// A source that has been parsed by itself, with its own flags and macros.
class Companion {
public:
  /// Starts to listen to \p PP, which must not lex once this is gone.
  Companion(const Source &File, clang::Preprocessor &PP,
            clang::ASTContext &AST);
  Companion(const Companion &) = delete;

  /// The definition that the linker would take for \p Declared, a function of
  /// another translation unit; or null.
  const clang::FunctionDecl *
  findDefinition(const clang::FunctionDecl &Declared);
  /// Why code from here would not mean the same in \p Other; or nothing.
  std::string compareDialects(const clang::ASTContext &Other) const;
  /// Why other macros could change what \p D says; or nothing.
  std::string whyConfigurable(const clang::Decl &D);
  const Index &code();

  const Source &File;
  clang::Preprocessor &PP;
  clang::ASTContext &AST;

private:
  class Listener;
  const RawTokens &tokensOf(clang::FileID Part);
  /// Whether \p At lies in an #if that is no include guard.
  bool isConditional(clang::SourceLocation At);

  const clang::SourceManager &SM;
  std::optional<Index> Code;
  std::map<clang::FileID, RawTokens> Tokens;
  std::set<clang::SourceLocation> Pragmas;
  /// The name and the definition of each macro, by where it is expanded.
  std::multimap<clang::SourceLocation,
                std::pair<llvm::StringRef, clang::SourceLocation>>
      Expansions;
};

/// Parses each of \p Files, and calls \p Use while all of their trees live.
llvm::Error withCompanions(
    llvm::ArrayRef<const Source *> Files,
    llvm::function_ref<llvm::Error(llvm::ArrayRef<Companion *>)> Use);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_ENTRIES_COMPANION_H
