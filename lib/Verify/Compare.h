//===- Compare.h - The verdict on one function ------------------*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_COMPARE_H
#define SYMFLAT_VERIFY_COMPARE_H

#include "Child.h"
#include "Model/Unit.h"
#include "symflat/Verify/Verify.h"

namespace symflat::check {

struct Version {
  const Unit &From;
  const EntryPoint &Entry;
};

/// Runs and proves, in a child process, and publishes a VerifyReport.
/// \p Versions are the original, the other and, if any, the assumption.
llvm::Error compareVersions(llvm::ArrayRef<Version> Versions, ShapePool &Shapes,
                            const VerifyOptions &Options, Parent &Caller);

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_COMPARE_H
