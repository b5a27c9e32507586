//===- Guesses.h - From likeness of text to a transformation ----*- C++ -*-===//

#ifndef SYMFLAT_SYMMETRY_EFFECT_GUESSES_H
#define SYMFLAT_SYMMETRY_EFFECT_GUESSES_H

#include "Effect/Steps.h"
#include "Intent/Witnesses.h"

namespace symflat::mirror {

/// The transformations that code of this likeness may be meant to have, the
/// likeliest first. They may have names that stand for nothing.
std::vector<Transformation> guessTransformations(const Likeness &Like,
                                                 const Vocabulary &Known);

} // namespace symflat::mirror

#endif // SYMFLAT_SYMMETRY_EFFECT_GUESSES_H
