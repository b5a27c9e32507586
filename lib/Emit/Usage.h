//===- Usage.h - How a function uses its variables --------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_EMIT_USAGE_H
#define SYMFLAT_LIB_EMIT_USAGE_H

#include "symflat/IR/Stmt.h"

#include "llvm/ADT/StringSet.h"

namespace symflat::emit {

struct Usage {
  explicit Usage(const ir::Function &Flat) {
    forEachStmt(Flat.Body, [&](ir::Stmt &S) {
      if (isAsWritten(S)) {
        const ir::Text &Kept = S.Value->text();
        UsedAsWritten.insert(Kept.Parameters.begin(), Kept.Parameters.end());
      }
      if (S.isStore())
        ++Stores[storageOf(S.Target)];
      forEachNode(S, [&](const ir::Expr *Node) {
        if (!Node->is(ir::Op::Variable))
          return;
        ++Mentions[&Node->variable()];
        Unparsed[&Node->variable()] += isAsWritten(S);
      });
      forEachEscape(S, [&](const ir::Variable &V) { Escaped.insert(&V); });
    });
  }

  /// Whether anything is done with \p V, in every build, but to store in it.
  bool isUsed(const ir::Variable &V) const {
    return Mentions.lookup(&V) > Stores.lookup(&V) + Unparsed.lookup(&V) ||
           UsedAsWritten.contains(V.Name);
  }

  llvm::DenseMap<const ir::Variable *, unsigned> Stores, Mentions;
  /// The mentions in text that a build may leave out.
  llvm::DenseMap<const ir::Variable *, unsigned> Unparsed;
  /// The parameters that statements which are kept as written use.
  llvm::StringSet<> UsedAsWritten;
  llvm::DenseSet<const ir::Variable *> Escaped;
};

} // namespace symflat::emit

#endif // SYMFLAT_LIB_EMIT_USAGE_H
