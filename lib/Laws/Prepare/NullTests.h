//===- NullTests.h - Tests of pointers that a call decides ------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_PREPARE_NULLTESTS_H
#define SYMFLAT_LIB_LAWS_PREPARE_NULLTESTS_H

#include "symflat/IR/Context.h"

#include "llvm/ADT/DenseSet.h"

namespace symflat::laws {

/// A helper may ask whether it was given a pointer. With "&v" in the
/// parameter's place a compiler would warn of that test, so it is answered.
class NullTests {
public:
  explicit NullTests(ir::Context &Ctx) : Ctx(Ctx) {}

  /// Notes that \p Variable has \p Value for as long as it lives.
  void noteFixed(const ir::Expr *Variable, const ir::Expr *Value);
  /// \p Test, or its outcome if it is a pointer that is known to be null or
  /// not.
  const ir::Expr *decide(const ir::Expr *Test) const;
  /// \p E with each such test among its operands decided, and itself if it is a
  /// comparison with null.
  const ir::Expr *decideIn(const ir::Expr *E) const;
  /// Whether \p S is an assert of nothing but tests that have come out true.
  static bool isIdle(const ir::Stmt &S);

private:
  std::optional<bool> isNull(const ir::Expr *Pointer) const;

  ir::Context &Ctx;
  llvm::DenseSet<const ir::Expr *> Nulls;
};

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_PREPARE_NULLTESTS_H
