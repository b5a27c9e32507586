//===- Order.h - Puts steps in the order of the code ------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_EXPLAIN_ORDER_H
#define SYMFLAT_LIB_EXPLAIN_ORDER_H

#include "symflat/Explain/Derivation.h"

namespace symflat::explain {

/// Sorts the steps of each entry, which are in the order they were reported,
/// and updates all that refers to them. One statement's steps keep their order.
/// \p Moments has the laws::Step::Moment of each.
void orderSteps(Derivation &D, llvm::ArrayRef<unsigned> Moments);

} // namespace symflat::explain

#endif // SYMFLAT_LIB_EXPLAIN_ORDER_H
