//===- Sharing.h - Two routes that lead to one node -------------*- C++ -*-===//
//
// The nodes of a World form a tree. Those of a real structure are shared: the
// head of a queue may be its tail, and the node before n may be the first. That
// shows only if code writes a member by one route and uses it by another, so
// those are the pairs that have to be tried as one.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_VERIFY_MODEL_SHARING_H
#define SYMFLAT_VERIFY_MODEL_SHARING_H

#include "Model/World.h"

namespace symflat::check {

/// Aliases that hold together, in the order in which they were met.
using Sharing = std::vector<Alias>;

/// The inputs that one run of one version has used.
class Footprint {
public:
  explicit Footprint(const World &Inputs) : Inputs(Inputs) {}

  /// Records a use of \p Scalar. Adds to \p Conflicts each way to share nodes
  /// that would make it an earlier one, if either of the two is written.
  void add(const Slot &Scalar, bool Writes, std::set<Alias> &Conflicts);

private:
  /// Whether it is written, by the address.
  using Uses = std::map<Address, bool>;

  const World &Inputs;
  Uses InNodes, Elsewhere;
};

/// Whether a \p Pointer leads to a node, or to a link.
bool leadsToNodes(const Shape &Pointer);

/// Whether a structure in good order may well have \p Way: two members of one
/// object meet, or a node that is passed by itself is, or is next to, what
/// another argument points to. That does not go for a node that \p IsNew.
///
/// Other sharing is what an invariant usually rules out. A tree has no cycle,
/// though its type is that of a ring.
bool isUsual(const World &Inputs, const Alias &Way,
             llvm::function_ref<bool(const Object &)> IsNew);

/// The assumptions that rule out the \p Harmful ways to share objects, on which
/// the versions differ, and the \p Untried.
std::vector<std::string> ruleOut(const World &Inputs,
                                 llvm::ArrayRef<Sharing> Harmful,
                                 std::set<Alias> Untried);

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_MODEL_SHARING_H
