//===- Cursor.h - A point of the output, and what is pending ----*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_PROPAGATE_CURSOR_H
#define SYMFLAT_LIB_LAWS_PROPAGATE_CURSOR_H

#include "Propagate/MergeLog.h"
#include "Propagate/PendingAssignment.h"
#include "Propagate/Writer.h"

namespace symflat::laws {

/// A fork whose branches have joined, though they differ in some cells. The
/// homes say nothing of those until it forks again. See Suspend.cpp.
struct Suspension {
  /// What one branch has of them.
  struct End {
    SignedPermutation Homes;
    OpenTransformations Open;
    std::vector<Knowledge::Copy> Constants;
  };

  const ir::Stmt *Conditional = nullptr;
  /// Physical. It holds just in the first of the two Ends.
  const ir::Expr *Test = nullptr;
  /// With those that Test reads.
  std::vector<const ir::Expr *> Cells;
  std::array<End, 2> Ends;
};
using Suspensions = std::vector<std::shared_ptr<const Suspension>>;

/// Takes the source's statements, and gives a Writer what each becomes under
/// the pending assignment. Its arguments are logical.
class Cursor {
public:
  using CellTest = PendingAssignment::CellTest;
  /// A conditional that is specialised, and the cells whose homes it tells
  /// apart.
  struct Case {
    const ir::Stmt *Conditional;
    std::vector<const ir::Expr *> Cells;
  };

  Cursor(Walk &W, ir::Block &Out) : Output(W, Out), W(&W), Pending(W.Ctx) {}

  // Reading, in CursorRead.cpp. These write nothing.

  /// \p E with the subscripts, pointers and signs that are known filled in.
  const ir::Expr *resolve(const ir::Expr *E) const;
  const ir::Expr *resolvePlace(const ir::Expr *Place) const;
  /// The constant or fixed address that \p E equals, or null.
  const ir::Expr *constantOf(const ir::Expr *E) const;
  std::optional<bool> decide(const ir::Expr *Condition) const;
  const SignedPermutation &homes() const { return Pending.homes(); }
  /// What the homes will be once the moves are settled.
  SignedPermutation settledHomes() const;
  /// The logical cells that were last given a constant or a fixed address.
  std::vector<const ir::Expr *> cellsWithConstants() const;
  /// Whether a value in \p Place's variable is displaced, or known.
  bool isTracking(const ir::Expr *Place) const;

  // For a rehearsal, in Contacts.cpp.

  /// Notes how \p S meets \p Homes.
  void noteContact(const ir::Stmt &S, const SignedPermutation &Homes) const;
  /// Notes whether \p S picks a sign or an arrangement by what is known.
  void noteChoices(const ir::Stmt &S) const;

  /// Whether \p S is the entry's own, and nothing that is pending, inlined or
  /// specialised bears on it. No law is applied to such a statement.
  bool leavesAlone(const ir::Stmt &S) const;

  // Writing, in CursorWrite.cpp.

  /// Merges the Assign \p S into the pending assignment, if it only moves.
  bool tryMove(const ir::Stmt &S);
  void comment(const ir::Stmt &S) { Pending.comment(S); }
  void settle();
  /// Writes an Assign that computes, an Evaluate, or a Return.
  void write(const ir::Stmt &S);
  /// The physical form of the test of the If or Loop \p S.
  const ir::Expr *test(const ir::Stmt &S);

  /// Puts the logical cells that pass \p Which back in their own storage. If
  /// that takes any code, \p Reason is reported, unless it is empty.
  void carryOut(CellTest Which, const ir::Origin &Where,
                llvm::StringRef Reason);
  /// Does so for whatever \p S could reach other than through its own cells.
  void carryOutReachable(const ir::Stmt &S);
  /// Carries out what the walk's Restraint does not let pass \p S.
  void meetBarrier(const ir::Stmt &S);
  /// Writes the moves that make \p Wanted the homes.
  void rehome(const SignedPermutation &Wanted, const ir::Origin &Where,
              llvm::StringRef Reason);
  /// Takes them to be the homes, with nothing unsettled, and writes nothing.
  void setHomes(SignedPermutation NewHomes);

  Writer Output;
  OpenTransformations Open;
  /// Innermost last.
  std::vector<Case> Cases;
  Suspensions Suspended;

private:
  /// Whether \p Place may overlap \p Cell, a target of the pending assignment,
  /// without being that cell. The laws then do not apply to it.
  bool collides(const ir::Expr *Cell, const ir::Expr *Place) const;
  /// Whether \p Place collides with any target.
  bool collides(const ir::Expr *Place) const;
  ir::Assignment findCycles() const;
  bool readsKnownCounter(const ir::Stmt &S) const;

  void prepareHoles(const ir::Stmt &S);
  void limitHomes(size_t Before, const ir::Origin &Where);
  bool mustStoreUnsigned(const ir::Expr *Cell, const ir::Expr *Value);
  void dropSign(const ir::Expr *Cell);
  void noteTransformed(llvm::ArrayRef<PendingAssignment::Unsettled> Moves,
                       const llvm::SmallDenseMap<const ir::Expr *,
                                                 const ir::Expr *, 8> &InCycle);
  void noteRemainder(llvm::ArrayRef<ir::Move> Moves,
                     llvm::ArrayRef<const ir::Expr *> Cells,
                     const ir::Origin &Where, llvm::StringRef Reason);

  Walk *W;
  PendingAssignment Pending;
  MergeLog Merges;
};

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_PROPAGATE_CURSOR_H
