//===- Overlap.h - Which of the caller's scalars may be one -----*- C++ -*-===//
//
// A branch-free body loads everything first and stores everything last, while a
// caller may pass one object twice. Two scalars of one type are then the same
// or apart, so a store is one more case for the law that removes conditionals:
//
//   (a := e)   =   a, b := e, (e if &a == &b else b)
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_BATCH_CONVERT_OVERLAP_H
#define SYMFLAT_LIB_BATCH_CONVERT_OVERLAP_H

#include "Graph/Kernel.h"

#include "symflat/IR/Context.h"

#include "llvm/ADT/SetVector.h"

namespace symflat::batch {

using Places = llvm::SetVector<const ir::Expr *>;

struct Overlaps {
  struct Alias {
    const ir::Expr *Place;
    /// The comparison of addresses that tells whether it is the same.
    const ir::Expr *IsSame;
    bool operator==(const Alias &) const = default;
  };
  /// What a store to each scalar may change besides.
  llvm::DenseMap<const ir::Expr *, std::vector<Alias>> Aliases;
  /// The owners whose overlap no such comparison can show.
  llvm::SetVector<std::pair<const ir::Variable *, const ir::Variable *>>
      Assumed;
};

/// Whether the text of \p Place is the object itself, and not what a getter
/// gives.
bool isAddressable(const ir::Expr *Place);

/// Pairs the scalars that \p Flat has \p Written with others that it has \p
/// Touched. The objects of \p Guards may not exist.
Overlaps findOverlaps(ir::Context &Ctx, const ir::Function &Flat,
                      const Places &Touched, const Places &Written,
                      llvm::ArrayRef<Guard> Guards);

} // namespace symflat::batch

#endif // SYMFLAT_LIB_BATCH_CONVERT_OVERLAP_H
