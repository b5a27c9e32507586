//===- Verbatim.h - Keeps code that is not lowered --------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_VERBATIM_VERBATIM_H
#define SYMFLAT_LIB_FRONTEND_VERBATIM_VERBATIM_H

#include "State/Environment.h"
#include "State/Operands.h"
#include "Text/Passages.h"

namespace symflat::frontend {

/// \p E as text with holes, evaluated here and now. An object's address stands
/// for it, and a void expression gives null. The result goes to \p Target, if
/// there is one.
const ir::Expr *lowerVerbatim(Builder &Build, OperandLowerer &Exprs,
                              const clang::Expr *E,
                              const ir::Expr *Target = nullptr,
                              bool IsUsed = true);

/// Emits the text of \p Lowered, a part of the entry, in answer to the
/// builder's obstacle. \returns false, and leaves the obstacle, if it cannot.
bool keepAsWritten(Builder &Build, Environment &Env, const Group &Lowered);

// In Containers.cpp.

/// What \p Text, which is all of \p E, does to a container.
ir::Text::Access classifyAccess(const clang::Expr &E, const ir::Expr *Text);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_VERBATIM_VERBATIM_H
