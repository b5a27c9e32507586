//===- Rewrite.h - Writes code under the poses ------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_ARRAYS_MAPS_REWRITE_H
#define SYMFLAT_LIB_LAWS_ARRAYS_MAPS_REWRITE_H

#include "Arrays/Maps/Carry.h"
#include "Trace.h"

namespace symflat::laws {

/// Finds the loops that have to change places with the loop inside them, so
/// that a large grid that is transposed is still walked along its rows. If one
/// cannot, that becomes the failure of \p Walk.
std::vector<ir::Stmt *> planExchanges(Buffers &World, Carried &Walk);
/// Exchanges each of \p Outer, which planExchanges has found, in \p Body.
void exchangeLoops(ir::Context &Ctx, ir::Block &Body,
                   llvm::ArrayRef<ir::Stmt *> Outer, Trace &Log);

/// Drops the maps that \p Walk has left out from \p Body, which is World's, and
/// has each use of an element go to where that is.
/// \returns what the sign rules have assumed.
Assumptions rewriteUses(Buffers &World, ir::Block &Body, const Carried &Walk,
                        bool Exact, Trace &Log);

/// \p Held, or just \p Map, as an assignment for a reader.
ir::Assignment asMoves(Buffers &World, const Holding &Held);
ir::Assignment asMoves(Buffers &World, const ArrayMap &Map);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_ARRAYS_MAPS_REWRITE_H
