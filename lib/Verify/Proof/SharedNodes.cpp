//===- SharedNodes.cpp - Proofs for inputs whose nodes are shared ---------===//
//
// A proof with some nodes apart also holds where they are one, unless it met a
// conflict between them. So each conflict is made real, and the proof is
// repeated. That may meet further conflicts; the search is breadth first.
//
//===----------------------------------------------------------------------===//

#include "Proof/SharedNodes.h"

using namespace llvm;

namespace symflat::check {

static constexpr unsigned MostSharingProofs = 64;

std::set<Alias>
proveWithSharing(ProofTask Task, const std::set<Alias> &Conflicts,
                 function_ref<bool(const Case &, const Sharing &)> Differs) {
  std::deque<Sharing> Waiting;
  std::set<std::set<Alias>> Seen;
  auto Extend = [&](const Sharing &Base, const std::set<Alias> &Met) {
    for (const Alias &Way : Met) {
      Sharing More = Base;
      More.push_back(Way);
      if (Seen.emplace(More.begin(), More.end()).second)
        Waiting.push_back(std::move(More));
    }
  };
  std::vector<Sharing> Harmful;
  std::set<Alias> Untried;
  auto IsRuledOut = [&](const Sharing &Ways) {
    auto Has = [&](const Alias &Way) { return is_contained(Ways, Way); };
    return any_of(Untried, Has) || any_of(Harmful, [&](const Sharing &Part) {
             return all_of(Part, Has);
           });
  };

  bool HasDiffered = false;
  auto Suspect = [&](const Case &Hint) {
    HasDiffered = Differs(Hint, Task.Given);
    return HasDiffered;
  };
  Task.Suspect = Suspect;
  Task.Witness = nullptr;
  const unsigned Revision = Task.Inputs.Revision;
  Extend({}, Conflicts);
  for (unsigned Proofs = 0; !Waiting.empty(); Waiting.pop_front()) {
    Task.Given = Waiting.front();
    if (IsRuledOut(Task.Given))
      continue;
    HasDiffered = false;
    std::optional<ProofResult> Found;
    if (++Proofs <= MostSharingProofs && !Task.Limit.passed())
      Found = prove(Task);
    // The first proof did not compare a static local that matters only now.
    if (Found && Found->Obstacle.empty() && Revision == Task.Inputs.Revision)
      Extend(Task.Given, Found->Conflicts);
    else if (HasDiffered)
      Harmful.push_back(Task.Given);
    else
      Untried.insert(Task.Given.back());
  }
  return Untried;
}

} // namespace symflat::check
