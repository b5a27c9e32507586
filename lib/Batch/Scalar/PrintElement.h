//===- PrintElement.h - The code for one element ----------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_BATCH_SCALAR_PRINTELEMENT_H
#define SYMFLAT_LIB_BATCH_SCALAR_PRINTELEMENT_H

#include "Scalar/Recipe.h"
#include "Scalar/Writer.h"

namespace symflat::batch {

/// Where an output goes.
struct Destination {
  /// What a comment calls it, and what a variable for it is named after.
  std::string Name, Label;
  const ir::Type *Ty = nullptr;
  std::string Spelling;
  /// The statement that stores it, before and after the value.
  std::string Before, After;
  /// Empty if it has none.
  std::string Address;
};

/// Statements that compute the outputs of \p How and store each, in order, in
/// its destination. They are for SSE2, with plain C under an #else.
std::string printElement(const Graph &G, const Recipe &How,
                         llvm::ArrayRef<Destination> Destinations,
                         const Setting &Around, const NameSet &Taken);

} // namespace symflat::batch

#endif // SYMFLAT_LIB_BATCH_SCALAR_PRINTELEMENT_H
