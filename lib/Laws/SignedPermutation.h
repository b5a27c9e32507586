//===- SignedPermutation.h - Swaps and negations, as a group ----*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_SIGNEDPERMUTATION_H
#define SYMFLAT_LIB_LAWS_SIGNEDPERMUTATION_H

#include "symflat/IR/Context.h"

namespace symflat::laws {

/// A cell, or its negation.
struct SignedCell {
  const ir::Expr *Cell = nullptr;
  bool IsNegated = false;

  static SignedCell of(const ir::Expr *E) {
    return {ir::withoutSign(E), E->is(ir::Op::Negate)};
  }
  SignedCell negatedIf(bool Flip) const { return {Cell, IsNegated != Flip}; }
  /// \p Value with this sign.
  const ir::Expr *signing(ir::Context &Ctx, const ir::Expr *Value) const {
    return IsNegated ? Ctx.negate(Value) : Value;
  }
  const ir::Expr *expr(ir::Context &Ctx) const { return signing(Ctx, Cell); }
  /// Whether it is a negated integer, which overflows at its type's minimum.
  bool mayOverflow() const { return IsNegated && !Cell->type().isFloat(); }
  bool operator==(const SignedCell &) const = default;
};

/// A simultaneous assignment, such as "x, y := y, -x", that gives each of its
/// targets the value of exactly one of them, with or without a sign.
///
/// What it does to one value is all in SignedCell. A richer kind of image, such
/// as one with an offset, needs only its own composition and inverse there.
class SignedPermutation {
public:
  struct Entry {
    const ir::Expr *Target;
    SignedCell Source;
    bool operator==(const Entry &) const = default;
  };

  SignedPermutation() = default;
  /// Law (a): leaves out each target that keeps its value.
  explicit SignedPermutation(std::vector<Entry> All);
  explicit SignedPermutation(llvm::ArrayRef<ir::Move> Moves);
  /// Whether \p All has each of its targets once as a target and as a source.
  static bool isPermutation(llvm::ArrayRef<Entry> All);

  /// Law (d): whether it is "skip".
  bool isIdentity() const { return Entries.empty(); }
  /// The targets that change, in the order in which they were made.
  llvm::ArrayRef<Entry> entries() const { return Entries; }
  size_t size() const { return Entries.size(); }
  bool operator==(const SignedPermutation &) const = default;

  /// Where \p Target gets its value from.
  SignedCell operator[](const ir::Expr *Target) const;
  bool changes(const ir::Expr *Target) const {
    return (*this)[Target] != SignedCell{Target};
  }
  /// The target that gets the value of \p Source.
  const ir::Expr *targetOf(const ir::Expr *Source) const;

  /// Law (b): this, and then \p Next, as one assignment.
  SignedPermutation then(const SignedPermutation &Next) const;
  SignedPermutation inverse() const;
  /// The cycle through \p Target: its entry, its source's, and so on.
  std::vector<Entry> cycleOf(const ir::Expr *Target) const;
  /// This without each cycle that has a target for which \p Drops holds.
  SignedPermutation
  withoutCycles(llvm::function_ref<bool(const ir::Expr *)> Drops) const;
  /// This without the signs of the entries for which \p Drops holds.
  SignedPermutation
  withoutSigns(llvm::function_ref<bool(const Entry &)> Drops) const;
  /// The targets to which this and \p Other give different values.
  std::vector<const ir::Expr *>
  differences(const SignedPermutation &Other) const;

  /// What has, before this assignment, the value that \p E has after it.
  const ir::Expr *apply(ir::Context &Ctx, const ir::Expr *E) const;

private:
  std::vector<Entry> Entries;
};

ir::Assignment asAssignment(ir::Context &Ctx,
                            llvm::ArrayRef<SignedPermutation::Entry> Entries);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_SIGNEDPERMUTATION_H
