//===- Diagrams.h - Decision diagrams ---------------------------*- C++ -*-===//
//
// These are reduced, ordered decision diagrams, with any number of leaves.
// Tests count as independent: nothing here knows that a < b excludes b < a.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_BATCH_GRAPH_DIAGRAMS_H
#define SYMFLAT_LIB_BATCH_GRAPH_DIAGRAMS_H

#include "Graph/Graph.h"

namespace symflat::batch {

/// Functions from the outcomes of tests to small numbers. Equal functions have
/// equal ids, and none asks a test that makes no difference to it.
class Diagrams {
public:
  using Id = unsigned;
  static constexpr Id False = 0, True = 1;

  /// Tests are asked in the order of \p First, and then as they are met.
  explicit Diagrams(llvm::ArrayRef<const Node *> First = {});

  Id leaf(unsigned Number);
  Id choose(Id Condition, Id Then, Id Else);
  Id both(Id A, Id B) { return choose(A, B, False); }
  Id either(Id A, Id B) { return choose(A, True, B); }
  Id opposite(Id A) { return choose(A, False, True); }
  Id ofCondition(Ref Condition);
  /// The condition that \p A is True however the tests from \p Level on go.
  Id regardless(Id A, unsigned Level);
  /// Gates that compute the condition \p A.
  Ref toCondition(Graph &G, Id A);

  /// Whether there were too many vertices. No result means anything then.
  bool hasOverflowed() const { return HasOverflowed; }
  bool isLeaf(Id A) const { return levelOf(A) == LeafLevel; }
  unsigned numberOf(Id Leaf) const { return Vertices[Leaf].Else; }
  /// The position in the order of the first test that \p A asks.
  unsigned levelOf(Id A) const { return Vertices[A].Level; }
  /// What is left of \p A once that test is known.
  Id after(Id A, bool Holds) const {
    return Holds ? Vertices[A].Then : Vertices[A].Else;
  }

private:
  static constexpr unsigned LeafLevel = 1U << 30;
  struct Vertex {
    unsigned Level;
    Id Then, Else;
  };
  Id intern(Vertex Wanted);

  llvm::DenseMap<const Node *, unsigned> Levels;
  std::vector<const Node *> Tests;
  std::vector<Vertex> Vertices;
  llvm::DenseMap<std::tuple<unsigned, Id, Id>, Id> Known, Chosen;
  llvm::DenseMap<std::pair<Id, unsigned>, Id> Quantified;
  llvm::DenseMap<const Node *, Id> OfNode;
  llvm::DenseMap<Id, Ref> AsGates;
  bool HasOverflowed = false;
};

} // namespace symflat::batch

#endif // SYMFLAT_LIB_BATCH_GRAPH_DIAGRAMS_H
