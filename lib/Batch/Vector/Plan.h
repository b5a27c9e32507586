//===- Plan.h - The order of a kernel's work --------------------*- C++ -*-===//
//
// A kernel with little logic is one loop. A decision tree has much: hundreds of
// operations on masks, each of which costs as much as an addition but handles
// one bit a lane. Such a kernel is sliced. For a block of elements,
//
//   1. a loop records each comparison as a string of bits,
//   2. the logic runs once, on whole strings, and
//   3. a loop selects the outputs, with one select for each distinct value.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_BATCH_VECTOR_PLAN_H
#define SYMFLAT_LIB_BATCH_VECTOR_PLAN_H

#include "Graph/Kernel.h"

#include "llvm/ADT/DenseSet.h"

namespace symflat::batch {

struct Plan {
  /// The ports that are stored, and their values.
  std::vector<const Port *> Targets;
  std::vector<Ref> Outputs;
  /// Of a screen: the condition that an element needs more.
  std::optional<Ref> IsHard;
  /// The conditions that step 2 makes for step 3; none for a single loop.
  std::vector<Ref> Decisions;
  /// The comparisons that step 1 records.
  std::vector<Ref> Tests;
  /// The comparisons that are the same for all elements; step 2 makes them.
  std::vector<Ref> SharedTests;
  /// The values that step 1 leaves in memory for step 3.
  std::vector<Ref> Carried;
  Precision Lanes = Precision::Single;

  bool isSliced() const { return !Decisions.empty(); }
  /// Whether step 3 of a sliced kernel loads \p N, and does not compute it.
  bool isHandedOver(const Node *N) const;
  /// The nodes of each step, operands first.
  std::vector<const Node *> firstLoop() const;
  std::vector<const Node *> logic() const;
  std::vector<const Node *> lastLoop() const;
  /// About how many instructions it takes for each vector, and once a block.
  unsigned vectorCost() const;
  unsigned blockCost() const;
};

/// Tells which nodes are the same for all elements.
class Sharing {
public:
  explicit Sharing(const Kernel &K);
  bool operator()(const Node *N);

private:
  llvm::DenseSet<const ir::Expr *> Arrays;
  llvm::DenseMap<const Node *, bool> Known;
};

/// \p Direct, which is one loop, in three steps.
Plan slice(Kernel &K, const Plan &Direct);

/// The cheaper of the two forms.
Plan makePlan(Kernel &K);

} // namespace symflat::batch

#endif // SYMFLAT_LIB_BATCH_VECTOR_PLAN_H
