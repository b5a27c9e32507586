//===- Recipe.h - How to compute one element --------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_BATCH_SCALAR_RECIPE_H
#define SYMFLAT_LIB_BATCH_SCALAR_RECIPE_H

#include "Scalar/Table.h"

namespace symflat::batch {

struct Recipe {
  /// These need no rounding to whole numbers, no Min, Max or SignBit, and give
  /// only small numbers to the operations on bits.
  std::vector<Ref> Outputs;
  Pairs Paired;
  /// Chooses the outputs that it has fields for. Others are blended.
  std::optional<Table> Decisions;
  /// About how many instructions it takes with SSE2.
  unsigned Cost = 0;

  /// All that has to be computed, and is not looked up.
  std::vector<Ref> needs() const;
};

/// \p Roots in the operations that a Recipe has.
std::vector<Ref> expand(Graph &G, llvm::ArrayRef<Ref> Roots);

/// The cheaper of the forms with and without a table.
Recipe makeRecipe(Graph &G, llvm::ArrayRef<Ref> Outputs);

} // namespace symflat::batch

#endif // SYMFLAT_LIB_BATCH_SCALAR_RECIPE_H
