//===- ArrayLayout.h - Which memory is an array of any length ---*- C++ -*-===//
//
// A World has a few elements behind each pointer, and short chains of nodes. A
// proof by induction reads the same regions differently:
//
// - What lies behind a pointer that may be indexed has no end on either side.
// - All nodes of a linked type are the elements of one such array. A pointer to
//   one is an unknown subscript, so the nodes may be linked in any way.
// - So are the objects that one member of an array's elements points to.
// - A long array within an object keeps its length, unless it is a flexible
//   member.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_VERIFY_PROOF_ARRAYLAYOUT_H
#define SYMFLAT_VERIFY_PROOF_ARRAYLAYOUT_H

#include "Model/World.h"

namespace symflat::check {

/// Bytes of a region that are addressed by subscripts, which may be unknown.
struct ArrayPart {
  Address Begin;
  /// Never itself an array.
  const Shape *Element;
  /// Nothing if it has no end.
  std::optional<uint64_t> Count;

  /// Objects of an unknown type have different addresses all the same.
  uint64_t stride() const { return std::max<uint64_t>(Element->Size, 1); }
  bool overlaps(Address At, uint64_t Size) const {
    return !Count || (At < Begin + *Count * stride() && At + Size > Begin);
  }
};

using ArrayParts = llvm::SmallVector<ArrayPart, 1>;

class ArrayLayout {
public:
  explicit ArrayLayout(const World &Inputs);

  /// The region that holds what the World has in \p Region, or zero if nothing
  /// leads there.
  unsigned home(unsigned Region) const {
    return Region < Uses.size() ? Uses[Region].Home : Region;
  }
  bool isEndless(unsigned Region) const {
    return Region < Uses.size() && Uses[Region].Endless;
  }
  bool holdsNodes(unsigned Region) const {
    return Region < Uses.size() && Uses[Region].Nodes;
  }
  /// Whether the pointer to the Target \p Region may point anywhere in its
  /// home, and not just to the start.
  bool isShifted(unsigned Region) const { return Uses[Region].Shifted; }
  /// The arrays in \p Region, which holds a \p Type.
  ArrayParts partsOf(unsigned Region, const Shape &Type) const;

private:
  struct Use {
    unsigned Home = 0;
    bool Endless = false;
    bool Nodes = false;
    bool Shifted = false;
  };

  const World &Inputs;
  std::vector<Use> Uses;
};

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_PROOF_ARRAYLAYOUT_H
