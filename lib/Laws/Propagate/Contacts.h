//===- Contacts.h - How statements meet transformations ---------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_PROPAGATE_CONTACTS_H
#define SYMFLAT_LIB_LAWS_PROPAGATE_CONTACTS_H

#include "Report/Tally.h"

namespace symflat::laws {

/// What held of a statement of the source, on any path.
struct Contact {
  /// It is a move that swaps or negates in place.
  bool Transforms = false;
  /// It uses a cell that is displaced; one that is negated.
  bool UsesDisplaced = false, UsesNegated = false;
  /// Some cell is displaced; one that outside code can reach.
  bool IsUnder = false, IsUnderShared = false;
  /// It picks a sign or an arrangement, and the pick is known.
  bool Selects = false;
  /// It is a conditional that is specialised.
  bool Forks = false;
};

struct ContactLog {
  llvm::DenseMap<Site, Contact> Statements;
  /// The variables and routes of the cells that are ever displaced.
  llvm::DenseSet<const ir::Expr *> Displaced;

  Contact &of(const ir::Stmt &S) { return Statements[siteOf(S.From)]; }
};

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_PROPAGATE_CONTACTS_H
