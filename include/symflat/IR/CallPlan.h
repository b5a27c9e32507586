//===- CallPlan.h - Which calls to inline -----------------------*- C++ -*-===//

#ifndef SYMFLAT_IR_CALLPLAN_H
#define SYMFLAT_IR_CALLPLAN_H

#include "symflat/IR/Stmt.h"

#include "llvm/ADT/DenseMap.h"

namespace symflat::ir {

/// What a trial shows of an entry's chance to gain.
enum class Prospect {
  None,     ///< It has no transformation that could be removed.
  Possible, ///< It gains if the result has less to do.
  Sure,     ///< A choice of sign or arrangement goes.
};

/// What the laws ask of the frontend, once they have tried an entry with its
/// helpers inlined. Helpers are named by their Function::Declaration.
struct CallPlan {
  /// A call in the source, and the helper that it calls.
  using Site = std::tuple<const SourceFile *, unsigned, unsigned, const void *>;
  static Site siteOf(const Location &Call, const void *Helper) {
    return {Call.File, Call.Line, Call.Column, Helper};
  }

  /// Any other call stays a call, if it can.
  llvm::DenseSet<Site> Inlined;
  /// The helpers that only read the objects that they are given, and keep no
  /// address. Each has the effect None or Isolated.
  llvm::DenseMap<const void *, Effect> Readers;
  /// The helpers that read no floating-point number in memory, so that the sign
  /// of a zero there is nothing to them.
  llvm::DenseSet<const void *> FloatBlind;
};

} // namespace symflat::ir

#endif // SYMFLAT_IR_CALLPLAN_H
