//===- Carry.h - Checks that maps can stay pending --------------*- C++ -*-===//
//
// Given a plan of which maps to leave out, a walk finds the pose of each buffer
// at each statement, and shows that every use of a buffer lies in the range
// that is posed. It changes nothing. If it fails, it says what is to blame, and
// the next plan does without that.
//
// A *fill* is a run of stores that each add one element to the end of a range,
// starting from an empty one. An empty range is in any pose, so a fill may take
// the pose of the data that it copies, or the one that a later map will undo.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_LAWS_ARRAYS_MAPS_CARRY_H
#define SYMFLAT_LIB_LAWS_ARRAYS_MAPS_CARRY_H

#include "Arrays/Maps/ArrayMap.h"

#include "symflat/Laws/Laws.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"

namespace symflat::laws {

/// The statement at which a fill may start, and its buffer.
using FillSite = std::pair<const ir::Stmt *, const ir::Expr *>;

struct MapPlan {
  /// The maps that stay as they are.
  llvm::DenseSet<const ArrayMap *> Kept;
  /// The fills that have to start in a certain pose, and those that are none.
  llvm::DenseMap<FillSite, Pose> Forced;
  llvm::DenseSet<FillSite> Banned;
};

/// What is pending on one buffer. Its range is in ghost terms.
struct Holding {
  const ir::Expr *Buffer = nullptr;
  Shape Elements;
  Pose Now;
  /// The fill that made the range, if any, and the pose that it took.
  FillSite Fill = {};
  Pose Filled;
  /// Whether no map has come since.
  bool IsFilling = false;
  /// Whether all elements outside the range are uninitialised.
  bool IsWhole = false;
  /// Whether those may differ from the source's. Only a local can be stale.
  bool IsStale = false;
  /// The conditional or the loop after which its pose depends on the path.
  const ir::Stmt *Conflict = nullptr;
  /// The maps that are not undone yet, and one whose terms spell the range.
  llvm::SmallVector<const ArrayMap *, 4> Maps;
  const ArrayMap *Extent = nullptr;

  bool isHome() const { return Now.isIdentity() && !IsStale; }
  bool operator==(const Holding &) const = default;
};

/// Why a plan does not work.
struct Obstruction {
  Holding Held;
  ir::Origin Where;
  std::string Reason;
  /// The conditional or the loop that cases would get round, if any.
  const ir::Stmt *Fork = nullptr;
  /// The fill that would have overwritten the range, if that is the cause.
  FillSite Refill = {};
};

/// One element that a statement uses while it is posed.
struct PosedUse {
  /// Null for the value that is appended to a vector.
  const ir::Expr *Element = nullptr;
  Holding Held;
  /// As they are written.
  std::array<const ir::Expr *, 2> Subscripts = {};
  /// For a flat grid.
  const ir::Expr *Width = nullptr;
};

struct Carried {
  std::optional<Obstruction> Failure;
  llvm::DenseMap<const ir::Stmt *, std::vector<PosedUse>> Uses;
  /// For each map that is left out, the pose before it. For one that copies,
  /// there is an entry only if the copy has become a plain one.
  llvm::MapVector<const ArrayMap *, Holding> Removed;
  /// The statements that run while anything is posed; and while anything is
  /// that outside code can reach.
  llvm::DenseSet<const ir::Stmt *> Posed, Exposed;
  /// Whether the test of each If can be false, and whether true.
  llvm::DenseMap<const ir::Stmt *, std::array<bool, 2>> Outcomes;
  /// For each buffer, the first use that kept its stores from being a fill.
  llvm::DenseMap<const ir::Expr *, Obstruction> Doubts;
  llvm::SetVector<Memory::Pair> Disjoint;
  Assumptions Assumes;
};

/// The buffers that each statement itself reads and writes.
class BufferUses {
public:
  /// The statements about which \p Known has to know.
  static bool isOfInterest(const ir::Stmt &S);
  BufferUses(Buffers &World, const RangeSurvey &Known);

  using List = llvm::SmallSetVector<const ir::Expr *, 2>;
  llvm::DenseMap<const ir::Stmt *, List> Reads, Writes;
};

Carried carryMaps(Buffers &World, llvm::ArrayRef<ArrayMap> Maps,
                  const BufferUses &Used, const MapPlan &Plan);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_ARRAYS_MAPS_CARRY_H
