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

#ifndef SYMFLAT_LIB_BATCH_PLAN_H
#define SYMFLAT_LIB_BATCH_PLAN_H

#include "Kernel.h"

namespace symflat::batch {

struct Plan {
  /// The values of the ports that have an Output, in order.
  std::vector<Ref> Outputs;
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
};

/// The cheaper of the two forms.
Plan makePlan(Kernel &K);

} // namespace symflat::batch

#endif // SYMFLAT_LIB_BATCH_PLAN_H
