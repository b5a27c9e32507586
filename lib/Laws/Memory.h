//===- Memory.h - Which places overlap, and who can reach them --*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_MEMORY_H
#define SYMFLAT_LIB_LAWS_MEMORY_H

#include "symflat/IR/Stmt.h"

#include "llvm/ADT/DenseSet.h"

namespace symflat::laws {

/// The memory of one function that has no calls left to inline.
///
/// A place lies in a variable, behind a *route*, or somewhere unknown. A route
/// is a pointer that keeps one value and whose object, by the contract, nothing
/// else overlaps: a parameter, "this", or a result of an outside call.
class Memory {
public:
  explicit Memory(const ir::Function &F);

  /// The variable or route that \p Place is in; null if that is unknown.
  const ir::Expr *objectOf(const ir::Expr *Place) const;
  /// Whether \p Place is a scalar at a fixed, known position. Two cells overlap
  /// only if they are the same expression.
  bool isCell(const ir::Expr *Place) const;
  /// Whether outside code, or an unknown pointer, can reach \p Place.
  bool isShared(const ir::Expr *Place) const;
  /// Whether \p Place outlives the function.
  bool isVisible(const ir::Expr *Place) const;
  bool mayOverlap(const ir::Expr *A, const ir::Expr *B) const;
  bool isRoute(const ir::Expr *Pointer) const {
    return Routes.contains(Pointer);
  }
  /// Counts \p Pointer as a route, which the caller has shown it to be.
  void addRoute(const ir::Expr *Pointer) { Routes.insert(Pointer); }
  bool escapes(const ir::Variable &V) const { return Escaped.contains(&V); }

  /// Whether it matters that the routes and globals do not overlap.
  bool reliesOnRoutes() const { return SeveralRoutes; }
  bool reliesOnResults() const { return SeveralResults; }

private:
  void findResultRoutes(const ir::Function &F);
  bool isBehindPointer(const ir::Expr *Place) const {
    return !ir::storageOf(Place);
  }

  llvm::DenseSet<const ir::Expr *> Routes;
  llvm::DenseSet<const ir::Variable *> Escaped;
  bool SeveralRoutes = false;
  bool SeveralResults = false;
};

/// The variable that \p Place is written with: "p" for p->a[i].
const ir::Expr *rootOf(const ir::Expr *Place);
/// Whether the fields and subscripts that lead from one object to \p A and to
/// \p B could lead to overlapping parts of it.
bool pathsMayMeet(const ir::Expr *A, const ir::Expr *B);
/// Calls \p Visit on each place that \p S reads or writes.
void forEachAccess(const ir::Stmt &S, ir::ExprVisitor Visit);
/// Whether \p S itself runs code that can reach shared memory.
bool runsOutsideCode(const ir::Stmt &S);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_MEMORY_H
