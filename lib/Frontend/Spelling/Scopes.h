//===- Scopes.h - The names that are in view at an entry --------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_SPELLING_SCOPES_H
#define SYMFLAT_LIB_FRONTEND_SPELLING_SCOPES_H

#include "symflat/Frontend/Frontend.h"

#include "clang/AST/Decl.h"
#include "clang/Lex/Preprocessor.h"

namespace symflat::frontend {

/// The names of a file's macros and scopes. Each set is made once, and shared
/// by the entries that see it.
class Scopes {
public:
  explicit Scopes(const clang::Preprocessor &PP);

  /// Adds to \p Result the names that are taken in the body of \p F, where \p
  /// Locals hide all others.
  void describe(const clang::FunctionDecl &F, const llvm::StringSet<> &Locals,
                Entry &Result);

private:
  std::shared_ptr<const llvm::StringSet<>>
  namesIn(const clang::DeclContext &Scope, bool Inherits);

  /// For each macro, the stretches of the main file in which it is defined.
  std::shared_ptr<llvm::StringMap<std::vector<Range>>> Macros;
  std::map<std::pair<const clang::DeclContext *, bool>,
           std::shared_ptr<const llvm::StringSet<>>>
      Known;
};

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_SPELLING_SCOPES_H
