//===- HoareLaws.h - The laws of assignment and conditional -----*- C++ -*-===//
//
// Laws (a) to (e) of section IX of Nicholl, Lee and Nicholl (SIGGRAPH 1987).
// All rest on one side condition, which Memory::isCell establishes: the targets
// of an assignment are distinct scalars that nothing else in it overlaps.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_LAWS_HOARELAWS_H
#define SYMFLAT_LIB_LAWS_HOARELAWS_H

#include "Trace.h"

namespace symflat::laws {

/// E with the values of \p Pending in place of its targets: F(E) for F(x).
const ir::Expr *substitute(ir::Context &Ctx, llvm::ArrayRef<ir::Move> Pending,
                           const ir::Expr *E);

/// (a)  (x, y := E, y) = (x := E)
ir::Assignment dropUnchanged(ir::Assignment Moves, Trace &Log);

/// (b)  (x := E; x := F(x)) = (x := F(E))
///
/// A target that only one side assigns keeps its value on the other, by (a).
/// \returns F(E), which is now the value of \p Next's target in \p Pending.
const ir::Expr *mergeAssignment(ir::Context &Ctx, ir::Assignment &Pending,
                                const ir::Move &Next);
/// Reports that merging \p Moves into \p First, one by one, gave \p Result.
void reportMerge(llvm::ArrayRef<ir::Move> First, llvm::ArrayRef<ir::Move> Moves,
                 llvm::ArrayRef<ir::Move> Result, Trace &Log);

/// (b), twice, with the pending assignment coming out last:
///
///     (x := ±y; x := F(x)) = (y := ±F(±y); x := ±y)
///
/// so long as \p Pending is a signed permutation, so that only x reads y.
/// \returns the assignment to y.
ir::Move carryPastAssignment(ir::Context &Ctx, llvm::ArrayRef<ir::Move> Pending,
                             const ir::Move &Next, Trace &Log);

/// (c)  (x := E; if p(x) then S1 else S2)
///        = (if p(E) then (x := E; S1) else (x := E; S2))
///
/// \returns p(E); the caller starts both branches with \p Pending.
const ir::Expr *carryThroughCondition(ir::Context &Ctx,
                                      llvm::ArrayRef<ir::Move> Pending,
                                      const ir::Expr *Condition, Trace &Log);

/// (d)  (x := x) = skip
bool isSkip(llvm::ArrayRef<ir::Move> Moves, Trace &Log);

/// (e)  (if b then S1 else S2; x := E)
///        = (if b then (S1; x := E) else (S2; x := E))
///
/// From right to left, it takes the assignment that both branches end with out
/// of them, to meet the code that undoes it. Where they end differently, that
/// code goes into them instead, from left to right. Targets that are never read
/// again, for which \p Matters is false, may differ.
/// \returns whether \p Then can stand after the conditional.
bool leavesBranches(const ir::Expr *Condition, llvm::ArrayRef<ir::Move> Then,
                    llvm::ArrayRef<ir::Move> Else,
                    llvm::function_ref<bool(const ir::Expr *)> Matters,
                    Trace &Log);
/// Reports (e) from left to right: \p Next is about to go into both branches.
void reportEnteringBranches(const ir::Expr *Condition, const ir::Stmt &Next,
                            Trace &Log);

/// The value that \p Pending gives to \p Target.
const ir::Expr *valueIn(llvm::ArrayRef<ir::Move> Pending,
                        const ir::Expr *Target);
/// Makes \p Pending give \p Value to \p Target.
void setValue(ir::Assignment &Pending, const ir::Expr *Target,
              const ir::Expr *Value);
/// The targets to which \p A and \p B give different values.
std::vector<const ir::Expr *> differences(llvm::ArrayRef<ir::Move> A,
                                          llvm::ArrayRef<ir::Move> B);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_HOARELAWS_H
