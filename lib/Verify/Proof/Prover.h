//===- Prover.h - Showing that two programs agree on all inputs -*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_PROOF_PROVER_H
#define SYMFLAT_VERIFY_PROOF_PROVER_H

#include "Deadline.h"
#include "Model/World.h"

namespace symflat::check {

struct ProofTask {
  World &Inputs;
  const Program &Original;
  const Program &Other;
  /// Null if all inputs count.
  const Program *Assumption;
  bool Exact;
  unsigned LoopBound;
  Deadline Limit;
  /// Is given an input that may show a difference, as the solver's arithmetic
  /// is not the machine's. \returns true to end the search for more.
  llvm::function_ref<bool(const Case &)> Suspect;
  /// Unless null, is given inputs for paths that agree, until it returns true.
  llvm::function_ref<bool(const Case &)> Witness;
  /// Is told of each new phase, as in "proving by induction".
  llvm::function_ref<void(const llvm::Twine &)> Announce;
  /// Aliases that all the inputs have.
  std::vector<Alias> Given = {};
};

struct ProofResult {
  /// Why there is no proof for all inputs; empty if there is one.
  std::string Obstacle;
  uint64_t Paths = 0;
  /// With an obstacle, the number of iterations up to which there is a proof.
  std::optional<unsigned> LoopBound;
  /// Unless empty, the lengths of arrays that the bound is on instead.
  std::vector<std::string> Lengths;
  /// What this proof takes for granted, besides what the runs do.
  std::vector<std::string> Assumes;
  /// Such a proof covers nodes that are linked in any way.
  bool IsByInduction = false;
  /// Any other does not cover the inputs that have one of these.
  std::set<Alias> Conflicts;
};

ProofResult prove(const ProofTask &Task);

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_PROOF_PROVER_H
