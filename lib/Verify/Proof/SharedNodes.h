//===- SharedNodes.h - Proofs for inputs whose nodes are shared -*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_PROOF_SHAREDNODES_H
#define SYMFLAT_VERIFY_PROOF_SHAREDNODES_H

#include "Model/Sharing.h"
#include "Proof/Prover.h"

namespace symflat::check {

/// Extends a proof for \p Task, which met \p Conflicts, to the inputs that have
/// them. \p Differs runs an input, and says whether the versions differ near
/// it. \returns the aliases that the proof then still has to rule out, besides
/// the ways of sharing for which that was so.
std::set<Alias> proveWithSharing(
    ProofTask Task, const std::set<Alias> &Conflicts,
    llvm::function_ref<bool(const Case &, const Sharing &)> Differs);

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_PROOF_SHAREDNODES_H
