//===- HoareLaws.h - The laws of assignment and conditional -----*- C++ -*-===//
//
// Laws (a) to (e) of section IX of Nicholl, Lee and Nicholl (SIGGRAPH 1987).
// All rest on one side condition: the targets of an assignment are distinct
// scalars that nothing else in it overlaps. Cursor::collides tests it.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_LAWS_HOARELAWS_H
#define SYMFLAT_LIB_LAWS_HOARELAWS_H

#include "SignedPermutation.h"
#include "Trace.h"

namespace symflat::laws {

/// The value that an assignment gives to a place: the place, if it is no
/// target.
using ValueMap = llvm::function_ref<const ir::Expr *(const ir::Expr *)>;

/// (a)  (x, y := E, y) = (x := E)
/// (d)  (x := x) = skip
///
/// \returns what is left of \p Moves, which only pass values among themselves.
SignedPermutation dropUnchanged(llvm::ArrayRef<ir::Move> Moves, Trace &Log);

/// (b)  (x := E; x := F(x)) = (x := F(E))
///
/// A target that only one side assigns keeps its value on the other, by (a).
/// \returns F(E), where \p First gives E and \p Next is F(x).
const ir::Expr *mergedValue(ir::Context &Ctx, ValueMap First,
                            const ir::Expr *Next);
/// Reports that merging \p Moves into \p First, one by one, gave \p Result;
/// and after that First again, if it \p StaysPending.
void reportMerge(llvm::ArrayRef<ir::Move> First, llvm::ArrayRef<ir::Move> Moves,
                 llvm::ArrayRef<ir::Move> Result, Trace &Log,
                 bool StaysPending = false);

/// (b), twice, with the pending assignment coming out last:
///
///     (x := ±y; x := F(x)) = (y := ±F(±y); x := ±y)
///
/// which holds for a signed permutation, because only x reads y.
/// \returns the assignment to y.
ir::Move carryPastAssignment(ir::Context &Ctx, const SignedPermutation &Pending,
                             const ir::Move &Next, Trace &Log);

/// (c)  (x := E; if p(x) then S1 else S2)
///        = (if p(E) then (x := E; S1) else (x := E; S2))
///
/// \returns p(E); the caller starts both branches with \p Pending.
const ir::Expr *carryThroughCondition(ir::Context &Ctx,
                                      const SignedPermutation &Pending,
                                      const ir::Expr *Condition, Trace &Log);

/// (d) for one assignment of the output.
bool isSkip(const ir::Move &Store, Trace &Log);

/// (e)  (if b then S1 else S2; x := E)
///        = (if b then (S1; x := E) else (S2; x := E))
///
/// From right to left, it takes the assignment that both branches end with out
/// of them, to meet the code that undoes it. Where they end differently, that
/// code goes into them instead, from left to right. Targets that are not live
/// may differ.
/// \returns whether \p Then can stand after the conditional.
bool leavesBranches(const ir::Expr *Condition, const SignedPermutation &Then,
                    const SignedPermutation &Else,
                    llvm::function_ref<bool(const ir::Expr *)> IsLive,
                    Trace &Log);
/// Reports (e) from left to right: \p Next is about to go into both branches.
void reportEnteringBranches(const ir::Expr *Condition, const ir::Stmt &Next,
                            Trace &Log);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_HOARELAWS_H
