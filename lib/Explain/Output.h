//===- Output.h - What each line of the output is ---------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_EXPLAIN_OUTPUT_H
#define SYMFLAT_LIB_EXPLAIN_OUTPUT_H

#include "Sources.h"

namespace symflat::explain {

/// Positions in Derivation::Statements. One statement of the IR may have two,
/// as the ends of a do loop do.
using StatementPositions =
    llvm::DenseMap<const ir::Stmt *, llvm::SmallVector<unsigned, 1>>;

/// Fills in the output of \p D, with its statements, comments and unchanged
/// stretches. The steps of a statement keep the rewriter's numbers.
StatementPositions addOutput(Derivation &D, Sources &Known,
                             const FlattenResult &Result);

} // namespace symflat::explain

#endif // SYMFLAT_LIB_EXPLAIN_OUTPUT_H
