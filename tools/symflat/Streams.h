//===- Streams.h - Standard output and standard error -----------*- C++ -*-===//

#ifndef SYMFLAT_TOOLS_STREAMS_H
#define SYMFLAT_TOOLS_STREAMS_H

#include "llvm/Support/Error.h"

namespace symflat {

/// From now on, output that cannot be written is an error and not a signal, and
/// if any on outs() or errs() was lost, the process exits with the status of an
/// error, however it exits. To be called before any file is opened.
void watchStandardStreams();

/// Flushes outs(). \returns an error if anything written to it or to errs() has
/// been lost since the last call.
llvm::Error checkStandardStreams();

} // namespace symflat

#endif // SYMFLAT_TOOLS_STREAMS_H
