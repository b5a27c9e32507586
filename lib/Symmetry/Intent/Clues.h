//===- Clues.h - How likely it is that a token is a slip --------*- C++ -*-===//

#ifndef SYMFLAT_SYMMETRY_INTENT_CLUES_H
#define SYMFLAT_SYMMETRY_INTENT_CLUES_H

#include "Intent/Usage.h"
#include "Intent/Witnesses.h"

namespace symflat::mirror {

/// A change of one token, and all that is known about it.
struct Mend {
  const Outline &In;
  unsigned Index;
  llvm::StringRef New;
  /// The strongest witnesses for the new spelling, of which there is at least
  /// one; for the old one; and for that of the first one's counterpart.
  llvm::ArrayRef<Witness> For;
  llvm::ArrayRef<Witness> Against;
  llvm::ArrayRef<Witness> ForCounterpart;
  /// Of its own function, and of that which has the counterpart.
  const Usage &Uses;
  const Usage &ImageUses;
};

/// About the logarithm of the odds that \p M mends a slip, from the text alone.
double scoreOf(const Mend &M);

} // namespace symflat::mirror

#endif // SYMFLAT_SYMMETRY_INTENT_CLUES_H
