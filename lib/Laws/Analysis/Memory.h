//===- Memory.h - Which places overlap, and who can reach them --*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_ANALYSIS_MEMORY_H
#define SYMFLAT_LIB_LAWS_ANALYSIS_MEMORY_H

#include "symflat/IR/Stmt.h"

#include "llvm/ADT/DenseSet.h"

namespace symflat::laws {

/// The memory of one function that has no calls left to inline.
///
/// A place lies in a variable, behind a *route*, or somewhere unknown. A route
/// is a pointer that keeps one value: a parameter, "this", or a result of an
/// outside call. Its object may overlap that of another route, or a global,
/// unless Function::Disjoint lists the two.
class Memory {
public:
  using Pair = std::pair<const ir::Variable *, const ir::Variable *>;

  /// With \p AllDisjoint, every pair counts as listed.
  explicit Memory(const ir::Function &F, bool AllDisjoint = false);

  /// The variable or route that \p Place is in; null if that is unknown.
  const ir::Expr *objectOf(const ir::Expr *Place) const;
  /// Whether \p Place is a scalar at a fixed, known position. Two cells of one
  /// object overlap only if they are the same expression.
  bool isCell(const ir::Expr *Place) const;
  /// Whether outside code, or an unknown pointer, can reach \p Place.
  bool isShared(const ir::Expr *Place) const;
  /// Whether \p Place outlives the function.
  bool isVisible(const ir::Expr *Place) const;
  bool mayOverlap(const ir::Expr *A, const ir::Expr *B) const;
  bool isRoute(const ir::Expr *Pointer) const {
    return Routes.contains(Pointer);
  }
  /// Counts \p Pointer as a route to \p Element, which the caller has shown to
  /// overlap none of \p Others, the other places in use.
  void addStandIn(const ir::Expr *Pointer, const ir::Expr *Element,
                  llvm::ArrayRef<const ir::Expr *> Others);
  bool escapes(const ir::Variable &V) const { return Escaped.contains(&V); }

  /// Whether a store could change an object other than its own.
  bool hasAliases() const { return HasAliases; }
  /// Whether \p A and \p B are in different objects, and only an assumption
  /// could keep them apart.
  bool mayAlias(const ir::Expr *A, const ir::Expr *B) const;
  /// Whether the objects of \p A and \p B differ, and may overlap.
  bool objectsMayAlias(const ir::Expr *A, const ir::Expr *B) const;
  /// The objects of \p A and \p B, as Function::Disjoint lists them.
  Pair pairOf(const ir::Expr *A, const ir::Expr *B) const;
  /// What must be disjoint for the stand-in that \p Cell is behind, if any.
  llvm::ArrayRef<Pair> premisesOf(const ir::Expr *Cell) const;

private:
  void findResultRoutes();
  bool isBehindPointer(const ir::Expr *Place) const {
    return !ir::storageOf(Place);
  }

  bool mayBeAliased(const ir::Expr *A, const ir::Expr *B) const;
  bool isAssumedDisjoint(const ir::Expr *A, const ir::Expr *B) const {
    return AllDisjoint || F.Disjoint.contains(pairOf(A, B));
  }

  const ir::Function &F;
  bool AllDisjoint;
  llvm::DenseSet<const ir::Expr *> Routes;
  llvm::DenseMap<const ir::Expr *, std::vector<Pair>> StandIns;
  llvm::DenseSet<const ir::Variable *> Escaped;
  bool HasAliases = false;
};

/// Lists \p Objects in F.Disjoint.
void assumeDisjoint(ir::Function &F, Memory::Pair Objects);

/// The variable that \p Place is written with: "p" for p->a[i].
const ir::Expr *rootOf(const ir::Expr *Place);
/// Whether the fields and subscripts that lead from one object to \p A and to
/// \p B could lead to overlapping parts of it.
bool pathsMayMeet(const ir::Expr *A, const ir::Expr *B);
/// Calls \p Visit on each place that \p S reads or writes.
void forEachAccess(const ir::Stmt &S, ir::ExprVisitor Visit);
/// Whether \p S itself runs code that can reach shared memory.
bool runsOutsideCode(const ir::Stmt &S);
/// What \p E does to a container.
ir::Text::Access accessOf(const ir::Expr *E);
/// Whether \p S itself runs outside code, other than a container's.
bool runsUnknownCode(const ir::Stmt &S);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_ANALYSIS_MEMORY_H
