//===- PrintBlock.h - A kernel's work on one block, as C++ ------*- C++ -*-===//

#ifndef SYMFLAT_LIB_BATCH_VECTOR_PRINTBLOCK_H
#define SYMFLAT_LIB_BATCH_VECTOR_PRINTBLOCK_H

#include "Vector/Plan.h"
#include "Vector/Signature.h"

namespace symflat::batch {

/// The function \p Name, a block or a screen as for_each_block in Blocks.inc
/// calls them. It is written in the terms of the other .inc files.
std::string printBlock(llvm::StringRef Name,
                       llvm::ArrayRef<Parameter> Parameters, const Plan &P);

inline llvm::StringRef laneType(const Plan &P) {
  return P.Lanes == Precision::Single ? "float" : "double";
}

} // namespace symflat::batch

#endif // SYMFLAT_LIB_BATCH_VECTOR_PRINTBLOCK_H
