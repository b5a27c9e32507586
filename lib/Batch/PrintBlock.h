//===- PrintBlock.h - A kernel's work on one block, as C++ ------*- C++ -*-===//

#ifndef SYMFLAT_LIB_BATCH_PRINTBLOCK_H
#define SYMFLAT_LIB_BATCH_PRINTBLOCK_H

#include "Plan.h"

namespace symflat::batch {

/// The function \p Name, which takes a number of vectors and then the ports. It
/// is written in the terms of Prelude.inc and, if it is sliced, Slices.inc.
std::string printBlock(llvm::StringRef Name, const Kernel &K, const Plan &P);

inline llvm::StringRef laneType(const Plan &P) {
  return P.Lanes == Precision::Single ? "float" : "double";
}

} // namespace symflat::batch

#endif // SYMFLAT_LIB_BATCH_PRINTBLOCK_H
