//===- Precision.h - Arithmetic that does not follow its types --*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_ENTRIES_PRECISION_H
#define SYMFLAT_LIB_FRONTEND_ENTRIES_PRECISION_H

#include "State/Unit.h"

namespace symflat::frontend {

/// The IR takes each value to have the precision of its type. On the x87 an
/// expression has more, and under -fsingle-precision-constant a literal has
/// less. Refuses \p Entry if it, or a function that it names, has such a value.
llvm::Error checkPrecision(Unit &File, const clang::FunctionDecl &Entry);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_ENTRIES_PRECISION_H
