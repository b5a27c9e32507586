//===- Inline.h - Replaces calls with the bodies they run -------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_INLINE_H
#define SYMFLAT_LIB_LAWS_INLINE_H

#include "Trace.h"

namespace symflat::laws {

/// The body of \p Entry with every Call inlined, and no Region.
///
/// There is one strategy, and it is always right: each call gets fresh copies
/// of the callee's variables, and each argument is assigned to its parameter.
/// A reference or pointer that is never reseated is replaced by the place it
/// points to, with its subscripts fixed at the call, so that aliasing is exact.
llvm::Expected<ir::Block> inlineCalls(ir::Context &Ctx,
                                      const ir::Function &Entry,
                                      const ir::Limits &Bounds, Trace &Log,
                                      unsigned &CallsInlined);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_INLINE_H
