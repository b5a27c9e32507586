//===- Callees.h - How an entry can name what it calls ----------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_SPELLING_CALLEES_H
#define SYMFLAT_LIB_FRONTEND_SPELLING_CALLEES_H

#include "Spelling/Names.h"

namespace symflat::frontend {

/// The function \p Name, with the template arguments that were written. \p
/// Qualify keeps argument-dependent lookup from adding overloads.
std::optional<std::string>
spellFunction(const Names &Scope, const clang::DeclRefExpr &Name, bool Qualify);
/// What precedes the parentheses of \p E, a call of a function by its name.
std::optional<std::string> spellCallee(const Names &Scope,
                                       const clang::CallExpr &E);
/// The macro of C's <math.h> or <tgmath.h> that wrote \p E, or nothing.
llvm::StringRef mathMacro(const Names &Scope, const clang::CallExpr &E);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_SPELLING_CALLEES_H
