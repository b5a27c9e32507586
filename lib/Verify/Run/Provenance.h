//===- Provenance.h - Where in the code two runs differ ---------*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_RUN_PROVENANCE_H
#define SYMFLAT_VERIFY_RUN_PROVENANCE_H

#include "Run/Differential.h"

namespace symflat::check {

/// Fills in the places of \p Found from the last runs, which were traced.
/// \p At is where their observations part, if they do.
void locateDifference(const Runner &Original, const Runner &Other,
                      std::optional<Parting> At, Counterexample &Found);

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_RUN_PROVENANCE_H
