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

/// What a structure seems to be, by the links that code uses.
enum class Structure {
  /// There is one link, or two that undo each other.
  List,
  ListOrTree,
  Tree
};

/// Whether a structure in good order may well have \p Way. Two members of one
/// object may meet, unless they are a tree's: its sentinel is never its root.
/// A node that is passed by itself, unless it \p IsNew, may be anywhere in a
/// list; in a tree its place is usually a precondition.
bool isUsual(const World &Inputs, const Alias &Way, Structure Seems,
             llvm::function_ref<bool(const Object &)> IsNew);

/// The assumptions that rule out the \p Harmful ways to share objects, on which
/// the versions differ, and the \p Untried.
std::vector<std::string> ruleOut(const World &Inputs,
                                 llvm::ArrayRef<Sharing> Harmful,
                                 std::set<Alias> Untried);

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_MODEL_SHARING_H
