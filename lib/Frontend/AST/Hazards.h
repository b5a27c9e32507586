//===- Hazards.h - Finds code that must not be moved ------------*- C++ -*-===//
//
// Lowering moves, copies and drops code, and prints some of it without its
// implicit parts. These checks come first, so that none of the many ways
// through lowering has to watch for code whose meaning would not survive that.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_FRONTEND_AST_HAZARDS_H
#define SYMFLAT_LIB_FRONTEND_AST_HAZARDS_H

#include "AST/Effects.h"
#include "AST/Preprocessing.h"

namespace symflat::frontend {

/// Why some code cannot be lowered.
struct Obstacle {
  clang::SourceLocation At;
  /// Completes "because ...".
  std::string Reason;
};

/// The first hazard in \p S, apart from those in its substatements.
std::optional<Obstacle> findHazard(const clang::Stmt &S, Effects &Calls);
/// The first hazard that concerns the body of \p F as a whole.
std::optional<Obstacle> findHazard(const clang::FunctionDecl &F);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_AST_HAZARDS_H
