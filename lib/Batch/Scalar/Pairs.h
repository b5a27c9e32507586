//===- Pairs.h - Two operations in one vector -------------------*- C++ -*-===//
//
// Exchange some inputs in pairs, such as x with y and left with bottom. That
// takes each node to its image: the same operation on the images of its
// operands. In symmetric code the image is in the graph too, so one vector
// operation computes both, from vectors that were made the same way.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_BATCH_SCALAR_PAIRS_H
#define SYMFLAT_LIB_BATCH_SCALAR_PAIRS_H

#include "Graph/Graph.h"

namespace symflat::batch {

/// What one operand of a vector operation holds in its two lanes. If Second has
/// no node, anything will do there.
struct Lanes {
  Ref First, Second;
};

class Pairs {
public:
  /// Pairs as many as it can of the nodes that \p Roots need, if it \p
  /// Searches.
  Pairs(llvm::ArrayRef<Ref> Roots, bool Searches);

  /// Whether \p N is held as a float; for a condition, as a mask of floats.
  bool isFloat(const Node *N) const { return Facts.lookup(N).IsFloat; }
  bool areAllFloat() const { return AreAllFloat; }
  /// The node that shares a vector with \p N, or null.
  const Node *partnerOf(const Node *N) const { return Facts.lookup(N).Partner; }
  unsigned laneOf(const Node *N) const { return Facts.lookup(N).Lane; }
  /// The node in the first lane of the vector that holds \p N.
  const Node *leadOf(const Node *N) const {
    return laneOf(N) ? partnerOf(N) : N;
  }
  /// The operands of the operation that computes \p Lead and its partner.
  llvm::SmallVector<Lanes, 3> operandsOf(const Node *Lead) const;
  /// Whether \p Wanted is an operation's vector, as it is or negated.
  bool isComputed(Lanes Wanted) const;
  /// About how many instructions \p Roots take.
  unsigned costOf(llvm::ArrayRef<Ref> Roots) const;

private:
  void choosePrecisions(llvm::ArrayRef<const Node *> Nodes);
  void chooseLanes(llvm::ArrayRef<const Node *> Nodes);

  struct Fact {
    const Node *Partner = nullptr;
    unsigned Lane = 0;
    bool IsFloat = false;
  };
  llvm::DenseMap<const Node *, Fact> Facts;
  bool AreAllFloat = true;
};

} // namespace symflat::batch

#endif // SYMFLAT_LIB_BATCH_SCALAR_PAIRS_H
