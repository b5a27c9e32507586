//===- Screen.h - Finds the elements that need no arithmetic ----*- C++ -*-===//
//
// An element is easy if comparing its inputs is enough to tell each output:
// that stays as it was, or is a constant or a copy of an input. Most segments
// of a curve are such, as they lie inside the window or all to one side of it.
//
// A screen is a sliced kernel that makes only those comparisons. It stores the
// outputs of easy elements, and tells which vectors have a hard one. Only those
// go through the full kernel, so the screen may store anything for them, as
// long as the full kernel does not read it.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_BATCH_VECTOR_SCREEN_H
#define SYMFLAT_LIB_BATCH_VECTOR_SCREEN_H

#include "Vector/Plan.h"

namespace symflat::batch {

/// The screen for \p Full, if it is much cheaper and some elements are easy.
std::optional<Plan> makeScreen(Kernel &K, const Plan &Full);

} // namespace symflat::batch

#endif // SYMFLAT_LIB_BATCH_VECTOR_SCREEN_H
