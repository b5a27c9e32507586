//===- Unparsed.h - Keeps text that depends on the build --------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_VERBATIM_UNPARSED_H
#define SYMFLAT_LIB_FRONTEND_VERBATIM_UNPARSED_H

#include "State/Environment.h"
#include "Verbatim/Behaviour.h"

namespace symflat::frontend {

/// The statements in \p Text, as they are in every build. If they cannot be
/// kept so, this emits nothing and gives the reason. If it \p IsArm of an #if
/// and may write a variable, the laws may put an #error before it and pass it
/// by.
std::optional<Obstacle> lowerUnparsed(Builder &Build, Environment &Env,
                                      ir::Span Text, bool IsArm);

/// The value of \p E, if that is a use of a macro that varies and can be kept
/// likewise; or null.
const ir::Expr *lowerUnparsed(Builder &Build, Environment &Env,
                              const clang::Expr &E);

/// Emits \p Text, which does nothing when it runs.
void emitInert(Builder &Build, ir::Span Text);

/// How text that names the entry's \p Parameter uses it. \p Unparsed, if not
/// null, is what that text does in other builds.
ir::Text::Use useOfName(Builder &Build, const clang::VarDecl &Parameter,
                        const Behaviour *Unparsed);

/// What \p Text may do in any build. All variables count as names.
Behaviour behaviourOf(Builder &Build, ir::Span Text);

/// Whether \p Text starts with a macro that varies, and ends with its
/// arguments, or is a statement that streams into it.
bool isVaryingUse(Builder &Build, ir::Span Text);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_VERBATIM_UNPARSED_H
