//===- Writer.h - Appends statements to the output --------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_PROPAGATE_WRITER_H
#define SYMFLAT_LIB_LAWS_PROPAGATE_WRITER_H

#include "Propagate/CopyPropagation.h"
#include "Propagate/Walk.h"

namespace symflat::laws {

/// One open end of the output, and what is known there. All of its places are
/// physical.
class Writer {
public:
  /// An assignment to write, or with no Target a comment.
  struct Transfer {
    const ir::Expr *Target;
    const ir::Expr *Value;
    const ir::Stmt *Model;
  };

  Writer(Walk &W, ir::Block &Out) : Out(&Out), W(&W) {}

  CopyPropagator copies(Knowledge::Strength AtLeast) const {
    return {W->Ctx, W->Mem, Known, AtLeast};
  }
  /// \p E with its copies propagated and its signs simplified.
  const ir::Expr *simplify(const ir::Expr *E);
  /// Reports that propagating copies made \p After of \p Before.
  void reportCopies(const ir::Expr *Before, const ir::Expr *After);

  /// Appends a copy of \p Model, without its nested statements.
  ir::Stmt &emit(const ir::Stmt &Model, const ir::Expr *Target,
                 const ir::Expr *Value);
  /// Appends \p S, a statement that needs no law.
  void copy(const ir::Stmt &S);
  /// \p E with each temporary that is a copy replaced by its original.
  const ir::Expr *withoutTemporaries(const ir::Expr *E) const;
  void store(const Transfer &Next, bool MayPropagate);
  /// Writes a simultaneous assignment as single ones, in order where it can.
  void storeAll(std::vector<Transfer> Transfers, bool MayPropagate);
  /// Makes the statements already written do the work of \p Cycle, if they can.
  /// Only its targets in \p Live are read later. In Backward.cpp.
  bool carryBack(llvm::ArrayRef<SignedPermutation::Entry> Cycle,
                 const llvm::DenseSet<const ir::Expr *> &Live);

  void assume(const ir::Expr *Condition, bool Truth);
  /// Forgets what outside code may change.
  void forgetShared();

  ir::Block *Out;
  Knowledge Known;
  /// What each new statement records as pending.
  llvm::ArrayRef<ir::Move> Pending;

private:
  const ir::Expr *originalOf(const ir::Expr *Place) const;

  Walk *W;
};

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_PROPAGATE_WRITER_H
