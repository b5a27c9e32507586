//===- ArrayMap.h - Loops that transform whole arrays -----------*- C++ -*-===//
//
// A *map* is a loop that does the same to every element of a range. It may swap
// and negate the parts of each element, and it may rotate, transpose or reverse
// the range. Either is a signed permutation, where a sign on an axis mirrors
// it.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_LAWS_ARRAYS_MAPS_ARRAYMAP_H
#define SYMFLAT_LIB_LAWS_ARRAYS_MAPS_ARRAYMAP_H

#include "Arrays/Ranges/Flow.h"
#include "SignedPermutation.h"

namespace symflat::laws {

/// What maps have made of a buffer: element x is at Axes(x), and its parts are
/// those that Parts reads there.
struct Pose {
  /// Of the scalars of Buffers::standIn.
  SignedPermutation Parts;
  /// Of axisTerm(0) and axisTerm(1).
  SignedPermutation Axes;

  bool isIdentity() const { return Parts.isIdentity() && Axes.isIdentity(); }
  /// Law (b): this, and then \p Next.
  Pose then(const Pose &Next) const {
    return {Parts.then(Next.Parts), Next.Axes.then(Axes)};
  }
  Pose inverse() const { return {Parts.inverse(), Axes.inverse()}; }
  bool operator==(const Pose &) const = default;
};

inline const ir::Expr *axisTerm(Buffers &World, unsigned Axis) {
  return World.ghost(World.standIn(World.Ctx.intType()), Axis);
}

/// How a buffer is taken apart into elements.
struct Shape {
  enum Form {
    Sequence, ///< p[i]
    Grid,     ///< p[r][c]
    FlatGrid, ///< p[r * width + c]
  } Is = Sequence;
  const ir::Type *Item = nullptr;

  unsigned rank() const { return Is == Sequence ? 1 : 2; }
  bool operator==(const Shape &) const = default;
};

struct ArrayMap {
  /// A loop, and any statements after it that copy the result back.
  ir::Block Statements;
  const ir::Expr *Buffer = nullptr;
  /// If it fills Buffer from another and is no map in place: that one. Only the
  /// parts of Does are then known, and only as a hint.
  const ir::Expr *Source = nullptr;
  /// If it does just what a copy of all of another array and then a map in
  /// place would: that array.
  const ir::Expr *CopyOf = nullptr;
  Shape Elements;
  Pose Does;
  /// The range on each axis, in the terms of Ranges before the loop.
  std::array<Linear, 2> Start, End;
  /// One of the places that it stores to in Buffer.
  const ir::Expr *Sample = nullptr;
  /// The places whose earlier values it reads, and the locals that it changes.
  std::vector<const ir::Expr *> Inputs, Scratch;

  const ir::Origin &origin() const { return Statements.front()->From; }
  /// The number of elements, if that is constant.
  std::optional<Wide> count() const;
};

/// Whether \p Place is an element, or a member of one.
bool isInArray(const ir::Expr *Place);
/// Whether \p S itself only counts, jumps or moves a value.
bool onlyMoves(const ir::Stmt &S);
/// Whether \p S is a loop that only counts and moves values, so that it may be
/// a map.
bool mayBeMap(const ir::Stmt &S);

struct FoundMaps {
  std::vector<ArrayMap> Maps;
  /// The loops that may be maps, but whose cursors point to no one buffer.
  std::vector<const ir::Stmt *> Unplaced;
  /// The loops that are no maps, but rearrange elements and are called more
  /// than once, as a transformation and its undo are.
  std::vector<const ir::Stmt *> Puzzles;
};

/// Finds the maps of a function by running its loops on symbols. Those of a few
/// elements are left to the laws of scalars. All maps of one buffer have the
/// same Shape.
FoundMaps findMaps(Buffers &World, const RangeSurvey &Known);

/// \p How as an assignment, for a reader: "p[i].x := -p[i].x". \p Last has the
/// sum of the first and the last subscript of each axis.
ir::Assignment asMoves(Buffers &World, const ir::Expr *Buffer, Shape Elements,
                       const Pose &How, const std::array<Linear, 2> &Last);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_ARRAYS_MAPS_ARRAYMAP_H
