//===- Maps.h - Loops that treat each element alike -------------*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_PROOF_MAPS_H
#define SYMFLAT_VERIFY_PROOF_MAPS_H

#include "Proof/Executor.h"

namespace symflat::check {

/// Thrown if a loop turns out to be no map, when the path is already spoilt.
struct NotAMap {};

/// Whether \p Loop has only a counter, which goes up to a limit.
bool mayBeMap(const LoopFacts &Loop);

/// Takes \p Version, which is about to enter \p Loop, past all its rounds at
/// once. Each must set one element of some arrays to a copy, a negation or an
/// integer sum of elements that no other round sets. The names of new unknowns
/// begin with \p Name. \returns false if the rounds are few enough to execute.
bool applyMap(Stage &On, Executor &Version, const LoopFacts &Loop,
              const llvm::Twine &Name, ShapePool &Shapes);

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_PROOF_MAPS_H
