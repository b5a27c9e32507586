//===- FlattenEntry.h - Flattens and prints one entry -----------*- C++ -*-===//

#ifndef SYMFLAT_LIB_PIPELINE_FLATTENENTRY_H
#define SYMFLAT_LIB_PIPELINE_FLATTENENTRY_H

#include "symflat/Pipeline/Flatten.h"

namespace symflat {

/// The new body of \p Entry, braces included. Fills in \p Report.
llvm::Expected<emit::Code> flattenEntry(frontend::Module &Lowered,
                                        const frontend::Entry &Entry,
                                        const FlattenOptions &Options,
                                        unsigned &StepsTaken,
                                        EntryReport &Report);

} // namespace symflat

#endif // SYMFLAT_LIB_PIPELINE_FLATTENENTRY_H
