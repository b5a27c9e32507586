//===- DirectedCopies.h - Puts copies of helpers into a file ----*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_ENTRIES_DIRECTEDCOPIES_H
#define SYMFLAT_LIB_FRONTEND_ENTRIES_DIRECTEDCOPIES_H

#include "Entries/DirectedText.h"

namespace symflat::frontend {

/// The flattened file, parsed, and what is asked for.
struct Commission : CopyOptions {
  clang::ASTContext &AST;
  clang::Preprocessor &PP;
  const IncludedInput &Input;
  const Index Code{AST};
};

/// A call that goes to a copy. A caller without constants is an entry.
struct Redirection {
  DirectedCopy Caller;
  const clang::CallExpr *Call;
  DirectedCopy Callee;
  bool operator==(const Redirection &) const = default;
};

struct CopyPlan {
  // These add only what is new.
  void add(const DirectedCopy &Copy);
  void add(const Redirection &Call);
  void add(const CopyPlan &Other);
  /// How many values the copies of \p F have for the parameter at \p Position.
  int countValues(const clang::FunctionDecl &F, unsigned Position) const;

  std::vector<DirectedCopy> Copies;
  std::vector<Redirection> Calls;
};

/// Declares and defines the copies of \p Plan, redirects its calls, and removes
/// the functions that nothing needs any more.
TextEdits writeCopies(const CopyPlan &Plan, const Commission &Job);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_ENTRIES_DIRECTEDCOPIES_H
