//===- Directions.h - Copies of recursive helpers ---------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_PIPELINE_DIRECTIONS_H
#define SYMFLAT_LIB_PIPELINE_DIRECTIONS_H

#include "symflat/Pipeline/Flatten.h"

namespace symflat {

/// Gives the recursive helpers in \p Result, which is \p Input flattened, one
/// copy for each direction. \returns an error if a name in
/// FlattenOptions::Specialize means nothing.
llvm::Error copyRecursiveHelpers(const Source &Input,
                                 const FlattenOptions &Options,
                                 FlattenResult &Result);

} // namespace symflat

#endif // SYMFLAT_LIB_PIPELINE_DIRECTIONS_H
