//===- Links.h - Pointers that lead back ------------------------*- C++ -*-===//
//
// The nodes of a World form a tree with no way back. Real ones often have one:
// n->left->parent is n. Which members undo each other is learnt from the
// original, which either tests for such a pair or makes one.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_VERIFY_RUN_LINKS_H
#define SYMFLAT_VERIFY_RUN_LINKS_H

#include "Model/Sharing.h"

namespace symflat::check {

class Runner;

class BackLinks {
public:
  explicit BackLinks(const World &Inputs);

  /// Takes note of the last run of \p Original, which had no aliases.
  void learn(Runner &Original);
  /// Links the nodes of \p Input back, as far as that is known. \p Below draws
  /// a number below its argument.
  void add(Case &Input, llvm::function_ref<uint64_t(uint64_t)> Below) const;
  /// What the last run of \p Version suggests.
  Structure structureIn(const Runner &Version) const;

private:
  /// The type that a link points to, and its offset in the node that holds it.
  using Member = std::pair<const Shape *, uint64_t>;

  Member memberOf(const Slot &Link) const {
    return {Link.Type->Element, offsetOf(Link.At)};
  }
  /// The links in \p Region that could point to what holds \p Link.
  llvm::SmallVector<unsigned, 4> waysBack(const Slot &Link,
                                          unsigned Region) const;

  const World &Inputs;
  /// The slots of the links that lie in nodes and are followed, from the
  /// parameters outwards.
  std::vector<unsigned> Links;
  std::set<std::pair<Member, Member>> Inverses;
};

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_RUN_LINKS_H
