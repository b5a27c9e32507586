//===- Occurrences.h - Counts the uses of each variable ---------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_TIDY_OCCURRENCES_H
#define SYMFLAT_LIB_LAWS_TIDY_OCCURRENCES_H

#include "symflat/IR/Stmt.h"

namespace symflat::laws {

/// Whether \p Variable occurs in \p E, which may be null.
inline bool mentions(const ir::Expr *E, const ir::Expr *Variable) {
  return E && (E == Variable ||
               llvm::any_of(E->operands(), [&](const ir::Expr *Operand) {
                 return mentions(Operand, Variable);
               }));
}

struct Occurrences {
  /// Stores to the variable as a whole.
  unsigned Writes = 0;
  /// All other uses.
  unsigned Reads = 0;
};
using OccurrenceMap = llvm::DenseMap<const ir::Expr *, Occurrences>;

inline OccurrenceMap countOccurrences(const ir::Block &Statements) {
  OccurrenceMap Counts;
  ir::forEachStmt(Statements, [&](ir::Stmt &S) {
    ir::forEachNode(S, [&](const ir::Expr *Node) {
      if (Node->is(ir::Op::Variable))
        ++Counts[Node].Reads;
    });
    if (S.Target && S.Target->is(ir::Op::Variable)) {
      --Counts[S.Target].Reads;
      ++Counts[S.Target].Writes;
    }
  });
  return Counts;
}

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_TIDY_OCCURRENCES_H
