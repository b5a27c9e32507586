//===- Facts.h - What the tests on a path have shown ------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_BATCH_CONVERT_FACTS_H
#define SYMFLAT_LIB_BATCH_CONVERT_FACTS_H

#include "Graph/Graph.h"

namespace symflat::batch {

class Facts {
public:
  void assume(Ref Condition);
  /// Keeps only what \p Other knows too.
  void intersect(const Facts &Other);

  std::optional<bool> decide(Ref Condition) const;
  /// \p Value without the outer selects whose conditions are decided.
  Ref resolve(Ref Value) const;
  /// Whether \p Value, which has been loosened, cannot be a zero.
  bool excludeZero(Graph &G, Ref Value) const;

private:
  bool holds(Ref Condition) const {
    return llvm::is_contained(Holding, Condition);
  }
  bool tellApart(Graph &G, Ref A, Ref B) const;

  /// In the order in which they were assumed.
  std::vector<Ref> Holding;
};

} // namespace symflat::batch

#endif // SYMFLAT_LIB_BATCH_CONVERT_FACTS_H
