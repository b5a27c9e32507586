//===- PrintSingle.h - A kernel's work on one element -----------*- C++ -*-===//

#ifndef SYMFLAT_LIB_BATCH_VECTOR_PRINTSINGLE_H
#define SYMFLAT_LIB_BATCH_VECTOR_PRINTSINGLE_H

#include "Scalar/Recipe.h"
#include "Vector/Plan.h"
#include "Vector/Signature.h"

namespace symflat::batch {

/// The function \p Name, which takes a position and then the parameters. Short
/// calls and tails are not worth the fixed cost of a block.
std::string printSingle(llvm::StringRef Name, const Kernel &K,
                        llvm::ArrayRef<Parameter> Parameters,
                        const Recipe &How);

/// The same for \p Screen. It returns whether the element needs nothing more.
std::string printSingleScreen(llvm::StringRef Name, Graph &G,
                              llvm::ArrayRef<Parameter> Parameters,
                              const Plan &Screen, const ir::Type &Bool);

} // namespace symflat::batch

#endif // SYMFLAT_LIB_BATCH_VECTOR_PRINTSINGLE_H
