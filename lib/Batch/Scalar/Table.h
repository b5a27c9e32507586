//===- Table.h - Decision trees as one table --------------------*- C++ -*-===//
//
// The tests are read in groups of up to eight, one lookup for each. Between two
// groups, all that matters is which decision diagrams are left. Each such state
// has an entry that holds a mask of the next tests that it depends on, and the
// start of its row:
//
//   entry = table[(entry >> 8) + (entry & tests)]
//
// A row has an entry only for each subset of its mask, and other rows fill its
// gaps. The entry after the last group is the answer.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_BATCH_SCALAR_TABLE_H
#define SYMFLAT_LIB_BATCH_SCALAR_TABLE_H

#include "Scalar/Pairs.h"

namespace symflat::batch {

struct Table {
  static constexpr unsigned MaskBits = 8;

  /// Tests whose outcomes make one number: two bits for each vector.
  struct Group {
    /// The node in the first lane of each vector, lowest bits first.
    std::vector<const Node *> Leads;
    /// The bits that any entry asks for.
    unsigned Mask = 0;
  };
  /// The digits of an answer that stand for one output.
  struct Field {
    size_t Output;
    unsigned Shift, Width;
    /// Whether they are the output's value, and not a position in Candidates.
    bool IsValue;
  };

  /// The first has its entries at the start of the table.
  std::vector<Group> Groups;
  std::vector<Field> Fields;
  /// Two for each vector.
  std::vector<Ref> Candidates;
  std::vector<uint64_t> Entries;

  const Field *fieldOf(size_t Output) const;
  /// The tests and values that have to be computed first.
  std::vector<Ref> needs() const;
};

/// A table for those \p Outputs that are conditions or choices between values;
/// nothing if there are none, or it would be too large.
std::optional<Table> makeTable(llvm::ArrayRef<Ref> Outputs,
                               const Pairs &Paired);

} // namespace symflat::batch

#endif // SYMFLAT_LIB_BATCH_SCALAR_TABLE_H
