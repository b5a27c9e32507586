//===- Unit.h - What is known of one file -----------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_STATE_UNIT_H
#define SYMFLAT_LIB_FRONTEND_STATE_UNIT_H

#include "AST/Configuration.h"
#include "AST/Effects.h"
#include "AST/Preprocessing.h"
#include "AST/Shuffles.h"
#include "Spelling/Scopes.h"
#include "Spelling/Types.h"

#include <set>

namespace symflat::frontend {

/// A translation unit, with the analyses that all of its entries share.
class Unit {
public:
  Unit(clang::Preprocessor &PP, clang::ASTContext &AST,
       const Preprocessing &Preprocessed, const Request &Wanted,
       Module &Result);

  ir::Location locate(clang::SourceLocation At);
  llvm::Error refuse(clang::SourceLocation At, const llvm::Twine &Message) {
    return ir::refuse({locate(At)}, Message);
  }

  Configuration &config() { return Config; }
  /// Whether \p V is a static variable that may become a local. Ask only once
  /// Code has all instantiations.
  bool isScratch(const clang::VarDecl &V);
  /// Whether \p Body does nothing with \p V but read values out of it.
  bool isJustRead(const clang::VarDecl &V, const clang::Stmt *Body);
  /// The value of \p E, if it is an integer constant at run time too.
  std::optional<llvm::APSInt> constantInteger(const clang::Expr *E);

  void noteKeptAsWritten(const clang::Stmt &S);
  /// Whether \p At is in a statement that has been kept as written.
  bool isKeptAsWritten(clang::SourceLocation At) const;

  clang::Preprocessor &PP;
  clang::ASTContext &AST;
  const Preprocessing &Preprocessed;
  const Request &Wanted;
  Module &Result;
  Index Code;
  Effects Calls;
  Shuffles Suspects;
  Scopes InView;
  EnumOperators Operators;
  /// The functions that are to stay calls, as written.
  std::set<const clang::NamedDecl *> Keep;
  /// The global variables that have been lowered.
  std::vector<std::pair<const ir::Variable *, const clang::VarDecl *>> Globals;

private:
  Configuration Config;
  std::map<clang::FileID, const ir::SourceFile *> Files;
  std::optional<llvm::DenseSet<const clang::VarDecl *>> Scratch;
  std::map<const clang::Stmt *, llvm::DenseSet<const clang::Decl *>>
      NotJustRead;
  /// Where each outermost statement that is kept as written starts and ends.
  std::map<clang::SourceLocation, clang::SourceLocation> KeptStatements;
};

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_STATE_UNIT_H
