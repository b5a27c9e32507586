//===- MergeLog.h - Tells the observer how moves were settled ---*- C++ -*-===//
//
// Only on settling is it known which moves were a transformation and which were
// copies, so that is when they are reported. Nothing here affects the result.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_LAWS_PROPAGATE_MERGELOG_H
#define SYMFLAT_LIB_LAWS_PROPAGATE_MERGELOG_H

#include "Propagate/Writer.h"

namespace symflat::laws {

/// The moves since the last settling; empty without an observer.
class MergeLog {
public:
  /// Notes that merging \p Next, which \p Source makes, gave \p Result.
  void add(const ir::Stmt &Source, const ir::Move &Next, ir::Assignment Result,
           unsigned Moment) {
    Merges.push_back({&Source, Next, std::move(Result), Moment});
  }
  void clear() { Merges.clear(); }

  /// Reports the merges that made \p Cycles of \p Homes.
  void reportCycles(Walk &W, llvm::ArrayRef<ir::Move> Homes,
                    llvm::ArrayRef<ir::Move> Cycles) const;
  /// \returns the model of \p Copy, whose target is still logical, credited
  /// with the steps that led to its value.
  const ir::Stmt *reportCopy(Walk &W, Writer &Output,
                             const SignedPermutation &Homes,
                             const Writer::Transfer &Copy,
                             llvm::ArrayRef<unsigned> MergeSteps) const;

private:
  struct Merge {
    const ir::Stmt *Source;
    ir::Move Next;
    ir::Assignment Result;
    unsigned Moment;
  };
  std::vector<Merge> Merges;
};

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_PROPAGATE_MERGELOG_H
