//===- Sides.h - The few values of a side or an axis ------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_ARRAYS_SIDES_H
#define SYMFLAT_LIB_LAWS_ARRAYS_SIDES_H

#include "Arrays/Ranges/Ranges.h"

#include <map>

namespace symflat::laws {

struct Sides {
  /// Each value, with the constant that the source writes for it, or null.
  std::map<Wide, const ir::Expr *> Values;
  /// Whether there can be no other. If not, they are a guess.
  bool AreAll = false;
};

/// The values of the integer \p Variable of \p F in \p Run, which leaves it
/// alone. \p Before holds where that starts, unless it is null.
Sides findSides(ir::Context &Ctx, const ir::Function &F,
                const ir::Expr *Variable, const ir::Block &Run,
                const Ranges *Before);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_ARRAYS_SIDES_H
