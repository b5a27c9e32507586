//===- Complements.h - Comparisons that follow from others ------*- C++ -*-===//
//
// b <= a is the opposite of a < b unless one of the two is a NaN:
//
//   b <= a   iff   !(a < b) && a == a && b == b
//
// That trades a comparison for logic, which a sliced kernel gets almost free.
// It pays if b is the same for all elements, and a == a serves several pairs.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_BATCH_VECTOR_COMPLEMENTS_H
#define SYMFLAT_LIB_BATCH_VECTOR_COMPLEMENTS_H

#include "Graph/Graph.h"

namespace symflat::batch {

/// \p Outputs, with that law applied where it pays. A node that \p IsShared is
/// the same for all elements.
std::vector<Ref>
deriveComplements(Graph &G, llvm::ArrayRef<Ref> Outputs,
                  llvm::function_ref<bool(const Node *)> IsShared);

} // namespace symflat::batch

#endif // SYMFLAT_LIB_BATCH_VECTOR_COMPLEMENTS_H
