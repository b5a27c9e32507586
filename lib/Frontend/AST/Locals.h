//===- Locals.h - Which local a name means ----------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_AST_LOCALS_H
#define SYMFLAT_LIB_FRONTEND_AST_LOCALS_H

#include "clang/AST/Decl.h"
#include "llvm/ADT/StringMap.h"

namespace symflat::frontend {

/// The scopes of a function's variables. It looks up the names in text that the
/// parser did not see, or did not keep.
class Locals {
public:
  explicit Locals(const clang::FunctionDecl &F);

  /// The parameter, variable or binding that \p Name means at \p At, or null.
  const clang::ValueDecl *find(llvm::StringRef Name,
                               clang::SourceLocation At) const;

private:
  void add(const clang::ValueDecl &D, clang::SourceLocation End);
  void visit(const clang::Stmt *S, clang::SourceLocation End);

  const clang::SourceManager &SM;
  struct Scope {
    const clang::ValueDecl *Declared;
    clang::SourceLocation Begin, End;
  };
  /// In the order of their declarations.
  llvm::StringMap<std::vector<Scope>> ByName;
};

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_AST_LOCALS_H
