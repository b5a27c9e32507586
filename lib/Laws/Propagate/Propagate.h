//===- Propagate.h - Carries assignments until they cancel ------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_PROPAGATE_PROPAGATE_H
#define SYMFLAT_LIB_LAWS_PROPAGATE_PROPAGATE_H

#include "Propagate/Contacts.h"
#include "Propagate/Restraint.h"
#include "Report/Ledger.h"
#include "Trace.h"

namespace symflat::laws {

struct Propagated {
  Tally Fates;
  /// Each place where a transformation had to be carried out, and why.
  std::vector<ir::Diagnostic> Remainders;
  Assumptions Assumes;
  /// The most cases that were open at once.
  unsigned MostCases = 1;
  /// Present if Options::MaxGrowth is.
  std::optional<Ledger> Costs;
  /// Only a rehearsal fills it in.
  ContactLog Contacts;
};

/// Rewrites the body of \p F, which has no calls, so that its transformations
/// are carried out only where something could tell.
llvm::Expected<Propagated> propagate(ir::Context &Ctx, ir::Function &F,
                                     const Options &Opts,
                                     const Restraint &Holds, Trace &Log);

/// Finds what propagate would do at best, and leaves \p F as it is.
llvm::Expected<Propagated> rehearse(ir::Context &Ctx, const ir::Function &F,
                                    const Options &Opts);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_PROPAGATE_PROPAGATE_H
