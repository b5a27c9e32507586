//===- Elements.h - The element that a round works on -----------*- C++ -*-===//
//
// "p[i].x" is no cell, because it is somewhere else in each round. Within one
// round it stays put. If the body reaches it in no other way, a route of its
// own can stand for p[i] while the laws rewrite the body.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_LAWS_ANALYSIS_ELEMENTS_H
#define SYMFLAT_LIB_LAWS_ANALYSIS_ELEMENTS_H

#include "Analysis/Memory.h"

#include "symflat/IR/Context.h"

namespace symflat::laws {

/// A loop's body, with stand-ins for the elements that it transforms.
struct HeldElements {
  ir::Block Body;
  /// Each stand-in with its element. If there are none, Body is empty too.
  ir::Assignment StandIns;
};

/// Finds the elements of \p Loop, and adds their stand-ins to \p Mem as routes.
HeldElements holdElements(ir::Context &Ctx, Memory &Mem, const ir::Stmt &Loop);

/// Puts the elements back into \p Rewritten, which came from Held.Body.
void releaseElements(ir::Context &Ctx, const HeldElements &Held,
                     const ir::Block &Rewritten);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_ANALYSIS_ELEMENTS_H
