//===- Induction.h - Proving loops for any number of rounds -----*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_PROOF_INDUCTION_H
#define SYMFLAT_VERIFY_PROOF_INDUCTION_H

#include "Proof/Prover.h"

namespace symflat::check {

/// Tries for a proof that holds however long the loops, the recursions, the
/// arrays and the chains of nodes are. Task.Inputs is left as it is. Finds no
/// counterexample: the states in which it fails need not be reachable.
ProofResult proveByInduction(const ProofTask &Task);

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_PROOF_INDUCTION_H
